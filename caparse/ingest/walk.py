"""From the paths that a user names to the content of every file under them."""

import logging
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path

from caparse.ingest.archives import is_zip, open_content, unpack
from caparse.read.codes import ReadCode
from caparse.read.inputs import (
    Content,
    Input,
    Place,
    Refusal,
    encodable,
    is_clutter,
    oversize,
    pages_served_by,
)
from caparse.read.limits import MAX_FILE_BYTES
from caparse.store.errors import IngestError

_log = logging.getLogger(__name__)

_UNFINISHED_SUFFIXES = (".crdownload", ".part", ".partial", ".download")


def place_of(path: Path) -> Place:
    """The name and the absolute location of a path."""
    return Place(encodable(str(path)), encodable(os.path.normpath(path.absolute())))


class Walk:
    """Every input under some paths. Raises IngestError at once if one of the paths does not exist."""

    def __init__(self, paths: Collection[Path], ignore: Collection[Path] = ()) -> None:
        self.roots = [place_of(path) for path in paths]
        # A string takes a fraction of a Path's memory, and an archive has many.
        self._files = [str(file) if isinstance(file, Path) else file for file in _find_files(paths, ignore)]
        self.total = len(self._files)
        """The number of inputs known so far, which grows as zips and mails are opened."""

    def __iter__(self) -> Iterator[Input]:
        for file in self._files:
            yield from _read_inputs(Path(file) if isinstance(file, str) else file, self._opened)

    def _opened(self, members: int) -> None:
        self.total += members - 1


def _find_files(paths: Iterable[Path], ignore: Collection[Path] = ()) -> list[Path | Refusal]:
    """The files under `paths`, in the order given and by name within a folder."""
    ignored = {path.resolve() for path in ignore}
    found: list[Path | Refusal] = []
    for path in paths:
        try:
            path.lstat()
        except (FileNotFoundError, NotADirectoryError):
            raise IngestError(f"{path}: no such file or folder") from None
        except OSError as error:
            found.append(_unreadable(path, error))
        else:
            found += _walk(path, ignored) if os.path.isdir(path) else [path]  # noqa: PTH112 (never raises)
    return found


def _read_inputs(found: Path | Refusal, opened: Callable[[int], None]) -> Iterator[Input]:
    """The content of one file, or of every file in it if it is a zip or a mail."""
    if isinstance(found, Refusal):
        yield found
        return
    place = place_of(found)
    if found.suffix.lower() in _UNFINISHED_SUFFIXES:
        yield Refusal(
            place, ReadCode.DOWNLOAD_UNFINISHED, "The download has not finished. Wait, or start it again."
        )
        return
    try:
        with found.open("rb") as stream:
            if stream.seekable() and is_zip(stream.peek()):
                yield from unpack(place, stream, opened)
                return
            size = os.fstat(stream.fileno()).st_size
            # A pipe has no size, so it is read up to the limit.
            data = b"" if size > MAX_FILE_BYTES else stream.read(size or MAX_FILE_BYTES + 1)
    except OSError as error:
        yield _unreadable(found, error)
        return
    if refusal := oversize(place, max(size, len(data))):
        yield refusal
    else:
        yield from open_content(Content(place, data), opened)


def _walk(root: Path, ignored: set[Path]) -> Iterator[Path | Refusal]:
    visited: set[Path] = set()
    pending: list[tuple[Path, bool]] = [(root, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            yield path
            continue
        try:
            real = path.resolve()
            if real in visited:  # a link back into the tree
                continue
            visited.add(real)
            pending += _children(path, {file.name for file in ignored if file.parent == real})
        except OSError as error:
            yield _unreadable(path, error)


def _children(folder: Path, ignored_names: set[str]) -> list[tuple[Path, bool]]:
    """Last name first. Pipes and devices are passed over, as reading one could block for ever."""
    with os.scandir(folder) as entries:
        wanted = [
            entry for entry in entries if not is_clutter(entry.name) and entry.name not in ignored_names
        ]
    names = {entry.name for entry in wanted}
    children = []
    for entry in sorted(wanted, key=lambda entry: entry.name, reverse=True):
        path = folder / entry.name
        try:
            if entry.is_dir() and not names.isdisjoint(pages_served_by(entry.name)):
                _log.info("%s: passed over as the folder of a saved page", path)
                continue
            if entry.is_dir() or entry.is_file() or not path.exists():
                children.append((path, entry.is_dir()))
        except OSError:
            children.append((path, False))  # reading it will name the cause
    return children


def _unreadable(path: Path, error: OSError) -> Refusal:
    return Refusal(place_of(path), ReadCode.FILE_UNREADABLE, f"It cannot be read: {error.strerror or error}.")
