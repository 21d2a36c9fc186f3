"""Rows of a result that give one contract two different figures, as when a product's heading is lost."""

from collections.abc import Iterator
from decimal import Decimal

from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.codes import Code
from caparse.model.report import Finding

_KEYS = {
    "sizes": ("product", "lepo", "old_version", "new_version"),
    "settlement_prices": ("product", "expiry"),
}


def rows_are_distinct(action: CorporateAction) -> Iterator[Finding]:
    """Flags a row that gives a contract a second figure."""
    for table, names in _KEYS.items():
        first: dict[tuple[object, ...], Decimal] = {}
        for at, row in enumerate(getattr(action.result, table, ())):
            earlier = first.setdefault(tuple(getattr(row, name) for name in names), row.new)
            if row.product and earlier != row.new:
                message = f"{row.product} already has the figure {plain(earlier)} for this row."
                yield Finding.at(action.source_of(f"result.{table}.{at}"), Code.CONFLICTING_VALUES, message)
