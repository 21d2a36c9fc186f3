from datetime import date

import pytest

from caparse.adjust.calendar import is_exchange_day, last_cum_day


@pytest.mark.parametrize(
    "day", ["2026-01-01", "2026-04-03", "2026-04-06", "2026-05-01", "2026-12-24", "2026-12-31", "2026-06-06"]
)
def test_closed(day):
    assert not is_exchange_day(date.fromisoformat(day))


def test_open_on_whit_monday():
    assert is_exchange_day(date(2026, 5, 25))


@pytest.mark.parametrize(
    ("ex_day", "cum_day"),
    [("2026-04-28", "2026-04-27"), ("2026-04-07", "2026-04-02"), ("2026-01-02", "2025-12-30")],
)
def test_last_cum_day(ex_day, cum_day):
    assert last_cum_day(date.fromisoformat(ex_day)) == date.fromisoformat(cum_day)
