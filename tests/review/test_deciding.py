"""Deciding in the served page, in Chromium, checked against the store."""

import pytest
from playwright.sync_api import expect

from caparse.store import deciding, harmless
from tests.review import flagged
from tests.review.analyst import begun, click, enter, on_show, press
from tests.review.flagged import LOOKALIKES, MISTYPED, NEW_CLAUSE, PLAIN, TWINS, WITHOUT_PRICE
from tests.support.records import UNREAD, add, dividend, open_codes


@pytest.fixture
def desk(store, db, serve, open_link):
    """Stores the records, and opens the served page on them."""

    def opened(*records):
        add(store, *records)
        return open_link(serve(db))

    return opened


def stored(store, company):
    return next(tracked for tracked in store.actions() if tracked.action.company == company)


def test_six_kinds_of_flag_are_cleared_from_the_keyboard(desk, store):
    page = begun(desk(PLAIN, MISTYPED, WITHOUT_PRICE, *TWINS, *NEW_CLAUSE, *LOOKALIKES), "Fjellgate")
    expect(page.locator(".bar .progress")).to_have_text("0 done, 8 left")
    press(page, "a", "Enter")
    expect(page.locator("#tally")).to_have_text("1 of 2 open")
    assert stored(store, "Fjellgate AB").status == "review"
    press(page, "a")
    enter(page, "about another product")

    on_show(page, "Talwerk")
    press(page, "c")
    enter(page, flagged.isin_of(1))

    on_show(page, "Nordlicht")
    press(page, "c")
    enter(page, "SEK 9,50")

    on_show(page, "Orbinova")
    expect(page.locator(".finding")).to_contain_text("on the special dividend amount")
    press(page, page.locator(".choices button", has_text="CHF 1.90").locator("kbd").inner_text())

    on_show(page, "Velaflor")
    expect(page.locator(".bar .progress")).to_have_text("4 done, 4 left")
    press(page, "h", "Enter")

    on_show(page, "Küstenlux")
    press(page, "x", "Enter")

    expect(page.get_by_text("Nothing needs attention.")).to_be_visible()
    expect(page.locator("#attention .progress")).to_have_text("8 done, 0 left")
    assert not any(tracked.needs_review for tracked in store.actions())
    decisions = [(it.kind, it.by, it.note) for it in stored(store, "Fjellgate AB").decisions]
    assert decisions == [("settle", "desk 4", ""), ("settle", "desk 4", "about another product")]
    assert stored(store, "Talwerk AG").action.isins == (flagged.isin_of(1),)
    assert str(stored(store, "Nordlicht AB").action.events[0].subscription_price) == "SEK 9.50"
    assert str(stored(store, "Orbinova NV").action.events[0].amount) == "CHF 1.90"
    assert [it.code for it in stored(store, "Tessamont Oyj").findings] == ["harmless-wording"]
    assert [it.kind for it in stored(store, "Küstenlux SE").decisions] == ["different"]


def test_a_value_is_checked_while_it_is_typed_and_a_bad_one_is_not_saved(desk, store):
    page = begun(desk(WITHOUT_PRICE), "Nordlicht")
    press(page, "c")
    page.keyboard.type("SEK 9,50")
    expect(page.locator(".verdict.good")).to_have_text("Reads as SEK 9.50.")
    page.get_by_label("subscription price").fill("SKE 9,50")
    expect(page.locator(".verdict.bad")).to_contain_text("no currency code")
    press(page, "Enter", "Escape")
    expect(page.locator(".finding[aria-current]")).to_be_focused()
    assert stored(store, "Nordlicht AB").decisions == ()


