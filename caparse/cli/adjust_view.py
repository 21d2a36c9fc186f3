"""The readable output of `caparse adjust`."""

from collections.abc import Sequence

from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.book.explanation import closing, opening
from caparse.book.table import CellValue
from caparse.cli.book_layout import fitted_table, payment, say_wrapped
from caparse.cli.terminal import say
from caparse.model.action import CorporateAction
from caparse.model.paths import as_text

_INFERRED = "*"
_RANKS = {"adjusted": 0, "relabelled": 0, "manual": 0, "not_affected": 2}
_MOST_OF_OTHER_PRODUCTS = 10


class TerminalSink:
    """Collects the before-and-after table, affected rows first.

    `most_rows` cuts it short where a file has them all.
    """

    def __init__(self, action: CorporateAction | None, most_rows: int | None) -> None:
        self._action, self._most_rows = action, most_rows
        self._rows: tuple[list[dict[str, str]], ...] = ([], [], [])
        self._count, self._has_inferred = 0, False

    def add(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> None:
        """Keeps the row for the table, if there is room for it."""
        self._count += 1
        rank = _RANKS.get(new.outcome, 1)
        rows = self._rows[rank]
        if len(rows) != (_MOST_OF_OTHER_PRODUCTS if new.outcome == "not_affected" else self._most_rows):
            rows.append({"#": str(self._count), **_before_and_after(old, new)})
            self._has_inferred = self._has_inferred or new.inferred is not None

    def finish(self, summary: Summary) -> None:
        """Does nothing: `show` prints once every output file is safely in place."""

    def show(self, summary: Summary) -> None:
        """Prints R with its working, the rows, the accounts' totals and the notes."""
        say_wrapped(opening(self._action, summary))
        rows = [row for ranked in self._rows for row in ranked][: self._most_rows]
        say(f"\n{fitted_table(rows, keys=2)}")
        where = "in the output file" if self._most_rows else "of other products"
        if hidden := self._count - len(rows):
            say(f"... and {hidden} more rows {where}")
        if self._has_inferred:
            say(f"{_INFERRED} rests on an inferred rule")
        accounts = [
            {
                "account": total.account or "(none)",
                "equalization": _payment(total.equalization_direction, total.equalization_amount),
                "margin base": _text(total.variation_margin_base),
                "positions without a price": _text(total.positions_without_price or None),
            }
            for total in summary.accounts[: self._most_rows]
        ]
        if accounts:
            say(f"\n{fitted_table(accounts)}")
        if hidden := len(summary.accounts) - len(accounts):
            say(f"... and {hidden} more accounts, which xlsx and JSON output list")
        say()
        say_wrapped(closing(summary))


def _before_and_after(old: Series, new: AdjustedSeries) -> dict[str, str]:
    def change(field: str) -> str:
        before, after = _text(getattr(old, field)), _text(getattr(new, f"new_{field}"))
        mark = _INFERRED if f"new_{field}" in (new.inferred or "") else ""
        return f"{before} -> {after}{mark}".strip() if after else before

    return {
        "product": change("product"),
        "outcome": "" if new.outcome == "adjusted" else new.outcome.replace("_", " "),
        "expiry": _text(old.expiry),
        "type": "LEPO" if old.kind == "lepo" else _text(old.put_call) + (" flex" if old.flex else ""),
        "strike": change("strike"),
        "version": change("version"),
        "size": change("contract_size"),
        "settlement price": change("settlement_price"),
        "equalization": "" if new.equalization is None else _text(new.equalization) + _INFERRED,
        "account": _text(old.account),
        "quantity": _text(old.quantity),
        "payment": _payment(new.equalization_direction, new.equalization_amount),
        "margin base": _text(new.variation_margin_base),
        "new underlying ISIN": _text(new.new_underlying_isin),
        "new product ISIN": _text(new.new_product_isin),
        "deliverable": _text(new.deliverable),
    }


def _payment(direction: str | None, amount: object) -> str:
    return "" if amount is None else payment(direction, amount) + _INFERRED


def _text(value: object) -> str:
    return "" if value is None else as_text(value)
