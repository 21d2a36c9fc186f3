"""Which rows are touched, and the methods that apply no R."""

from datetime import date
from decimal import Decimal

import pytest

from caparse.adjust import AdjustmentError, adjust_series
from tests.support.adjusting import action, dividend, exchange, future, issue, option

SPLIT = exchange("stock_split", 1, 10)
PRODUCTS = [{"code": "NWK", "kind": "option"}, {"code": "NWKF", "kind": "future"}]
CHANGE = {"code": "NWK", "new_code": "NWX", "underlying_isin_old": "OLD", "underlying_isin_new": "NEW"}


def adjusted(rows, *events, **fields):
    return adjust_series(
        action(*(events or [SPLIT]), **{"effective_date": date(2027, 4, 28), **fields}), rows
    )


def outcomes(result):
    return [new.outcome for new in result.series]


def test_only_listed_products_are_adjusted():
    rows = [option(product="nwk"), option(product="OTHER"), option(product="NWK2")]
    result = adjusted(rows, products=PRODUCTS, product_changes=[{"code": "NWK2"}])
    assert outcomes(result) == ["adjusted", "not_affected", "adjusted"]


def test_codes_that_change_or_are_exempt_are_no_list_of_products():
    rows = [option(product="OTHER"), future()]
    result = adjusted(rows, product_changes=[CHANGE], result={"not_adjusted": ["NWKF"]})
    assert outcomes(result) == ["adjusted", "not_adjusted"]
    assert any("every row counts as affected" in note for note in result.notes)


def test_a_file_of_other_products_gets_a_warning():
    assert "No row belongs" in adjusted([option(product="OTHER")], products=PRODUCTS).warnings[0]


def test_a_kind_that_contradicts_the_notice_is_refused():
    with pytest.raises(AdjustmentError, match="lists NWK as option"):
        adjusted([future(product="NWK")], products=PRODUCTS)


@pytest.mark.parametrize(
    ("other_row", "outcome"),
    [
        ({"open_interest": 0}, "no_open_interest"),
        ({"open_interest": 7, "expiry": "2027-03"}, "no_open_interest"),
        ({"open_interest": 7}, "adjusted"),
        ({"open_interest": None}, "adjusted"),
        ({"open_interest": 0, "quantity": 1}, "adjusted"),
    ],
)
def test_open_interest_counts_for_the_whole_product(other_row, outcome):
    assert outcomes(adjusted([future(open_interest=0), future(**other_row)]))[0] == outcome


def test_a_procedure_can_waive_the_open_interest_rule():
    result = adjusted([future(open_interest=0)], procedure={"skip_without_open_interest": False})
    assert outcomes(result) == ["adjusted"]


def test_series_that_expire_before_the_ex_day_are_left_alone():
    expiries = ["2027-03", date(2027, 4, 27), "2027-04", date(2027, 4, 28), "2027-05", None]
    result = adjusted([option(expiry=expiry) for expiry in expiries])
    assert outcomes(result) == ["expired"] * 3 + ["adjusted"] * 3
    assert "third Friday" in result.warnings[0]
    assert result.last_cum_date == date(2027, 4, 27)


def test_flexible_series_follow_the_procedure():
    result = adjusted([option(flex=True), option()], procedure={"options": {"includes_flex": False}})
    assert outcomes(result) == ["not_adjusted", "adjusted"]


def test_new_codes_and_isins():
    new = adjusted([option()], product_changes=[CHANGE]).series[0]
    assert (new.new_product, new.new_underlying_isin, new.new_strike) == ("NWX", "NEW", Decimal("7.60"))


def test_an_isin_change_alone_touches_no_figure():
    new = adjusted([option()], {"type": "isin_change", "new_isin": "NEW"}).series[0]
    assert (new.outcome, new.new_underlying_isin, new.new_version) == ("relabelled", "NEW", None)


def test_new_series_and_successors():
    procedure = {
        "options": {"new_series": [{"contract_size": 100, "version": 0}], "no_new_series": ["NWK2"]},
        "futures": {"successors": [{"kind": "future", "contract_size": 10}]},
    }
    rows = [option(), option(product="NWK2"), future(), future(product="NWKG", open_interest=0)]
    assert adjusted(rows, procedure=procedure).new_contracts == (
        ("NWK", "standard_series", 100, 0, None),
        ("NWKF", "successor", 10, None, None),
    )


def test_tracking_and_total_return_futures_are_marked_inferred():
    rows = [future(kind="tracking_future"), future(product="TNWK", kind="total_return_future")]
    assert [(new.new_contract_size, bool(new.inferred)) for new in adjusted(rows).series] == [
        (1000, True)
    ] * 2


def test_a_total_return_future_is_left_to_a_person_where_cash_is_paid():
    result = adjusted([future(kind="total_return_future")], dividend("EUR 1"), r_factor="0.98")
    assert outcomes(result) == ["manual"]
    assert "needs a person" in result.warnings[0]


def test_a_product_can_have_its_own_r():
    result = {"r_factor": "0.1", "other_r_factors": [{"products": ["NWKF"], "r_factor": "0.5"}]}
    assert [new.new_contract_size for new in adjusted([option(), future()], result=result).series] == [
        1000,
        200,
    ]


def test_the_basket_becomes_the_deliverable():
    spin_off = issue("spin_off", 8, 1, components=[{"name": "Nordlicht AG", "shares": 1, "per": 8}])
    new = adjusted([option()], spin_off, method="basket").series[0]
    assert new.deliverable == "100 Nordwerk AG + 12.5 Nordlicht AG"
    assert (new.new_strike, new.new_contract_size) == (76, 100)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"method": "basket"}, "what the basket holds"),
        ({"basket": [{"shares": 1, "per": 1}], "r_factor": "0.68"}, "both a basket and an R-factor"),
    ],
)
def test_an_unclear_basket_is_refused(fields, message):
    with pytest.raises(AdjustmentError, match=message):
        adjusted([option()], {"type": "spin_off"}, **fields)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"method": "fair_value"}, "fair values"),
        ({"method": "intrinsic_value"}, "intrinsic values"),
        ({"method": "none"}, "no contract is adjusted"),
        ({"method": "none", "withdrawn": True, "r_factor": "0.9", "product_changes": [CHANGE]}, "withdrawn"),
        ({}, "does not say"),
    ],
)
def test_methods_without_r_get_a_plain_statement(fields, words):
    result = adjusted([option()], {"type": "takeover_offer"}, **fields)
    assert words in result.statement
    assert (result.r_factor, outcomes(result)) == (None, ["unchanged"])


def test_a_row_that_has_the_published_new_size_is_not_adjusted_twice():
    sizes = [{"product": "NWK", "old": "100", "old_version": 0, "new": "101", "new_version": 1}]
    with pytest.raises(AdjustmentError, match="already adjusted"):
        adjusted([option(version=1, contract_size="101")], result={"r_factor": "0.99", "sizes": sizes})
