"""Applies R to options and futures in the way that the notice's procedure lays down."""

from decimal import Decimal
from functools import cached_property, lru_cache

from caparse.adjust import rules
from caparse.adjust.arithmetic import MAX_DIGITS, ZERO, divide, multiply, rounded, subtract, trimmed
from caparse.adjust.errors import AdjustmentError, FieldError, MissingInputError
from caparse.adjust.governing import GoverningFactor
from caparse.adjust.payments import PublishedPayments
from caparse.adjust.plan import Plan
from caparse.adjust.prices import converted
from caparse.adjust.quotation import Quotation
from caparse.adjust.series import AdjustedSeries, Series, SeriesKind
from caparse.adjust.summary import direction_of
from caparse.adjust.terms import close_less_regular_dividend, regular_dividend_of
from caparse.model.base import Money, plain

_OPERATIONS = {"multiply": multiply, "divide": divide}
_ALL_OF_AN_OPTION = "new_strike new_contract_size"
_ALL_OF_A_FUTURE = "new_contract_size new_settlement_price"
UNSEEN_KINDS = frozenset({"tracking_future", "total_return_future"})
"""No published adjustment shows these, so the futures rule is only inferred for them."""


class Contracts:
    """The rules for one R. Sizes repeat from row to row, so they are worked out once."""

    def __init__(
        self, plan: Plan, factor: GoverningFactor, quotation: Quotation, payments: PublishedPayments
    ) -> None:
        options, futures = plan.options, plan.futures
        self._plan, self._r, self._inferred = plan, factor.value, factor.inferred
        self._quotation, self._payments = quotation, payments or None
        self._strike = _OPERATIONS[options.strike_operation or "multiply"]
        self._price = _OPERATIONS[futures.price_operation or "multiply"]
        self._step = 1 if options.version_step is None else options.version_step
        flex = options.flex_strike_decimals
        self._flex_decimals = rules.FLEX_STRIKE_DECIMALS if flex is None else min(max(flex, 0), MAX_DIGITS)
        self._option_size = lru_cache(maxsize=4096)(self._work_out_option_size)
        self._future_size = lru_cache(maxsize=4096)(self._work_out_future_size)

    def option(self, kind: SeriesKind, row: Series) -> AdjustedSeries:
        """Adjusts an option or a LEPO, and works out its equalization."""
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
        if self._payments and (published := self._governing_payment(self._payments, row, equalization)):
            (equalization,) = published
        else:
            inferred = f"{inferred} equalization" if inferred else "equalization"
        amount = None if row.quantity is None else rules.position_amount(equalization, row.quantity)
        direction = direction_of(amount)
        return AdjustedSeries(
            "adjusted", strike, version, size, None, equalization, amount, direction, None, self._r, inferred
        )

    def future(self, kind: SeriesKind, row: Series) -> AdjustedSeries:
        """Adjusts a future of any kind."""
        size = self._future_size(row.contract_size)
        price = base = None
        if row.settlement_price is not None:
            decimals = self._quotation.price_decimals if row.price_decimals is None else row.price_decimals
            price = row.settlement_price
            if kind == "tracking_future":
                price = subtract(price, self._regular_dividend)
            price = _in_range("settlement_price", rounded(self._price(price, self._r), decimals))
            if row.quantity is not None:
                base = rules.position_amount(multiply(price, size), row.quantity)
        inferred = _ALL_OF_A_FUTURE if self._inferred or kind in UNSEEN_KINDS else None
        return AdjustedSeries("adjusted", None, None, size, price, None, None, None, base, self._r, inferred)

    def _new_strike(self, row: Series) -> Decimal:
        if not row.strike:
            raise FieldError("strike", "an option needs a strike above zero")
        decimals = self._flex_decimals if row.flex else row.strike_decimals
        if decimals is None:
            decimals = self._quotation.strike_decimals
            if self._quotation.warning:
                self._plan.warn(self._quotation.warning)
            if rounded(row.strike, decimals) != row.strike:
                self._plan.warn(
                    f"{row.product} has strikes with more than the {decimals} decimals that its new strikes "
                    "get. Mark flexible series in the column flex, or give the column strike_decimals."
                )
        strike = rounded(self._strike(row.strike, self._r), decimals)
        if not strike:
            raise FieldError("strike", f"{plain(row.strike)} would become zero; check strike_decimals and R")
        return _in_range("strike", strike)

    def _governing_payment(self, payments: PublishedPayments, row: Series, ours: Decimal) -> list[Decimal]:
        """The published payment, in a list, where it has to replace ours."""
        published = list(dict.fromkeys(payments.of(row)))
        if not published or rounded(ours, rules.CASH_DECIMALS) in published:
            return []
        if len(published) > 1:
            self._plan.warn(f"{row.product}: some payments match none that Eurex published for the strike.")
            return []
        self._plan.warn(
            f"{row.product}: some payments differ from those that Eurex published, which are used instead. "
            "Check the settlement prices."
        )
        return published

    def _work_out_option_size(
        self, old: Decimal | None, lepo_strike: Decimal | None
    ) -> tuple[Decimal, Decimal | None]:
        """The new size, and the shares gained by rounding where they are paid for."""
        old, rule, options = required_size(old), self._plan.size_rule, self._plan.options
        if rule is None:
            raise MissingInputError(
                "size_rule",
                "Nothing says whether option sizes are rounded to whole shares, as they are from "
                f"{rules.WHOLE_SHARES_FROM}. Give `size_rule` whole or fractional, or `ex_date`.",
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
            message = f"The size of a LEPO depends on the share's price. {error}"
            if isinstance(error, MissingInputError):
                raise MissingInputError(error.keyword, message) from None
            raise AdjustmentError(message) from None

    @cached_property
    def _regular_dividend(self) -> Decimal:
        """In the unit of the product's prices."""
        action, prices = self._plan.action, self._plan.prices
        dividend = regular_dividend_of(action, prices)
        if dividend is None:
            return ZERO
        unit = Money(value=ZERO, currency=self._quotation.currency)
        rate = prices.exchange_rate or (action.exchange_rate if action else None)
        return converted(dividend, unit, rate, "regular dividend", "regular_dividend")


def required_size(size: Decimal | None) -> Decimal:
    """The row's contract size; raises FieldError if it has none."""
    if not size:
        raise FieldError("contract_size", "a contract size above zero is needed")
    return size


def _above_zero(old: Decimal, new: Decimal) -> Decimal:
    if not new:
        raise FieldError("contract_size", f"{plain(old)} would be rounded to no shares at all; ask Eurex")
    return _in_range("contract_size", new)


def _in_range(field: str, new: Decimal) -> Decimal:
    """A figure that could not be read back has no place in a book."""
    if new.adjusted() >= MAX_DIGITS:
        raise FieldError(field, f"it would become {plain(new)}, which has too many digits")
    return new
