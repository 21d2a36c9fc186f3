"""Each case runs through the store, in every order of its documents."""

import random

import pytest

from caparse.store import StoreConnection
from tests.support.records import OTHER_ISIN, add, circular, dividend, offer, options, page, post, result

SPLIT = [{"type": "stock_split", "old_shares": "1", "new_shares": "10"}]
MOVED = circular(issue_date="2026-03-10", effective_date="2026-05-19")
NEXT_YEAR = circular(issue_date="2027-02-19", effective_date="2027-04-27")
OPEN_OFFER = {"events": offer(), "method": None}


def doubts(actions):
    return sorted(f.severity for action in actions for f in action.findings if f.code == "doubtful-match")


TOGETHER = {
    "twins": [circular(), circular(language="de")],
    "a second download": [circular(), circular(copy=2)],
    "a dateless page by its terms": [circular(), page(result=result())],
    "a page by its date": [circular(), page(page_date="2026-04-28", events=dividend(None, None))],
    "a page saved before the ex date": [circular(), page(page_date="2026-02-20")],
    "parts of a result": [post(3), post(6, strike="80.00", product="TLW2")],
    "circular and parts": [circular(), post(1), post(2, strike="80.00")],
    "a short name with date and terms": [circular(), page(company="Talwerk", page_date="2026-04-28")],
    "a short name with the product": [circular(), post(company="Talwerk")],
    "a misspelled name with product and date": [circular(), post(company="Tawlerk")],
    "a post without company": [circular(), post(company=None)],
    "a new amount": [circular(), circular(issue_date="2026-03-10", events=dividend("1.20"))],
    "a new ex date, then its result": [circular(), MOVED, post(page_date="2026-05-18")],
    "both new, beside the same regular dividend": [circular(), MOVED | {"events": dividend("1.20")}],
    "a date moved twice": [circular(), MOVED, circular(issue_date="2026-05-12", effective_date="2026-07-07")],
    "an update of date and amount": [
        circular(),
        circular(update_date="2026-03-10", effective_date="2026-05-19", events=dividend("1.20")),
    ],
    "a withdrawal without terms": [circular(), page(page_date="2026-03-30", events=[], withdrawn=True)],
    "the stages of a takeover": [
        page(page_date="2026-01-12", **OPEN_OFFER),
        page(page_date="2026-06-15", update_date="2026-06-15", events=offer("33.00")),
    ],
    "a share offer and its post": [
        page(page_date="2026-04-28", events=[{"type": "merger", "old_shares": "2", "new_shares": "5"}]),
        post(events=[{"type": "takeover_offer"}]),
    ],
}
APART = {
    "the next year's, with equal terms": [circular(), NEXT_YEAR],
    "two instalments announced together": [circular(), circular(effective_date="2026-10-27")],
    "another dividend soon after": [
        circular(),
        circular(issue_date="2026-05-04", effective_date="2026-06-02", events=dividend("2.00")),
    ],
    "a split on the same day": [circular(), circular(events=SPLIT)],
    "another class of shares": [circular(), circular(isins=[OTHER_ISIN], products=options("TLWP"))],
    "another company with the same product code": [
        circular(),
        circular(isins=[OTHER_ISIN], company="Orbi AG"),
    ],
    "a shared first word": [circular(), page(company="Talwerk Energie AG", page_date="2026-04-28")],
    "a full name that begins another": [circular(), page(company="Talwerk AG", page_date="2026-04-28")],
    "a post of another year": [circular(), post(page_date="2024-04-26")],
    "a dateless page with other terms": [circular(), page(events=dividend("2.00"))],
    "a dateless page whose expiries are too late": [
        circular(issue_date="2025-02-20", effective_date="2025-04-28"),
        page(result=post()["result"]),
    ],
    "the first instalment's result": [
        circular(effective_date="2026-10-27"),
        page(page_date="2026-04-28", result=result()),
    ],
    "a rights issue, then a takeover": [
        page(page_date="2026-03-24", events=[{"type": "rights_issue"}]),
        page(page_date="2027-04-09", **OPEN_OFFER),
    ],
}
DOUBTFUL = {
    "a dateless page without terms": ([circular(), page(events=dividend(None, None))], ["info", "warning"]),
    "a holding company": (
        [circular(), page(company="Talwerk Bank Holding AG", page_date="2026-04-28")],
        ["info", "warning"],
    ),
    "a result for other products": ([circular(), post(product="TLWP")], ["info", "warning"]),
    "date and amount both new": ([circular(), MOVED | {"events": dividend("2.00", None)}], ["warning"] * 2),
    "a second instalment": ([circular(), MOVED | {"events": dividend(regular=None)}], ["warning"] * 2),
    "pages on two classes of shares": (
        [page(page_date="2026-04-27"), page(page_date="2026-04-28", events=dividend("1.10"))],
        ["warning"] * 2,
    ),
    "a page that fits two years": ([circular(), NEXT_YEAR, page()], ["info"] * 2 + ["warning"] * 2),
    "a page that fits two classes of shares": (
        [circular(), circular(isins=[OTHER_ISIN], products=options("TLWP")), page(page_date="2026-04-28")],
        ["info"] * 2 + ["warning"] * 2,
    ),
    "a withdrawal that may be this one's": (
        [circular(), page(events=dividend(None, None), withdrawn=True)],
        ["warning"] * 2,
    ),
    "an offer after a failed one": (
        [
            page(page_date="2026-01-12", events=offer(), withdrawn=True),
            page(page_date="2026-06-15", events=offer("33")),
        ],
        ["warning"] * 2,
    ),
}


