import io
import os
import sys
import zipfile

import pytest

from caparse.ingest import archives
from caparse.ingest.walk import Walk
from caparse.read.inputs import Refusal
from caparse.read.limits import MAX_FILE_BYTES
from caparse.store.errors import IngestError
from tests.support.records import write

posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs links, pipes and raw file names")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def found(folder, **options):
    return {
        item.place.name.removeprefix(str(folder))[1:].replace(os.sep, "/"): (
            item.code if isinstance(item, Refusal) else item.data
        )
        for item in Walk([folder], **options)
    }


def test_folders_are_walked_by_name_without_clutter(tmp_path):
    write(tmp_path, **{"b": b"2", ".DS_Store": b"", "Thumbs.db": b"", "store.db": b"", "empty": b""})
    write(tmp_path / "a", z=b"1")
    write(tmp_path / ".git", config=b"")
    walked = found(tmp_path, ignore=[tmp_path / "store.db"])
    assert list(walked.items()) == [("a/z", b"1"), ("b", b"2"), ("empty", b"")]


def test_a_missing_path_stops_the_call_before_any_work(tmp_path):
    with pytest.raises(IngestError, match="absent: no such file"):
        Walk([tmp_path, tmp_path / "absent"])


def test_zips_are_known_by_content_and_nest(tmp_path):
    members = {"in/a.pdf": b"1", "in/": b"", "__MACOSX/in/._a.pdf": b"", "../b": zipped({"c": b"2"})}
    write(tmp_path, **{"download.pdf": zipped(members)})
    assert found(tmp_path) == {"download.pdf/in/a.pdf": b"1", "download.pdf/../b/c": b"2"}
    walk = Walk([tmp_path])
    assert len(list(walk)) == walk.total == 2


def test_an_office_document_is_not_unpacked(tmp_path):
    workbook = zipped({"[Content_Types].xml": b"<a/>", "xl/workbook.xml": b"<b/>"})
    assert found(write(tmp_path, book=workbook)) == {"book": workbook}


def test_zips_that_give_nothing_name_the_cause(tmp_path):
    sound = zipped({"a": b"sound", "b": b"spoilt"}, zipfile.ZIP_STORED)
    locked = bytearray(zipped({"a": b"1"}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    deep = b"1"
    for _ in range(archives.MAX_DEPTH + 1):
        deep = zipped({"z": deep})
    write(tmp_path, half=sound[:60], crc=sound.replace(b"spoilt", b"spilt!"), locked=bytes(locked), deep=deep)
    write(tmp_path, none=zipped({}), bzip=zipped({"a": b"1"}, zipfile.ZIP_BZIP2))
    assert found(tmp_path) == {
        "bzip/a": "zip-method",
        "crc/a": b"sound",
        "crc/b": "zip-damaged",
        "deep/z/z/z": "zip-too-deep",
        "half": "zip-damaged",
        "locked/a": "zip-password",
        "none": "zip-empty",
    }


def test_expansion_is_limited_across_nested_zips(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "FREE_EXPANSION_BYTES", 2**20)
    inner = zipped({"zeros": bytes(700_000)})
    walked = found(write(tmp_path, bomb=zipped({"1": inner, "2": inner})))
    assert (len(walked["bomb/1/zeros"]), walked["bomb/2"]) == (700_000, "zip-too-large")


def test_a_zip_of_too_many_files_is_refused_before_it_is_listed(tmp_path, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP_FILECOUNT_LIMIT", 1)  # gives a small zip the large ones' closing record
    many = zipped({"a": b"1", "b": b"2"})
    assert len(found(write(tmp_path, zip=many))) == 2
    claim = many.index(b"PK\x06\x06") + 32
    many = many[:claim] + (archives.MAX_MEMBERS + 1).to_bytes(8, "little") + many[claim + 8 :]
    assert found(write(tmp_path, zip=many)) == {"zip": "zip-too-large"}


def test_a_forbidden_folder_costs_only_itself(tmp_path, monkeypatch):
    def scandir(folder, scan=os.scandir):  # file modes would not stop a test that runs as root
        if folder.name == "forbidden":
            raise PermissionError(13, "Permission denied")
        return scan(folder)

    write(write(tmp_path, z=b"1") / "forbidden", a=b"2")
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", scandir)
        assert found(tmp_path) == {"forbidden": "file-unreadable", "z": b"1"}


def test_large_and_unfinished_files_are_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as huge:
        huge.truncate(MAX_FILE_BYTES + 1)
    boastful = bytearray(zipped({"a": b"1"}))
    size_field = boastful.index(b"PK\x01\x02") + 24
    boastful[size_field : size_field + 4] = (2**31).to_bytes(4, "little")
    write(tmp_path, **{"a.pdf.crdownload": b"%PDF-1.4", "zip": bytes(boastful)})
    assert found(tmp_path) == {
        "a.pdf.crdownload": "download-unfinished",
        "huge": "too-large",
        "zip/a": "too-large",
    }


@posix_only
def test_links_pipes_and_odd_names(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "dangling").symlink_to(tmp_path / "absent")
    (tmp_path / "self").symlink_to(tmp_path / "self")
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / os.fsdecode(b"caf\xe9")).write_bytes(b"1")
    assert found(tmp_path) == {"caf\\udce9": b"1", "dangling": "file-unreadable", "self": "file-unreadable"}


def test_a_file_that_vanishes_costs_only_itself(tmp_path):
    walk = Walk([write(tmp_path, a=b"1", b=b"2")])
    (tmp_path / "a").unlink()
    gone, kept = walk
    assert (gone.code, kept.data) == ("file-unreadable", b"2")
