"""The store's actions as files for people and for other systems."""

import os
from pathlib import Path
from typing import get_args

from caparse.export.selection import ExportSelection
from caparse.export.summary import ExportError, ExportFormat, ExportSummary, Remark
from caparse.store.database import files_of
from caparse.store.query import ActionFilter
from caparse.store.reading import StoreConnection
from caparse.store.sending import SentLog, file_of, unchanging

__all__ = ["ExportError", "ExportFormat", "ExportSummary", "Remark", "export_actions"]


def export_actions(
    store: StoreConnection,
    format: ExportFormat,
    path: str | os.PathLike[str],
    filter: ActionFilter | None = None,
    *,
    include_review: bool = False,
    include_cancelled: bool = False,
    since_last: str | None = None,
) -> ExportSummary:
    """Writes the actions that pass `filter` to a file, or for seev031 to a folder.

    Actions in review and cancelled ones are held back unless they are included, or their status is
    in the filter. With `since_last`, the receiver of that name gets only what it has not had, which
    is then recorded as sent. Raises ExportError if the call is wrong or nothing can be written.
    """
    if format not in get_args(ExportFormat):
        raise ExportError(f"format takes {', '.join(get_args(ExportFormat))}, not {format!r}")
    if since_last is not None and not (since_last.strip() and since_last.isprintable()):
        raise ExportError(f"since_last takes the name of a receiver, not {since_last!r}")
    selection = ExportSelection(filter or ActionFilter(), review=include_review, cancelled=include_cancelled)
    try:
        _check_target(store, format, Path(path))
        if since_last is None:
            _write_all(store, selection, format, Path(path))
        else:
            _write_changes(store, selection, format, Path(path), since_last)
    except OSError as error:
        raise ExportError(f"cannot write {path}: {error.strerror or error}") from error
    return selection.summary


def _check_target(store: StoreConnection, format: ExportFormat, path: Path) -> None:
    if not path.exists():
        path.absolute().parent.stat()
    elif any(file.exists() and path.samefile(file) for file in files_of(file_of(store))):
        raise OSError(0, "it is the store")
    elif format == "seev031" and not path.is_dir():
        raise OSError(0, "it is a file, and seev031 writes a folder")
    elif format != "seev031" and not path.is_file():
        raise OSError(0, "it is not a regular file")


# The writers are imported on use, so that whoever needs only a part of this package does not wait for lxml.
def _write_all(store: StoreConnection, selection: ExportSelection, format: ExportFormat, path: Path) -> None:
    from caparse.export.snapshot import write_snapshot

    with unchanging(store):
        selection.summary.written = write_snapshot(selection.of(store), selection, format, path)


def _write_changes(
    store: StoreConnection, selection: ExportSelection, format: ExportFormat, path: Path, receiver: str
) -> None:
    from caparse.export.changes.delivery import send_changes
    from caparse.export.changes.file_channel import FileChannel
    from caparse.export.changes.iso_channel import IsoChannel

    channel = IsoChannel() if format == "seev031" else FileChannel(format, selection)
    send_changes(store, SentLog(store, receiver, format), selection, channel, path)
