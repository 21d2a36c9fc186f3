"""A folder of messages that appears whole or not at all, in the place of an earlier one."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from caparse.export.seev031.messages import IsoMessage
from caparse.export.seev031.subjects import EVENT_ID
from caparse.output.atomic import scratch_folder


def write_folder(messages: Iterable[IsoMessage], folder: Path) -> int:
    """Writes a file for each message, and returns how many.

    Raises OSError for a folder that holds more than an earlier export of this kind.
    """
    count = 0
    with _replacing(folder) as staged:
        for message in messages:
            (staged / f"{message.event_id}.xml").write_bytes(message.xml)
            count += 1
    return count


@contextmanager
def _replacing(folder: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(folder))
    _check_replaceable(target)
    with scratch_folder(target.parent) as scratch:
        staged, earlier = scratch / "new", scratch / "earlier"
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
    if folder == Path.cwd():
        raise OSError(0, "the export replaces its folder, so it cannot be the current one; name a new folder")
    for entry in folder.iterdir():
        if not (entry.suffix == ".xml" and EVENT_ID.fullmatch(entry.stem) and entry.is_file()):
            raise OSError(
                0,
                f"a full export replaces its folder, and {entry.name} in it would be lost; name a new folder",
            )
