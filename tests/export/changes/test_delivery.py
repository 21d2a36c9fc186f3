import os
import shutil
from itertools import count
from pathlib import Path

import pytest

from caparse.export import ExportError, export_actions
from caparse.store import StoreConnection
from caparse.store.errors import DamagedRecordError
from caparse.store.sending import SentLog
from tests.support.receivers import Receiver, read
from tests.support.records import OTHER_ISIN, add, circular, dividend

TWO = (circular(), circular(company="Other AG", isins=[OTHER_ISIN], products=[]))
UPDATE = circular(issue_date="2026-03-02", events=dividend("1.20"))
STEPS = [
    (SentLog, "enter"),
    (SentLog, "mark_written"),
    (Path, "mkdir"),
    (Path, "write_bytes"),
    (Path, "replace"),
    (os, "fsync"),
]


class Crash(BaseException):
    pass


def crash_at(monkeypatch, moment):
    """Counts the moments before and after each step that changes the disk, and stops at this one."""
    moments = count()

    def pass_a_moment():
        if next(moments) == moment:
            monkeypatch.setattr(shutil, "rmtree", lambda *_, **__: None)  # A killed run tidies nothing.
            raise Crash

    def guarded(step):
        def run(*arguments, **options):
            pass_a_moment()
            outcome = step(*arguments, **options)
            pass_a_moment()
            return outcome

        return run

    for owner, name in STEPS:
        monkeypatch.setattr(owner, name, guarded(getattr(owner, name)))


@pytest.mark.parametrize("collects_meanwhile", [False, True])
def test_a_crash_at_any_step_loses_nothing(store, receiver, tmp_path, collects_meanwhile):
    add(store, *TWO)
    repeats = 0
    for moment in count():
        folder = tmp_path / str(moment)
        folder.mkdir()
        with StoreConnection.open(tmp_path / f"{moment}.db", create=True) as copy:
            store.db.backup(copy.db)
            copy.db.execute("PRAGMA synchronous = OFF")
            client = Receiver(receiver.format, folder)
            with pytest.MonkeyPatch.context() as monkeypatch:
                crash_at(monkeypatch, moment)
                try:
                    client.send(copy)
                    break
                except Crash:
                    pass
            had_ended = not SentLog(copy, client.name, client.format).unwritten()
            if collects_meanwhile or had_ended:
                client.collect()
            add(copy, UPDATE)
            repeats += client.send(copy).repeated
            client.collect()
            assert client.fetch(copy) == []
        assert len(client.held) == 2
        assert sum("1.2" in message.terms for message in client.held.values()) == 1
        assert list(folder.rglob(".caparse-*")) == []
    assert moment >= 12 and repeats


def test_a_store_that_cannot_record_sends_nothing(store, receiver):
    add(store, *TWO)
    store.db.execute("PRAGMA query_only = ON")
    with pytest.raises(Exception, match=r"read-?only"):
        receiver.send(store)
    assert read(receiver.format, receiver.path) == []


def test_a_damaged_message_is_named_and_nothing_is_sent(store, receiver):
    [tracked] = add(store, circular())
    receiver.fetch(store)
    store.db.execute("UPDATE message SET content = substr(content, 1, 99)")
    with pytest.raises(DamagedRecordError, match=tracked.id):
        receiver.send(store)


def test_waiting_messages_stay_in_the_folder_in_their_order(store, iso_receiver):
    add(store, circular())
    iso_receiver.send(store)
    (iso_receiver.path / "notes.txt").write_text("mine")
    add(store, UPDATE)
    assert iso_receiver.send(store).written == 1
    (iso_receiver.path / "notes.txt").unlink()
    with pytest.raises(ExportError, match="would be lost"):
        export_actions(store, "seev031", iso_receiver.path)
    assert iso_receiver.fetch(store) == ["new", "replacement"]


@pytest.mark.parametrize("export_format", ["jsonl", "csv", "xlsx"])
def test_a_waiting_file_is_never_replaced(store, tmp_path, export_format):
    receiver = Receiver(export_format, tmp_path)
    assert receiver.send(store).written == 0
    add(store, circular())
    assert receiver.send(store).changes == {"new": 1}, "a file without changes may go"
    assert receiver.send(store).is_file_waiting
    add(store, UPDATE)
    with pytest.raises(ExportError, match="is still there"):
        receiver.send(store)
    assert [message.change for message in receiver.collect()] == ["new"]
    assert (receiver.fetch(store), receiver.summary.repeated) == (["replacement"], 0)


@pytest.mark.parametrize("export_format", ["jsonl", "csv", "xlsx"])
@pytest.mark.parametrize("content", [b"mine\n", b"\xff\x00", b"PK\x05\x06" + bytes(18)])
def test_nor_is_any_other_file(store, tmp_path, export_format, content):
    add(store, circular())
    receiver = Receiver(export_format, tmp_path)
    receiver.path.write_bytes(content)
    with pytest.raises(ExportError, match="is still there"):
        receiver.send(store)
    assert receiver.path.read_bytes() == content


def test_while_it_writes_an_ingest_goes_on_and_a_second_export_is_refused(
    store, receiver, tmp_path, monkeypatch
):
    add(store, circular())
    mark_written = SentLog.mark_written

    def meanwhile(log, numbers):
        monkeypatch.setattr(SentLog, "mark_written", mark_written)
        with StoreConnection.open(tmp_path / "store.db") as other:
            add(other, UPDATE)
            with pytest.raises(ExportError, match="another export to this receiver"):
                receiver.send(other)
            assert Receiver(receiver.format, tmp_path, "risk").fetch(other) == ["new"]
        mark_written(log, numbers)

    monkeypatch.setattr(SentLog, "mark_written", meanwhile)
    assert receiver.fetch(store) + receiver.fetch(store) == ["new", "replacement"]
