"""Clauses of unknown wording, marked harmless for a store."""

import pytest

from caparse.store import deciding, harmless
from caparse.store.errors import DecisionError
from tests.support.records import UNREAD, add, options, page

CLAUSE = "Holders of {} may direct their questions to the help desk."


def notice(company="Talwerk Bank AG", clause=CLAUSE, called=None, code="unknown-wording", **fields):
    finding = UNREAD | {"code": code, "text": clause.format(called or company)}
    return page(company=company, findings=[finding, *fields.pop("findings", ())], **fields)


def mark(store, action):
    return harmless.mark(store, action.id, action.open_flags[0].key, "desk 4", "new in the template")


def statuses(store):
    return {each.action.company: each.status for each in store.actions()}


def test_a_mark_holds_for_existing_and_later_actions_until_it_is_revoked(store):
    action = add(store, notice(), notice("3i Orbi N.V."))[0]
    assert action.flags[0].may_be_harmless
    [info] = mark(store, action).findings
    assert (info.code, info.severity, info.message[:13]) == ("harmless-wording", "info", "desk 4 marked")
    add(store, notice("Nordlicht SE", called="Nordlicht"))
    assert set(statuses(store).values()) == {"ok"}
    [clause] = harmless.clauses(store)
    assert (clause.wording, clause.actions) == (CLAUSE.format("<company>")[:-1], 3)
    assert harmless.revoke(store, clause.number, "lead").revoked_by == "lead"
    assert (set(statuses(store).values()), harmless.clauses(store)) == ({"review"}, [])
    with pytest.raises(DecisionError, match="no clause"):
        harmless.revoke(store, clause.number, "lead")


@pytest.mark.parametrize(
    "other",
    [
        notice("Orbi AG", CLAUSE.replace("may", "may not")),
        notice("Orbi AG", called="Talwerk Bank AG"),
        notice("Orbi AG", called="Orbi Energie AG"),
        notice("Orbi AG", code="unread-figure"),
        notice("Orbi AG", findings=[UNREAD]),
    ],
    ids=["another word", "another company", "a longer name", "another cause", "a further flag"],
)
def test_it_excuses_nothing_else(store, other):
    mark(store, *add(store, notice()))
    add(store, other)
    assert statuses(store) == {"Talwerk Bank AG": "ok", "Orbi AG": "review"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        *(
            (words, "figure")
            for words in ("up to 5", "thirty lots", "half of it", "½", "twenty-one", "a third")
        ),
        *(
            (words, "figure")
            for words in ("fünfundzwanzig Stück", "die Hälfte", "ein Zehntel", "zweite Rate")
        ),
        *((words, "date") for words in ("in May", "im März", "on Monday", "from tomorrow")),
        *((words, "product code") for words in ("for TW", "for ORBI")),
    ],
)
def test_a_clause_with_a_figure_date_or_product_code_cannot_be_marked(store, words, cause):
    [action] = add(store, notice(clause="{} says so " + words, products=options("TW")))
    assert not action.flags[0].may_be_harmless
    with pytest.raises(DecisionError, match=cause):
        mark(store, action)


def test_ordinary_words_that_resemble_numbers_are_no_obstacle(store):
    clause = "Bitte achten Sie deshalb auf eine Nachricht zur ISIN; someone may often attend."
    assert add(store, notice(clause=clause))[0].flags[0].may_be_harmless


def test_an_acceptance_does_not_cover_a_clause_whose_mark_is_revoked_later(store):
    action = mark(store, *add(store, notice(findings=[UNREAD])))
    deciding.accept(store, action.id, "desk", "the other flag is nothing")
    harmless.revoke(store, harmless.clauses(store)[0].number, "lead")
    assert [flag.finding.code for flag in store.get(action.id).open_flags] == ["unknown-wording"]
