"""Writes adjusted rows as CSV or JSON while they stream by, the old columns beside the new."""

import json
from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import IO, Protocol

from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.book.book_csv import BookCsv
from caparse.book.columns import SIGN_FIELDS, distinct_names
from caparse.book.reader import Book
from caparse.book.table import CellValue, cell_text
from caparse.output.cells import csv_text

_KEPT_AS_WRITTEN = ("underlying_isin", "currency", *SIGN_FIELDS)


class Sink(Protocol):
    """Takes the rows of an adjustment as they stream by."""

    def add(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> None:
        """Takes one row: its cells, what they were read as, and what becomes of it."""

    def finish(self, summary: Summary) -> None:
        """Called after the last row, unless the adjustment was refused."""


class OldColumns:
    """The input's columns, with the known ones under their own names and as they were understood."""

    def __init__(self, book: Book) -> None:
        field_at = {index: field for field, index in book.columns.items() if field not in _KEPT_AS_WRITTEN}
        self.names = distinct_names([field_at.get(i, name) for i, name in enumerate(book.table.header)])
        self._known = [(index, Series._fields.index(field)) for index, field in field_at.items()]

    def values(self, cells: Sequence[CellValue], old: Series) -> list[object]:
        """One row's values, in the order of `names`."""
        values: list[object] = list(cells)
        for column, field in self._known:
            values[column] = old[field]
        return values


class CsvSink:
    """Writes the input's cells with the new figures beside them."""

    def __init__(self, stream: IO[str], book: Book) -> None:
        self._csv = BookCsv(stream, book)
        self._csv.write([*map(csv_text, distinct_names(book.table.header)), *AdjustedSeries._fields])

    def add(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> None:
        """Writes one row."""
        self._csv.write(self._csv.old_cells(cells) + self._csv.new_cells(new))

    def finish(self, summary: Summary) -> None:
        """Does nothing: a CSV file holds the rows alone."""


class JsonSink:
    """One object: `series` with a row on each line, then the summary, which is known only at the end."""

    def __init__(self, stream: IO[str], book: Book) -> None:
        self._stream, self._old = stream, OldColumns(book)
        self._names = [*self._old.names, *AdjustedSeries._fields]
        self._encode = json.JSONEncoder(default=cell_text).encode
        self._separator = "\n  "
        stream.write('{"series": [')

    def add(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> None:
        """Writes one row."""
        row = dict(zip(self._names, (*self._old.values(cells, old), *new), strict=True))
        self._stream.write(self._separator + self._encode(row))
        self._separator = ",\n  "

    def finish(self, summary: Summary) -> None:
        """Writes the summary, and ends the object."""
        self._stream.write("\n ]")
        for field in fields(summary):
            value = as_json_value(getattr(summary, field.name))
            self._stream.write(f',\n "{field.name}": {self._encode(value)}')
        self._stream.write("}\n")


def as_json_value(value: object) -> object:
    """The value with its named tuples and dataclasses as objects, which `json` would make lists or refuse."""
    if is_dataclass(value):
        return {field.name: as_json_value(getattr(value, field.name)) for field in fields(value)}
    if not isinstance(value, tuple):
        return value
    items = [as_json_value(item) for item in value]
    return dict(zip(value._fields, items, strict=True)) if hasattr(value, "_fields") else items
