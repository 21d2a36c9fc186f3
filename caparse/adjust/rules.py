"""What R does to one figure of one contract."""

from datetime import date
from decimal import Decimal

from caparse.adjust.arithmetic import R_DECIMALS, divide, multiply, rounded, subtract
from caparse.adjust.errors import AdjustmentError
from caparse.model.base import plain
from caparse.model.procedure import SizeRule

LEPO_STRIKE = Decimal("0.01")
SIZE_DECIMALS = 4
FLEX_STRIKE_DECIMALS = 4
CASH_DECIMALS = 2
WHOLE_SHARES_FROM = date(2025, 11, 14)


def size_rule_on(ex_day: date) -> SizeRule:
    """How option sizes are rounded for an event with this ex day."""
    return "whole" if ex_day >= WHOLE_SHARES_FROM else "fractional"


def rounded_size(size: Decimal, rule: SizeRule) -> Decimal:
    """Rounds a new size by the rule. Eurex writes four decimals under either."""
    return rounded(rounded(size, 0) if rule == "whole" else size, SIZE_DECIMALS)


def lepo_size(size: Decimal, r: Decimal, s2: Decimal, strike: Decimal = LEPO_STRIKE) -> Decimal:
    """A LEPO's new size, unrounded. The strike stays, so the size alone keeps the option's value."""
    ex_price = rounded(multiply(s2, r), R_DECIMALS)
    if min(s2, ex_price) <= strike:
        raise AdjustmentError(
            f"A LEPO cannot be adjusted when the share is worth no more than its strike {plain(strike)}. "
            "Check `close`."
        )
    return divide(multiply(size, subtract(s2, strike)), subtract(ex_price, strike))


def position_amount(for_one: Decimal, quantity: int) -> Decimal:
    """An amount for a whole position, which is rounded after multiplying."""
    return rounded(multiply(for_one, quantity), CASH_DECIMALS)


def shares_gained(old_size: Decimal, new_size: Decimal, r: Decimal) -> Decimal:
    """What rounding adds to a contract, in old shares. Times the option's price, it is the equalization."""
    return subtract(multiply(new_size, r), old_size)
