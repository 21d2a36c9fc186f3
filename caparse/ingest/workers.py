"""Parsing in worker processes, where a hang, a crash or a memory blow-up costs one file."""

import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Generic, TypeVar

from caparse.ingest.walk import Walk, place_of
from caparse.ingest.worker_process import OUT_OF_MEMORY_EXIT, NoticeParser, Parser, serve
from caparse.model.report import Report
from caparse.read import ReaderName
from caparse.read.codes import ReadCode
from caparse.read.inputs import Content, Input, Refusal
from caparse.store.errors import IngestError
from caparse.store.parsed import Parsed

FAULT_CODES = (ReadCode.PARSE_TIMEOUT, ReadCode.PARSE_MEMORY, ReadCode.PARSE_CRASH)
"""Rejections that say as much about the machine as about the file."""

_NO_NOTICE = ("not-a-notice", ReadCode.EMPTY_FILE)
_LOOK_SECONDS = 0.1
_UNWATCHED_SECONDS = 0.5
"""Most files are done sooner, so psutil is rarely even imported."""
_START_SECONDS = 120
_FILES_PER_WORKER = 1000
"""A fresh process sheds whatever the PDF libraries have cached."""
_BACKLOG_FILES = 512
_BACKLOG_BYTES = 64 * 2**20
"""How far the other workers may run ahead of a slow file."""

# Forking shares the loaded grammars and saves a second interpreter start, but is safe on Linux only.
_FORK = sys.platform == "linux"
_I = TypeVar("_I", bound=Input)


@dataclass(frozen=True)
class Guard:
    jobs: int | None = None
    """By default one worker for each core, up to 8."""
    timeout: float = 60
    memory_bytes: int = 2**30
    fork: bool = _FORK


@dataclass
class _Task(Generic[_I]):
    input: _I
    parsed: Parsed | None = None
    crashed_before: bool = False

    @property
    def size(self) -> int:
        return len(self.input.data) if isinstance(self.input, Content) else 0

    def reject(self, code: str, message: str) -> None:
        sha256 = self.input.sha256 if isinstance(self.input, Content) else ""
        self.parsed = Parsed.of(Report.rejected(self.input.place.name, sha256, code, message))


