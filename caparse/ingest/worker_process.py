"""What runs inside a worker process."""

import gc
import logging
import os
import signal
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from typing import Protocol

from caparse.model.report import Report
from caparse.read import ReaderName
from caparse.store.parsed import Parsed

_log = logging.getLogger(__name__)

OUT_OF_MEMORY_EXIT = 86
_PR_SET_PDEATHSIG = 1
_FILES_BETWEEN_COLLECTIONS = 100
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
"""A page is many thousands of short-lived objects, which Python's default scans over and over."""


class Parser(Protocol):
    """The work to be guarded. It must pickle, for the platforms that cannot fork."""

    @property
    def label(self) -> str:
        """Stored with each report, to say how it was read."""

    def warm_up(self) -> None:
        """Loads what every file will need."""

    def parse(self, data: bytes, name: str) -> Report:
        """The report on one file."""


@dataclass(frozen=True)
class NoticeParser:
    """The pipeline, imported only when there is something to parse."""

    reader: ReaderName = "pdfplumber"
    cross_check: bool = False

    @property
    def label(self) -> str:
        """Says how the files are read."""
        return f"{self.reader}, cross-checked" if self.cross_check else self.reader

    def warm_up(self) -> None:
        """Loads the grammars."""
        from caparse.pipeline import warm_up

        warm_up()
        Report.model_rebuild()  # both sides of the pipe need it, so it is built before they part

    def parse(self, data: bytes, name: str) -> Report:
        """The report on one file."""
        from caparse.pipeline import parse_bytes

        return parse_bytes(data, name=name, reader=self.reader, cross_check=self.cross_check)


def serve(connection: Connection, parser: Parser, memory_bytes: int) -> None:
    """Say that the start went well, then answer one file after the other."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    _die_with_parent()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    parser.warm_up()
    gc.freeze()
    _cap_allocations(memory_bytes)
    with suppress(EOFError, ConnectionError):
        connection.send(None)
        for files in count(1):
            name, data = connection.recv()
            try:
                answer: Parsed | str = Parsed.of(parser.parse(data, name))
            except MemoryError:
                os._exit(OUT_OF_MEMORY_EXIT)
            except Exception as error:  # a fault of ours costs this file, and the user sees no traceback
                _log.debug("%s: the parser crashed", name, exc_info=True)
                answer = f"{type(error).__name__}: {error}"[:200]
            connection.send(answer)
            # PDFium's objects refer to each other, and are too few to set off a collection themselves.
            if files % _FILES_BETWEEN_COLLECTIONS == 0:
                gc.collect()
                gc.freeze()  # what is left are caches, which need no second scan


def _die_with_parent() -> None:
    if sys.platform == "linux":
        import ctypes

        # The kernel ends even a worker that hangs in C code, where no thread of ours gets a turn.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_exit_after_parent, daemon=True).start()


def _exit_after_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _cap_allocations(memory_bytes: int) -> None:
    """A backstop for growth between two looks of the parent, which holds the limit itself."""
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError), open("/proc/self/statm") as statm:  # noqa: PTH123
            inherited = int(statm.read().split()[5]) * resource.getpagesize()
            cap = inherited + 2 * memory_bytes
            resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
