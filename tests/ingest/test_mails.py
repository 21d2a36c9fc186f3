import io
import random
import zipfile

import pytest

from caparse.ingest import archives
from caparse.ingest.run import Ingest
from caparse.ingest.walk import Walk
from caparse.ingest.worker_process import NoticeParser
from caparse.ingest.workers import Guard, parse_all, parse_guarded
from tests.support.circulars import random_circular
from tests.support.records import write
from tests.support.typeset_mails import mail

FIRST, SECOND = (random_circular(random.Random(seed), "en", split=False).text() for seed in (1, 2))
CHAT = "Hi Tom,\n\nlunch is at one. This came while you were out.\n\nLena"


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def outcomes(folder, data):
    results = parse_all(Walk([write(folder, m=data)]), NoticeParser(), Guard(jobs=1))
    reports = [parsed.report() for _, parsed in results]
    return [
        (each.file.removeprefix(f"{folder}/"), each.findings[0].code if each.status != "ok" else "ok")
        for each in reports
    ]


@pytest.mark.parametrize("note", ["", "Please find attached the Eurex circular on the options.", CHAT])
def test_a_covering_note_gets_no_report(tmp_path, note):
    assert outcomes(tmp_path, mail(note, a_txt=FIRST.encode()).as_bytes()) == [("m/a.txt", "ok")]
    assert parse_guarded(tmp_path / "m").status == "ok"


def test_a_mail_without_attachments_is_one_file(tmp_path):
    assert outcomes(tmp_path, mail(FIRST).as_bytes()) == [("m", "ok")]
    assert outcomes(tmp_path, mail(CHAT).as_bytes()) == [("m", "not-a-notice")]


def test_every_notice_in_a_mail_gets_its_report(tmp_path):
    message = mail(FIRST, all_zip=zipped(b=SECOND), inner_eml=mail(SECOND), c_pdf=b"%PDF-1.4\n")
    assert outcomes(tmp_path, message.as_bytes()) == [
        ("m/message", "ok"),
        ("m/all.zip/b", "ok"),
        ("m/inner.eml", "ok"),
        ("m/c.pdf", "damaged"),
    ]
    assert parse_guarded(tmp_path / "m").findings[0].code == "not-one-file"


def test_mails_and_zips_share_their_limits(tmp_path, monkeypatch):
    nested = zipped(a=mail(b=zipped(c=mail(d=b"text").as_bytes())).as_bytes())
    assert outcomes(tmp_path, nested) == [("m/a/b/c", "zip-too-deep")]
    monkeypatch.setattr(archives, "FREE_EXPANSION_BYTES", 3)
    monkeypatch.setattr(archives, "MAX_EXPANSION", 0)
    assert outcomes(tmp_path, mail(a=b"text").as_bytes()) == [("m", "zip-too-large")]


def test_notes_are_neither_stored_nor_counted(tmp_path, store):
    data = mail(CHAT, a_txt=FIRST.encode()).as_bytes()
    inbox = write(tmp_path / "in", a=data, copy=data)
    for new in (1, 0):
        run = Ingest(store, NoticeParser(), Guard(jobs=1))
        run.add(Walk([inbox]))
        outcome = run.finish()
        assert (outcome.files, outcome.new, outcome.rejected) == (2, new, [])


def test_the_folder_of_a_saved_page_is_passed_over(tmp_path):
    kept = ["a.html", "b.htm", "client_files/notice.txt"]
    files = dict.fromkeys([*kept, "a_files/site.css", "b-Dateien/img/logo.png"], b"x")
    for name, data in files.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(data)
    for root in (tmp_path / "in", write(tmp_path, z=zipped(**files)) / "z"):
        assert [found.place.name.removeprefix(f"{root}/") for found in Walk([root])] == kept
