"""Two actions declared the same, or different."""

import pytest

from caparse.store import deciding, pairing
from caparse.store.errors import ActionChangedError, DecisionError
from tests.support.records import OTHER_ISIN, UNREAD, add, circular, dividend, open_codes, options, page, post

STRAY = page(events=dividend(None, None))


def test_the_same_joins_them_and_undoing_parts_them(store):
    first, stray = add(store, circular(), STRAY)
    assert stray.flags[0].other_id == first.id
    joined = pairing.declare_same(store, stray.id, first.id, "desk")
    assert (joined.id, joined.status, len(joined.documents), store.count()) == (first.id, "accepted", 2, 1)
    assert store.get(stray.id) == joined
    deciding.undo(store, joined.id, "desk")
    assert [(each.id, each.status) for each in store.actions()] == [(first.id, "ok"), (stray.id, "review")]


def test_different_ends_the_doubt_on_both(store):
    first, second = add(store, circular(), circular(effective_date="2026-05-12"))
    pairing.declare_different(store, first.id, second.id, "desk")
    add(store, post())
    assert [(each.status, each.flags) for each in store.actions()] == [("accepted", ())] * 2
    deciding.undo(store, second.id, "desk")
    assert [open_codes(each) for each in store.actions()] == [["doubtful-match"]] * 2


def test_an_earlier_acceptance_does_not_cover_the_other_actions_flags(store):
    first, stray = add(store, circular(findings=[UNREAD]), STRAY | {"findings": [UNREAD | {"text": "other"}]})
    deciding.accept(store, first.id, "desk", "seen")
    assert pairing.declare_same(store, first.id, stray.id, "desk").status == "review"


def test_what_differs_between_the_two_is_a_disagreement_and_later_documents_still_join(store):
    other = circular(company="Orbi AG", isins=[OTHER_ISIN], products=options("ORBI"), language="de")
    first, second = add(store, circular(), other)
    joined = pairing.declare_same(store, first.id, second.id, "desk")
    assert {each.field for each in joined.disagreements} == {"isins", "products"}
    assert len(add(store, circular(issue_date="2026-03-10", effective_date="2026-05-05"))) == 1


def test_two_documents_of_one_action_can_be_parted(store):
    [action] = add(store, circular(), post())
    pairing.declare_different(store, *(document.sha256[:12] for document in action.documents), "desk")
    assert [len(each.documents) for each in store.actions()] == [1, 1]


def test_twins_cannot_be_parted(store):
    [action] = add(store, circular(), circular(language="de"))
    with pytest.raises(DecisionError, match="cannot be kept apart"):
        pairing.declare_different(store, *(document.sha256 for document in action.documents), "desk")
    with pytest.raises(DecisionError, match="one action already"):
        pairing.declare_same(store, action.id, action.id, "desk")
    assert store.get(action.id) == action


def test_the_other_action_must_not_have_changed_either(store):
    first, stray = add(store, circular(), STRAY)
    add(store, circular(language="de"))
    with pytest.raises(ActionChangedError):
        pairing.declare_same(store, stray.id, first.id, "desk", other_version=first.version)
