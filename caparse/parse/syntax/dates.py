"""Dates and expiry months from the parts that the grammar found."""

import re
from datetime import date

from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.months import month_numbers

_DIGITS = re.compile(r"\d+")
_CENTURY = 2000
YEARS = range(1980, 2100)


def from_digits(text: str) -> tuple[date, ...]:
    """What 2026-05-04 or 4.5.26 can mean: nothing if no such day exists, two days for 04/05/2026."""
    first, second, third = (int(digits) for digits in _DIGITS.findall(text)[:3])
    if text[:4].isdecimal():
        return _existing(first, second, third)
    year = third + (_CENTURY if third < 100 else 0)
    swapped = () if "." in text else _existing(year, first, second)
    return tuple(dict.fromkeys(_existing(year, second, first) + swapped))


def from_words(day: str, month: str, year: str) -> tuple[date, ...]:
    """The day that "4th", "May" and "2026" name, if it exists."""
    return _existing(int(year), _month(month), int(_DIGITS.findall(day)[0]))


def expiry_months(*printed: str) -> tuple[str, ...]:
    """JUN26 as 2026-06. A year alone, as in DEC22/23, has the month before it."""
    months, month = [], 0
    for text in printed:
        month = _month(text.rstrip("0123456789- ")) or month
        months.append(f"{_CENTURY + int(_DIGITS.findall(text)[0]) % 100}-{month:02}")
    return tuple(months)


def _month(name: str) -> int:
    return month_numbers(LANGUAGES).get(name.lower(), 0)


def _existing(year: int, month: int, day: int) -> tuple[date, ...]:
    try:
        return (date(year, month, day),) if year in YEARS else ()
    except ValueError:
        return ()
