"""One cell to one field of a series."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import get_args

from caparse.adjust.errors import FieldError
from caparse.adjust.fields import DECIMAL_FIELDS, INTEGER_FIELDS, checked_number
from caparse.adjust.series import SeriesKind
from caparse.adjust.typed_figures import AmbiguousFigureError, Mark, figure
from caparse.book.columns import key
from caparse.book.expiries import read_expiry
from caparse.book.table import Cell, cell_text

_MOST_REMEMBERED = 50_000
_LONGEST_VALUE = 200
_COUNTS = ("open_interest", "quantity")
# Shapes that need no tidying and no check, and can mean only one thing.
_EVERYDAY_FIGURE = re.compile(r"[0-9]{1,9}[.,](?:[0-9]{1,2}|[0-9]{4,8})").fullmatch
_EVERYDAY_COUNT = re.compile(r"[0-9]{1,9}").fullmatch
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_NOTHING = frozenset({"", "-", "–", "null"})
_KINDS = {key(kind) + plural: kind for kind in get_args(SeriesKind) for plural in ("", "s")}
_WORDS: dict[str, tuple[dict[str, object], str]] = {
    "kind": (
        {**_KINDS, "optionen": "option", "stockfuture": "future", "dividendenfuture": "dividend_future"},
        ", ".join(get_args(SeriesKind)),
    ),
    "put_call": ({"c": "C", "call": "C", "p": "P", "put": "P"}, "C, P"),
    "flex": (
        dict.fromkeys(("1", "true", "t", "yes", "y", "x", "flex", "ja", "j", "wahr"), True)
        | dict.fromkeys(("0", "false", "f", "no", "n", "nein", "falsch"), False),
        "yes, no",
    ),
}


@dataclass(frozen=True)
class Spelling:
    """What the file as a whole says about cells that could be read two ways."""

    decimal_mark: Mark | None
    day_comes_first: Callable[[], bool | None]


class Column(dict[Cell, object]):
    """Maps a column's cells to values. Cells repeat, so most are a plain look-up."""

    def __init__(self, field: str, spelling: Spelling) -> None:
        super().__init__()
        self._field, self._spelling = field, spelling
        self._is_decimal, self._is_count = field in DECIMAL_FIELDS, field in _COUNTS

    def __missing__(self, cell: Cell) -> object:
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
                problem += '. Give --decimal-mark "." or --decimal-mark ","'
            raise FieldError(self._field, problem) from None
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[cell] = value
        return value

    def _read(self, cell: Cell) -> object:
        field = self._field
        is_number = field in DECIMAL_FIELDS or field in INTEGER_FIELDS
        if is_number and isinstance(cell, Decimal):
            return checked_number(field, cell)
        if is_number and isinstance(cell, date):
            raise ValueError("is a date; the spreadsheet may have turned a figure into one")
        text = cell_text(cell)
        text = (text if text.isascii() and text.isprintable() else _INVISIBLE.sub("", text)).strip()
        if len(text) > _LONGEST_VALUE:
            raise ValueError("is too long")
        if field == "product":
            return _product(text)
        if field == "account":
            return text or None
        if text.lower() in _NOTHING:
            return None
        if is_number:
            return checked_number(field, figure(text, self._spelling.decimal_mark))
        if field == "expiry":
            return read_expiry(text, self._spelling.day_comes_first)
        words, choices = _WORDS[field]
        if key(text) not in words:
            raise ValueError(f"is none of {choices}")
        return words[key(text)]


def _product(text: str) -> str:
    if not text:
        raise ValueError("a product code is needed")
    code = unicodedata.normalize("NFKC", text).upper()
    # A code with a stray mark would match no product of the notice, and be left alone without a word.
    if not (code.isascii() and code[0].isalnum() and code[-1].isalnum()):
        raise ValueError("is not a product code")
    return code
