"""Real ingests of real notices, in processes of their own where the test is about processes."""

import json
import os
import random
import subprocess
import sys
from contextlib import suppress

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.store import StoreConnection
from caparse.store.errors import StoreError
from tests.support.circulars import random_circular
from tests.support.records import write
from tests.support.typeset import typeset

ACTIONS = 12
# Batches of one document, so that a short ingest has many commits for a kill or a rival to fall between.
IN_SMALL_BATCHES = "import caparse.ingest.run as r, caparse.cli.app as a; r._BATCH_SECONDS = 0; a.main()"
# Ends without any clean-up, as a kill does, just before the store's nth commit.
DYING = """
import itertools, os, sqlite3
connect, commits = sqlite3.connect, itertools.count(1)

def die_in_time(statement):
    if statement.upper().startswith("COMMIT") and next(commits) == {}:
        os._exit(9)

def watched(*arguments, **options):
    db = connect(*arguments, **options)
    db.set_trace_callback(die_in_time)
    return db

sqlite3.connect = watched
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX system")


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def start(inbox, db, prelude="", **options):
    script = prelude + IN_SMALL_BATCHES
    command = [sys.executable, "-c", script, "ingest", inbox, "--db", db, "--json", "--jobs=1"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.Popen(command, text=True, **streams)


def state(db):
    with StoreConnection.open(db) as store:
        assert store.db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return list(store.actions()), list(store.rejected())


def stored(db):
    with suppress(StoreError), StoreConnection.open(db) as store:
        return store.db.execute("SELECT count(*) FROM document").fetchone()[0]
    return 0


@pytest.fixture(scope="module")
def inbox(tmp_path_factory):
    twins = {
        f"{language}-{seed:02}": random_circular(random.Random(seed), language).text().encode()
        for seed in range(ACTIONS)
        for language in ("en", "de")
    }
    return write(tmp_path_factory.mktemp("inbox"), **twins, copy=twins["en-00"], menu=b"Soup of the day")


@pytest.fixture(scope="module")
def unbroken(inbox, tmp_path_factory):
    db = tmp_path_factory.mktemp("store") / "store.db"
    run("ingest", inbox, "--db", db)
    actions, rejected = state(db)
    assert [(action.status, len(action.documents)) for action in actions] == [("ok", 2)] * ACTIONS
    return actions, rejected


def test_counts_and_exit_status(inbox, tmp_path):
    counts = {"files": 26, "new": 25, "unchanged": 1, "ok": 25, "review": 0, "rejected": 1}
    for expected in (counts, counts | {"new": 0, "unchanged": 26}):
        result = run("ingest", inbox, "--db", tmp_path / "db", "--json")
        assert (json.loads(result.stdout), result.exit_code) == (expected, 1)
        assert "\x1b" not in result.stderr
    assert run("ingest", inbox / "en-00", "--db", tmp_path / "db").exit_code == 0


def test_the_summary_says_what_is_new_and_what_needs_a_person(inbox, tmp_path):
    summary = run("ingest", inbox, "--db", tmp_path / "db").stdout
    for part in (f"New ({ACTIONS}):", "Rejected (1):", "menu", "(25 new, 1 unchanged)", "holds 12 actions"):
        assert part in summary


@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_documents_does_not_matter(inbox, unbroken, tmp_path, seed):
    files = sorted(inbox.iterdir())
    random.Random(seed).shuffle(files)
    for start_at in range(0, len(files), 7):
        run("ingest", *files[start_at : start_at + 7], "--db", tmp_path / "db")
    assert state(tmp_path / "db") == unbroken


def test_killed_ingests_converge(inbox, unbroken, tmp_path):
    db, survivors = tmp_path / "db", []
    for commit in (1, 5, 12):
        with start(inbox, db, DYING.format(commit)) as process:
            assert process.wait() == 9
        survivors.append(stored(db))
    assert 0 == survivors[0] < survivors[1] < survivors[2] < 25
    assert json.loads(run("ingest", inbox, "--db", db, "--json").stdout)["new"] == 25 - survivors[-1]
    assert state(db) == unbroken


def test_two_ingests_at_once(inbox, unbroken, tmp_path):
    processes = [start(inbox, tmp_path / "db") for _ in range(2)]
    counts = [json.loads(process.communicate()[0]) for process in processes]
    assert [process.returncode for process in processes] == [1, 1]
    assert counts[0]["new"] + counts[1]["new"] == 25
    assert state(tmp_path / "db") == unbroken


@posix_only
def test_a_disk_that_fills_up_exits_2_and_loses_nothing(inbox, unbroken, tmp_path):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    process = start(inbox, tmp_path / "db", preexec_fn=limit_files)
    message = process.communicate()[1]
    assert (process.returncode, "disk" in message, "Traceback" in message) == (2, True, False)
    assert 0 < stored(tmp_path / "db") < 25
    run("ingest", inbox, "--db", tmp_path / "db")
    assert state(tmp_path / "db") == unbroken


def test_bad_downloads_are_named_for_what_they_are(tmp_path):
    pdf = typeset(random_circular(random.Random(1)))
    error_page = b"<!DOCTYPE html><html><head><title>404</title></head><body>Page not found</body></html>"
    write(tmp_path, **{"half.pdf": pdf[: len(pdf) // 2], "error.pdf": error_page})
    db = tmp_path / "caparse.db"
    assert run("ingest", tmp_path, "--db", db).exit_code == 1
    error, half = (report.findings[0].message for report in state(db)[1])
    assert "web page" in error
    assert "again" in half
    write(tmp_path, **{"half.pdf": pdf})
    assert json.loads(run("ingest", tmp_path, "--db", db, "--json").stdout)["files"] == 2
    assert list(map(len, state(db))) == [1, 1]


def test_reparse_needs_no_path_and_shows_what_changed(inbox, tmp_path):
    run("ingest", inbox / "en-00", "--db", tmp_path / "db")
    with StoreConnection.open(tmp_path / "db") as store:
        store.db.execute("UPDATE document SET report = json_set(report, '$.action.company', 'Misread AG')")
    result = run("ingest", "--reparse", "--db", tmp_path / "db")
    assert "company: Misread AG -> " in result.stdout
    counts = json.loads(run("ingest", "--reparse", "--db", tmp_path / "db", "--json").stdout)
    assert (counts["reparsed"], counts["changed"]) == (1, [])


def test_wrong_calls_exit_2_and_create_no_store(inbox, tmp_path):
    for arguments in ([], [tmp_path / "absent"], ["--reparse"], [inbox, "--jobs=0"]):
        assert run("ingest", *arguments, "--db", tmp_path / "db").exit_code == 2
    assert not list(tmp_path.iterdir())


@posix_only
def test_a_terminal_gets_a_progress_bar(monkeypatch):
    from caparse.cli import progress

    ours, theirs = os.openpty()
    with os.fdopen(theirs, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        patch.setattr(progress, "_QUIET_SECONDS", 0)
        patch.setenv("TERM", "xterm")
        with progress.progress_bar() as show:
            show(3, 7)
        terminal.write("end\n")
        terminal.flush()
        drawn = b""
        while b"end" not in drawn:
            drawn += os.read(ours, 65536)
    os.close(ours)
    assert b"3/7" in drawn
