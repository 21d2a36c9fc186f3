"""Hands tasks to workers, and replaces a worker that hangs, crashes or swells."""

import logging
import os
import signal
import sys
from collections import deque
from multiprocessing.connection import wait

from caparse.ingest.worker_handle import Guard, Task, Worker
from caparse.ingest.worker_process import OUT_OF_MEMORY_EXIT, Parser
from caparse.read.codes import ReadCode
from caparse.store.parsed import Parsed

_log = logging.getLogger(__name__)

_LOOK_SECONDS = 0.1
_UNWATCHED_SECONDS = 0.5
"""Most files are done sooner, so psutil is rarely even imported."""


class Pool:
    """Workers that are started as tasks come. Each task that is submitted ends with a report."""

    def __init__(self, parser: Parser, guard: Guard) -> None:
        self._parser = parser
        self._guard = guard
        self._jobs = guard.jobs or min(_cores(), 8)
        self._workers: list[Worker] = []
        self._waiting: deque[Task] = deque()
        self._needs_warm_up = guard.fork

    @property
    def has_room(self) -> bool:
        """Whether every task so far has found a worker."""
        return not self._waiting

    def submit(self, task: Task) -> None:
        """Adds a task."""
        self._waiting.append(task)
        self._hand_out()

    def collect(self) -> None:
        """Waits briefly for answers, and stops the workers that are over a limit."""
        busy = [worker for worker in self._workers if worker.tasks]
        answered = wait([worker.connection for worker in busy], _LOOK_SECONDS)
        for worker in busy:
            if worker.connection in answered:
                self._receive(worker)
            else:
                self._watch(worker)
        self._hand_out()

    def close(self) -> None:
        """Stops all workers."""
        for worker in self._workers:
            worker.stop()

    def _hand_out(self) -> None:
        while self._waiting:
            if len(self._workers) < self._jobs and all(worker.tasks for worker in self._workers):
                self._start_worker()
            free = [worker for worker in self._workers if worker.can_take(self._waiting[0])]
            if not free:
                return
            min(free, key=lambda worker: len(worker.tasks)).send(self._waiting.popleft())

    def _start_worker(self) -> None:
        if self._needs_warm_up:
            self._parser.warm_up()
            self._needs_warm_up = False
        self._workers.append(Worker(self._parser, self._guard))

    def _retire(self, worker: Worker) -> None:
        worker.stop()
        self._workers.remove(worker)
        self._waiting.extendleft(reversed(worker.tasks))

    def _receive(self, worker: Worker) -> None:
        task = worker.finish()
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            worker.process.join(1)
            self._retire(worker)
            self._died(task, worker.process.exitcode or 0)
            return
        if isinstance(answer, Parsed):
            task.parsed = answer
        else:
            task.reject(ReadCode.PARSE_CRASH, _crash_message(answer))
        if worker.is_worn and not worker.tasks:
            self._retire(worker)

    def _died(self, task: Task, exit_code: int) -> None:
        _log.info("%s: its worker ended with status %s", task.content.place.name, exit_code)
        if exit_code == OUT_OF_MEMORY_EXIT:
            task.reject(ReadCode.PARSE_MEMORY, self._memory_message())
        elif task.crashed_before:
            cause = signal.strsignal(-exit_code) if exit_code < 0 else f"exit status {exit_code}"
            task.reject(ReadCode.PARSE_CRASH, _crash_message(str(cause)))
        else:
            # Someone may have killed the worker, so the file is blamed only if it happens again.
            task.crashed_before = True
            self._waiting.appendleft(task)

    def _watch(self, worker: Worker) -> None:
        elapsed = worker.elapsed()
        if elapsed > self._guard.timeout:
            message = (
                f"Reading was stopped after {self._guard.timeout:g} seconds. "
                "The file may be damaged; if it is sound, raise --timeout."
            )
            self._abort(worker, ReadCode.PARSE_TIMEOUT, message)
        elif elapsed > _UNWATCHED_SECONDS and worker.resident_bytes() > self._guard.memory_bytes:
            self._abort(worker, ReadCode.PARSE_MEMORY, self._memory_message())

    def _abort(self, worker: Worker, code: ReadCode, message: str) -> None:
        worker.finish().reject(code, message)
        self._retire(worker)

    def _memory_message(self) -> str:
        limit = self._guard.memory_bytes // 2**20
        return f"Reading was stopped, as it took over {limit} MB of memory. The file may be damaged."


def _crash_message(cause: str) -> str:
    return f"The parser crashed on this file ({cause}). If the file opens elsewhere, try the other --reader."


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
