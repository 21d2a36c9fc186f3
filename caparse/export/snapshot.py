"""A full export: the chosen actions as they are now, whatever was sent before."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from caparse.export.columns import COLUMNS
from caparse.export.jsonl import write_jsonl
from caparse.export.rows import rows_of
from caparse.export.seev031.folder import write_folder
from caparse.export.seev031.messages import IsoMessage, assumptions_in, messages_for
from caparse.export.selection import ExportSelection
from caparse.export.summary import ExportFormat, Remark, UnsendableError
from caparse.export.tables import write_csv, write_xlsx
from caparse.model.tracked import TrackedAction


def write_snapshot(
    actions: Iterable[TrackedAction], selection: ExportSelection, export_format: ExportFormat, path: Path
) -> int:
    """Writes the actions in the place of what is at `path`. Returns the number of lines, rows or messages."""
    if export_format == "seev031":
        return write_folder(_messages(actions, selection), path)
    if export_format == "jsonl":
        return write_jsonl(_noted(actions, selection), path)
    rows = (row for tracked in _noted(actions, selection) for row in rows_of(tracked))
    return (write_csv if export_format == "csv" else write_xlsx)(COLUMNS, rows, path)


def _noted(actions: Iterable[TrackedAction], selection: ExportSelection) -> Iterator[TrackedAction]:
    for tracked in actions:
        selection.note_written(tracked)
        yield tracked


def _messages(actions: Iterable[TrackedAction], selection: ExportSelection) -> Iterator[IsoMessage]:
    for tracked in actions:
        try:
            messages = messages_for(tracked)
        except UnsendableError as error:
            selection.summary.skipped.append(Remark.on(tracked, str(error)))
        else:
            selection.note_written(tracked, assumptions_in(tracked))
            yield from messages
