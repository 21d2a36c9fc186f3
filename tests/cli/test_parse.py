import json
import random
import zipfile

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from tests.support.circulars import random_circular
from tests.support.records import RecordParser, write
from tests.support.typeset import typeset

CIRCULAR = random_circular(random.Random(1), "en", split=False)
SOUND = CIRCULAR.text().encode()
MISPRINTED = SOUND.replace(
    CIRCULAR.isin.encode(), f"{CIRCULAR.isin[:-1]}{9 - int(CIRCULAR.isin[-1])}".encode()
)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def reports(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_a_sound_notice_exits_0_with_a_summary(tmp_path):
    result = run("parse", write(tmp_path, a=SOUND) / "a")
    assert (result.exit_code, result.stderr) == (0, "")
    assert CIRCULAR.company in result.stdout


@pytest.mark.parametrize("flags", [["--jobs=2"], ["--reader=pdfium"], ["--cross-check"]])
def test_files_folders_and_zips_come_out_in_order(tmp_path, flags):
    write(tmp_path / "in", b=MISPRINTED, a=typeset(CIRCULAR))
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("empty.pdf", b"")
    result = run("parse", "--json", tmp_path / "in", tmp_path / "all.zip", *flags)
    found = [(report["file"], report["status"]) for report in reports(result)]
    assert found == [
        (str(tmp_path / "in" / "a"), "ok"),
        (str(tmp_path / "in" / "b"), "review"),
        (f"{tmp_path / 'all.zip'}/empty.pdf", "rejected"),
    ]
    assert (result.exit_code, result.stderr) == (1, "3 files: 1 ok, 1 review, 1 rejected\n")


def test_validate_shows_only_what_needs_attention(tmp_path):
    write(tmp_path, a=SOUND, b=MISPRINTED)
    [report] = reports(run("validate", "--json", tmp_path))
    finding = report["findings"][0]
    result = run("validate", tmp_path)
    first, text, *_, count = result.stdout.splitlines()
    assert first == f"{tmp_path / 'b'}:1:{finding['line']}: error isin-check-digit {finding['message']}"
    assert (text.strip(), count, result.exit_code) == (
        finding["text"],
        "2 files: 1 ok, 1 review, 0 rejected",
        1,
    )


@pytest.mark.parametrize("command", ["parse", "validate"])
def test_the_deadline_guards_both_commands(tmp_path, monkeypatch, command):
    monkeypatch.setattr("caparse.ingest.worker_process.NoticeParser", lambda *_: RecordParser())
    [report] = reports(run(command, "--json", "--timeout=0.01", write(tmp_path, a=b"hang")))
    assert report["findings"][0]["code"] == "parse-timeout"
    assert "after 0.01 seconds" in report["findings"][0]["message"]


def test_output_to_a_full_disk_exits_2(tmp_path, monkeypatch):
    def full_disk(text):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("caparse.cli.parse.print_json", full_disk)
    result = run("parse", "--json", write(tmp_path, a=SOUND))
    assert (result.exit_code, "No space left" in result.stderr) == (2, True)


def test_a_missing_path_is_a_wrong_call(tmp_path):
    result = run("parse", tmp_path / "absent.pdf")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "absent.pdf: no such file" in result.stderr


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_name_cannot_steer_the_terminal(tmp_path, flags):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("\x1b[2J\x9b\u202e\nb", b"")
    printed = run("validate", tmp_path, *flags).stdout
    assert not {"\x1b", "\x9b", "\u202e"} & set(printed)
    assert "\nb" not in printed
