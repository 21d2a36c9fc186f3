"""A run is killed, or the disk fills up, at each of its steps in turn."""

import errno
import os
import shutil
import signal
import sqlite3
import sys
from itertools import count

import pytest

from caparse.book import reconcile
from caparse.book.book_csv import BookCsv
from caparse.store import StoreConnection
from caparse.store.errors import StoreError
from caparse.store.runs import file_digest, recorded_runs
from tests.support.books import Desk, talwerk
from tests.support.records import ISIN

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="each attempt needs a process of its own")

CHANGES_TO_THE_DISK = ("os.rename", "os.mkdir", "os.remove", "os.rmdir", "os.chmod", "os.utime")
NEEDS_NO_ROOM = ("os.remove", "os.rmdir")
FINISHED, REFUSED = 0, 3


class Fault:
    """Strikes at the step with this number. A disk that is full stays full."""

    def __init__(self, step, kills):
        self.left, self.kills = step, kills

    def strikes(self):
        self.left -= 1
        if self.left < 0 and self.kills:
            os.kill(os.getpid(), signal.SIGKILL)
        return self.left < 0

    def before(self, function):
        def guarded(*arguments):
            self.on_event("os.rename", ())
            return function(*arguments)

        return guarded

    def on_event(self, event, arguments):
        opens_to_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        is_step = opens_to_write or event in CHANGES_TO_THE_DISK
        if is_step and self.strikes() and event not in NEEDS_NO_ROOM:
            raise OSError(errno.ENOSPC, "No space left on device")

    def on_sql(self, action, word, *_):
        is_step = action in (sqlite3.SQLITE_INSERT, sqlite3.SQLITE_UPDATE) or word == "COMMIT"
        return sqlite3.SQLITE_DENY if is_step and self.strikes() else sqlite3.SQLITE_OK


def attempt(folder, fault):
    """Runs in a child process, and tells whether the fault struck."""
    if pid := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        assert status in (FINISHED, REFUSED, -signal.SIGKILL), "the run ended with an unexpected error"
        return status != FINISHED
    status = 1
    try:
        with StoreConnection.open(folder / "store.db") as store:
            store.db.execute("PRAGMA synchronous = OFF")
            store.db.set_authorizer(fault.on_sql)
            os.fsync, BookCsv.write = fault.before(lambda _: None), fault.before(BookCsv.write)
            sys.addaudithook(fault.on_event)
            Desk(store, folder).restate(folder / "positions.csv")
        status = REFUSED if fault.left < 0 else FINISHED
    except (OSError, StoreError):
        status = REFUSED
    finally:
        os._exit(status)


def files_in(folder):
    found = folder.iterdir() if folder.exists() else ()
    return {path.name: file_digest(path) for path in found if not path.name.startswith(".")}


def assert_agreement(store, out, may_lack_the_book):
    runs, files = recorded_runs(store), files_in(out)
    assert files == (runs[-1].outputs if runs else {}) or (may_lack_the_book and "book.csv" not in files)
    assert [run for run in runs if run.actions[0].superseded_by is None] == runs[-1:]


def end_state(folder):
    with StoreConnection.open(folder / "store.db") as store:
        store.db.execute("PRAGMA synchronous = OFF")
        Desk(store, folder).restate(folder / "positions.csv")
        runs = [(run.number, run.inputs, run.outputs, run.actions) for run in recorded_runs(store)]
        series = store.db.execute("SELECT * FROM run_series").fetchall()
    return runs, series, files_in(folder / "out"), sorted(path.name for path in folder.rglob("*"))


@pytest.mark.parametrize("kills", [True, False], ids=["kill -9", "full disk"])
@pytest.mark.parametrize("has_earlier_run", [False, True], ids=["new folder", "over an earlier run"])
def test_folder_and_record_agree_and_a_second_run_ends_as_an_unbroken_one(
    tmp_path, monkeypatch, kills, has_earlier_run
):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    folder, start = tmp_path / "desk", tmp_path / "start"
    with StoreConnection.open(folder / "store.db", create=True) as store:
        desk = Desk(store, folder)
        desk.ingest(talwerk())
        desk.file()
        if has_earlier_run:
            desk.restate(prices={ISIN: "CHF 110.40"})
    shutil.copytree(folder, start)
    unbroken = end_state(folder)
    for step in count():
        shutil.rmtree(folder)
        shutil.copytree(start, folder)
        has_struck = attempt(folder, Fault(step, kills))
        with StoreConnection.open(folder / "store.db") as store:
            assert_agreement(store, folder / "out", may_lack_the_book=has_earlier_run)
            if step % 2:  # Any command on the record puts back what a run had moved aside.
                reconcile(store)
                assert_agreement(store, folder / "out", may_lack_the_book=False)
        assert end_state(folder) == unbroken, f"after step {step}"
        if not has_struck:
            break
    assert step > 25


def test_other_files_in_the_folder_stay_and_an_earlier_book_of_another_format_goes(desk):
    desk.ingest(talwerk())
    desk.restate(desk.file(name="positions.txt"))
    (desk.folder / "out/notes.md").write_text("mine")
    desk.restate()
    assert sorted(files_in(desk.folder / "out")) == [
        "accounts.csv",
        "book.csv",
        "bookings.csv",
        "notes.md",
        "working.txt",
    ]
