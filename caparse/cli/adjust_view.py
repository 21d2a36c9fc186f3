"""The readable output of `caparse adjust`."""

from collections.abc import Sequence

from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.book.explanation import closing, opening
from caparse.book.table import Cell
from caparse.cli.terminal import safe, say, table
from caparse.model.action import CorporateAction
from caparse.model.paths import as_text

_INFERRED = "*"


class TerminalSink:
    """Collects the before-and-after table; `most_rows` cuts it short where a file has them all."""

    def __init__(self, action: CorporateAction | None, most_rows: int | None) -> None:
        self._action, self._most_rows = action, most_rows
        self._rows: list[dict[str, str]] = []
        self._has_inferred = False

    def add(self, cells: Sequence[Cell], old: Series, new: AdjustedSeries) -> None:
        if len(self._rows) != self._most_rows:
            self._rows.append(_before_and_after(old, new))
            self._has_inferred = self._has_inferred or new.inferred is not None

    def finish(self, summary: Summary) -> None:
        """Nothing is shown until every output file is safely in place."""

    def show(self, summary: Summary) -> None:
        say("\n".join(map(safe, opening(self._action, summary))).strip("\n"))
        say(f"\n{_filled_columns(self._rows)}")
        if hidden := sum(summary.outcomes.values()) - len(self._rows):
            say(f"... and {hidden} more rows in the output file")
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
            say(f"\n{_filled_columns(accounts)}")
        if hidden := len(summary.accounts) - len(accounts):
            say(f"... and {hidden} more accounts, which xlsx and JSON output list")
        say("\n" + "\n".join(map(safe, closing(summary))))


def _before_and_after(old: Series, new: AdjustedSeries) -> dict[str, str]:
    def change(field: str) -> str:
        before, after = _text(getattr(old, field)), _text(getattr(new, f"new_{field}"))
        mark = _INFERRED if f"new_{field}" in (new.inferred or "") else ""
        return f"{before} -> {after}{mark}".strip() if after else before

    return {
        "product": change("product"),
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
        "outcome": "" if new.outcome == "adjusted" else new.outcome.replace("_", " "),
    }


def _payment(direction: str | None, amount: object) -> str:
    if amount is None:
        return ""
    return f"{direction or ''} {_text(amount).lstrip('-')}{_INFERRED}".strip()


def _text(value: object) -> str:
    return "" if value is None else as_text(value)


def _filled_columns(rows: list[dict[str, str]]) -> str:
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    return table(names, ([row[name] for name in names] for row in rows))
