"""Output files that appear whole or not at all, and the temporary folders in which they are made."""

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from caparse.output.locks import lock_file

_SCRATCH_NAME = re.compile(r"\.caparse-[0-9a-f]{12}\.tmp")
_LOCK_NAME = ".lock"


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """An empty temporary file that replaces `path` when the block ends well, and vanishes otherwise.

    It lies in a `scratch_folder` of its own. Raises OSError, naming `path`, when nothing can be
    written there.
    """
    target = Path(os.path.realpath(path))  # A link stays a link; its target is replaced.
    if path.exists() and not path.is_file():
        raise OSError(0, "it is not a regular file", str(path))
    with ExitStack() as stack:
        try:
            temporary = stack.enter_context(scratch_folder(target.parent)) / f"new{path.suffix[:8]}"
            temporary.touch()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        yield temporary
        sync_file(temporary)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
        sync_folder(target.parent)


def sync_file(path: Path) -> None:
    """Makes the file's content outlast a power cut."""
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def sync_folder(folder: Path) -> None:
    """Makes the folder's new names outlast a power cut, where the system offers that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder in `parent` that is removed when the block ends.

    Those that killed runs left in `parent` are removed first. A live run holds a lock on its own.
    """
    _clear_abandoned(parent)
    while True:
        folder = parent / f".caparse-{secrets.token_hex(6)}.tmp"
        folder.mkdir()
        with ExitStack() as stack:
            stack.callback(shutil.rmtree, folder, ignore_errors=True)
            # Until it is locked, another run can take the folder for abandoned.
            try:
                outcome = stack.enter_context(lock_file(folder / _LOCK_NAME))
            except FileNotFoundError:
                continue
            if outcome != "busy":
                yield folder
                return


def is_scratch_folder(path: Path) -> bool:
    """Whether `scratch_folder` made this, in a live run or a killed one."""
    return bool(_SCRATCH_NAME.fullmatch(path.name)) and path.is_dir() and not path.is_symlink()


def _clear_abandoned(parent: Path) -> None:
    for folder in filter(is_scratch_folder, parent.glob(".caparse-*.tmp")):
        # Another user's leftovers are no reason to fail.
        with suppress(OSError), lock_file(folder / _LOCK_NAME) as outcome:
            if outcome == "held":
                shutil.rmtree(folder, ignore_errors=True)
