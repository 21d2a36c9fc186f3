"""Writes adjusted rows as CSV or JSON while they stream by, the old columns beside the new."""

import csv
import json
from collections.abc import Sequence
from dataclasses import fields
from typing import IO, Protocol, cast

from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.book.columns import distinct_names
from caparse.book.reader import SeriesFile
from caparse.book.table import Cell, cell_text
from caparse.model.paths import as_text
from caparse.output.cells import csv_text

_FIRST_LABEL = AdjustedSeries._fields.index("new_product")
_NO_LABELS = [""] * len(AdjustedSeries._fields[_FIRST_LABEL:])
_USUAL_MARKS = {";": ","}


class Sink(Protocol):
    def add(self, cells: Sequence[Cell], old: Series, new: AdjustedSeries) -> None: ...

    def finish(self, summary: Summary) -> None: ...


class OldColumns:
    """The input's columns, with the known ones under their own names and as they were understood."""

    def __init__(self, source: SeriesFile) -> None:
        field_at = {index: field for field, index in source.columns.items()}
        self.names = distinct_names([field_at.get(i, name) for i, name in enumerate(source.table.header)])
        self._known = [(index, Series._fields.index(field)) for index, field in field_at.items()]

    def values(self, cells: Sequence[Cell], old: Series) -> list[object]:
        values: list[object] = list(cells)
        for column, field in self._known:
            values[column] = old[field]
        return values


class CsvSink:
    """Keeps the input's cells, delimiter and decimal mark, so the file opens where the input did."""

    def __init__(self, stream: IO[str], source: SeriesFile) -> None:
        table = source.table
        self._stream, self._delimiter = stream, table.delimiter or ","
        self._is_text = table.delimiter is not None
        self._commas = self._is_text and (source.decimal_mark or _USUAL_MARKS.get(self._delimiter)) == ","
        free_text = [source.columns[field] for field in ("product", "account") if field in source.columns]
        self._free_text = [*free_text, *source.other_columns()]
        self._write_quoted = csv.writer(stream, delimiter=self._delimiter).writerow
        if not table.plain_utf8:
            stream.write("\ufeff")  # Without the mark, Excel takes UTF-8 for its own code page.
        self._write([*map(csv_text, distinct_names(table.header)), *AdjustedSeries._fields])

    def add(self, cells: Sequence[Cell], old: Series, new: AdjustedSeries) -> None:
        row = [*cast("Sequence[str]", cells)] if self._is_text else [cell_text(cell) for cell in cells]
        for index in self._free_text:
            if not row[index][:1].isalnum():
                row[index] = csv_text(row[index])
        figures = "|".join(["" if value is None else f"{value!s}" for value in new[:_FIRST_LABEL]])
        if "E" in figures:  # `str` is much the quicker, but writes 0.00000001 as 1E-8.
            figures = "|".join(["" if value is None else as_text(value) for value in new[:_FIRST_LABEL]])
        row += (figures.replace(".", ",") if self._commas else figures).split("|")
        labels = new[_FIRST_LABEL:]
        row += [csv_text(str(label or "")) for label in labels] if any(labels) else _NO_LABELS
        self._write(row)

    def finish(self, summary: Summary) -> None:
        """A CSV file holds the rows alone."""

    def _write(self, row: list[str]) -> None:
        # csv.writer looks at every character, which is a waste for the many rows that need no quotes.
        line = self._delimiter.join(row)
        if '"' in line or "\n" in line or "\r" in line or line.count(self._delimiter) >= len(row):
            self._write_quoted(row)
        else:
            self._stream.write(line + "\r\n")


class JsonSink:
    """One object: `series` with a row on each line, then the summary, which is known only at the end."""

    def __init__(self, stream: IO[str], source: SeriesFile) -> None:
        self._stream, self._old = stream, OldColumns(source)
        self._names = [*self._old.names, *AdjustedSeries._fields]
        self._encode = json.JSONEncoder(default=cell_text).encode
        self._separator = "\n  "
        stream.write('{"series": [')

    def add(self, cells: Sequence[Cell], old: Series, new: AdjustedSeries) -> None:
        row = dict(zip(self._names, (*self._old.values(cells, old), *new), strict=True))
        self._stream.write(self._separator + self._encode(row))
        self._separator = ",\n  "

    def finish(self, summary: Summary) -> None:
        self._stream.write("\n ]")
        for field in fields(summary):
            value = getattr(summary, field.name)
            if isinstance(value, tuple):
                value = [item._asdict() if hasattr(item, "_asdict") else item for item in value]
            self._stream.write(f',\n "{field.name}": {self._encode(value)}')
        self._stream.write("}\n")
