"""Changes as one file of JSON lines or of rows. A message is a whole action."""

import csv
import json
from collections.abc import Container, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Literal
from zipfile import BadZipFile

from caparse.export.changes.channel import MessageHeader
from caparse.export.columns import COLUMNS
from caparse.export.jsonl import write_jsonl
from caparse.export.rows import rows_of
from caparse.export.selection import ExportSelection
from caparse.export.tables import write_csv, write_xlsx
from caparse.model.paths import as_text
from caparse.model.tracked import TrackedAction
from caparse.store.sending import SentMessage

MESSAGE_COLUMNS = ("message_id", "change", "previous_message_id", "reason", "store_id")
_WHOLE = ""


class ActionMessage(TrackedAction):
    """An action as a receiver is sent it. `id` stays the one under which the receiver first got it."""

    message: MessageHeader


class FileChannel:
    """The `Channel` of jsonl, csv and xlsx."""

    def __init__(self, export_format: Literal["jsonl", "csv", "xlsx"], selection: ExportSelection) -> None:
        self._format, self._selection = export_format, selection

    def slots(self, tracked: TrackedAction) -> list[str]:
        """The one slot that is the whole action."""
        return [_WHOLE]

    def new_key(self, action_id: str, slot: str, used: Container[str]) -> str:
        """The action's id, even if it was cancelled before."""
        return action_id

    def drafts(self, tracked: TrackedAction, keys: Mapping[str, str]) -> dict[str, bytes]:
        """The record, under the id that the receiver knows."""
        return {_WHOLE: _changed(tracked, id=keys[_WHOLE])}

    def shown(self, tracked: TrackedAction, keys: Mapping[str, str]) -> dict[str, bytes]:
        """The stated values of the record, or only those that have a column."""
        tracked = tracked.model_copy(update={"id": keys[_WHOLE]})
        if self._format == "jsonl":
            return {_WHOLE: tracked.model_dump_json(exclude_defaults=True).encode()}
        rows = (zip(COLUMNS, row, strict=True) for row in rows_of(tracked))
        stated = [[(column, as_text(value)) for column, value in row if value is not None] for row in rows]
        return {_WHOLE: repr(stated).encode()}

    def assumptions(self, tracked: TrackedAction) -> list[str]:
        """Returns no assumptions, as a file leaves empty what is not stated."""
        return []

    def doubt(self, sent: bytes, tracked: TrackedAction, reason: str) -> bytes:
        """The record that was sent, in review, with the present findings."""
        return _changed(_record_in(sent), status="review", findings=tracked.findings, flags=tracked.flags)

    def cancellation(self, sent: bytes, withdrawn: TrackedAction | None, reason: str) -> bytes:
        """The withdrawn action's record, else the one that was sent, as cancelled."""
        earlier = _record_in(sent)
        return _changed(withdrawn or earlier, id=earlier.id, status="cancelled")

    def finished(self, draft: bytes, header: MessageHeader) -> bytes:
        """The record with the header as its field `message`."""
        return ActionMessage(**dict(_record_in(draft)), message=header).model_dump_json().encode()

    def would_lose(self, path: Path, message_ids: set[str]) -> bool:
        """Whether a file is there that holds anything but these messages."""
        if not path.is_file() or not path.stat().st_size:
            return False
        try:
            return not all(found in message_ids for found in self._message_ids_in(path))
        except (ValueError, LookupError, SyntaxError, csv.Error, BadZipFile):
            return True  # It is some other file.

    def write(self, messages: Mapping[int, SentMessage], path: Path) -> int:
        """Writes the file, and returns its number of lines or rows."""
        records = [ActionMessage.model_validate_json(message.content) for message in messages.values()]
        for record in records:  # Doubts and repeated messages carry ISINs too.
            self._selection.warn_of_invalid_isins(record)
        if self._format == "jsonl":
            return write_jsonl(records, path)
        rows = ([*row, *dict(record.message).values()] for record in records for row in rows_of(record))
        return (write_csv if self._format == "csv" else write_xlsx)((*COLUMNS, *MESSAGE_COLUMNS), rows, path)

    def _message_ids_in(self, path: Path) -> Iterator[object]:
        if self._format == "jsonl":
            with path.open("rb") as lines:
                yield from (ActionMessage.model_validate_json(line).message.id for line in lines)
            return
        rows = _csv_rows(path) if self._format == "csv" else _xlsx_rows(path)
        column = next(rows, []).index(MESSAGE_COLUMNS[0])
        yield from (row[column] for row in rows)


def _record_in(content: bytes) -> TrackedAction:
    stated = json.loads(content)
    stated.pop("message", None)
    return TrackedAction.model_validate(stated)


def _changed(tracked: TrackedAction, **fields: object) -> bytes:
    return tracked.model_copy(update=fields).model_dump_json().encode()


def _csv_rows(path: Path) -> Iterator[list[object]]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from map(list, csv.reader(file))


def _xlsx_rows(path: Path) -> Iterator[list[object]]:
    from openpyxl import load_workbook

    with path.open("rb") as file, closing(load_workbook(file, read_only=True)) as book:
        yield from map(list, book.worksheets[0].iter_rows(values_only=True))
