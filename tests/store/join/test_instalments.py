"""A payment in instalments is one action for each ex day."""

import pytest

from caparse.model.paths import flatten
from caparse.store import deciding, pairing
from caparse.store.errors import DecisionError
from tests.support.records import UNREAD, add, circular, dividend, open_codes, page, post, reparse, result

FIRST, SECOND = "2026-04-28", "2026-06-02"


def instalments(due="1.00", regular="4.60", second=SECOND):
    parts = [
        {"amount": {"value": value, "currency": "CHF"}, "ex_date": day}
        for value, day in (("1.00", FIRST), ("1.50", second))
    ]
    return [dividend(due, regular)[0] | {"instalments": parts}]


BOTH = circular(events=instalments())


def terms(actions):
    names = ("effective_date", "events.0.amount", "events.0.regular_dividend", "result.r_factor")
    return [(each.status, *map(flatten(each.action).get, names)) for each in actions]


def test_one_notice_makes_an_action_for_each_ex_day(joined):
    actions = joined(BOTH, BOTH | {"language": "de"}, post(result=result()))
    assert terms(actions) == [
        ("ok", FIRST, "CHF 1.00", "CHF 4.60", "0.98966942"),
        ("ok", SECOND, "CHF 1.50", None, None),
    ]
    assert [len(each.documents) for each in actions] == [3, 2]


@pytest.mark.parametrize(
    "later",
    [
        circular(issue_date="2026-04-20", effective_date=SECOND, events=dividend("1.50", None)),
        circular(issue_date="2026-05-20", effective_date=SECOND, events=instalments("1.50", None)),
        page(page_date=SECOND, effective_date=SECOND, events=instalments("1.50", None)),
    ],
    ids=["its own circular", "a circular that lists both", "a page that lists both"],
)
def test_a_notice_on_the_second_leaves_the_first_as_it_is(joined, later):
    actions = joined(BOTH, later)
    assert terms(actions) == [
        ("ok", FIRST, "CHF 1.00", "CHF 4.60", None),
        ("ok", SECOND, "CHF 1.50", None, None),
    ]
    assert [each.revision for each in actions] == [0, 0]


def test_an_instalments_ex_day_can_move(joined):
    actions = joined(BOTH, circular(issue_date="2026-03-10", events=instalments(second="2026-06-09")))
    assert [(str(each.action.effective_date), each.revision) for each in actions] == [
        (FIRST, 0),
        ("2026-06-09", 1),
    ]


def test_an_instalment_without_an_ex_day_makes_no_action(joined):
    assert len(joined(circular(events=instalments(second=None)))) == 1


def test_an_identical_second_payment_is_not_taken_for_a_moved_ex_date(joined):
    first = circular(events=dividend(regular=None))
    second = first | {"issue_date": "2026-03-10", "effective_date": SECOND}
    assert [open_codes(each) for each in joined(first, second)] == [["doubtful-match"]] * 2
    assert len(joined(first, second | {"update_date": "2026-03-10"})) == 1


def test_twins_do_not_bridge_two_payments_announced_together(joined):
    second = circular(effective_date=SECOND)
    actions = joined(circular(), circular(language="de"), second, second | {"language": "de"})
    assert [len(each.documents) for each in actions] == [2, 2]


def test_each_instalment_is_decided_on_its_own_and_keeps_its_id_in_a_reparse(store):
    first, second = add(store, BOTH | {"findings": [UNREAD]})
    deciding.correct(store, second.id, "events.0.amount", "1.60", "desk", settles=second.flags[0].key)
    reparse(store, SECOND.encode(), b"2026-06-03")
    assert terms(map(store.get, (first.id, second.id))) == [
        ("review", FIRST, "CHF 1.00", "CHF 4.60", None),
        ("accepted", "2026-06-03", "CHF 1.60", None, None),
    ]
    assert (store.count(), store.get(first.documents[0].sha256).id) == (2, first.id)
    with pytest.raises(DecisionError, match="two instalments"):
        pairing.declare_same(store, first.id, second.id, "desk")
