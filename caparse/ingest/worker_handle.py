"""One worker process as its parent sees it, and the limits that it works under."""

import logging
import multiprocessing
import signal
import socket
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

from caparse.ingest.worker_process import Parser, serve
from caparse.model.report import Report
from caparse.read.inputs import Content
from caparse.store.errors import IngestError
from caparse.store.parsed import Parsed

_log = logging.getLogger(__name__)

_START_SECONDS = 120
_FILES_PER_WORKER = 1000
"""A fresh process sheds whatever the PDF libraries have cached."""
_FILES_AHEAD = 24
"""Enough to keep a worker busy while its parent stores a batch."""
_PIPE_BYTES = 4 * 2**20


@dataclass(frozen=True)
class Guard:
    """How many workers parse, and how much time and memory one file may take."""

    jobs: int | None = None
    """By default one worker for each core, up to 8."""
    timeout: float = 60
    memory_bytes: int = 2**30
    fork: bool = sys.platform == "linux"
    """Forking shares the loaded grammars and saves a second interpreter start, but is safe on Linux only."""


@dataclass(eq=False)
class Task:
    """A file to be parsed, and in the end its report."""

    content: Content
    parsed: Parsed | None = None
    crashed_before: bool = False

    def reject(self, code: str, message: str) -> None:
        """Ends the task with a rejection."""
        self.parsed = Parsed.of(Report.rejected(self.content.place.name, self.content.sha256, code, message))


class Worker:
    """A started process, with the tasks that it was sent. It is at work on the first of them."""

    def __init__(self, parser: Parser, guard: Guard) -> None:
        context = multiprocessing.get_context("fork") if guard.fork else multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=serve, args=(theirs, parser, guard.memory_bytes), daemon=True)
        self.tasks: deque[Task] = deque()
        self._files = 0
        self._started = 0.0
        try:
            self._room = _widen_pipe(self.connection.fileno())
            with closing(theirs), _interrupts_held():
                self.process.start()
            if not self.connection.poll(_START_SECONDS):
                raise TimeoutError("no answer")
            self.connection.recv()
        except (OSError, EOFError) as error:
            self.stop()
            raise IngestError(f"a worker process did not start ({str(error) or 'it ended'})") from error
        _log.debug("worker %s started", self.process.pid)

    @property
    def is_worn(self) -> bool:
        """Whether it has had its share of files."""
        return self._files >= _FILES_PER_WORKER

    def can_take(self, task: Task) -> bool:
        """Whether the task fits into the pipe. Waiting for a hanging worker to read it would never end."""
        if not self.tasks:
            return True
        size = sum(len(each.content.data) + len(each.content.place.name) * 4 for each in (*self.tasks, task))
        return not self.is_worn and len(self.tasks) <= _FILES_AHEAD and size < self._room

    def send(self, task: Task) -> None:
        """Gives it one more task."""
        if not self.tasks:
            self._started = time.monotonic()
        self._files += 1
        self.tasks.append(task)
        with suppress(OSError):  # a dead worker shows when its answer is due
            self.connection.send((task.content.place.name, task.content.data))

    def finish(self) -> Task:
        """Takes away its first task, and starts the clock for the next."""
        self._started = time.monotonic()
        return self.tasks.popleft()

    def elapsed(self) -> float:
        """The seconds that it has spent on its first task."""
        return time.monotonic() - self._started

    def resident_bytes(self) -> int:
        """The memory that it takes."""
        import psutil

        try:
            return int(psutil.Process(self.process.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def stop(self) -> None:
        """Kills the process."""
        if self.process.pid is not None:
            self.process.kill()
            self.process.join()
        self.connection.close()


def _widen_pipe(descriptor: int) -> int:
    """Asks for a large buffer, and tells how many bytes it is sure to take without a wait."""
    if sys.platform != "linux":
        return 0
    with socket.fromfd(descriptor, socket.AF_UNIX, socket.SOCK_STREAM) as pipe:
        pipe.setblocking(True)  # whatever default timeout the calling program has set
        pipe.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _PIPE_BYTES)
        # The kernel counts its bookkeeping too, at up to as much again and a page for each message.
        return pipe.getsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF) // 2 - 2**16


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new worker would print a traceback at a Ctrl-C that comes before it can ignore one."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
