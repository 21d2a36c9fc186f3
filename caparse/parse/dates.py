"""Dates and expiry months from the parts that the grammar found."""

import re
from datetime import date

from caparse.parse.grammar import LANGUAGES
from caparse.parse.lexing import Lexeme
from caparse.parse.months import month_numbers

_DIGITS = re.compile(r"\d+")
_CENTURY = 2000
YEARS = range(1980, 2100)


def readings(lexeme: Lexeme) -> tuple[date, ...]:
    """What the date can mean: nothing if no such day exists, two days for 04/05/2026."""
    numbers = [int(digits) for part in lexeme.parts for digits in _DIGITS.findall(part.text)]
    first = lexeme.parts[0]
    if first.type == "ISO_DATE":
        candidates = [numbers[:3]]
    elif first.type == "NUMERIC_DATE":
        day, month, year = numbers
        year += _CENTURY if year < 100 else 0
        candidates = [[year, month, day]] + ([] if "." in first.text else [[year, day, month]])
    else:
        name = next(part.text for part in lexeme.parts if part.type == "MONTH")
        candidates = [[numbers[1], _month(name), numbers[0]]]
    return tuple(dict.fromkeys(day for candidate in candidates for day in _existing(*candidate)))


def expiry_month(lexeme: Lexeme) -> str:
    """JUN26 as 2026-06."""
    name = lexeme.text.rstrip("0123456789- ")
    return f"{_CENTURY + int(_DIGITS.findall(lexeme.text)[0]) % 100}-{_month(name):02}"


def _month(name: str) -> int:
    return month_numbers(LANGUAGES).get(name.lower(), 0)


def _existing(year: int, month: int, day: int) -> tuple[date, ...]:
    try:
        return (date(year, month, day),) if year in YEARS else ()
    except ValueError:
        return ()
