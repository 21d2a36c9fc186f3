from datetime import UTC, datetime, timedelta

import pytest

from caparse.check import check_action
from caparse.model.action import CorporateAction
from caparse.model.paths import flatten
from caparse.store import deciding
from caparse.store.errors import StoreError
from tests.support.records import ISIN, OTHER_ISIN, UNREAD, add, circular, dividend, page, post, reparse

FLAGGED = circular(findings=[UNREAD])


def accept(store, action):
    return deciding.accept(store, action.id, "analyst", "checked")


def correct(store, action, field, value):
    return deciding.correct(store, action.id, field, value, "analyst", "see the issuer's site")


def codes(action):
    return [finding.code for finding in action.findings if finding.severity != "info"]


def test_accepting_records_who_when_and_why(store):
    action = accept(store, *add(store, FLAGGED))
    [decision] = action.decisions
    assert (action.status, decision.by, decision.note) == ("accepted", "analyst", "checked")
    assert datetime.now(UTC) - decision.at < timedelta(minutes=5)
    assert action.history[-1].kind == "accepted"


def test_a_decision_needs_a_note(store):
    with pytest.raises(StoreError, match="note"):
        deciding.accept(store, add(store, FLAGGED)[0].id, "analyst", " ")


@pytest.mark.parametrize(
    "arrival",
    [
        FLAGGED | {"copy": 2},
        circular(language="de"),
        circular(issue_date="2026-02-02", events=dividend("0.90")),
    ],
    ids=["copy", "twin", "older"],
)
def test_a_document_without_news_leaves_it_accepted(store, arrival):
    accept(store, *add(store, FLAGGED))
    assert [action.status for action in add(store, arrival)] == ["accepted"]


@pytest.mark.parametrize(
    "arrival",
    [
        circular(issue_date="2026-03-10"),
        circular(language="de", events=dividend("1.50")),
        post(),
        page(events=dividend(None, None), withdrawn=True),
    ],
    ids=["update", "disagreeing twin", "result", "doubtful withdrawal"],
)
def test_a_newer_document_opens_it_again(store, arrival):
    accepted = accept(store, *add(store, FLAGGED))
    add(store, arrival)
    action = store.get(accepted.id)
    assert (action.status, action.decisions[0].in_force) == ("review", False)
    assert "decision-reopened" in codes(action)
    assert accept(store, action).status == "accepted"


def test_a_doubt_can_be_accepted(store):
    _, stray = add(store, circular(), page(events=dividend(None, None)))
    assert (stray.status, accept(store, stray).status) == ("review", "accepted")
    assert [action.status for action in store.actions()] == ["ok", "accepted"]


def test_decisions_and_ids_survive_a_reparse_that_changes_the_id(store):
    [action] = add(store, FLAGGED)
    correct(store, action, "events.0.amount", "1.25")
    accept(store, action)
    reparse(store, b"2026-04-28", b"2026-04-29")
    [after] = store.actions()
    assert after.id != action.id
    assert store.get(action.id) == after
    assert (after.status, flatten(after.action)["events.0.amount"]) == ("accepted", "CHF 1.25")


def test_a_correction_follows_its_event(store):
    correct(store, *add(store, circular()), "events.0.amount", "1.25")
    reparse(store, b'"events": [', b'"events": [{"type": "delisting"}, ')
    assert flatten(next(store.actions()).action)["events.1.amount"] == "CHF 1.25"
    reparse(store, b"special_dividend", b"capital_repayment")
    [action] = store.actions()
    assert (action.status, codes(action)) == ("review", ["correction-lapsed"])


def test_a_correction_settles_a_disagreement(store):
    [action] = add(store, circular(), circular(language="de", events=dividend("1.50")))
    action = correct(store, action, "events.0.amount", "CHF 1.50")
    assert (action.status, action.disagreements, action.revision) == ("accepted", (), 1)
    assert str(store.report(action.documents[0].sha256).action.events[0].amount) == "CHF 1.00"


def test_a_correction_mends_its_own_finding_and_no_other(store):
    misprinted = circular(isins=[ISIN[:-1] + "0"])
    found = [finding.model_dump() for finding in check_action(CorporateAction(**misprinted))]
    [action] = add(store, misprinted | {"findings": [*found, UNREAD]})
    assert len(codes(action)) == 2
    action = correct(store, action, "isins.0", ISIN)
    assert (action.status, codes(action)) == ("review", ["unread-text"])


