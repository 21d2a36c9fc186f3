"""CSV output in a book's own delimiter and decimal mark, so that it opens where the book did."""

import csv
from collections.abc import Sequence
from typing import IO

from caparse.adjust.series import AdjustedSeries
from caparse.book.reader import Book
from caparse.book.table import CellValue, cell_text
from caparse.model.paths import as_text
from caparse.output.cells import csv_text

_FIRST_LABEL = AdjustedSeries._fields.index("new_product")
_NO_LABELS = [""] * len(AdjustedSeries._fields[_FIRST_LABEL:])
_FREE_TEXT = ("product", "account", "underlying_isin", "currency")


class BookCsv:
    """Writes rows to a UTF-8 stream."""

    def __init__(self, stream: IO[str], book: Book) -> None:
        table = book.table
        self._stream, self._delimiter = stream, table.delimiter or ","
        self._is_text = table.delimiter is not None
        self._commas = self._is_text and book.written_mark == ","
        self._free_text = [*(book.columns[f] for f in _FREE_TEXT if f in book.columns), *book.other_columns()]
        self._write_quoted = csv.writer(stream, delimiter=self._delimiter).writerow
        if not table.plain_utf8:
            stream.write("\ufeff")  # Without the mark, Excel takes UTF-8 for its own code page.

    def old_cells(self, cells: Sequence[CellValue]) -> list[str]:
        """A row of the book as text that no spreadsheet would run."""
        # The cells of a text file are text already, and a cast would cost a call in every row.
        row: list[str] = [*cells] if self._is_text else [*map(cell_text, cells)]  # type: ignore[list-item]
        for index in self._free_text:
            if not row[index][:1].isalnum():
                row[index] = csv_text(row[index])
        return row

    def new_cells(self, new: AdjustedSeries) -> list[str]:
        """The columns that an adjustment adds."""
        figures = "|".join(["" if value is None else f"{value!s}" for value in new[:_FIRST_LABEL]])
        if "E" in figures:  # `str` is much the quicker, but writes 0.00000001 as 1E-8.
            figures = "|".join(["" if value is None else as_text(value) for value in new[:_FIRST_LABEL]])
        row = (figures.replace(".", ",") if self._commas else figures).split("|")
        labels = new[_FIRST_LABEL:]
        return row + ([csv_text(str(label or "")) for label in labels] if any(labels) else _NO_LABELS)

    def amount(self, value: object) -> str:
        """A rounded sum of money as a cell."""
        text = "" if value is None else str(value)
        return text.replace(".", ",") if self._commas else text

    def write(self, row: list[str]) -> None:
        """Writes one row, with quotes where they are needed."""
        # csv.writer looks at every character, which is a waste for the many rows that need no quotes.
        line = self._delimiter.join(row)
        if '"' in line or "\n" in line or "\r" in line or line.count(self._delimiter) >= len(row):
            self._write_quoted(row)
        else:
            self._stream.write(line + "\r\n")
