"""One cell to one field of a series."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import get_args

from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.fields import DECIMAL_FIELDS, INTEGER_FIELDS, checked_number
from caparse.adjust.series import SeriesKind
from caparse.adjust.typed_figures import AmbiguousFigureError, Mark, currency_code, figure
from caparse.book.expiries import read_expiry
from caparse.book.headers import key
from caparse.book.table import CellValue, cell_text

_MOST_REMEMBERED = 50_000
_LONGEST_VALUE = 200
_COUNTS = ("open_interest", "quantity")
# Shapes that need no tidying and no check, and can mean only one thing.
_EVERYDAY_FIGURE = re.compile(r"[0-9]{1,9}[.,](?:[0-9]{1,2}|[0-9]{4,8})").fullmatch
_EVERYDAY_COUNT = re.compile(r"[0-9]{1,9}").fullmatch
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_NOTHING = frozenset({"", "-", "–", "null"})
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")
WHOLE_FIELDS = (*INTEGER_FIELDS, "long_quantity", "short_quantity")
SIDE_WORDS = dict.fromkeys(("l", "long", "b", "buy", "bought", "k", "kauf", "gekauft"), 1) | dict.fromkeys(
    ("s", "short", "sell", "sold", "v", "verkauf", "verkauft"), -1
)
FLEX_WORDS = dict.fromkeys(
    ("1", "true", "t", "yes", "y", "x", "flex", "flexible", "flexibel", "ja", "j", "wahr"), True
) | dict.fromkeys(("0", "false", "f", "no", "n", "nein", "falsch", "standard", "listed"), False)
_KINDS = (
    {key(kind) + plural: kind for kind in get_args(SeriesKind) for plural in ("", "s")}
    | dict.fromkeys(("optionen", "ostk", "opt", "o", "stockoption", "flexoption"), "option")
    | dict.fromkeys(("stockfuture", "fstk", "fut", "f", "flexfuture"), "future")
    | {"dividendenfuture": "dividend_future"}
)
_PUT_CALL = {"c": "C", "call": "C", "p": "P", "put": "P", "f": None, "fut": None, "future": None}
_FIX_PUT_CALL = {"0": "P", "1": "C"}
_WORDS: dict[str, tuple[Mapping[str, object], str]] = {
    "kind": (_KINDS, ", ".join(get_args(SeriesKind))),
    "put_call": (_PUT_CALL, "C, P"),
    "flex": (FLEX_WORDS, "yes, no"),
    "side": (SIDE_WORDS, 'long, short, buy, sell. If the column is no side, give `columns` "ignore=HEADER"'),
}


@dataclass(frozen=True)
class Spelling:
    """What the file as a whole says about cells that could be read two ways."""

    decimal_mark: Mark | None
    day_comes_first: Callable[[], bool | None]


class Column(dict[CellValue, object]):
    """Maps a column's cells to values. Cells repeat, so most are a plain look-up."""

    def __init__(self, field: str, spelling: Spelling, header: str) -> None:
        super().__init__()
        self._field, self._spelling = field, spelling
        self._is_decimal, self._is_count = field in DECIMAL_FIELDS, field in _COUNTS
        self._words, self._choices = _WORDS.get(field, ({}, ""))
        if field == "put_call" and key(header) == "putorcall":  # Only FIX says which digit is which.
            self._words = {**self._words, **_FIX_PUT_CALL}

    def __missing__(self, cell: CellValue) -> object:
        value: object
        try:
            if self._is_decimal and type(cell) is str and _EVERYDAY_FIGURE(cell):
                value = Decimal(cell.replace(",", "."))
            elif self._is_count and type(cell) is str and _EVERYDAY_COUNT(cell):
                value = int(cell)
            else:
                value = self._read(cell)
        except ValueError as error:
            text = " ".join(cell_text(cell).split())
            problem = f'"{text[:40]}{"..." if text[40:] else ""}" {error}' if text else str(error)
            if isinstance(error, AmbiguousFigureError):
                problem += '. Give `decimal_mark` "." or `decimal_mark` ","'
            raise FieldError(self._field, problem) from None
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[cell] = value
        return value

    def _read(self, cell: CellValue) -> object:
        field = "quantity" if self._field == "short_quantity" else self._field  # It may have a minus.
        is_number = field in DECIMAL_FIELDS or field in WHOLE_FIELDS
        if is_number and isinstance(cell, Decimal):
            return checked_number(field, cell)
        if is_number and isinstance(cell, date):
            raise ValueError("is a date; the spreadsheet may have turned a figure into one")
        text = cell_text(cell)
        text = (text if text.isascii() and text.isprintable() else _INVISIBLE.sub("", text)).strip()
        if len(text) > _LONGEST_VALUE:
            raise ValueError("is too long")
        if field in _TEXTS:
            return _TEXTS[field](text)
        if text.lower() in _NOTHING:
            return None
        if is_number:
            return checked_number(field, figure(text, self._spelling.decimal_mark))
        if field == "expiry":
            return read_expiry(text, self._spelling.day_comes_first)
        if key(text) not in self._words:
            raise ValueError(f"is none of {self._choices}")
        return self._words[key(text)]


def signed_quantity(quantity: int | None, signs: Mapping[str, int | None]) -> int | None:
    """The position from a quantity and the columns side, long_quantity and short_quantity that exist."""
    if quantity and "side" in signs:
        if signs["side"] is None and quantity > 0:
            raise FieldError("side", "it is empty, so the position could be long or short")
        if signs["side"] == 1 and quantity < 0:
            raise FieldError("side", f"it says long, but the quantity is {quantity}")
        quantity = abs(quantity) * (signs["side"] or -1)
    long, short = signs.get("long_quantity"), signs.get("short_quantity")
    if long is None and short is None:
        return quantity
    net = (long or 0) - abs(short or 0)
    if quantity not in (None, net):
        field = "long_quantity" if short is None else "short_quantity"
        raise FieldError(field, f"long less short is {net}, but the quantity is {quantity}")
    return net


def _product(text: str) -> str:
    if not text:
        raise ValueError("a product code is needed")
    code = unicodedata.normalize("NFKC", text).upper()
    # A code with a stray mark would match no product of the notice, and be left alone without a word.
    if not (code.isascii() and code.isprintable() and code[0].isalnum() and code[-1].isalnum()):
        raise ValueError("is not a product code")
    return code


def _isin(text: str) -> str | None:
    isin = text.replace(" ", "").upper()
    return isin if _ISIN.fullmatch(isin) else None


def _currency(text: str) -> str | None:
    try:
        return currency_code(text, "currency")
    except AdjustmentError:
        return None


_TEXTS: dict[str, Callable[[str], str | None]] = {
    "product": _product,
    "account": lambda text: text or None,
    "underlying_isin": _isin,
    "currency": _currency,
}