@pytest.mark.parametrize("case", TOGETHER)
def test_joined(joined, case):
    [action] = joined(*TOGETHER[case])
    assert len(action.documents) == len(TOGETHER[case])
    assert not action.disagreements


@pytest.mark.parametrize("case", APART)
def test_kept_apart(joined, case):
    actions = joined(*APART[case])
    assert len(actions) == 2
    assert doubts(actions) == []


@pytest.mark.parametrize("case", DOUBTFUL)
def test_a_doubtful_match_is_kept_apart_and_named(joined, case):
    records, severities = DOUBTFUL[case]
    actions = joined(*records)
    assert len(actions) == len(records)
    assert doubts(actions) == severities
    others = {action.id for action in actions[1:]}
    assert any(other in finding.message for finding in actions[0].findings for other in others)


def test_twins_of_two_instalments_pair_off(joined):
    october = circular(effective_date="2026-10-27")
    actions = joined(circular(), circular(language="de"), october, october | {"language": "de"})
    assert [len(action.documents) for action in actions] == [2, 2]
    assert doubts(actions) == []


def test_the_id_stays_as_documents_come_in(store):
    [first] = add(store, circular())
    [last] = add(store, circular(language="de"), MOVED, post(page_date="2026-05-18"), page())
    assert last.id == first.id


def test_an_earlier_id_still_finds_the_action(store):
    [from_page] = add(store, page())
    [whole] = add(store, circular())
    assert whole.id != from_page.id
    assert store.get(from_page.id) == whole


@pytest.mark.parametrize("seed", range(6))
def test_any_mixture_gives_one_outcome_in_any_order(tmp_path, seed):
    rng = random.Random(seed)
    pool = [record for records in (*TOGETHER.values(), *APART.values()) for record in records]
    records = rng.sample(pool + [record for records, _ in DOUBTFUL.values() for record in records], 12)
    outcomes = []
    for attempt in range(3):
        rng.shuffle(records)
        with StoreConnection.open(tmp_path / f"{attempt}.db", create=True) as store:
            store.db.execute("PRAGMA synchronous = OFF")
            outcomes.append(add(store, *records))
    assert outcomes[0] == outcomes[1] == outcomes[2]
