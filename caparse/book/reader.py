"""Opens a book, whatever its format, and turns its rows into series."""

import os
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache, cached_property
from itertools import islice
from operator import getitem, itemgetter
from pathlib import Path
from typing import cast

from caparse.adjust.errors import FieldError
from caparse.adjust.fields import DECIMAL_FIELDS
from caparse.adjust.holdings import Holdings
from caparse.adjust.rules import LEPO_STRIKE
from caparse.adjust.series import Series
from caparse.adjust.typed_figures import GROUPING, Mark
from caparse.book.columns import (
    FIELDS,
    SIGN_FIELDS,
    ColumnChoices,
    book_header_names,
    read_choices,
    refuse_adjusted,
)
from caparse.book.dating import remarks_on_date
from caparse.book.decimal_mark import MarkEvidence
from caparse.book.expiries import day_order
from caparse.book.faults import Faults
from caparse.book.formats import open_table
from caparse.book.headers import IGNORE, key
from caparse.book.survey import survey
from caparse.book.table import BookError, CellValue, cell_text
from caparse.book.unread_columns import UnreadColumn
from caparse.book.values import WHOLE_FIELDS, Column, Spelling, signed_quantity

_ROWS_AT_ONCE = 500
_LONGEST_CODE = 4
_TOTALS = frozenset({"total", "totals", "subtotal", "grandtotal", "summe", "gesamt", "gesamtergebnis"})
_USUAL_MARKS: dict[str | None, Mark] = {";": ","}


def read_book(
    path: str | os.PathLike[str], *, columns: ColumnChoices = (), decimal_mark: Mark | None = None
) -> "Book":
    """Opens a file of series or positions: CSV, xlsx or the JSON of Eurex's reference data.

    `columns` names columns that are not recognised, like {"quantity": "Position"}. `decimal_mark` settles
    figures like 1.000 where the file leaves them open. Raises BookError where the content is at fault, and
    OSError where the file cannot be read.
    """
    if decimal_mark not in (None, *GROUPING):
        raise BookError('`decimal_mark` is "." or ","')
    return Book(Path(path), read_choices(columns), decimal_mark)


class Book:
    """A file of series or positions, as `read_book` opens it. Iterate over it for its `Series`.

    A CSV file is read afresh for each pass, so its length costs no memory.
    """

    def __init__(self, path: Path, chosen: Sequence[tuple[str, str]], decimal_mark: Mark | None) -> None:
        names = book_header_names(chosen)
        self.path, self.chosen = path, chosen
        self.table = open_table(path, names)
        header = self.table.header
        refuse_adjusted(header)
        self.columns = names.locate(header)
        unread = {
            i: UnreadColumn(header[i]) for i in self.other_columns() if names.field_of(header[i]) != IGNORE
        }
        evident_mark = self._look_over(unread)
        for column in unread.values():
            column.refuse_if_telling(self.columns)
        self.decimal_mark = decimal_mark or evident_mark
        spelling = Spelling(self.decimal_mark, cache(self._day_comes_first))
        self.readers = {field: Column(field, spelling, self.column_name(field)) for field in FIELDS}
        self._readers = [self.readers[field] for field in Series._fields]
        # An absent column reads the empty cell that is appended to each row.
        self._pick = itemgetter(*(self.columns.get(field, -1) for field in Series._fields))
        self._signs = [(self.readers[f], self.columns[f], f) for f in SIGN_FIELDS if f in self.columns]
        self._quantity_at, self._kind_at = self.columns.get("quantity"), self.columns.get("kind")

    def __iter__(self) -> Iterator[Series]:
        """The series in order. Raises BookError at the end if any cell was bad."""
        faults = Faults(self)
        for number, cells in self.table.rows():
            if not self.is_total(cells):
                try:
                    yield self.series(cells)
                except FieldError as error:
                    faults.add(number, error)
        faults.refuse_if_any()

    @cached_property
    def holdings(self) -> Holdings:
        """What the book holds of each product."""
        return survey(self)

    @property
    def written_mark(self) -> Mark:
        """The decimal mark for figures that are written into this book as text."""
        return self.decimal_mark or _USUAL_MARKS.get(self.table.delimiter, ".")

    def remarks_for(self, ex_date: date | None) -> list[str]:
        """Warnings about the file, for an action of this ex day. Raises BookError if its data is too late."""
        return [*remarks_on_date(self.table.as_of, ex_date), *self.table.warnings]

    def is_total(self, cells: Sequence[CellValue]) -> bool:
        """Whether the row is a spreadsheet's line of sums, and so no series."""
        label = cells[self.columns["product"]]
        if not (isinstance(label, str) and len(label) > _LONGEST_CODE and key(label) in _TOTALS):
            return False
        return not any(cells[self.columns[field]] for field in ("kind", "expiry") if field in self.columns)

    def series(self, cells: Sequence[CellValue]) -> Series:
        """Reads one row. Raises FieldError for a bad cell."""
        row = tuple.__new__(Series, map(getitem, self._readers, self._pick((*cells, ""))))
        if self._kind_at is not None and cells[self._kind_at] != row.kind:
            row = _by_product_type(row, cells[self._kind_at])
        return row._replace(quantity=self.quantity(cells)) if self._signs else row

    def quantity(self, cells: Sequence[CellValue]) -> int | None:
        """The row's position, negative if short. Raises FieldError for a bad cell."""
        stated = None if self._quantity_at is None else self.readers["quantity"][cells[self._quantity_at]]
        if self._signs:
            signs = {field: cast("int | None", reader[cells[index]]) for reader, index, field in self._signs}
            return signed_quantity(cast("int | None", stated), signs)
        return stated  # type: ignore[return-value]  # A cast would cost a call in every row.

    def column_name(self, field: str) -> str:
        """The header of the field's column, for a message."""
        if field in self.columns:
            return self.table.header[self.columns[field]]
        return f"{field} (not in the header)"

    def other_columns(self) -> list[int]:
        """The columns that give no field."""
        known = set(self.columns.values())
        return [index for index in range(len(self.table.header)) if index not in known]

    def _look_over(self, unread: dict[int, UnreadColumn]) -> Mark | None:
        """One pass that shows the unread columns their cells, and finds the decimal mark."""
        evidence, watched = MarkEvidence(self.table.delimiter), dict(unread)
        figures = [itemgetter(self.columns[f]) for f in (*DECIMAL_FIELDS, *WHOLE_FIELDS) if f in self.columns]
        rows = self.table.rows()
        while batch := [cells for _, cells in islice(rows, _ROWS_AT_ONCE)]:
            for pick in figures:
                evidence.see(map(pick, batch))
            watched = {i: each for i, each in watched.items() if each.see(map(itemgetter(i), batch))}
        return evidence.mark()

    def _day_comes_first(self) -> bool | None:
        index = self.columns["expiry"]
        return day_order({cell_text(cells[index]) for _, cells in self.table.rows()})


def _by_product_type(row: Series, cell: CellValue) -> Series:
    """Adds what a product type like "Flex Option" says, and what one like OSTK leaves open."""
    word = _word(cell)
    if word.startswith("flex"):
        return row._replace(flex=True)
    is_vague = word in ("ostk", "opt", "o") and row.strike == LEPO_STRIKE  # LEPOs have that type too.
    return row._replace(kind=None) if is_vague else row


@cache
def _word(cell: CellValue) -> str:
    return key(cell_text(cell))