def test_an_acceptance_does_not_cover_a_later_bad_correction(store):
    action = accept(store, *add(store, FLAGGED))
    assert correct(store, action, "events.0.amount", "1.10").status == "accepted"
    assert correct(store, action, "effective_date", "2026-04-26").status == "review"


def test_a_correction_holds_until_a_newer_document_states_the_field(store):
    correct(store, *add(store, circular()), "events.0.amount", "1.25")
    [action] = add(store, post())
    assert (action.status, flatten(action.action)["events.0.amount"]) == ("review", "CHF 1.25")
    [action] = add(store, circular(issue_date="2026-03-10", events=dividend("1.30")))
    assert (action.decisions[0].in_force, flatten(action.action)["events.0.amount"]) == (False, "CHF 1.30")


@pytest.mark.parametrize(
    ("field", "text", "path", "value"),
    [
        ("events.0.amount", "38.5 GBp", "events.0.amount", "GBX 38.5"),
        ("events.0.amount.value", "1.10", "events.0.amount", "CHF 1.10"),
        ("events.0.regular_dividend", "null", "events.0.regular_dividend", None),
        ("effective_date", "2026-04-29", "effective_date", "2026-04-29"),
        ("company", "1234", "company", "1234"),
        ("isins", f"{ISIN}, {OTHER_ISIN}", "isins.1", OTHER_ISIN),
        ("isins", OTHER_ISIN.lower(), "isins.0", OTHER_ISIN),
        ("events.0.amount.currency", "GBp", "events.0.amount", "GBX 1.00"),
        ("products", "TLWK,tlw2", "products.1.code", "TLW2"),
        ("products.1", '{"code": "TLWF", "kind": "future"}', "products.1.kind", "future"),
        ("result.r_factor", "0.50", "result.r_factor", "0.50"),
        ("withdrawn", "true", "withdrawn", "true"),
    ],
)
def test_values_as_analysts_type_them(store, field, text, path, value):
    assert flatten(correct(store, *add(store, circular()), field, text).action).get(path) == value


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("colour", "red", "no field colour"),
        ("events.0.price", "1", "no field price"),
        ("events.7.amount", "1", "no position"),
        ("company.name", "X", "single value"),
        ("events.0.amount", "1,2,5", "takes a figure"),
        ("method", "cash", "one of 'r_factor', 'basket'"),
        ("r_factor", "NaN", "takes a figure"),
        ("effective_date", "0", "takes a date"),
        ("sources", "{}", "cannot be corrected"),
    ],
)
def test_a_bad_correction_is_refused_and_leaves_no_trace(store, field, text, cause):
    [action] = add(store, circular())
    with pytest.raises(StoreError, match=cause):
        correct(store, action, field, text)
    assert store.get(action.id) == action


@pytest.mark.parametrize("field", ["events.0.held_shares", "events.0.components.0.per"])
def test_a_spin_offs_ratio_is_corrected_in_both_its_places(store, field):
    ratio = {"held_shares": "4", "additional_shares": "1", "components": [{"shares": "1", "per": "4"}]}
    basket = [{"shares": "1", "per": "1"}, {"shares": "1", "per": "4"}]
    [action] = add(store, circular(events=[{"type": "spin_off", **ratio}], method="basket", basket=basket))
    action = correct(store, action, field, "5")
    values = flatten(action.action)
    assert (values["events.0.held_shares"], values["events.0.components.0.per"]) == ("5", "5")
    assert (action.status, codes(action)) == ("review", ["implausible-terms"])
    assert correct(store, action, "basket.1.per", "5").status == "accepted"


def test_the_method_follows_a_corrected_withdrawal(store):
    [action] = add(store, page(withdrawn=True, method="none"))
    assert correct(store, action, "withdrawn", "false").action.method is None
    assert correct(store, action, "withdrawn", "true").action.method == "none"


def test_typing_an_ambiguous_figure_settles_it(store):
    place = {"page": 1, "line": 14, "text": "CHF 1.000"}
    doubt = {"code": "ambiguous-number", "severity": "error", "message": "1 or 1000.", **place}
    [action] = add(store, circular(findings=[doubt], sources={"events.0.amount": place}))
    assert codes(correct(store, action, "events.0.regular_dividend", "4.50")) == ["ambiguous-number"]
    assert correct(store, action, "events.0.amount", "1.00").status == "accepted"