def test_half_of_a_ratio_leaves_its_finding_open(desk, store):
    place = {"page": 1, "line": 9, "text": "4:1"}
    sources = {"events.0.held_shares": place, "events.0.additional_shares": place}
    finding = UNREAD | place | {"code": "ambiguous-ratio"}
    bonus = flagged.RIGHTS | {"type": "bonus_issue"}
    page = begun(desk(PLAIN | {"events": [bonus], "sources": sources, "findings": [finding]}), "Fjellgate")
    click(page, "Correct additional shares")
    enter(page, "4")
    expect(page.locator(".bar p")).to_contain_text("4 for 4 held")
    assert open_codes(stored(store, "Fjellgate AB")) == ["ambiguous-ratio"]


def test_by_mouse_an_event_is_removed_a_field_added_and_a_value_taken(desk, store):
    phantom = flagged.only(
        "missing-terms", flagged.notice(2, "Nordlicht AB", events=[*dividend(), flagged.RIGHTS])
    )
    page = desk(phantom, *TWINS)
    click(page, "Start reviewing")
    on_show(page, "Nordlicht")
    click(page, "Add or change a field")
    page.get_by_label("Field", exact=True).first.fill("book-out")
    page.get_by_role("option", name="Book-out date").click()
    page.get_by_label("Book-out date").fill("4. Juni 2027")
    click(page, "Save")
    expect(page.locator(".field", has_text="Book-out date")).to_contain_text("2027-06-04 corrected")
    page.locator("#fields h2", has_text="rights issue").get_by_role("button").click()
    click(page, "Remove")
    on_show(page, "Orbinova")
    page.locator(".choices button", has_text="CHF 1.90").click()
    expect(page.locator("#done b")).to_have_count(2)
    assert [event.type for event in stored(store, "Nordlicht AB").action.events] == ["special_dividend"]
    assert str(stored(store, "Orbinova NV").action.events[0].amount) == "CHF 1.90"


def test_undoing_goes_back_to_each_decision_and_stays_in_the_history(desk, store):
    page = begun(desk(PLAIN, MISTYPED), "Fjellgate")
    press(page, "a", "Enter", "a", "Enter")
    on_show(page, "Talwerk")
    press(page, "u")
    on_show(page, "Fjellgate")
    expect(page.locator("#tally")).to_have_text("1 of 2 open")
    press(page, "u")
    expect(page.locator("#tally")).to_have_text("2 of 2 open")
    expect(page.locator(".history b")).to_have_text(["announced", "settled", "settled", "undone", "undone"])
    assert len(stored(store, "Fjellgate AB").open_flags) == 2


def test_an_earlier_decision_is_undone_from_the_history(desk, store):
    [action] = add(store, PLAIN)
    deciding.accept(store, action.id, "desk 2", "seen")
    page = desk()
    page.locator("#done a").click()
    page.locator(".history").get_by_role("button", name="Undo").click()
    expect(page.locator("#tally")).to_have_text("2 of 2 open")
    assert store.get(action.id).status == "review"


def test_two_actions_are_declared_the_same(desk, store):
    page = begun(desk(*LOOKALIKES), "Küstenlux")
    expect(page.locator(".choices")).to_contain_text("23 Jun 2027")
    press(page, "s", "Enter")
    expect(page.locator(".finding[aria-current]")).to_contain_text("documents-disagree")
    assert store.count() == 1
    press(page, "u")
    expect(page.locator(".finding[aria-current]")).to_contain_text("doubtful-match")
    assert store.count() == 2


def test_any_other_action_can_be_named_as_the_same(desk, store):
    page = begun(desk(PLAIN, TWINS[0]), "Fjellgate")
    press(page, "s")
    enter(page, "orbi")
    press(page, "Enter")
    expect(page.locator("#documents button")).to_have_count(2)
    assert store.count() == 1


def test_a_document_is_split_off(desk, store):
    page = desk(TWINS[0], TWINS[0] | {"issue_date": "2027-05-03", "effective_date": "2027-06-18"})
    page.locator("#all tbody a").click()
    on_show(page, "Orbinova")
    press(page, "x", "Enter")
    expect(page.locator("#documents button")).to_have_count(1)
    assert store.count() == 2


