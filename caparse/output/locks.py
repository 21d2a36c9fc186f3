"""Locks between processes. The system frees them when their holder ends, however it ends."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

LockOutcome = Literal["held", "busy", "unsupported"]


@contextmanager
def lock_file(path: Path) -> Iterator[LockOutcome]:
    """Tries to lock `path` for the block, without waiting. The file exists only while it is held.

    Some network file systems have no locks; the outcome is then "unsupported".
    """
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    outcome: LockOutcome = "busy"
    try:
        outcome = _try_lock(descriptor)
        if not _is_still_at(descriptor, path):  # Its holder removed it just now, so it locks nobody out.
            outcome = "busy"
        yield outcome
    finally:
        if outcome != "busy":
            with suppress(OSError):  # Windows keeps an open file; the next holder uses it again.
                path.unlink()
        os.close(descriptor)


def _try_lock(descriptor: int) -> LockOutcome:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return "busy"
    except OSError:
        return "unsupported"
    return "held"


def _is_still_at(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False
