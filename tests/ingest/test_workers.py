import multiprocessing
import subprocess
import sys
import time

import psutil
import pytest

from caparse.ingest.worker_handle import Worker
from caparse.ingest.workers import Guard, parse_all, parse_guarded
from caparse.read.inputs import Content, Place, Refusal
from caparse.store.errors import IngestError
from tests.support.records import RecordParser, as_bytes, circular

GOOD = as_bytes(circular())


def contents(*files):
    return [Content(Place(f"{number}", f"/{number}"), data) for number, data in enumerate(files)]


def outcomes(inputs, **guard):
    reports = [parsed.report() for _, parsed in parse_all(inputs, RecordParser(), Guard(**guard))]
    assert [report.file for report in reports] == [found.place.name for found in inputs]
    assert not multiprocessing.active_children()
    return [report.findings[0].code if report.findings else report.status for report in reports]


def test_reports_keep_the_order_of_the_inputs():
    inputs = [*contents(b"slow", *[GOOD] * 5), Refusal(Place("x", "/x"), "too-large", "Too large.")]
    assert outcomes(inputs, jobs=3) == ["not-a-notice", *["ok"] * 5, "too-large"]


@pytest.fixture
def hangs_are_overdue(monkeypatch):
    """Makes a hanging file late at once, so that no sound file has to beat a short deadline."""
    monkeypatch.setattr(
        Worker, "elapsed", lambda worker: 1e6 if worker.tasks[0].content.data == b"hang" else 0
    )


@pytest.mark.usefixtures("hangs_are_overdue")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("fault", "code"),
    [
        (b"hang", "parse-timeout"),
        (b"crash", "parse-crash"),
        (b"raise", "parse-crash"),
        (b"gulp", "parse-memory"),
    ],
)
def test_a_fault_costs_one_file(fault, code, jobs):
    assert outcomes(contents(GOOD, fault, GOOD, GOOD), jobs=jobs) == ["ok", code, "ok", "ok"]


@pytest.mark.usefixtures("hangs_are_overdue")
def test_files_too_large_for_the_pipe_wait_behind_a_hanging_one():
    large = GOOD + b" " * 2**23
    assert outcomes(contents(b"hang", GOOD, large, GOOD), jobs=1) == ["parse-timeout", "ok", "ok", "ok"]


def test_worn_workers_are_replaced(monkeypatch, caplog):
    monkeypatch.setattr("caparse.ingest.worker_handle._FILES_PER_WORKER", 2)
    with caplog.at_level("DEBUG", "caparse"):
        assert outcomes(contents(*[GOOD] * 5), jobs=1) == ["ok"] * 5
    assert caplog.text.count("started") == 3


def test_spawned_workers_are_guarded_too():
    found = outcomes(contents(GOOD, b"swell", GOOD), jobs=1, fork=False, memory_bytes=150 * 2**20)
    assert found == ["ok", "parse-memory", "ok"]


def test_a_worker_killed_from_outside_does_not_condemn_the_file(tmp_path):
    assert outcomes(contents(f"crash-once {tmp_path / 'mark'}".encode())) == ["not-a-notice"]


class BrokenInstallation(RecordParser):
    def warm_up(self):
        if multiprocessing.parent_process():
            raise SystemExit(1)


@pytest.mark.skipif(not Guard().fork, reason="a class of a test module cannot be spawned")
def test_a_worker_that_cannot_start_blames_no_file():
    with pytest.raises(IngestError, match="did not start"):
        list(parse_all(contents(GOOD), BrokenInstallation(), Guard()))


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_hanging_worker_does_not_outlive_a_killed_parent(tmp_path, fixtures):
    mark = tmp_path / "pid"
    script = (
        "from tests.support.records import *; from caparse.ingest.workers import *;"
        f"list(parse_all([Content(Place('a', 'a'), {f'hang {mark}'.encode()!r})], RecordParser(), Guard()))"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=fixtures.parent) as parent:
        try:
            wait_until(lambda: mark.exists() and mark.read_text())
        finally:
            parent.kill()
    wait_until(lambda: has_ended(int(mark.read_text())))


def test_parse_guarded_takes_exactly_one_file(tmp_path, fixtures):
    assert parse_guarded(fixtures / "notices" / "special-dividend-circular-en.txt").action
    assert parse_guarded(tmp_path / "absent").findings[0].code == "file-unreadable"
    assert parse_guarded(fixtures / "notices").findings[0].code == "not-one-file"
