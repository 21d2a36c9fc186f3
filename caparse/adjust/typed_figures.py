"""Figures and prices as people type them and spreadsheets save them."""

import re
from decimal import Decimal
from typing import Literal

from caparse.adjust.arithmetic import MAX_DIGITS
from caparse.adjust.errors import AdjustmentError
from caparse.model.action import ExchangeRate
from caparse.model.base import Money, plain

Mark = Literal[".", ","]

_TIDY = str.maketrans({"−": "-", "–": "-", "’": "'", "\u00a0": "'", "\u202f": "'", "\u2009": "'", " ": "'"})
_SIGNED = re.compile(r"\((?P<bracketed>.+)\)|(?P<trailing>[^-+]+)-|-'?(?P<leading>.+)|\+?(?P<positive>.+)")
GROUPING: dict[Mark, str] = {".": ",", ",": "."}
_SHAPES = {
    mark: re.compile(
        rf"(?=.*[0-9])(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}'][0-9]{{3}})+)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?P<exponent>[eE][-+]?[0-9]{{1,2}})?"
    )
    for mark, group in GROUPING.items()
}
_UNITS = {"€": "EUR", "euro": "EUR", "£": "GBP", "p": "GBX", "pence": "GBX"}
_MONEY = re.compile(r"([A-Za-z€£]*)\s*([-+.,0-9][-.,'’\s0-9]*?)\s*([A-Za-z€£]*)")
_RATES = (
    re.compile(r"(?P<base>[A-Za-z]{3})/?(?P<quote>[A-Za-z]{3})[\s=]*(?P<rate>[0-9.,]+)"),
    re.compile(r"1\s*(?P<base>[A-Za-z]{3})\s*=\s*(?P<rate>[0-9.,]+)\s*(?P<quote>[A-Za-z]{3})"),
)


def values_by_mark(text: str) -> dict[Mark, Decimal]:
    """The value under each decimal mark that fits: "1.000" has two, "1,5" has one, "x" has none."""
    signed = _SIGNED.fullmatch(text.strip().translate(_TIDY))
    if signed is None or signed.lastgroup is None:
        return {}
    sign = "" if signed.lastgroup == "positive" else "-"
    found = {}
    for mark, shape in _SHAPES.items():
        if parts := shape.fullmatch(signed[signed.lastgroup]):
            whole = re.sub(r"\D", "", parts["whole"]) or "0"
            found[mark] = Decimal(f"{sign}{whole}.{parts['fraction'] or ''}{parts['exponent'] or ''}")
    return found


def figure(text: str, mark: Mark | None) -> Decimal:
    """Reads a number, or raises ValueError with the cause. `mark` settles one that reads either way."""
    found = values_by_mark(text)
    if not found:
        raise ValueError("is not a number")
    if len(set(found.values())) == 1:
        return within_range(found.popitem()[1])
    if mark is None:
        raise AmbiguousFigureError(f"could be {plain(found['.'])} or {plain(found[','])}")
    return within_range(found[mark])


class AmbiguousFigureError(ValueError):
    """A mark before exactly three digits, with nothing to say whether it groups thousands."""


def within_range(value: Decimal) -> Decimal:
    """The value itself; raises ValueError if it is too large or too fine for exact arithmetic."""
    if not value.is_finite():
        raise ValueError("is not a number")
    # A binary float that was written out in full has more decimals than any price, yet is in range.
    if value.adjusted() >= MAX_DIGITS or int(value.as_tuple().exponent) < -2 * MAX_DIGITS:
        raise ValueError("has too many digits")
    return value


def typed_figure(value: Decimal | str, keyword: str) -> Decimal:
    """Reads a figure that the user typed. A point is always decimal, a comma where it cannot group."""
    if not isinstance(value, Decimal | str | int):
        raise AdjustmentError(f"`{keyword}`: give a string or a Decimal; a float has lost its digits.")
    try:
        if isinstance(value, str):
            return figure(value.strip(), "." if "." in value else None)
        return within_range(Decimal(value))
    except ValueError as error:
        raise AdjustmentError(f'`{keyword}` "{value}" {error}. Write it like 1234.56.') from None


def money(value: Money | Decimal | str, keyword: str) -> Money:
    """Reads a price like "EUR 43.99", given for `keyword`."""
    if isinstance(value, Money):
        return Money(value=typed_figure(value.value, keyword), currency=value.currency)
    if not isinstance(value, str):
        return Money(value=typed_figure(value, keyword))
    parts = _MONEY.fullmatch(value.strip())
    if parts is None or (parts[1] and parts[3]):
        raise AdjustmentError(f'`{keyword}` "{value}" is not a price. Write it like "EUR 43.99".')
    unit = parts[1] or parts[3]
    return Money(
        value=typed_figure(parts[2], keyword), currency=currency_code(unit, keyword) if unit else None
    )


def rate(value: str, keyword: str) -> ExchangeRate:
    """Reads an exchange rate like "EUR/USD 1.07", given for `keyword`."""
    parts = next(filter(None, (shape.fullmatch(value.strip()) for shape in _RATES)), None)
    if parts is None:
        raise AdjustmentError(
            f'`{keyword}` "{value}" needs both currencies: write "EUR/USD 1.07" if one EUR costs 1.07 USD.'
        )
    base, quote = currency_code(parts["base"], keyword), currency_code(parts["quote"], keyword)
    return ExchangeRate(rate=typed_figure(parts["rate"], keyword), base=base, quote=quote)


def currency_code(unit: str, keyword: str) -> str:
    """The three-letter code for a currency as people write it; pence are GBX."""
    if unit == "GBp":
        return "GBX"
    code = _UNITS.get(unit.lower(), unit.upper())
    if not re.fullmatch("[A-Z]{3}", code) or (code == "GBP" and unit not in ("GBP", "£")):
        raise AdjustmentError(
            f'`{keyword}`: "{unit}" is no clear currency. Use a code: EUR, GBP for pounds, GBX for pence.'
        )
    return code
