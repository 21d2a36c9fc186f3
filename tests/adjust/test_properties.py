from decimal import ROUND_DOWN, Context, Decimal, Inexact, Rounded, localcontext
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from caparse.adjust import adjust_series
from tests.support.adjusting import action, dividend, future, option

factors = st.decimals("0.05", "15", places=8)
prices = st.decimals("1", "5000", places=2)
sizes = st.decimals("10", "5000", places=4)
HALF_A_CENT, HALF_A_SIZE_STEP = Fraction(1, 200), Fraction(1, 20_000)


@given(factors, prices, sizes, st.sampled_from(["whole", "fractional"]))
def test_an_option_keeps_its_exercise_value_within_the_rounding(r, strike, size, rule):
    new = adjust_series(None, [option(strike=strike, contract_size=size)], r_factor=r, size_rule=rule).series[
        0
    ]
    size_slack = Fraction(1, 2) if rule == "whole" else HALF_A_SIZE_STEP
    slack = HALF_A_CENT * Fraction(new.new_contract_size) + size_slack * Fraction(strike) * Fraction(r)
    assert abs(Fraction(new.new_strike * new.new_contract_size - strike * size)) <= slack


@given(factors, prices, sizes)
def test_a_future_keeps_its_value_within_the_rounding(r, price, size):
    new = adjust_series(None, [future(settlement_price=price, contract_size=size)], r_factor=r).series[0]
    slack = HALF_A_SIZE_STEP * Fraction(new.new_contract_size + price * r)
    assert abs(Fraction(new.new_settlement_price * new.new_contract_size - price * size)) <= slack


@given(factors, prices, sizes)
def test_a_lepo_keeps_its_intrinsic_value_within_the_rounding(r, close, size):
    row, cent = option(kind="lepo", strike="0.01", contract_size=size), Decimal("0.01")
    new = adjust_series(None, [row], r_factor=r, close=close, size_rule="fractional").series[0]
    slack = HALF_A_SIZE_STEP * Fraction(close * r) + Fraction(new.new_contract_size) / 10**8
    assert abs(Fraction(new.new_contract_size * (close * r - cent) - size * (close - cent))) <= slack


@given(factors, prices, sizes)
def test_equalization_is_exactly_the_value_that_rounding_moved(r, price, size):
    row = option(settlement_price=price, contract_size=size)
    new = adjust_series(None, [row], r_factor=r, size_rule="whole").series[0]
    assert price * r * new.new_contract_size - new.equalization == price * size


@given(factors, st.lists(st.tuples(prices, sizes, st.integers(-(10**6), 10**6)), min_size=1, max_size=6))
def test_equalization_nets_to_zero_across_opposite_positions(r, positions):
    rows = [
        option(settlement_price=price, contract_size=size, account=account, quantity=sign * quantity)
        for price, size, quantity in positions
        for account, sign in (("long", 1), ("short", -1))
    ]
    result = adjust_series(None, rows, r_factor=r, size_rule="whole")
    assert sum(new.equalization_amount for new in result.series) == 0
    assert sum(total.equalization_amount for total in result.accounts) == 0


@given(st.decimals("10", "5000", places=3), prices)
def test_the_callers_decimal_context_plays_no_part(close, price):
    notice = action(dividend("CHF 1.00", "CHF 4.60"))
    held = {"settlement_price": price, "quantity": -12_345}
    rows = [option(**held), option(kind="lepo", strike="0.01", **held), future(**held)]
    usual = adjust_series(notice, rows, close=close, size_rule="whole")
    with localcontext(Context(prec=2, rounding=ROUND_DOWN, traps=[Inexact, Rounded])):
        hostile = adjust_series(notice, rows, close=str(close), size_rule="whole")
    assert repr(hostile) == repr(usual)
