from datetime import date
from decimal import Decimal

import pytest

from caparse.adjust import AdjustmentError, adjust_series
from tests.support.adjusting import action, dividend, exchange, future, option

R = "0.98966942"
SWISS = dividend("CHF 1.00", "CHF 4.60")


def adjusted(row, notice=None, **inputs):
    return adjust_series(notice, [row], **{"r_factor": R, "size_rule": "whole", **inputs}).series[0]


def figures(new):
    return [str(value) for value in new[1:5] if value is not None]


def test_an_option_under_each_size_rule():
    assert figures(adjusted(option())) == ["75.21", "1", "101.0000"]
    assert figures(adjusted(option(version=2), size_rule="fractional")) == ["75.21", "3", "101.0438"]


@pytest.mark.parametrize(("fields", "strike"), [({"flex": True}, "75.2149"), ({"strike_decimals": 0}, "75")])
def test_strike_decimals(fields, strike):
    assert str(adjusted(option(**fields)).new_strike) == strike


def test_ties_round_up():
    assert figures(adjusted(future(settlement_price="75.1461"), r_factor="0.5")) == ["200.0000", "37.5731"]


def test_a_dividend_future_has_three_decimals_unless_told():
    row = future(kind="dividend_future", settlement_price="1.2000")
    assert str(adjusted(row).new_settlement_price) == "1.188"
    assert str(adjusted(row._replace(price_decimals=4)).new_settlement_price) == "1.1876"


@pytest.mark.parametrize(
    ("notice", "inputs", "size"),
    [
        (action(dividend("EUR 2.25", "EUR 2.80")), {"close": "43.99", "r_factor": None}, "105.7796"),
        (None, {"close": "43.99", "r_factor": "0.94537509", "regular_dividend": "2.80"}, "105.7796"),
        (None, {"close": "CHF 0.0378", "r_factor": "0.37598204"}, "660.0002"),
        (action(exchange("merger", 1, 2)), {"second_close": "8.366", "r_factor": "0.37870492"}, "264.5773"),
    ],
)
@pytest.mark.parametrize("kind", ["lepo", None])
def test_a_lepo_keeps_its_strike(notice, inputs, size, kind):
    new = adjusted(option(kind=kind, strike="0.01"), notice, size_rule="fractional", **inputs)
    assert figures(new) == ["0.01", "1", size]


@pytest.mark.parametrize(
    ("row", "inputs", "message"),
    [
        (option(kind="lepo", strike=None), {}, "`close`"),
        (option(kind="lepo", strike=None), {"close": "0.01"}, "no more than its strike"),
        (option(), {"size_rule": None}, "`size_rule`"),
        (option(strike=None), {}, r"series\[0\].strike"),
        (option(strike="0.02"), {"r_factor": "0.1"}, "would become zero"),
        (option(contract_size="1"), {"r_factor": "10"}, "no shares at all"),
        (option(contract_size="9" * 15), {}, "too many digits"),
        (option(settlement_price="-1"), {}, "negative"),
        (option()._replace(strike=76.0), {}, "not float"),
        (option(expiry="June"), {}, "expiry"),
        (future(kind="swap"), {}, "none of"),
        (future(contract_size=None), {}, "contract_size"),
    ],
)
def test_refusals(row, inputs, message):
    with pytest.raises(AdjustmentError, match=message):
        adjusted(row, **inputs)


@pytest.mark.parametrize(
    ("procedure", "ex_date", "given", "rule", "warned"),
    [
        ("whole", date(2020, 5, 5), None, "whole", True),
        (None, date(2025, 11, 13), None, "fractional", False),
        (None, date(2025, 11, 14), "fractional", "whole", True),
        (None, None, "fractional", "fractional", False),
    ],
)
def test_size_rule_comes_from_procedure_then_ex_date_then_option(procedure, ex_date, given, rule, warned):
    fields = {"effective_date": ex_date, "page_date": date(2026, 1, 5)}
    notice = action(SWISS, procedure={"options": {"size_rule": procedure}}, **fields)
    result = adjust_series(notice, [option()], close="101.40", size_rule=given)
    assert (result.size_rule, bool(result.warnings)) == (rule, warned)


def test_the_procedure_is_obeyed():
    options = {"strike_operation": "divide", "size_operation": "multiply", "version_step": 2}
    options |= {"flex_strike_decimals": 3, "equalization_payment": False}
    futures = {"price_operation": "divide", "size_operation": "multiply"}
    notice = action(SWISS, procedure={"options": options, "futures": futures})
    new = adjusted(option(flex=True, settlement_price="2"), notice)
    assert (figures(new), new.equalization) == (["76.793", "2", "99.0000"], None)
    assert figures(adjusted(future(settlement_price="100"), notice)) == ["98.9669", "101.0438"]


def test_futures_with_another_r_are_refused():
    notice = action(SWISS, procedure={"futures": {"same_r_factor": False}})
    with pytest.raises(AdjustmentError, match="another R"):
        adjusted(future(), notice, r_factor=None, close="101.40")


def test_positions_are_rounded_after_multiplying_and_summed_by_account():
    rows = [
        option(settlement_price="25.40", account="A", quantity=1000),
        option(settlement_price="25.40", account="B", quantity=-1000),
        option(settlement_price="1.15", account="B", quantity=3),
        option(account="B", quantity=5),
        future(settlement_price="101.0000", account="A", quantity=-2),
    ]
    result = adjust_series(None, rows, r_factor=R, size_rule="whole")
    long, _, _, unpriced, short_future = result.series
    assert (long.equalization, long.inferred) == (Decimal("-1.102069932"), "equalization")
    assert (long.equalization_amount, long.equalization_direction) == (Decimal("-1102.07"), "receives")
    assert unpriced.equalization is None
    assert short_future.variation_margin_base == Decimal("-20199.99")
    assert result.accounts == (
        ("A", Decimal("-1102.07"), "receives", Decimal("-20199.99"), 0),
        ("B", Decimal("1101.92"), "pays", None, 1),
    )
    assert "no settlement price" in result.warnings[0]


def test_fractional_sizes_need_no_equalization():
    assert adjusted(option(settlement_price="25.40"), size_rule="fractional").equalization is None