def test_a_finding_can_be_settled_while_a_field_is_looked_at(desk, store):
    page = begun(desk(PLAIN), "Fjellgate")
    page.locator(".field", has_text="Ex date").click()
    expect(page.locator(".unfolded q")).to_have_text("Sentence A was not understood.")
    press(page, "a", "Enter")
    expect(page.locator(".unfolded q")).to_have_text("Sentence B was not understood.")
    assert stored(store, "Fjellgate AB").decisions[0].findings[0].text == "Sentence A was not understood."


def test_a_harmless_clause_is_listed_and_revoked(desk, store):
    page = begun(desk(*NEW_CLAUSE), "Velaflor")
    press(page, "h")
    enter(page, "new in the template")
    expect(page.locator("#clauses .row")).to_contain_text(["new in the templateHolders of <company> may"])
    click(page, "Revoke")
    press(page, "Enter")
    expect(page.locator("#flagged a")).to_have_count(2)
    assert harmless.clauses(store) == []


def test_a_rejected_file_is_dismissed_with_a_note_and_restored(desk, store):
    page = desk("no notice")
    click(page, "Dismiss")
    enter(page, "a cover letter")
    expect(page.locator("#rejected")).to_be_hidden()
    assert store.count_rejected() == 0
    press(page, "u")
    expect(page.locator("#rejected")).to_be_visible()
    assert store.count_rejected() == 1


def test_a_decision_on_an_action_that_has_changed_is_refused(desk, store):
    page = begun(desk(PLAIN), "Fjellgate")
    add(store, PLAIN | {"issue_date": "2027-04-20", "events": dividend("1.10")})
    press(page, "a", "Enter")
    expect(page.locator("#changed")).to_contain_text("Nothing was decided")
    expect(page.locator(".bar p")).to_contain_text("CHF 1.10")
    assert stored(store, "Fjellgate AB").decisions == ()


def test_what_an_ingest_brings_shows_by_itself_but_never_replaces_the_open_action(
    store, db, serve, open_link
):
    add(store, PLAIN)
    page = open_link(serve(db))
    begun(page, "Fjellgate")
    add(store, MISTYPED, PLAIN | {"issue_date": "2027-04-20", "events": dividend("1.10")})
    expect(page.locator(".bar .progress")).to_have_text("0 done, 2 left")
    expect(page.locator("#changed")).to_contain_text("has changed")
    expect(page.locator(".bar p")).to_contain_text("CHF 1.00")
    press(page, "l")
    expect(page.locator(".bar p")).to_contain_text("CHF 1.10")


def test_many_findings_leave_the_fields_on_the_screen_and_a_held_key_settles_none(desk, store):
    page = begun(desk(PLAIN | {"findings": flagged.unread(24)}), "Fjellgate")
    expect(page.locator(".field", has_text="Amount").first).to_be_in_viewport(ratio=1)
    press(page, *"j" * 23)
    expect(page.get_by_role("button", name="Right as it is")).to_be_in_viewport(ratio=1)
    press(page, "a")
    for _ in range(5):
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    expect(page.locator("#tally")).to_have_text("23 of 24 open")
    assert len(open_codes(stored(store, "Fjellgate AB"))) == 23


def test_a_large_store_opens_with_its_totals_and_then_lists_everything(desk, monkeypatch):
    monkeypatch.setattr("caparse.review.listing._FIRST_ACTIONS", 1)
    page = desk(PLAIN, MISTYPED, TWINS[0])
    expect(page.locator("#all tbody a")).to_have_count(3)
    expect(page.locator("#totals b")).to_have_text(["2", "0", "3", "3"])


def test_pages_are_drawn_on_demand_even_for_a_past_action(sample_db, serve, open_link):
    page = open_link(serve(sample_db))
    page.locator("#all").get_by_role("link", name="Velaflor").click()
    expect(page.locator("#pages div.mark.selected")).to_be_in_viewport()
    assert page.locator("#pages img").first.evaluate("image => image.decode().then(() => image.naturalWidth)")
