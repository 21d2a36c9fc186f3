"""The last day on which two documents still join, and the first on which they do not."""

from datetime import date, timedelta

import pytest

from tests.support.records import circular, offer, page, post

EX = date(2026, 4, 28)


def day(offset):
    return str(EX + timedelta(offset))


def result_expiring(month):
    row = post()["result"]["equalization"][0] | {"expiry": month}
    return page(result={"equalization": [row]})


@pytest.mark.parametrize(
    ("limit", "documents"),
    [
        (5, lambda days: (circular(), post(page_date=day(-days)))),
        (5, lambda days: (circular(), post(page_date=day(days)))),
        (5, lambda days: (post(1, page_date=day(0)), post(2, page_date=day(days)))),
        (60, lambda days: (circular(), circular(issue_date="2026-03-10", effective_date=day(days)))),
        (60, lambda days: (page(page_date=day(0)), page(page_date=day(days)))),
        (60, lambda days: (page(page_date=day(0)), page(page_date=day(days), events=[], withdrawn=True))),
        (
            400,
            lambda days: (page(page_date=day(0), events=offer()), page(page_date=day(days), events=offer())),
        ),
        (5, lambda days: (circular(issue_date=day(-100)), page(page_date=day(-100 - days)))),
        (5, lambda days: (circular(issue_date=day(-100)), page(page_date=day(-100 + days)))),
        (0, lambda days: (circular(), circular(issue_date=day(days), effective_date=day(20)))),
        (5, lambda days: (circular(effective_date=day(2 + days)), result_expiring("2026-04"))),
    ],
    ids=[
        "a post before the ex date",
        "a post after it",
        "two posts",
        "a moved ex date",
        "two pages",
        "a withdrawal",
        "the stages of a takeover",
        "a page before its circular",
        "a page after it",
        "a circular after the first ex date",
        "an undated result's first expiry",
    ],
)
def test_documents_join_up_to_the_limit_and_not_a_day_beyond(joined, limit, documents):
    assert [len(joined(*documents(days))) for days in (limit, limit + 1)] == [1, 2]


def test_an_undated_results_first_expiry_lies_within_a_year(joined):
    notice = circular()
    assert [len(joined(notice, result_expiring(month))) for month in ("2027-04", "2027-05")] == [1, 2]
