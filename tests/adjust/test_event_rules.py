from datetime import date
from pathlib import Path
from typing import get_args

import pytest

from caparse import adjust
from caparse.adjust import adjust_series
from caparse.adjust.event_rules import effect_of
from caparse.model import events
from tests.support.adjusting import action, dividend, exchange, future, issue, money

EVENT_CLASSES = get_args(get_args(events.Event)[0])
SOURCES = {path.name: path.read_text("utf-8") for path in Path(adjust.__file__).parent.glob("*.py")}


@pytest.mark.parametrize("event_class", EVENT_CLASSES)
def test_every_event_type_has_its_case_in_event_rules_and_nowhere_else(event_class):
    assert effect_of(event_class()).type == event_class().type
    name = f"events.{event_class.__name__}"
    assert [file for file, text in SOURCES.items() if name in text] == ["event_rules.py"]


def test_the_engine_names_no_flag():
    assert [file for file, text in SOURCES.items() if "--" in text] == []


def test_bonus_shares_that_miss_a_dividend_count_as_rights_at_that_price():
    bonus = issue("bonus_issue", 10, 1, dividend_disadvantage=money("EUR 2.20"))
    result = adjust_series(action(bonus), [future()], close="EUR 100")
    assert (str(result.r_factor), result.basis) == ("0.91109091", "inferred")
    assert result.series[0].inferred


@pytest.mark.parametrize(("ex_date", "r"), [(None, "0.97"), (date(2027, 9, 10), "0.98")])
def test_each_instalment_is_an_adjustment_of_its_own(ex_date, r):
    parts = [
        {"amount": money("EUR 3"), "ex_date": "2027-05-13"},
        {"amount": money("EUR 2"), "ex_date": "2027-09-10"},
    ]
    notice = action(dividend("EUR 3", instalments=parts), effective_date="2027-05-13", r_factor="0.97")
    assert str(adjust_series(notice, [future()], close="100", ex_date=ex_date).r_factor) == f"{r}000000"


@pytest.mark.parametrize(("cash", "warned"), [("EUR 60", False), ("EUR 70", True)])
def test_an_offer_of_mostly_cash_is_queried(cash, warned):
    offer = action(exchange("merger", 1, 1, cash=money(cash)))
    assert bool(adjust_series(offer, [future()], second_close="EUR 30").warnings) == warned


@pytest.mark.parametrize(
    ("given", "stated"),
    [
        ("EUR/USD 1.25", None),
        ("USD/EUR 0.8", None),
        ("1 EUR = 1.25 USD", None),
        (None, {"rate": "1.25", "base": "EUR", "quote": "USD"}),
        (None, {"rate": "0.8", "base": "USD", "quote": "EUR"}),
    ],
)
def test_one_base_currency_costs_the_rate_in_the_quote_currency(given, stated):
    notice = action(dividend("USD 10"), exchange_rate=stated)
    assert (
        str(adjust_series(notice, [future()], close="EUR 100", exchange_rate=given).r_factor) == "0.92000000"
    )
