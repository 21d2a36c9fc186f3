import pytest

from caparse.check import check_action
from caparse.model.action import CorporateAction
from caparse.model.paths import flatten
from caparse.store.track.fields import event_classes
from tests.support.records import ISIN, OTHER_ISIN, UNREAD, circular, dividend, options, page, post, result
from tests.support.tracked import EVENTS

LATER = {"issue_date": "2026-03-10"}


def split(old, new):
    return [{"type": "stock_split", "old_shares": old, "new_shares": new}]


@pytest.mark.parametrize(
    ("change", "field", "values"),
    [
        ({"events": dividend("1.50")}, "events.0.amount", ["CHF 1.00", "CHF 1.50"]),
        ({"events": dividend(regular=None)}, "events.0.regular_dividend", ["CHF 4.60", "not stated"]),
        ({"effective_date": "2026-04-29"}, "effective_date", ["2026-04-28", "2026-04-29"]),
        ({"isins": [OTHER_ISIN]}, "isins", [ISIN, OTHER_ISIN]),
        ({"products": options("TLWK", "TLW2")}, "products", ["TLWK option", "TLWK option, TLW2 option"]),
        ({"method": "basket"}, "method", ["r_factor", "basket"]),
    ],
)
def test_twins_that_disagree_show_both_values(joined, change, field, values):
    [action] = joined(circular(), circular(language="de", **change))
    [disagreement] = action.disagreements
    assert (action.status, disagreement.field) == ("review", field)
    assert [stated.value for stated in disagreement.values] == values
    assert {stated.sha256 for stated in disagreement.values} == {doc.sha256 for doc in action.documents}


def test_twins_may_disagree_on_the_procedure(joined):
    steps = [{"procedure": {"options": {"new_series": [{"contract_size": size}]}}} for size in ("100", "10")]
    [action] = joined(circular(**steps[0]), circular(language="de", **steps[1]))
    assert [disagreement.field for disagreement in action.disagreements] == ["procedure.options.new_series"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"conditions": ["If approved."]}, {"conditions": ["Bei Zustimmung."], "company": "Talwerk Bank"}),
        ({"events": dividend("1.00")}, {"events": dividend("1.0")}),
        ({"events": dividend("0.385", None, "GBP")}, {"events": dividend("38.5", None, "GBX")}),
        ({"events": split("1", "10")}, {"events": split("2", "20")}),
        ({"products": options("TLWK", "TLW2")}, {"products": options("TLW2", "TLWK")}),
    ],
)
def test_another_spelling_is_no_disagreement(joined, first, second):
    [action] = joined(circular(**first), circular(language="de", **second))
    assert (action.disagreements, action.action.language, action.revision) == ((), "en", 0)


def test_a_later_issue_date_supersedes(joined):
    [action] = joined(circular(findings=[UNREAD]), circular(events=dividend("1.20", None), **LATER))
    values = flatten(action.action)
    assert (action.status, action.revision, values["events.0.amount"]) == ("ok", 1, "CHF 1.20")
    assert "events.0.regular_dividend" not in values
    assert [document.superseded for document in action.documents] == [True, False]
    assert [entry.kind for entry in action.history] == ["announced", "updated"]
    assert "CHF 1.00 -> CHF 1.20" in action.history[1].summary


def test_a_flagged_document_counts_while_any_of_its_values_does(joined):
    [action] = joined(circular(findings=[UNREAD]), circular(events=dividend(None, None), **LATER))
    assert (action.status, flatten(action.action)["events.0.amount"]) == ("review", "CHF 1.00")


def test_a_page_date_does_not_overrule_a_circular(joined):
    [action] = joined(circular(), page(page_date="2026-04-28", events=dividend("1.20")))
    assert (action.status, flatten(action.action)["events.0.amount"]) == ("review", "CHF 1.00")


