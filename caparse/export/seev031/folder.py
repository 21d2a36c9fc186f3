"""A folder of notifications that appears whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from caparse.export.seev031.elements import UnsendableError
from caparse.export.seev031.messages import EVENT_ID, messages_for
from caparse.model.tracked import TrackedAction


class Skipped(NamedTuple):
    id: str
    company: str | None
    reason: str


class Written(NamedTuple):
    messages: int
    skipped: list[Skipped]


def write_messages(actions: Iterable[TrackedAction], folder: Path) -> Written:
    """Writes a file for each message. Raises OSError for a folder that holds more than an earlier export."""
    count, skipped = 0, []
    with _replacing(folder) as staged:
        for tracked in actions:
            try:
                messages = messages_for(tracked)
            except UnsendableError as error:
                skipped.append(Skipped(tracked.id, tracked.action.company, str(error)))
                continue
            for message in messages:
                (staged / f"{message.event_id}.xml").write_bytes(message.xml)
            count += len(messages)
    return Written(count, skipped)


@contextmanager
def _replacing(folder: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(folder))
    _check_replaceable(target)
    with tempfile.TemporaryDirectory(prefix=".caparse-", dir=target.parent) as scratch:
        staged, earlier = Path(scratch, "new"), Path(scratch, "earlier")
        staged.mkdir()
        yield staged
        _check_replaceable(target)  # Again, as a file may have arrived meanwhile.
        try:
            if target.exists():
                shutil.copymode(target, staged)
                target.rename(earlier)
            staged.rename(target)
        finally:
            if earlier.exists() and not target.exists():
                earlier.rename(target)


def _check_replaceable(folder: Path) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise OSError(0, "it is a file, and seev031 writes a folder")
    if folder == Path.cwd():
        raise OSError(0, "the export replaces its folder, so it cannot be the current one; name a new folder")
    for entry in folder.iterdir():
        if not (entry.suffix == ".xml" and EVENT_ID.fullmatch(entry.stem) and entry.is_file()):
            raise OSError(
                0, f"the export replaces its folder, and {entry.name} in it is no message; name a new folder"
            )
