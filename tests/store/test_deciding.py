"""Flags settled one by one, typed values, events, disagreements, undoing and versions."""

import pytest

from caparse.model.codes import Code
from caparse.model.paths import flatten
from caparse.pipeline import parse_file
from caparse.store import StoreConnection, deciding, overview
from caparse.store.database import transaction
from caparse.store.errors import ActionChangedError, DecisionError
from caparse.store.query import ActionFilter
from tests.support.records import (
    ISIN,
    OTHER_ISIN,
    UNREAD,
    add,
    checked,
    circular,
    dividend,
    open_codes,
    options,
    page,
    post,
)

OTHER = UNREAD | {"code": "unread-figure", "text": "net of 35 percent"}
MISTYPED = ISIN[:-1] + "0"
RIGHTS = {"type": "rights_issue"}


def settle_first(store, action, **arguments):
    return deciding.settle(store, action.id, action.open_flags[0].key, "desk", **arguments)


def correct(store, action, field, value, **arguments):
    return deciding.correct(store, action.id, field, value, "desk", **arguments)


def test_an_action_is_accepted_once_no_flag_is_open(store):
    [action] = add(store, circular(findings=[UNREAD, OTHER]))
    keys = [flag.key for flag in action.flags]
    action = settle_first(store, action)
    assert (action.status, open_codes(action)) == ("review", ["unread-figure"])
    action = settle_first(store, action)
    assert (action.status, [flag.key for flag in action.flags]) == ("accepted", keys)
    assert [flag.settled_by for flag in action.flags] == [each.number for each in action.decisions]
    with pytest.raises(DecisionError, match="no open finding"):
        deciding.settle(store, action.id, keys[0], "desk")


def test_a_key_does_not_depend_on_the_place_in_a_copy(store):
    [action] = add(store, circular(findings=[UNREAD]))
    settle_first(store, action)
    [after] = add(store, *(circular(findings=[UNREAD | {"line": line}]) for line in range(20, 30)))
    assert (after.status, after.flags[0].key) == ("accepted", action.flags[0].key)


def test_each_new_document_has_to_be_looked_at_anew(store):
    settle_first(store, *add(store, circular(findings=[UNREAD])))
    for part in (1, 2):
        [action] = add(store, post(part, strike=f"7{part}.00"))
        assert open_codes(action) == ["decision-reopened"]
        assert settle_first(store, action).status == "accepted"


def test_an_acceptance_lists_what_it_waives(store):
    action = settle_first(store, *add(store, circular(findings=[UNREAD, OTHER])))
    action = deciding.accept(store, action.id, "desk", "seen")
    assert [finding.code for finding in action.decisions[-1].findings] == ["unread-figure"]


def test_a_flagged_withdrawal_needs_a_person_until_it_is_settled(store):
    [action] = add(store, page(withdrawn=True, findings=[UNREAD]))
    assert (action.status, action.needs_review) == ("cancelled", True)
    assert list(store.actions(ActionFilter(("review",)))) == [action]
    assert not settle_first(store, action).needs_review
    assert store.count(ActionFilter(("review",))) == 0


@pytest.mark.parametrize(
    ("language", "field", "typed", "stored"),
    [
        ("de", "events.0.amount", "SEK 9,50", "SEK 9.50"),
        ("en", "events.0.amount", "9,50 sek", "SEK 9.50"),
        ("de", "events.0.amount", "1.234,50 €", "EUR 1234.50"),
        ("en", "events.0.amount", "CHF 1'234.50", "CHF 1234.50"),
        ("de", "events.0.amount", "CHF 9,-", "CHF 9.00"),
        ("de", "events.0.amount", "DKK 1,250", "DKK 1.250"),
        ("en", "events.0.amount", "DKK 1.250", "DKK 1.250"),
        ("en", "events.0.amount", "1,250,000", "CHF 1250000"),
        ("en", "events.0.amount", "38.5p", "GBX 38.5"),
        ("de", "r_factor", "0.975", "0.975"),
        ("en", "r_factor", "0,98966942", "0.98966942"),
        ("de", "effective_date", "29.04.2026", "2026-04-29"),
        ("de", "effective_date", "Montag, 2. März 2026", "2026-03-02"),
        ("en", "effective_date", "29 Apr 2026", "2026-04-29"),
        ("en", "effective_date", "April 29th, 2026", "2026-04-29"),
        ("en", "effective_date", "29/04/2026", "2026-04-29"),
        ("en", "method", "Fair value", "fair_value"),
        ("en", "withdrawn", "yes", "true"),
    ],
)
def test_a_value_is_typed_as_the_notice_spells_it(store, language, field, typed, stored):
    [action] = add(store, circular(language=language))
    assert flatten(deciding.check_value(action, field, typed).action)[field] == stored
    assert store.get(action.id) == action
    assert flatten(correct(store, action, field, typed).action)[field] == stored


