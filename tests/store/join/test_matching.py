"""The two properties on which independence of order rests."""

import itertools
import random
from datetime import date, timedelta

import pytest

from caparse.model.action import CorporateAction
from caparse.store.join.evidence import Evidence, evidence_of
from caparse.store.join.matching import FAR, Link, compare
from tests.support.records import ISIN, OTHER_ISIN, dividend, offer, options, post, result

DAYS = [None] * 5 + [date(2026, 2, 20) + timedelta(days) for days in (0, 3, 20, 67, 68, 90, 250, 430)]
CHOICES = {
    "language": ["en", "de"],
    "company": [None, "Talwerk", "Talwerk AG", "TalwerkBank", "Talwerk Bank AG", "Talwerk Holding AG"],
    "isins": [[], [], [ISIN], [OTHER_ISIN], [ISIN, OTHER_ISIN]],
    "products": [[], options("TLWK"), options("TLWP")],
    "events": [
        [],
        dividend(),
        dividend("2"),
        dividend(None, None),
        offer(),
        offer("33"),
        [{"type": "delisting"}],
    ],
    "result": [None, None, result(), post()["result"]],
    "withdrawn": [False, False, True],
    **dict.fromkeys(("issue_date", "effective_date", "page_date"), DAYS),
    "update_date": DAYS + [None] * 20,
}


@pytest.fixture(scope="module")
def records():
    rng = random.Random(5)
    actions = (CorporateAction(**{name: rng.choice(c) for name, c in CHOICES.items()}) for _ in range(250))
    return [evidence_of(action, str(number)) for number, action in enumerate(actions)]


def test_a_comparison_is_symmetric(records):
    links = {(compare(a, b), compare(b, a)) for a, b in itertools.combinations(records, 2)}
    assert links == {(link, link) for link in Link}


def test_the_index_finds_every_linked_record(records):
    for a, b in itertools.permutations(records, 2):
        if compare(a, b) >= Link.DOUBTFUL:
            assert set(a.sought_keys()) & set(b.offered_keys())
            assert not (a.day and b.day) or abs(a.day - b.day) <= FAR


def test_evidence_survives_the_store(records):
    assert [Evidence.from_json(record.to_json()) for record in records] == records
