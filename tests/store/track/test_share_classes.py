"""Each share class keeps its own terms and result."""

import pytest

from caparse.store import deciding
from tests.support.records import ISIN, OTHER_ISIN, add, circular, dividend, open_codes, options, page, post

BOTH = circular(isins=[ISIN, OTHER_ISIN], products=options("TLWK", "TLWP", "TLWF"))
R_REGISTERED, R_BEARER = "0.98966942", "0.99000000"


def published(product, close, r_factor, **fields):
    figures = {"closing_price": {"value": close, "currency": "CHF"}, "r_factor": r_factor}
    return post(result=figures | {"not_adjusted": [product] if product else []}, **fields)


REGISTERED = published("TLWK", "101.40", R_REGISTERED, share_class="registered")
BEARER = published("TLWP", "104.60", R_BEARER, share_class="bearer")


def unnamed(record):
    return record | {"share_class": None}


def factors(tracked):
    return {each.products: each.result and str(each.result.r_factor) for each in tracked.action.share_classes}


@pytest.mark.parametrize(
    "records",
    [
        (BOTH, REGISTERED, BEARER),
        (BOTH, REGISTERED, BEARER | {"page_date": "2026-04-28"}),
        (BOTH, unnamed(REGISTERED), unnamed(BEARER)),
        (BOTH, REGISTERED, unnamed(BEARER)),
        (REGISTERED, BEARER | {"page_date": "2026-04-28"}, page(page_date="2026-04-28")),
    ],
    ids=["named", "a day apart", "by their products", "one named", "without a circular"],
)
def test_a_second_classs_result_is_no_disagreement(joined, records):
    [tracked] = joined(*records)
    assert (tracked.status, factors(tracked)) == ("ok", {("TLWK",): R_REGISTERED, ("TLWP",): R_BEARER})
    assert tracked.action.result == tracked.action.share_classes[0].result
    assert (tracked.action.share_class, tracked.revision) == (None, 0)


def test_parts_go_to_their_class_and_rows_of_no_class_stay_apart(joined):
    [tracked] = joined(BOTH, REGISTERED, BEARER, post(2, product="TLWP"), post(3, product="TLWF"))
    rows = {each.products: len(each.result.equalization) for each in tracked.action.share_classes}
    assert rows == {("TLWK",): 0, ("TLWP",): 1, ("TLWF",): 1}
    assert factors(tracked)["TLWF",] == "None"


@pytest.mark.parametrize(
    "records",
    [
        (circular(products=options("TLWK", "TLWP")), unnamed(REGISTERED), unnamed(BEARER)),
        (BOTH, unnamed(REGISTERED), published("TLWP", "101.40", R_BEARER)),
        (BOTH, REGISTERED, BEARER | {"share_class": "registered"}),
        (BOTH, REGISTERED, published(None, "104.60", R_BEARER)),
    ],
    ids=["one ISIN", "one close", "one class", "no product"],
)
def test_two_results_for_what_is_one_class_still_disagree(joined, records):
    [tracked] = joined(*records)
    assert "result.r_factor" in [each.field for each in tracked.disagreements]
    assert tracked.action.share_classes == ()


def test_each_classs_result_is_checked_against_the_terms(joined):
    wrong = published("TLWP", "104.60", "0.97000000", share_class="bearer", page_date="2026-04-28")
    assert open_codes(*joined(BOTH, REGISTERED, wrong)) == ["result-r-mismatch"]


def test_classes_with_a_circular_each_get_their_own_result(joined):
    other = circular(isins=[OTHER_ISIN], products=options("TLWP"))
    actions = joined(circular(), other, REGISTERED, BEARER)
    found = {each.action.isins: (each.status, str(each.action.result.r_factor)) for each in actions}
    assert found == {(ISIN,): ("ok", R_REGISTERED), (OTHER_ISIN,): ("ok", R_BEARER)}


def test_pages_on_two_classes_keep_their_own_terms(joined):
    [tracked] = joined(
        page(page_date="2026-04-27", share_class="ordinary"),
        page(page_date="2026-04-28", share_class="preference", events=dividend("1.10")),
    )
    amounts = {each.name: str(each.events[0].amount) for each in tracked.action.share_classes}
    assert (tracked.status, amounts) == ("ok", {"ordinary": "CHF 1.00", "preference": "CHF 1.10"})


def test_a_notices_own_classes_take_their_results_and_survive_a_twin(joined):
    listed = [
        {"name": "registered", "isin": ISIN, "events": dividend()},
        {"name": "bearer", "isin": OTHER_ISIN, "events": dividend("2.00")},
    ]
    notice = BOTH | {"share_classes": listed}
    [tracked] = joined(
        notice, notice | {"language": "de"}, published("TLWP", "104.60", "0.98000000", share_class="bearer")
    )
    registered, bearer = tracked.action.share_classes
    assert (tracked.status, registered.result, tracked.action.result) == ("ok", None, None)
    assert (bearer.isin, str(bearer.events[0].amount), bearer.products) == (OTHER_ISIN, "CHF 2.00", ("TLWP",))


@pytest.mark.parametrize("name", ["registered", "bearer"])
def test_a_disagreement_within_a_class_is_settled_there(store, name):
    right = {"registered": REGISTERED, "bearer": BEARER | {"page_date": "2026-04-28"}}
    misprint = right[name] | {"result": right[name]["result"] | {"r_factor": "0.5"}}
    [tracked] = add(store, BOTH, *right.values(), misprint)
    [disagreement] = tracked.disagreements
    chosen = next(each for each in disagreement.values if each.value != "0.5")
    tracked = deciding.take(store, tracked.id, disagreement.field, chosen.sha256, "desk")
    assert (tracked.status, factors(tracked)) == ("accepted", {("TLWK",): R_REGISTERED, ("TLWP",): R_BEARER})
    tracked = deciding.correct(store, tracked.id, "result.r_factor", "0.9", "desk")
    assert factors(tracked)["TLWK",] == "0.9"
