"""Whatever is ingested and decided, the store stays true to its documents and decisions."""

import random
from contextlib import suppress

import pytest

from caparse.store import StoreConnection, deciding, harmless, pairing
from caparse.store.errors import DecisionError
from tests.store.join.test_instalments import BOTH as IN_INSTALMENTS
from tests.store.join.test_joining import APART, DOUBTFUL, TOGETHER
from tests.store.track.test_share_classes import BEARER, BOTH, REGISTERED
from tests.support.records import UNREAD, add, checked, circular, page

CLAUSE = UNREAD | {"code": "unknown-wording", "text": "Ask the help desk."}
RECORDS = [
    *(record for records in (*TOGETHER.values(), *APART.values()) for record in records),
    *(record for records, _ in DOUBTFUL.values() for record in records),
    *(IN_INSTALMENTS, BOTH, REGISTERED, BEARER) * 6,
    *(checked(circular(isins=["CH0900000010"])), page(page_date="2026-03-10", withdrawn=True)) * 4,
]
CORRECTIONS = [
    ("events.0.amount", "CHF 2,50"),
    ("events.0", "null"),
    ("events.new", "stock_split"),
    ("effective_date", "26.04.2026"),
    ("withdrawn", "true"),
    ("result", "null"),
    ("share_classes.0", "null"),
    ("share_classes.1.result.r_factor", "0,5"),
]


def decide_something(store, rng):
    action, other = (rng.choice(list(store.actions())) for _ in range(2))
    key = rng.choice([flag.key for flag in action.open_flags] or ["none"])
    stated = [(each.field, value.sha256) for each in action.disagreements for value in each.values]
    decide, *arguments = rng.choice(
        [
            (deciding.settle, key),
            (deciding.accept,),
            (deciding.undo,),
            (deciding.correct, *rng.choice(CORRECTIONS)),
            (deciding.take, *rng.choice(stated or [("none", "none")])),
            (pairing.declare_same, other.id),
            (pairing.declare_different, other.id),
            (pairing.declare_different, rng.choice(action.documents).sha256),
            (harmless.mark, key),
        ]
    )
    with suppress(DecisionError):
        decided = decide(store, action.id, *arguments, "desk", "why", version=action.version)
        assert decide is not deciding.accept or not decided.needs_review


def undo_everything(store):
    for clause in harmless.clauses(store):
        harmless.revoke(store, clause.number, "desk")
    while standing := [
        action
        for action in store.actions()
        if any(d.kind != "undo" and not d.undone_by for d in action.decisions)
    ]:
        deciding.undo(store, standing[0].id, "desk")


def view(store):
    return [(each.id, each.status, each.action, each.flags, each.documents) for each in store.actions()]


@pytest.mark.parametrize("seed", range(4))
def test_updates_in_steps_equal_a_rebuild_and_undoing_all_equals_never_deciding(store, tmp_path, seed):
    rng = random.Random(seed)
    store.db.execute("PRAGMA synchronous = OFF")
    records = [
        {"findings": rng.sample([UNREAD, CLAUSE], rng.randrange(3))} | it for it in rng.sample(RECORDS, 8)
    ]
    for record in records:
        add(store, record)
        for _ in range(3):
            decide_something(store, rng)
    in_steps = list(store.actions())
    assert all(each.open_flags for each in in_steps if each.needs_review)
    assert not any(each.open_flags for each in in_steps if each.status in ("ok", "accepted"))
    deciding.rejoin(store, [key for each in in_steps for key in store.statements_of(each.id)])
    assert list(store.actions()) == in_steps
    undo_everything(store)
    with StoreConnection.open(tmp_path / "undecided.db", create=True) as undecided:
        undecided.db.execute("PRAGMA synchronous = OFF")
        add(undecided, *reversed(records))
        assert view(store) == view(undecided)
