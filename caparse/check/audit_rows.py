"""Recomputes a result's strikes, versions, sizes and prices, and the sign of its equalization payments."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial

from caparse.adjust.arithmetic import R_DECIMALS, exact, rounded
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.factor import factor_of, printed_prices, published_r, reproduces_published_r
from caparse.adjust.prices import Prices
from caparse.adjust.rules import LEPO_STRIKE, shares_gained, size_rule_on
from caparse.adjust.terms import close_less_regular_dividend, distributes_cash, factor_terms
from caparse.check.audit_figures import common_r, right_lepo_sizes, right_prices, right_sizes, right_strikes
from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.codes import Code
from caparse.model.procedure import OptionsProcedure, SizeRule
from caparse.model.report import Finding
from caparse.model.result import Result, SettlementRow, SizeRow, StrikeRow

_MOST_ROWS_NAMED = 20
_LEAST_SHARE_LEFT = Decimal("0.85")
"""Where the terms are not printed, a regular dividend of up to 15% of the close may hide in a LEPO size."""
_NOUNS = {"strikes": "strike", "sizes": "contract size", "settlement_prices": "settlement price"}

_Row = StrikeRow | SizeRow | SettlementRow


@exact
def audit_rows(action: CorporateAction, result: Result) -> list[Finding]:
    """Flags each misprinted row, and says which rows could not be recomputed."""
    audit = _Audit(action, result)
    faults = [*audit.figures(), *audit.versions(), *audit.equalization()]
    if len(faults) > _MOST_ROWS_NAMED:
        message = f"{len(faults) - _MOST_ROWS_NAMED} more rows are wrong as well. Check the R-factor first."
        faults[_MOST_ROWS_NAMED:] = [faults[_MOST_ROWS_NAMED].model_copy(update={"message": message})]
    if audit.unchecked:
        counts = ", ".join(f"{count} {noun}(s)" for noun, count in audit.unchecked.items())
        message = f"Not recomputed, as the notice lacks figures that they rest on: {counts}."
        faults.append(
            Finding.at(action.source_of(audit.first_unchecked), Code.RESULT_NOT_RECOMPUTED, message, "info")
        )
    return faults


class _Audit:
    def __init__(self, action: CorporateAction, result: Result) -> None:
        self.action, self.result = action, result
        self.options = (action.procedure.options if action.procedure else None) or OptionsProcedure()
        self.known_r = published_r(action) or _r_from_terms(action)
        self.r = self.known_r or common_r(result)
        self.own_r = {code: each.r_factor for each in result.other_r_factors for code in each.products}
        self.futures = {each.code for each in action.products if each.kind not in (None, "option")}
        self.lepo_prices = _lepo_prices(action, result)
        self.unchecked: Counter[str] = Counter()
        self.first_unchecked = ""

    def figures(self) -> Iterator[Finding]:
        for index, strike in enumerate(self.result.strikes):
            yield from self._figure("strikes", index, strike, partial(right_strikes, strike))
        for index, size in enumerate(self.result.sizes):
            yield from self._figure("sizes", index, size, partial(self._right_sizes, size))
        for index, price in enumerate(self.result.settlement_prices):
            yield from self._figure("settlement_prices", index, price, partial(right_prices, price))

    def versions(self) -> Iterator[Finding]:
        step = 1 if self.options.version_step is None else self.options.version_step
        tables: dict[str, tuple[StrikeRow | SizeRow, ...]]
        tables = {"strikes": self.result.strikes, "sizes": self.result.sizes}
        for table, rows in tables.items():
            for index, row in enumerate(rows):
                if row.old_version is not None and row.new_version not in (None, row.old_version + step):
                    message = (
                        f"The {_name(table, row)} goes from version {row.old_version} to {row.new_version}; "
                        f"it should be {row.old_version + step}. Confirm the row with Eurex."
                    )
                    yield self._finding(table, index, Code.RESULT_VERSION_MISMATCH, message)

    def equalization(self) -> Iterator[Finding]:
        gains = {code: self._gain(code) for code in {row.product for row in self.result.equalization}}
        for index, row in enumerate(self.result.equalization):
            self._skip("equalization payment", f"result.equalization.{index}")
            gain = gains[row.product]
            if gain * row.value < 0:
                message = (
                    f"The equalization payment for {row.expiry} {plain(row.strike)} {row.put_call} is "
                    f"{plain(row.value)}, but the size was rounded {'up' if gain > 0 else 'down'}, so it "
                    f"should be {'positive' if gain > 0 else 'negative'}. Confirm the row with Eurex."
                )
                yield self._finding("equalization", index, Code.RESULT_EQUALIZATION_SIGN, message)

    def _figure(
        self, table: str, index: int, row: _Row, right_for: Callable[[Decimal], list[Decimal]]
    ) -> Iterator[Finding]:
        factors = self._factors(row.product)
        right = [figure for r in factors for figure in right_for(r)]
        if not right:
            self._skip(_NOUNS[table], f"result.{table}.{index}")
        elif row.new not in right:
            r = plain(rounded(factors[0], R_DECIMALS))
            reason = f"R {r} gives" if self.known_r else "the other rows imply about"
            message = (
                f"The {_name(table, row)} is printed as {plain(row.new)}, but {reason} {plain(right[0])}. "
                "Confirm the row with Eurex; an adjustment uses the computed figure."
            )
            yield self._finding(table, index, Code.RESULT_ROW_MISMATCH, message)

    def _factors(self, product: str | None) -> list[Decimal]:
        if product in self.own_r:
            return [self.own_r[product]]
        others = [] if product else list(self.own_r.values())
        return [self.r, *others] if self.r else others

    def _right_sizes(self, row: SizeRow, r: Decimal) -> list[Decimal]:
        if not self.known_r and (row.lepo or row.old is None):
            return []
        if not row.lepo:
            return right_sizes(row, r, self._size_rules(row))
        prices = [price for price in self.lepo_prices if min(price, price * r) > LEPO_STRIKE]
        return right_lepo_sizes(row, r, self._size_rules(row), prices) if prices else []

    def _size_rules(self, row: SizeRow) -> list[SizeRule]:
        if row.product in self.futures:
            return ["fractional"]
        ex_day = self.action.effective_date
        rule = self.options.size_rule or (size_rule_on(ex_day) if ex_day else None)
        is_option = row.lepo or row.new_version is not None
        if rule == "fractional" or (rule and is_option):
            return [rule]
        return ["fractional", "whole"] if row.new % 1 else ["whole", "fractional"]

    def _gain(self, product: str | None) -> Decimal:
        """Shares gained by rounding, if all the product's versions are printed and go one way; else zero."""
        sizes = [row for row in self.result.sizes if row.product == product and not row.lepo]
        versions = {row.old_version for row in self.result.strikes if row.product == product}
        factors = self._factors(product)
        if not (self.known_r and factors and versions <= {row.old_version for row in sizes}):
            return Decimal(0)
        gains = [shares_gained(row.old, row.new, factors[0]) if row.old else Decimal(0) for row in sizes]
        return gains[0] if gains and min(gains) * max(gains) > 0 else Decimal(0)

    def _skip(self, noun: str, path: str) -> None:
        self.unchecked[noun] += 1
        self.first_unchecked = self.first_unchecked or path

    def _finding(self, table: str, index: int, code: Code, message: str) -> Finding:
        return Finding.at(self.action.source_of(f"result.{table}.{index}"), code, message)


def _name(table: str, row: _Row) -> str:
    words = [
        "new",
        row.product,
        "LEPO" if isinstance(row, SizeRow) and row.lepo else None,
        row.expiry if isinstance(row, SettlementRow) else None,
        _NOUNS[table],
        None if row.old is None else f"for {plain(row.old)}",
    ]
    return " ".join(filter(None, words))


def _r_from_terms(action: CorporateAction) -> Decimal | None:
    with suppress(AdjustmentError):
        r = factor_of(factor_terms(action, printed_prices(action))).value
        return r if r > 0 else None
    return None


def _lepo_prices(action: CorporateAction, result: Result) -> list[Decimal]:
    """The values that S2 may have, as far as the notice tells."""
    if result.closing_price is None:
        return []
    try:
        s2 = close_less_regular_dividend(action, Prices(result.closing_price))
    except AdjustmentError:
        return []
    if {event.type for event in action.events} & {"merger", "takeover_offer"}:
        return [s2, *(close.price.value for close in result.other_closes)]
    dividend_unknown = (distributes_cash(action) or not action.events) and not reproduces_published_r(action)
    return [s2, s2 * _LEAST_SHARE_LEFT] if dividend_unknown else [s2]