class _Worker:
    def __init__(self, parser: Parser, guard: Guard) -> None:
        context = multiprocessing.get_context("fork") if guard.fork else multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=serve, args=(theirs, parser, guard.memory_bytes), daemon=True)
        self.files = 0
        self.started = 0.0
        try:
            with closing(theirs):
                self.process.start()
            if not self.connection.poll(_START_SECONDS):
                raise TimeoutError("no answer")
            self.connection.recv()
        except (OSError, EOFError) as error:
            self.stop()
            raise IngestError(f"a worker process did not start ({str(error) or 'it ended'})") from error

    def begin(self, content: Content) -> None:
        self.files += 1
        self.started = time.monotonic()
        with suppress(OSError):  # a dead worker shows when its answer is due
            self.connection.send((content.place.name, content.data))

    def resident_bytes(self) -> int:
        import psutil

        try:
            return int(psutil.Process(self.process.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def stop(self) -> None:
        if self.process.pid is not None:
            self.process.kill()
            self.process.join()
        self.connection.close()


class _Pool:
    def __init__(self, parser: Parser, guard: Guard) -> None:
        self._parser = parser
        self._guard = guard
        self._jobs = guard.jobs or min(_cores(), 8)
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, _Task[Any]] = {}
        self._needs_warm_up = guard.fork

    @property
    def has_room(self) -> bool:
        return len(self._busy) < self._jobs

    def submit(self, task: _Task[Any]) -> None:
        if isinstance(task.input, Refusal):
            task.parsed = Parsed.of(task.input.report())
            return
        if self._needs_warm_up:
            self._parser.warm_up()
            self._needs_warm_up = False
        worker = self._idle.pop() if self._idle else _Worker(self._parser, self._guard)
        self._busy[worker] = task
        worker.begin(task.input)

    def collect(self) -> None:
        """Wait briefly for answers, and stop the workers that are over a limit."""
        answered = wait([worker.connection for worker in self._busy], _LOOK_SECONDS)
        for worker in list(self._busy):
            if worker.connection in answered:
                self._receive(worker)
            else:
                self._watch(worker)

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()

    def _receive(self, worker: _Worker) -> None:
        task = self._busy.pop(worker)
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            worker.process.join(1)
            worker.stop()
            self._died(task, worker.process.exitcode or 0)
            return
        if isinstance(answer, Parsed):
            task.parsed = answer
        else:
            task.reject(ReadCode.PARSE_CRASH, _crash_message(answer))
        if worker.files < _FILES_PER_WORKER:
            self._idle.append(worker)
        else:
            worker.stop()

    def _died(self, task: _Task[Any], exit_code: int) -> None:
        if exit_code == OUT_OF_MEMORY_EXIT:
            task.reject(ReadCode.PARSE_MEMORY, self._memory_message())
        elif task.crashed_before:
            cause = signal.strsignal(-exit_code) if exit_code < 0 else f"exit status {exit_code}"
            task.reject(ReadCode.PARSE_CRASH, _crash_message(str(cause)))
        else:
            # Someone may have killed the worker, so the file is blamed only if it happens again.
            task.crashed_before = True
            self.submit(task)

    def _watch(self, worker: _Worker) -> None:
        elapsed = time.monotonic() - worker.started
        if elapsed > self._guard.timeout:
            message = (
                f"Reading was stopped after {self._guard.timeout:g} seconds. "
                "The file may be damaged; if it is sound, raise --timeout."
            )
            self._abort(worker, ReadCode.PARSE_TIMEOUT, message)
        elif elapsed > _UNWATCHED_SECONDS and worker.resident_bytes() > self._guard.memory_bytes:
            self._abort(worker, ReadCode.PARSE_MEMORY, self._memory_message())

    def _abort(self, worker: _Worker, code: str, message: str) -> None:
        worker.stop()
        self._busy.pop(worker).reject(code, message)

    def _memory_message(self) -> str:
        limit = self._guard.memory_bytes // 2**20
        return f"Reading was stopped, as it took over {limit} MB of memory. The file may be damaged."


def parse_all(inputs: Iterable[_I], parser: Parser, guard: Guard) -> Generator[tuple[_I, Parsed], None, None]:
    """Each input with its report, in the order given. Closing the generator stops the workers.

    A mail's covering note is left out.
    """
    remaining = iter(inputs)
    backlog: deque[_Task[_I]] = deque()
    held_bytes = 0
    with closing(_Pool(parser, guard)) as pool:
        while True:
            # Workers get their next file before the caller gets a report, so that both work at once.
            while pool.has_room and len(backlog) < _BACKLOG_FILES and held_bytes < _BACKLOG_BYTES:
                if (found := next(remaining, None)) is None:
                    break
                backlog.append(_Task(found))
                held_bytes += backlog[-1].size
                pool.submit(backlog[-1])
            if not backlog:
                return
            if backlog[0].parsed is None:
                pool.collect()
                continue
            while backlog and (parsed := backlog[0].parsed):
                task = backlog.popleft()
                held_bytes -= task.size
                if not _is_only_a_note(task.input, parsed):
                    yield task.input, parsed


def _is_only_a_note(found: Input, parsed: Parsed) -> bool:
    if not (isinstance(found, Content) and found.may_be_a_note and parsed.status == "rejected"):
        return False
    return parsed.report().findings[0].code in _NO_NOTICE


def parse_guarded(path: str | os.PathLike[str], reader: ReaderName = "pdfplumber") -> Report:
    """The report on one file, parsed under the deadline and the memory limit. It is `rejected` if absent."""
    path = Path(path)
    try:
        inputs = list(islice(Walk([path]), 3))  # a third tells a folder from a mail's note and its attachment
    except IngestError:
        return Refusal(place_of(path), ReadCode.FILE_UNREADABLE, "There is no such file.").report()
    if len(inputs) - sum(isinstance(found, Content) and found.may_be_a_note for found in inputs[:1]) <= 1:
        reports = [parsed.report() for _, parsed in parse_all(inputs, NoticeParser(reader), Guard(jobs=1))]
        if len(reports) == 1:
            return reports[0]
    message = "This holds no file or several. Name one notice."
    return Refusal(place_of(path), ReadCode.NOT_ONE_FILE, message).report()


def _crash_message(cause: str) -> str:
    return f"The parser crashed on this file ({cause}). If the file opens elsewhere, try the other --reader."


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
