"""Eurex's trading days. A product also follows its home market's holidays, which are not known here."""

from datetime import date, timedelta

from dateutil.easter import easter

_FIXED_HOLIDAYS = frozenset({(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)})
_GOOD_FRIDAY, _EASTER_MONDAY = -2, 1
_SATURDAY = 5


def is_exchange_day(day: date) -> bool:
    if day.weekday() >= _SATURDAY or (day.month, day.day) in _FIXED_HOLIDAYS:
        return False
    return (day - easter(day.year)).days not in (_GOOD_FRIDAY, _EASTER_MONDAY)


def last_cum_day(ex_day: date) -> date:
    """The last exchange day before `ex_day`."""
    day = ex_day - timedelta(days=1)
    while not is_exchange_day(day):
        day -= timedelta(days=1)
    return day
