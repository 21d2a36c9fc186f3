"""Eurex's trading days. A product also follows its home market's holidays, which are not known here."""

import re
from datetime import date, timedelta
from functools import lru_cache

from dateutil.easter import easter

from caparse.adjust.errors import FieldError

_FIXED_HOLIDAYS = frozenset({(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)})
_GOOD_FRIDAY, _EASTER_MONDAY = -2, 1
_FRIDAY, _SATURDAY = 4, 5


def is_exchange_day(day: date) -> bool:
    """Whether Eurex is open on this day."""
    if day.weekday() >= _SATURDAY or (day.month, day.day) in _FIXED_HOLIDAYS:
        return False
    return (day - easter(day.year)).days not in (_GOOD_FRIDAY, _EASTER_MONDAY)


def last_cum_day(ex_day: date) -> date:
    """The last exchange day before `ex_day`."""
    day = ex_day - timedelta(days=1)
    while not is_exchange_day(day):
        day -= timedelta(days=1)
    return day


@lru_cache(maxsize=4096)
def expiry_day(expiry: date | str) -> date:
    """The day of an expiry. For a month it is the third Friday, or the exchange day before it."""
    if isinstance(expiry, date):
        return date(expiry.year, expiry.month, expiry.day)
    try:
        if not re.fullmatch(r"\d{4}-\d\d", expiry):
            return date.fromisoformat(expiry)
        fifteenth = date.fromisoformat(f"{expiry}-15")
    except ValueError:
        raise FieldError("expiry", f'"{expiry}" is neither a date nor a month like 2026-06') from None
    return last_cum_day(fifteenth + timedelta(days=(_FRIDAY - fifteenth.weekday()) % 7 + 1))
