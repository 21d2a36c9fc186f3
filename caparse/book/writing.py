"""Writes a book in its own columns and format, with the new figures in place of the old."""

import os
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from caparse.adjust.api import Adjustment
from caparse.adjust.holdings import is_index
from caparse.adjust.series import AdjustedSeries, Series
from caparse.book.reader import Book
from caparse.book.table import BookError, CellValue, Edits
from caparse.output.atomic import atomic_path

_FIELDS = ("product", "strike", "version", "contract_size", "settlement_price", "underlying_isin")


def write_book(book: Book, adjustment: Adjustment, path: str | os.PathLike[str]) -> None:
    """Writes the book to `path` as `adjustment`, which `adjust_series` made of its rows, leaves it.

    Nothing is recorded; only `restate` guards against applying an action twice. The file appears whole or
    not at all. Raises BookError or OSError.
    """
    target, cell_editor = Path(path), CellEditor(book)
    if os.path.realpath(target) == os.path.realpath(book.path):
        raise BookError("`path` names the book itself; write to another file, so that the old one is kept")
    if (rows := sum(1 for _ in book)) != len(adjustment.series):
        raise BookError(f"the book has {rows} series, but the adjustment has {len(adjustment.series)}")
    outcomes = iter(adjustment.series)

    def edit(number: int, cells: Sequence[CellValue]) -> Edits | None:
        return None if book.is_total(cells) else cell_editor.edits(cells, book.series(cells), next(outcomes))

    with atomic_path(target) as temporary:
        book.table.rewrite(temporary, edit)


class CellEditor:
    """Turns an adjusted series into new cells for the columns that the book has."""

    def __init__(self, book: Book) -> None:
        self._places = [
            (book.columns[field], Series._fields.index(field), AdjustedSeries._fields.index(f"new_{field}"))
            for field in _FIELDS
            if field in book.columns
        ]
        self._mark = book.written_mark
        self._as_text = lru_cache(maxsize=4096)(self._text_edit)

    def edits(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> Edits:
        """The cells that change. A figure stays a figure and text stays text; an empty cell stays empty."""
        edits: list[tuple[int, str | Decimal]] = []
        for column, old_at, new_at in self._places:
            before, after = old[old_at], new[new_at]
            if after is None or before is None or after == before:
                continue
            if isinstance(after, str):
                # A book may file a dividend future under its share, whose ISIN is no index's.
                if is_index(after) == is_index(str(before)):
                    edits.append((column, after))
            elif isinstance(cells[column], str):
                edits.append(self._as_text(column, str(after)))
            else:
                edits.append((column, Decimal(after)))
        return tuple(edits)

    def _text_edit(self, column: int, figure: str) -> tuple[int, str]:
        return column, f"{Decimal(figure):f}".replace(".", self._mark)
