"""Finds what a book holds of each product, without reading every cell of a long one."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from operator import itemgetter
from typing import TYPE_CHECKING, cast

from caparse.adjust.errors import FieldError
from caparse.adjust.holdings import Holding, Holdings, is_index, last_day
from caparse.adjust.rules import LEPO_STRIKE
from caparse.book.table import CellValue

if TYPE_CHECKING:
    from caparse.book.reader import Book

_GROUPING_FIELDS = ("product", "underlying_isin", "expiry", "kind", "flex")
_LEPO_CELLS = frozenset(
    {LEPO_STRIKE, *(f"{zero}{mark}01{'0' * n}" for zero in ("", "0") for mark in ".," for n in range(7))}
)


class _Group:
    """The rows that agree in the grouping fields."""

    __slots__ = ("day", "holding", "is_known", "rows")

    def __init__(self, holding: Holding | None, day: date) -> None:
        self.holding, self.day, self.rows = holding, day, 0
        self.is_known = holding is None


def survey(book: "Book") -> Holdings:
    """Counts every row, but reads a row in full only while it can teach something new."""
    holdings: Holdings = {}
    groups: dict[object, _Group] = {}
    group_of = itemgetter(*(book.columns[field] for field in _GROUPING_FIELDS if field in book.columns))
    strike_at = book.columns.get("strike", book.columns["product"])
    for _, cells in book.table.rows():
        name = group_of(cells)
        group = groups.get(name) or groups.setdefault(name, _new_group(book, cells, holdings))
        group.rows += 1
        if group.holding and (not group.is_known or cells[strike_at] in _LEPO_CELLS):
            try:
                is_held = group.holding.observe(book.series(cells))
            except FieldError:  # Whoever adjusts the row names the bad cell.
                continue
            group.is_known = group.is_known or (is_held and not group.holding.wants_samples)
    for group in groups.values():
        if group.holding:
            group.holding.rows[group.day] += group.rows
    return holdings


def _new_group(book: "Book", cells: Sequence[CellValue], holdings: Holdings) -> _Group:
    def value(field: str) -> str | None:
        with suppress(FieldError, KeyError):
            return cast("str | None", book.readers[field][cells[book.columns[field]]])
        return None

    if book.is_total(cells):
        return _Group(None, date.max)
    if (code := value("product")) is None:
        book.table.warnings["Some rows have no readable product code, and are not counted."] = None
        return _Group(None, date.max)
    holding = holdings.setdefault(code, Holding())
    if (isin := value("underlying_isin")) and not is_index(isin):
        holding.shares.add(isin)
    return _Group(holding, last_day(value("expiry")))
