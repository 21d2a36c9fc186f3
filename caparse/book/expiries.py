"""Expiries as position systems and spreadsheets spell them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cache

from caparse.book.headers import key

_TIME = re.compile(
    r"(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?$", re.I
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<name>[^\W\d_]+)"
_GAP = r"[-./,'\s]*"
_SHAPES = [
    re.compile(shape)
    for shape in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)(?:[-./](?P<day>\d\d?))?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)?",
        rf"(?P<day>\d\d?)\.\s?(?P<month>\d\d?)\.\s?{_YEAR}",
        r"(?P<month>\d\d?)[-./](?P<year>\d{4})",
        rf"(?:(?P<day>\d\d?)(?:st|nd|rd|th)?{_GAP})?{_NAME}{_GAP}{_YEAR}",
        rf"{_NAME}{_GAP}(?P<day>\d\d?)(?:st|nd|rd|th)?[-./,\s]+{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_NAME}(?:{_GAP}(?P<day>\d\d?))?",
    )
]
_EITHER_ORDER = re.compile(rf"(?<![\d/-])(\d\d?)[-/](\d\d?)[-/]{_YEAR}")
_EXCEL_SERIAL = re.compile(r"[3-7]\d{4}")
_EXCEL_EPOCH = date(1899, 12, 30)
_YEARS = range(1990, 2200)
_NOT_AN_EXPIRY = "is not an expiry like 2026-06, JUN26 or 2026-06-19"


def read_expiry(text: str, day_comes_first: Callable[[], bool | None]) -> date | str:
    """Reads a date, or a month as "2026-06". Raises ValueError with the cause."""
    text = _TIME.sub("", text)
    if _EXCEL_SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(days=int(text))
    if parts := _EITHER_ORDER.fullmatch(text):
        first, second = int(parts[1]), int(parts[2])
        day_first = first == second or day_order([text])
        day_first = day_comes_first() if day_first is None else day_first
        if day_first is None:
            raise ValueError("could have the day or the month first. Write it like 2026-06-19")
        return _built(parts["year"], *((second, first) if day_first else (first, second)))
    for shape in _SHAPES:
        if parts := shape.fullmatch(text):
            found = parts.groupdict()
            month = _months().get(key(found["name"]), 0) if "name" in found else int(found["month"])
            return _built(found["year"], month, int(found["day"]) if found.get("day") else None)
    raise ValueError(_NOT_AN_EXPIRY)


def day_order(texts: Iterable[str]) -> bool | None:
    """True if dates such as 19/06/2026 put the day first, False for 06/19/2026, None for neither or both."""
    pairs = {(int(found[1]), int(found[2])) for text in texts for found in _EITHER_ORDER.finditer(text)}
    orders = {first > 12 for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def _built(digits: str, month: int, day: int | None) -> date | str:
    year = int(digits) + (2000 if len(digits) == 2 else 0)
    try:
        found = date(year, month, 1 if day is None else day)
    except ValueError:
        raise ValueError(_NOT_AN_EXPIRY) from None
    if year not in _YEARS:
        raise ValueError(_NOT_AN_EXPIRY)
    return f"{found:%Y-%m}" if day is None else found


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    months = {"mrz": 3, "maerz": 3}
    for language in ("en", "de"):
        for number, name in get_month_names("wide", locale=language).items():
            months |= dict.fromkeys((key(name), key(name)[:3], key(name)[:4]), number)
    return months
