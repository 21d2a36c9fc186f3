"""R for each event. The figures are ones that Eurex published, unless the basis is `inferred`."""

from decimal import Decimal

import pytest

from caparse.adjust import AdjustmentError, adjust_series
from caparse.adjust.factor import reproduces_published_r
from caparse.adjust.formula import matches_engine
from tests.support.adjusting import action, dividend, exchange, future, issue, money, rights

SWISS = dividend("CHF 1.00", "CHF 4.60")
POUNDS = [
    dividend("GBP 0.5093", kind="capital_repayment", paid_per="old_share"),
    exchange("reverse_split", 19, 15),
]
DOLLARS = [dividend("USD 1.04", paid_per="old_share"), exchange("reverse_split", 27, 26)]
UNSTATED_BASIS = [dividend("EUR 5.74", kind="capital_repayment"), exchange("reverse_split", 16, 9)]
MIXED_OFFER = exchange("merger", 1, "1.7", cash=money("EUR 0.57"))
SPIN_OFF = issue("spin_off", 1, "0.017029", cash=money("EUR 0.096677"))
IN_KIND = {"type": "special_dividend", "in_kind": {"shares": 1, "per": 10}}
USUAL_FORMULA = {"S1": "close", "S2": "S1 - regular_dividend", "S3": "S2 - special_dividend", "R": "S3 / S2"}


def adjusted(notice, **inputs):
    return adjust_series(notice, [future()], **inputs)


@pytest.mark.parametrize(
    ("events", "inputs", "r", "basis"),
    [
        ([SWISS], {"close": "CHF 101.40"}, "0.98966942", "stated"),
        ([SWISS], {"close": "101,40"}, "0.98966942", "stated"),
        ([dividend("0.14")], {"close": "32.335 Euro", "regular_dividend": "0.16"}, "0.99564880", "stated"),
        ([exchange("stock_split", 1, 10)], {}, "0.10000000", "stated"),
        ([exchange("reverse_split", 10, 1)], {}, "10.00000000", "stated"),
        ([exchange("merger", 1, 2)], {}, "0.50000000", "stated"),
        ([issue("bonus_issue", 10, 1)], {}, "0.90909091", "fits"),
        ([rights(25, 13, "EUR 4.59")], {"close": "EUR 6.928"}, "0.88454935", "stated"),
        (
            [rights(13, 1, "EUR 94.50")],
            {"close": "108", "dividend_disadvantage": "2.74"},
            "0.99288360",
            "inferred",
        ),
        (POUNDS, {"close": "GBp 240.60"}, "0.99853976", "fits"),
        (POUNDS, {"close": "GBP 2.406"}, "0.99853976", "fits"),
        (DOLLARS, {"close": "EUR 25.71", "exchange_rate": "EUR/USD 1.0748"}, "0.99937799", "fits"),
        (DOLLARS, {"close": "EUR 25.71", "exchange_rate": "1 EUR = 1.0748 USD"}, "0.99937799", "fits"),
        (UNSTATED_BASIS, {"close": "7.490", "paid_per": "remaining_share"}, "1.01142264", "fits"),
        ([MIXED_OFFER], {"second_close": "EUR 1.7072"}, "0.49167108", "fits"),
        ([SPIN_OFF], {"close": "EUR 15.436", "second_close": ["EUR 46.51"]}, "0.94242707", "fits"),
        ([IN_KIND], {"close": "EUR 38.07", "second_close": "EUR 5.61"}, "0.98526399", "fits"),
        ([dividend("USD 2")], {"close": "GBX 1000", "exchange_rate": "USD/GBP 0.5"}, "0.90000000", "stated"),
        (
            [dividend("EUR 5", paid_per="old_share"), exchange("stock_split", 1, 2)],
            {"close": "EUR 50"},
            "0.45000000",
            "inferred",
        ),
    ],
)
def test_r_from_the_terms(events, inputs, r, basis):
    result = adjusted(action(*events), **inputs)
    assert (str(result.r_factor), result.basis) == (r, basis)
    assert (result.series[0].inferred is not None) == (basis == "inferred")


