"""Applies R to options and futures in the way that the notice's procedure lays down."""

from decimal import Decimal
from functools import cached_property, lru_cache

from caparse.adjust import rules
from caparse.adjust.arithmetic import MAX_DIGITS, ZERO, divide, multiply, rounded, subtract, trimmed
from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.plan import Plan
from caparse.adjust.series import AdjustedSeries, Series, SeriesKind
from caparse.adjust.summary import direction_of
from caparse.adjust.terms import close_less_regular_dividend
from caparse.model.base import plain

_OPERATIONS = {"multiply": multiply, "divide": divide}
_STRIKE_DECIMALS = 2
_PRICE_DECIMALS, _DIVIDEND_PRICE_DECIMALS = 4, 3
_ALL_OF_AN_OPTION = "new_strike new_contract_size"
_ALL_OF_A_FUTURE = "new_contract_size new_settlement_price"
UNSEEN_KINDS = frozenset({"tracking_future", "total_return_future"})
"""No published adjustment shows these, so the futures rule is only inferred for them."""


class Contracts:
    """The rules for one R. Sizes repeat from row to row, so they are worked out once."""

    def __init__(self, plan: Plan, r: Decimal, inferred: bool) -> None:
        options, futures = plan.options, plan.futures
        self._plan, self._r, self._inferred = plan, r, inferred
        self._strike = _OPERATIONS[options.strike_operation or "multiply"]
        self._price = _OPERATIONS[futures.price_operation or "multiply"]
        self._step = 1 if options.version_step is None else options.version_step
        flex = options.flex_strike_decimals
        self._flex_decimals = rules.FLEX_STRIKE_DECIMALS if flex is None else min(max(flex, 0), MAX_DIGITS)
        self._option_size = lru_cache(maxsize=4096)(self._work_out_option_size)
        self._future_size = lru_cache(maxsize=4096)(self._work_out_future_size)

    def option(self, kind: SeriesKind, row: Series) -> AdjustedSeries:
        if kind == "lepo":
            strike = row.strike or rules.LEPO_STRIKE
            size, gained = self._option_size(row.contract_size, strike)
        else:
            strike = self._new_strike(row)
            size, gained = self._option_size(row.contract_size, None)
        if row.settlement_price is not None and row.settlement_price < ZERO:
            raise FieldError("settlement_price", "an option's price cannot be negative")
        version = None if row.version is None else row.version + self._step
        inferred = _ALL_OF_AN_OPTION if self._inferred else None
        if gained is None or row.settlement_price is None:
            return AdjustedSeries("adjusted", strike, version, size, r_factor=self._r, inferred=inferred)
        equalization = trimmed(multiply(row.settlement_price, gained))
        amount = None
        if row.quantity is not None:
            amount = rounded(multiply(equalization, row.quantity), rules.CASH_DECIMALS)
        direction = direction_of(amount)
        inferred = f"{inferred} equalization" if inferred else "equalization"
        return AdjustedSeries(
            "adjusted", strike, version, size, None, equalization, amount, direction, None, self._r, inferred
        )

    def future(self, kind: SeriesKind, row: Series) -> AdjustedSeries:
        size = self._future_size(row.contract_size)
        price = base = None
        if row.settlement_price is not None:
            decimals = row.price_decimals
            if decimals is None:
                decimals = _DIVIDEND_PRICE_DECIMALS if kind == "dividend_future" else _PRICE_DECIMALS
            price = rounded(self._price(row.settlement_price, self._r), decimals)
            if row.quantity is not None:
                base = rounded(multiply(multiply(price, size), row.quantity), rules.CASH_DECIMALS)
        inferred = _ALL_OF_A_FUTURE if self._inferred or kind in UNSEEN_KINDS else None
        return AdjustedSeries("adjusted", None, None, size, price, None, None, None, base, self._r, inferred)

    def _new_strike(self, row: Series) -> Decimal:
        if not row.strike:
            raise FieldError("strike", "an option needs a strike above zero")
        decimals = self._flex_decimals if row.flex else row.strike_decimals
        strike = rounded(
            self._strike(row.strike, self._r), _STRIKE_DECIMALS if decimals is None else decimals
        )
        if not strike:
            raise FieldError("strike", f"{plain(row.strike)} would become zero; check strike_decimals and R")
        return strike

    def _work_out_option_size(
        self, old: Decimal | None, lepo_strike: Decimal | None
    ) -> tuple[Decimal, Decimal | None]:
        """The new size, and the shares gained by rounding where they are paid for."""
        old, rule, options = required_size(old), self._plan.size_rule, self._plan.options
        if rule is None:
            raise AdjustmentError(
                "Nothing says whether option sizes are rounded to whole shares, as they are from "
                f"{rules.WHOLE_SHARES_FROM}. Give --size-rule whole or fractional, or --ex-date."
            )
        divides = options.size_operation != "multiply"
        if lepo_strike is None:
            exact_size = divide(old, self._r) if divides else multiply(old, self._r)
        elif divides:
            exact_size = rules.lepo_size(old, self._r, self._lepo_price, lepo_strike)
        else:
            raise AdjustmentError("The notice multiplies sizes by R, and no LEPO rule is known for that.")
        new = _above_zero(old, rules.rounded_size(exact_size, rule))
        if not self._plan.equalizes:
            return new, None
        return new, rules.shares_gained(old, new, self._r) if divides else subtract(divide(new, self._r), old)

    def _work_out_future_size(self, old: Decimal | None) -> Decimal:
        old, operation = required_size(old), _OPERATIONS[self._plan.futures.size_operation or "divide"]
        return _above_zero(old, rules.rounded_size(operation(old, self._r), "fractional"))

    @cached_property
    def _lepo_price(self) -> Decimal:
        try:
            return close_less_regular_dividend(self._plan.action, self._plan.prices)
        except AdjustmentError as error:
            raise AdjustmentError(f"The size of a LEPO depends on the share's price. {error}") from None


def required_size(size: Decimal | None) -> Decimal:
    if not size:
        raise FieldError("contract_size", "a contract size above zero is needed")
    return size


def _above_zero(old: Decimal, new: Decimal) -> Decimal:
    if not new:
        raise FieldError("contract_size", f"{plain(old)} would be rounded to no shares at all; ask Eurex")
    return new
