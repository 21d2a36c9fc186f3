"""An event that is announced again after its withdrawal is live again."""

import pytest

from tests.support.records import circular, dividend, offer, open_codes, page, post

EX = {"effective_date": "2026-04-28"}


def withdrawal(**fields):
    return page(page_date="2026-03-10", withdrawn=True, method="none") | fields


@pytest.mark.parametrize(
    "records",
    [
        (page(page_date="2026-02-20"), withdrawal(), page(page_date="2026-04-01")),
        (page(page_date="2026-01-20"), withdrawal(), page(page_date="2026-04-20")),
        (withdrawal(**EX), page(page_date="2026-04-01", **EX)),
        (withdrawal(update_date="2026-03-12", **EX), page(page_date="2026-04-01", **EX)),
        (
            page(page_date="2026-02-20", **EX),
            withdrawal(**EX),
            page(page_date="2026-04-01", effective_date="2026-05-19"),
        ),
        (circular(), withdrawal(events=dividend(None, None)), page(page_date="2026-04-01")),
        (withdrawal(events=offer()), page(page_date="2026-06-15", events=offer())),
    ],
    ids=[
        "pages",
        "far apart",
        "with ex date",
        "an updated page",
        "a new ex date",
        "after a circular",
        "an offer",
    ],
)
def test_a_later_page_makes_it_live_again(joined, records):
    [tracked] = joined(*records)
    assert (tracked.status, tracked.action.withdrawn) == ("ok", False)
    assert tracked.action.method != "none"
    assert tracked.history[-1].summary.startswith("announced again")


@pytest.mark.parametrize(
    "records",
    [
        (circular(), withdrawal(), page(page_date="2026-04-28")),
        (withdrawal(), page(page_date="2026-04-28")),
        (circular(withdrawn=True, method="none"), page(page_date="2026-03-20")),
    ],
    ids=["dated at the ex day", "perhaps the first announcement", "against a circular"],
)
def test_a_page_that_may_be_the_older_one_needs_a_person(joined, records):
    [tracked] = joined(*records)
    assert (tracked.status, open_codes(tracked)) == ("review", ["revival-unclear"])


@pytest.mark.parametrize(
    "records",
    [
        (page(page_date="2026-04-28"), withdrawal(page_date="2026-04-28", update_date="2026-03-10")),
        (circular(), withdrawal(), post()),
        (
            page(page_date="2026-02-20"),
            withdrawal(),
            page(page_date="2026-04-01"),
            withdrawal(page_date="2026-04-10"),
        ),
    ],
    ids=["an earlier copy of the page", "a post", "withdrawn twice"],
)
def test_it_stays_cancelled(joined, records):
    assert [each.status for each in joined(*records)] == ["cancelled"]