@pytest.mark.parametrize(
    ("language", "field", "typed", "cause"),
    [
        ("de", "events.0.amount", "DKK 1.250", "1.250 or 1250.*Write 1,250 or 1250"),
        ("en", "events.0.amount", "1,250", "1.250 or 1250"),
        ("en", "events.0.amount", "EUX 1.50", "no currency code"),
        ("en", "events.0.amount", "1 50", "takes a figure"),
        ("en", "events.0.amount", " ", "needs a value"),
        ("en", "effective_date", "04/05/2026", "day first or month first"),
        ("en", "effective_date", "31 April 2026", "no such day"),
        ("en", "isins.0", MISTYPED, "no valid ISIN"),
        ("en", "events.new", "picnic", "no event type"),
        ("en", "events.new", "special dividend", "already has"),
        ("en", "events.1", "null", "no position"),
    ],
)
def test_a_value_that_is_wrong_or_has_two_readings_is_refused(store, language, field, typed, cause):
    with pytest.raises(DecisionError, match=cause):
        deciding.check_value(*add(store, circular(language=language)), field, typed)


def test_a_check_tells_which_flags_a_value_would_raise(store):
    outcome = deciding.check_value(*add(store, circular()), "effective_date", "26 April 2026")
    assert [finding.code for finding in outcome.findings] == ["not-an-exchange-day"]


def test_a_correction_settles_the_flag_that_it_answers(store):
    [action] = add(store, circular(findings=[OTHER]))
    action = correct(store, action, "events.0.amount", "0,65", settles=action.flags[0].key)
    assert action.status == "accepted"
    assert open_codes(deciding.undo(store, action.id, "desk")) == ["unread-figure"]


def test_a_correction_does_not_settle_what_the_checks_still_find(store):
    [action] = add(store, checked(circular(isins=[MISTYPED])))
    assert correct(store, action, "company", "Talwerk SE", settles=action.flags[0].key).status == "review"


@pytest.mark.parametrize(
    ("field", "nothing", "asked_for"),
    [
        ("company", None, "company"),
        ("events", [], "events.new"),
        ("issue_date", None, "issue_date"),
        ("effective_date", None, "effective_date"),
        ("isins", [], "isins"),
        ("rule_sections", [], "rule_sections"),
        ("products", [], "products"),
    ],
)
def test_a_missing_field_is_told_from_the_words_of_its_finding(store, fixtures, field, nothing, asked_for):
    whole = parse_file(fixtures / "demo" / "circular.pdf", reader="pdfium").action.model_dump(mode="json")
    [action] = add(store, checked(whole | {field: nothing}))
    assert [flag.fields for flag in action.flags if flag.finding.code == Code.MISSING_FIELD] == [(asked_for,)]


def test_what_a_flag_asks_for_can_be_added(store):
    [action] = add(store, checked(page(events=[])))
    assert action.flags[0].fields == ("events.new",)
    action = correct(store, action, "events.new", "stock split")
    assert action.open_flags[0].fields == ("events.0.old_shares", "events.0.new_shares")
    correct(store, action, "events.0.old_shares", "1")
    correct(store, action, "products.new", "tlwd dividend future")
    action = correct(store, action, "events.0.new_shares", "3")
    assert (action.status, action.action.products[0].kind) == ("accepted", "dividend_future")


def test_removing_a_phantom_event_takes_its_flags_and_keeps_the_other_corrections(store):
    [action] = add(store, checked(page(events=[RIGHTS, {"type": "bonus_issue"}, *dividend()])))
    correct(store, action, "events.2.amount", "1.10")
    correct(store, action, "events.0", "null")
    action = correct(store, action, "events.0", "null")
    assert (action.status, flatten(action.action)["events.0.amount"]) == ("accepted", "CHF 1.10")
    assert all(decision.in_force for decision in action.decisions)
    action = deciding.undo(store, action.id, "desk", number=action.decisions[1].number)
    assert [event.type for event in action.action.events] == ["rights_issue", "special_dividend"]


@pytest.mark.parametrize(
    "twin",
    [
        {"events": dividend("1.250")},
        {"events": dividend(regular=None)},
        {"effective_date": "2026-04-29"},
        {"products": options("TLWK", "TLW2")},
        {"isins": [OTHER_ISIN]},
        {"events": [*dividend(), {"type": "stock_split", "old_shares": "1", "new_shares": "2"}]},
    ],
    ids=lambda twin: next(iter(twin)),
)
@pytest.mark.parametrize("language", ["en", "de"])
def test_a_disagreement_is_settled_by_taking_either_value(store, twin, language):
    [action] = add(store, circular(), circular(language="de", **twin))
    [flag] = [flag for flag in action.flags if flag.finding.code == "documents-disagree"]
    chosen = next(document for document in action.documents if document.language == language)
    action = deciding.take(store, action.id, flag.fields[0], chosen.sha256[:8], "desk")
    [name] = twin
    assert getattr(action.action, name) == getattr(store.report(chosen.sha256).action, name)
    assert (action.status, action.disagreements) == ("accepted", ())


