"""The process in which PDFs are opened, so that a crash or a hang costs only one file's pictures."""

import multiprocessing
import signal
import threading
import time
from collections.abc import Callable, Iterable
from multiprocessing.pool import Pool
from typing import TypeVar

_T = TypeVar("_T")
_DEADLINE_SECONDS = 30.0
_TASKS_PER_PROCESS = 500


class PdfWorker:
    """Runs one task at a time in another process. Threads may share it."""

    def __init__(self, start_method: str | None = None) -> None:
        self._context = multiprocessing.get_context(start_method)
        self._lock = threading.Lock()
        self._pool: Pool | None = None

    def start(self, task: Callable[[], object]) -> None:
        """Starts the process on a task, and does not wait for it."""
        with self._lock:
            self._started().apply_async(task)

    def run(self, task: Callable[[], _T], meanwhile: Iterable[object] = ()) -> _T | None:
        """What the task returns, or None if it fails. The wait is spent on steps of `meanwhile`."""
        with self._lock:
            outcome = self._started().apply_async(task)
            deadline = time.monotonic() + _DEADLINE_SECONDS
            for _ in meanwhile:
                # Yields the interpreter to the pool's threads, which pass on tasks and results.
                outcome.wait(0.0001)
                if outcome.ready() or time.monotonic() > deadline:
                    break
            try:
                return outcome.get(max(0, deadline - time.monotonic()))
            except Exception:  # Whatever the PDF libraries do with one file, the others are still shown.
                self.close()
                return None

    def close(self) -> None:
        """Ends the process. The next task starts a new one."""
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.terminate()
            pool.join()

    def _started(self) -> Pool:
        if self._pool is None:  # Ctrl-C is the parent's to handle.
            ignore_interrupt = signal.SIGINT, signal.SIG_IGN
            self._pool = self._context.Pool(1, signal.signal, ignore_interrupt, _TASKS_PER_PROCESS)
        return self._pool
