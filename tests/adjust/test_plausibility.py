import pytest

from caparse.adjust import adjust_series
from tests.support.adjusting import action, dividend, exchange, future, option, rights

DIVIDEND = dividend("EUR 1.50", "EUR 1.20")


def warnings(event, row=None, **inputs):
    inputs = {"close": "EUR 48.60", "size_rule": "whole"} | inputs
    return " ".join(adjust_series(action(event), [row or future()], **inputs).warnings)


@pytest.mark.parametrize("close", ["EUR 4860", "EUR 4.860"])
@pytest.mark.parametrize(
    "row",
    [
        option(strike="48"),
        future(settlement_price="47.8"),
        option(kind=None, strike="0.01", settlement_price="47.7"),
    ],
)
def test_a_slipped_decimal_mark_shows_against_the_series(close, row):
    assert "is far from" in warnings(DIVIDEND, row, close=close)
    assert "is far from" not in warnings(DIVIDEND, row)


@pytest.mark.parametrize(
    ("event", "row", "close"),
    [
        (DIVIDEND, future(kind="dividend_future", settlement_price="1.15"), "EUR 48.60"),
        (DIVIDEND, option(settlement_price="0.05"), "EUR 48.60"),
        (dividend("GBX 10"), future(settlement_price="235.5"), "GBP 2.355"),
        (dividend("GBX 10"), future(settlement_price="2.355"), "GBX 235.5"),
        (exchange("merger", 1, 10), future(settlement_price="480"), "EUR 48.60"),
    ],
)
def test_prices_that_need_not_be_near_the_close(event, row, close):
    assert warnings(event, row, close=close) == ""


def test_a_lepo_in_pounds_is_queried():
    assert "in pence" in warnings(dividend("GBX 10"), option(kind="lepo", strike="1"), close="GBP 2.355")


@pytest.mark.parametrize(
    ("event", "inputs", "words"),
    [
        (DIVIDEND, {"regular_dividend": "2"}, "the notice says EUR 1.20"),
        (DIVIDEND, {"second_close": "EUR 3"}, "the terms use 0"),
        (rights(2, 1, "EUR 30"), {"regular_dividend": "2"}, "does not enter"),
    ],
)
def test_an_input_that_is_unused_or_overrules_the_notice(event, inputs, words):
    assert words in warnings(event, **inputs)


def test_an_input_that_repeats_the_notice():
    assert warnings(DIVIDEND, regular_dividend="1.2") == ""
