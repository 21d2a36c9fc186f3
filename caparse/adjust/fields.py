"""What each field of a series may hold, for rows from a file and from Python alike."""

from datetime import date
from decimal import Decimal
from typing import get_args

from caparse.adjust.calendar import expiry_day
from caparse.adjust.errors import FieldError
from caparse.adjust.series import Series, SeriesKind
from caparse.adjust.typed_figures import within_range

DECIMAL_FIELDS = ("strike", "contract_size", "settlement_price")
INTEGER_FIELDS = ("version", "open_interest", "strike_decimals", "price_decimals", "quantity")
_MAY_BE_NEGATIVE = frozenset({"quantity", "settlement_price"})
"""A total return future can settle below zero."""
_MOST_DECIMALS = 8


def checked_number(field: str, value: Decimal) -> Decimal | int:
    """The figure as its field's type. Raises ValueError with the cause if the field cannot hold it."""
    within_range(value)
    if value < 0 and field not in _MAY_BE_NEGATIVE:
        raise ValueError("is negative")
    if field in DECIMAL_FIELDS:
        return value
    if value != int(value):
        raise ValueError("is not a whole number")
    if field.endswith("_decimals") and value > _MOST_DECIMALS:
        raise ValueError(f"is more than {_MOST_DECIMALS} decimals")
    return int(value)


def checked(row: Series) -> Series:
    """A row from Python with its figures in their proper types. Raises FieldError for a bad value."""
    if not (isinstance(row.product, str) and row.product):
        raise FieldError("product", "a product code is needed")
    for field, choices in (("kind", get_args(SeriesKind)), ("put_call", ("C", "P")), ("flex", (True, False))):
        if getattr(row, field) not in (None, *choices):
            raise FieldError(field, f"{getattr(row, field)!r} is none of {', '.join(map(str, choices))}")
    if row.expiry is not None:
        expiry_day(row.expiry if isinstance(row.expiry, date) else str(row.expiry))
    if row.underlying_isin is not None:
        row = row._replace(underlying_isin=str(row.underlying_isin).strip().upper() or None)
    return Series._make(
        _number(field, value) if value is not None and field in DECIMAL_FIELDS + INTEGER_FIELDS else value
        for field, value in zip(Series._fields, row, strict=True)
    )


def _number(field: str, value: object) -> Decimal | int:
    if not isinstance(value, Decimal | int):
        raise FieldError(field, f"give a Decimal or an int, not {type(value).__name__} {value!r}")
    try:
        return checked_number(field, Decimal(value))
    except ValueError as error:
        raise FieldError(field, f"{value} {error}") from None