@pytest.mark.parametrize("issued", ["2026-02-20", "2026-03-02"], ids=["twin", "update"])
def test_an_invalid_isin_never_beats_a_valid_one(store, issued):
    [action] = add(store, circular(language="de"), checked(circular(isins=[MISTYPED], issue_date=issued)))
    assert (action.status, action.action.isins) == ("review", (ISIN,))
    valid, mistyped = action.disagreements[0].values
    with pytest.raises(DecisionError, match="invalid ISIN"):
        deciding.take(store, action.id, "isins", mistyped.sha256, "desk")
    assert deciding.take(store, action.id, "isins", valid.sha256, "desk").status == "accepted"


@pytest.mark.parametrize("mistyped", [circular(), page(page_date="2026-04-27")], ids=["circular", "page"])
def test_a_pages_valid_isin_beats_an_invalid_one(store, mistyped):
    listed = {"products": options("TLWK")}
    sound = page(page_date="2026-04-28", isins=[ISIN]) | listed
    [action] = add(store, sound, checked(mistyped | listed | {"isins": [MISTYPED]}))
    assert (action.status, action.action.isins) == ("review", (ISIN,))


def test_an_undone_decision_stays_in_the_history(store):
    [before] = add(store, circular())
    correct(store, before, "events.0.amount", "1.25")
    action = deciding.undo(store, before.id, "lead", "wrong notice")
    assert (action.status, action.action, action.revision) == ("ok", before.action, 2)
    assert [(each.kind, each.in_force) for each in action.decisions] == [("correct", False), ("undo", True)]
    assert action.history[-1].summary == "lead undid decision 1 (set events.0.amount to 1.25): wrong notice"
    with pytest.raises(DecisionError, match="no decision to undo"):
        deciding.undo(store, before.id, "lead")


def test_an_acceptance_falls_with_the_correction_that_it_was_built_on(store):
    action = correct(store, *add(store, circular(findings=[UNREAD])), "events.0.amount", "1.25")
    deciding.accept(store, action.id, "desk", "right now")
    assert deciding.undo(store, action.id, "desk", number=1).status == "review"


def test_a_dismissal_can_be_undone(store):
    add(store, "a menu")
    [report] = store.rejected()
    deciding.dismiss(store, report.sha256, "desk", "lunch")
    assert store.count_rejected() == 0
    deciding.undo_dismissal(store, report.sha256, "desk")
    assert (store.count_rejected(), store.dismissals(report.sha256)[0].in_force) == (1, False)


@pytest.mark.parametrize("change", ["document", "decision"])
def test_a_decision_on_an_action_that_has_changed_is_refused(store, change):
    [seen] = add(store, circular(findings=[UNREAD, OTHER]))
    now = add(store, post())[0] if change == "document" else correct(store, seen, "company", "Talwerk SE")
    with pytest.raises(ActionChangedError):
        settle_first(store, seen, version=seen.version)
    assert store.get(seen.id) == now
    assert settle_first(store, now, version=now.version).version != now.version


def test_a_second_download_leaves_the_version(store):
    [seen] = add(store, circular(findings=[UNREAD]))
    assert add(store, circular(findings=[UNREAD], copy=2))[0].version == seen.version


def test_an_action_is_read_and_checked_while_an_ingest_writes(store):
    [action] = add(store, circular(findings=[UNREAD]))
    path = store.db.execute("PRAGMA database_list").fetchone()[2]
    with StoreConnection.open(path) as second:
        with transaction(store.db):
            store.db.execute("UPDATE action SET changed_at = ''")
            assert deciding.check_value(second.get(action.id), "r_factor", "0,5").value == "0.5"
        assert settle_first(second, action, version=action.version).status == "accepted"
    assert store.get(action.id).status == "accepted"


def test_the_overview_counts_and_pages_by_urgency(store):
    days = {"Alt": "2001-01-05", "Bald": "2098-01-06", "Fern": "2099-01-05", "Jung": "2020-01-06"}
    add(store, *(page(company=f"{name} AG", page_date=day, findings=[UNREAD]) for name, day in days.items()))
    add(store, page(company="Gut AG", page_date="2097-01-07"), "a menu")
    assert overview.counts(store) == (5, 1, 4, 0, 0, 3, 1)
    urgent = list(store.actions(order="urgency"))
    assert [each.action.company[:-3] for each in urgent] == ["Bald", "Fern", "Jung", "Alt", "Gut"]
    assert list(store.actions(order="urgency", limit=2, offset=1)) == urgent[1:3]
    assert list(store.actions(ActionFilter(text="fern dividend"))) == [urgent[1]]
