"""Output files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """An empty temporary file that replaces `path` when the block ends well, and vanishes otherwise.

    Raises OSError, naming `path`, when nothing can be written there.
    """
    target = Path(os.path.realpath(path))  # A link stays a link; its target is replaced.
    if path.exists() and not path.is_file():
        raise OSError(0, "it is not a regular file", str(path))
    temporary = target.with_name(f".caparse-{secrets.token_hex(6)}.tmp{path.suffix[:8]}")
    try:
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