def test_an_updated_page_does(joined):
    [action] = joined(
        circular(), page(page_date="2026-04-28", update_date="2026-04-01", events=dividend("1.20"))
    )
    assert (action.status, flatten(action.action)["events.0.amount"]) == ("ok", "CHF 1.20")


def test_an_event_that_a_later_circular_omits_is_kept_and_flagged(joined):
    [action] = joined(circular(events=dividend() + split("1", "10")), circular(**LATER))
    assert len(action.action.events) == 2
    assert [disagreement.field for disagreement in action.disagreements] == ["events"]


def test_a_withdrawal_cancels_until_the_event_is_announced_again(joined):
    withdrawal = circular(withdrawn=True, method="none", **LATER)
    [action] = joined(circular(), withdrawal)
    assert (action.status, action.action.method, action.history[-1].kind) == (
        "cancelled",
        "none",
        "withdrawn",
    )
    assert action.revision == 1
    [action] = joined(circular(), withdrawal, circular(issue_date="2026-04-01"))
    assert (action.status, action.action.method) == ("ok", "r_factor")


def test_the_parts_of_a_result_add_up_in_order(joined):
    [action] = joined(circular(), post(2, strike="80.00"), post(1), page(result=result() | post()["result"]))
    merged = action.action.result
    assert [str(row.strike) for row in merged.equalization] == ["76.00", "80.00"]
    assert (str(merged.r_factor), len(merged.strikes), action.action.company) == (
        "0.98966942",
        1,
        "Talwerk Bank AG",
    )


def test_results_that_differ_in_a_row_disagree(joined):
    [action] = joined(post(), page(page_date="2026-04-28", result=post(value="-1.2")["result"]))
    assert [disagreement.field for disagreement in action.disagreements] == ["result.equalization.0.value"]


def test_a_remark_that_the_join_has_answered_goes(joined):
    alone = post(result=result(closing_price={"value": "101.40", "currency": "CHF"}))
    remarks = [finding.model_dump() for finding in check_action(CorporateAction(**alone))]
    assert "result-not-recomputed" in [remark["code"] for remark in remarks]
    [action] = joined(circular(), alone | {"findings": remarks})
    assert "result-not-recomputed" not in [finding.code for finding in action.findings]


def test_a_result_is_checked_against_the_circulars_terms(joined):
    published = result(closing_price={"value": "101.40", "currency": "CHF"})
    assert joined(circular(), post(result=published))[0].status == "ok"
    assert joined(circular(events=dividend("3.00")), post(result=published))[0].status == "review"


def test_the_later_days_of_a_takeover_come_from_the_latest_page(joined):
    exchange = {"type": "merger", "old_shares": "2", "new_shares": "5"}
    prices = [[{"expiry": "2026-12", "strike": "3200", "put_call": side, "price": "1.10"}] for side in "CP"]
    [action] = joined(
        page(page_date="2026-01-12", events=[exchange | {"voluntary": True}], last_trading_date="2026-06-01"),
        page(page_date="2026-06-08", events=[exchange], last_trading_date="2026-06-09"),
        post(1, page_date="2026-06-09", events=[{"type": "merger"}], result={"option_prices": prices[0]}),
        post(
            2,
            page_date="2026-06-09",
            events=[{"type": "merger"}],
            result={"option_prices": prices[1]},
            book_out_date="2026-06-10",
        ),
    )
    values = flatten(action.action)
    assert (values["last_trading_date"], values["book_out_date"]) == ("2026-06-09", "2026-06-10")
    assert (values["events.0.voluntary"], values["result.option_prices.1.put_call"]) == ("true", "P")
    assert (action.disagreements, action.revision) == ((), 1)


@pytest.mark.parametrize("kind", event_classes())
def test_twins_of_every_event_type_join_without_the_store_knowing_it(joined, kind):
    events = [{"type": kind, **EVENTS.get(kind, {})}]
    [action] = joined(circular(events=events), circular(events=events, language="de"))
    assert (action.action.events, action.disagreements) == (
        CorporateAction(**circular(events=events)).events,
        (),
    )
