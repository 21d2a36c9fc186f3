"""Decimals and payments, where the market's habit or a published result decides them."""

import pytest

from caparse.adjust import adjust_series
from tests.support.adjusting import action, dividend, exchange, future, option

BRITISH = dividend("GBX 45.60", "GBX 306.72")
SWISS = dividend("CHF 1.00", "CHF 4.60")


def adjusted(notice, *rows, **inputs):
    return adjust_series(notice, rows, **{"size_rule": "whole"} | inputs)


def strikes(old, new):
    return {"strikes": [{"product": "NWK", "old": old, "new": new}]}


@pytest.mark.parametrize(
    ("notice", "inputs", "old", "new"),
    [
        (action(BRITISH), {"close": "GBX 5817"}, "4400", "4364"),
        (action(BRITISH), {"close": "GBP 58.17"}, "4400.00", "4364"),
        (action(BRITISH), {"close": "GBX 5817"}, "44.00", "43.64"),
        (action(BRITISH), {"r_factor": "0.99172456"}, "4400", "4364"),
        (action(result={"r_factor": "0.99172456", **strikes("4400", "4364")}), {}, "4400", "4364"),
        (action(result={"r_factor": "0.99172456", **strikes("4400", "4364")}), {}, "44.00", "43.64"),
        (
            action(result={"r_factor": "0.98423645", **strikes("2000", "1968")}),
            {"close": "206"},
            "200",
            "196.8",
        ),
    ],
)
def test_strikes_have_the_listings_decimals(notice, inputs, old, new):
    assert str(adjusted(notice, option(strike=old), **inputs).series[0].new_strike) == new


def test_a_british_share_without_a_currency_is_queried():
    split, row = action(exchange("stock_split", 1, 3), isins=["GB0000000009"]), option(strike="4400")
    assert "whole pence" in adjusted(split, row).warnings[0]
    assert str(adjusted(split, row._replace(currency="GBX")).series[0].new_strike) == "1467"


def test_a_strike_with_more_decimals_than_assumed_is_queried():
    assert "more than the 2 decimals" in adjusted(None, option(strike="44.1234"), r_factor="0.9").warnings[0]


@pytest.mark.parametrize(("printed", "new"), [("1.11", "1.16"), ("1.114", "1.162"), ("1.1136", "1.1620")])
def test_a_futures_decimals_follow_the_result(printed, new):
    rows = [{"product": "NWKF", "expiry": "", "old": "1.15", "new": printed}]
    notice = action(result={"r_factor": "0.96835443", "settlement_prices": rows})
    assert str(adjusted(notice, future(settlement_price="1.2")).series[0].new_settlement_price) == new


def test_a_tracking_future_loses_the_regular_dividend():
    row = future(kind="tracking_future", settlement_price="101.40")
    new = adjusted(action(SWISS), row, close="101.40").series[0]
    assert (str(new.new_settlement_price), "new_settlement_price" in new.inferred) == ("95.8000", True)


def test_a_stated_kind_tells_a_penny_call_from_a_lepo():
    rows = [option(strike="0.01"), option(strike="0.01", put_call="P"), option(strike="0.01", kind="lepo")]
    result = adjusted(None, *rows, r_factor="750", close="CHF 0.0125", size_rule="fractional")
    assert [str(new.new_strike) for new in result.series] == ["7.50", "7.50", "0.01"]


@pytest.mark.parametrize(
    ("fields", "payment", "warned"),
    [
        ({"settlement_price": "25.40"}, "-1.102069932", False),
        ({"settlement_price": "30"}, "-1.1", True),
        ({"settlement_price": "30", "expiry": "2030-12-06"}, "-1.3016574", False),
        ({}, "None", False),
    ],
)
def test_a_published_payment_governs(fields, payment, warned):
    row = {"product": "NWK", "expiry": "2030-12", "strike": "76", "put_call": "C", "value": "-1.1"}
    result = adjusted(action(result={"r_factor": "0.98966942", "equalization": [row]}), option(**fields))
    assert (str(result.series[0].equalization), bool(result.warnings)) == (payment, warned)


@pytest.mark.parametrize("kind", ["dividend_future", "future", None])
def test_a_dividend_future_never_gets_the_shares_new_isin(kind):
    products = [{"code": "NWKF", "kind": "future"}, {"code": "N2WK", "kind": "dividend_future"}]
    notice = action(
        exchange("stock_split", 1, 10), {"type": "isin_change", "new_isin": "NEW"}, products=products
    )
    result = adjusted(notice, future(), future(product="N2WK", kind=kind))
    assert [new.new_underlying_isin for new in result.series] == ["NEW", None]
    assert "dividend index" in result.warnings[0]
