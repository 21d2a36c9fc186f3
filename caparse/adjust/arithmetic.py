"""Decimal arithmetic that rounds half up and owes nothing to the caller's context."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, DivisionByZero, InvalidOperation, Overflow, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

from caparse.adjust.errors import AdjustmentError
from caparse.model.base import plain

_P = ParamSpec("_P")
_R = TypeVar("_R")

MAX_DIGITS = 15
"""On each side of the decimal mark. The precision below keeps products of such figures exact."""
R_DECIMALS = 8
ZERO, ONE = Decimal(0), Decimal(1)

_CONTEXT = Context(
    prec=100,
    rounding=ROUND_HALF_UP,
    Emin=-999_999,
    Emax=999_999,
    capitals=1,
    clamp=0,
    traps=[InvalidOperation, DivisionByZero, Overflow],
)
_UNITS = tuple(Decimal(f"1E-{decimals}") for decimals in range(MAX_DIGITS + 1))

# Code that runs for every row calls these; switching the context each time would cost more than the sums.
add, subtract, multiply, divide = _CONTEXT.add, _CONTEXT.subtract, _CONTEXT.multiply, _CONTEXT.divide
_quantize, _normalize = _CONTEXT.quantize, _CONTEXT.normalize


def exact(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Runs `function` in the engine's own context, so that it may use operators."""

    @wraps(function)
    def in_own_context(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        try:
            with localcontext(_CONTEXT):
                return function(*args, **kwargs)
        except ArithmeticError:
            raise AdjustmentError("The figures lead to a division by zero or are out of range.") from None

    return in_own_context


def rounded(value: Decimal, decimals: int) -> Decimal:
    """Rounds half up to this many decimals."""
    result = _quantize(value, _UNITS[decimals])
    return result or result.copy_abs()  # Never "-0.00".


def trimmed(value: Decimal) -> Decimal:
    """Drops trailing zeros after the decimal mark."""
    return _normalize(value) if value != value.to_integral_value() else rounded(value, 0)


def decimals_of(value: Decimal) -> int:
    """How many decimals are written."""
    return min(max(0, -int(value.as_tuple().exponent)), MAX_DIGITS)


def shown(value: Decimal) -> str:
    """An intermediate figure for a reader: as it is, or cut short with an ellipsis."""
    return plain(value) if decimals_of(value) <= 10 else f"{plain(rounded(value, 10))}..."