@pytest.mark.parametrize(
    ("events", "inputs", "message"),
    [
        ([SWISS], {}, "`close`"),
        ([SWISS], {"close": "CHF 5.00"}, "must be positive"),
        ([SWISS], {"close": "CHF 4.00"}, "not positive"),
        ([SWISS], {"close": "CHF -1"}, "must be positive"),
        ([SWISS], {"close": "EUR 101.40"}, "`exchange_rate`"),
        ([SWISS], {"close": 101.4}, "float"),
        ([SWISS], {"close": "NaN"}, "not a price"),
        ([SWISS], {"close": "CHF 1,014"}, "could be 1014 or 1.014"),
        ([SWISS], {"r_factor": "0"}, "must be positive"),
        ([SWISS], {"r_factor": "0.000000001"}, "must be positive"),
        (POUNDS, {"close": "240.60"}, "pounds or pence"),
        (POUNDS, {"close": "gbp 240.60"}, "no clear currency"),
        ([dividend("0.50")], {"close": "GBX 240.60"}, "pounds or pence"),
        (DOLLARS, {"close": "EUR 25.71", "exchange_rate": "1.0748"}, "both currencies"),
        (UNSTATED_BASIS, {"close": "7.490"}, "`paid_per`"),
        ([MIXED_OFFER], {"close": "EUR 3.40"}, "`second_close`"),
        ([SPIN_OFF], {"close": "EUR 15.436"}, "`second_close`"),
        ([{"type": "stock_split"}], {}, "`r_factor`"),
        ([{"type": "special_dividend"}], {"close": "10"}, "`r_factor`"),
        ([exchange("reverse_split", 8, 1), rights(1, 2, "EUR 1")], {"close": "3"}, "No rule is known"),
    ],
)
def test_refusals_name_the_remedy(events, inputs, message):
    with pytest.raises(AdjustmentError, match=message):
        adjusted(action(*events), **inputs)


def test_the_working_shows_each_step():
    steps = adjusted(action(SWISS), close="CHF 101.40").steps
    assert [(step.name, str(step.value)) for step in steps] == [
        ("S1", "101.40"),
        ("S2", "96.80"),
        ("S3", "95.80"),
        ("R", "0.98966942"),
    ]


def test_a_right_without_value_adjusts_nothing():
    result = adjusted(action(rights(2, 1, "EUR 1.05")), close="EUR 1.05")
    assert (result.method, result.r_factor, result.series[0].outcome) == ("none", None, "unchanged")
    assert "no value" in result.statement


def test_a_published_r_governs_with_a_warning():
    notice = action(dividend("EUR 0.14"), result={"r_factor": "0.9956488", "closing_price": money("32.335")})
    result = adjusted(notice)
    assert result.r_factor == Decimal("0.9956488")
    assert "the terms give 0.99567033" in result.warnings[0]


def test_a_given_r_governs_over_a_published_one():
    result = adjusted(action(exchange("stock_split", 1, 10), r_factor="0.1"), r_factor="0.2")
    assert result.r_factor == Decimal("0.2")
    assert len(result.warnings) == 2


def test_an_option_that_plays_no_part_gets_a_warning():
    assert "not used" in adjusted(action(SWISS), close="101.40", dividend_disadvantage="1").warnings[0]


def test_a_bare_sterling_close_is_refused_even_beside_a_published_r():
    with pytest.raises(AdjustmentError, match="pounds or pence"):
        adjusted(action(*POUNDS, result={"r_factor": "0.99853976"}), close="240.60")


@pytest.mark.parametrize(
    ("events", "fields", "close", "r", "verdict"),
    [
        (UNSTATED_BASIS, {}, "7.490", "1.01142264", True),
        (DOLLARS, {"exchange_rate": {"rate": "1.0748"}}, "EUR 25.71", "0.99937799", True),
        ([MIXED_OFFER], {}, "EUR 1.7072", "0.49167108", True),
        ([SWISS], {}, "CHF 101.40", "0.98966943", False),
        (DOLLARS, {}, "EUR 25.71", "0.99937799", None),
    ],
)
def test_a_published_r_settles_what_the_notice_leaves_open(events, fields, close, r, verdict):
    notice = action(*events, result={"r_factor": r, "closing_price": money(close)}, **fields)
    assert reproduces_published_r(notice) is verdict
    assert bool(adjusted(notice).warnings) == (verdict is False)


def with_formula(*events, **formula):
    return action(*events, procedure={"formula": formula})


@pytest.mark.parametrize(
    ("event", "definitions", "verdict"),
    [
        (SWISS, USUAL_FORMULA, True),
        (dividend("GBP 1", kind="capital_repayment"), USUAL_FORMULA, True),
        (exchange("stock_split", 1, 10), {"R": "old_shares / new_shares"}, True),
        (exchange("stock_split", 1, 10), {"R": "new_shares / old_shares"}, False),
        (SWISS, {**USUAL_FORMULA, "R": "S3 / S1"}, False),
        (SWISS, {"S1": "close"}, None),
        (SWISS, {"R": "print(S1)"}, None),
    ],
)
def test_a_formula_is_compared_with_the_engine(event, definitions, verdict):
    assert matches_engine(with_formula(event, definitions=definitions)) is verdict


def test_a_notices_own_formula_is_obeyed_with_a_warning():
    result = adjusted(with_formula(SWISS, definitions={**USUAL_FORMULA, "R": "S3 / S1"}), close="101.40")
    assert str(result.r_factor) == "0.94477318"
    assert "0.98966942" in result.warnings[0]


def test_a_notices_rounding_of_r_is_obeyed():
    assert adjusted(with_formula(SWISS, decimals=6), close="101.40").r_factor == Decimal("0.989669")


def test_share_counts_that_contradict_the_ratio_are_refused():
    with pytest.raises(AdjustmentError, match="share counts"):
        adjusted(with_formula(exchange("stock_split", 1, 10), old_shares=1, new_shares=5))
