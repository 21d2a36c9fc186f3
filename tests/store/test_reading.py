from datetime import date, timedelta

import pytest

from caparse.store.errors import StoreError
from caparse.store.query import ActionFilter
from tests.support.records import ISIN, OTHER_ISIN, UNREAD, add, circular, offer, options, page

TODAY = date.today()
PAST, SOON = TODAY - timedelta(500), TODAY + timedelta(9)
NEW_ISIN = {"type": "isin_change", "old_isin": OTHER_ISIN, "new_isin": "CH0900000032"}


@pytest.fixture
def filled(store):
    add(
        store,
        circular(company="Past AG", issue_date=None, effective_date=str(PAST), findings=[UNREAD]),
        page(company="Today AG", page_date=str(TODAY), events=offer()),
        circular(company="Soon AG", effective_date=str(SOON), isins=[OTHER_ISIN], events=[NEW_ISIN])
        | {"products": options("TLW")},
        page(company="Off AG", page_date=str(SOON + timedelta(1)), withdrawn=True),
        page(company="Undated AG"),
    )
    return store


@pytest.mark.parametrize(
    ("wanted", "companies"),
    [
        ({}, "Past Today Soon Off Undated"),
        ({"statuses": ("review", "cancelled")}, "Past Off"),
        ({"isins": (ISIN,)}, "Past"),
        ({"isins": ("CH0900000032",)}, "Soon"),
        ({"products": ("TLW",)}, "Soon"),
        ({"types": ("special_dividend",), "statuses": ("ok",)}, "Undated"),
        ({"since": PAST, "until": TODAY}, "Past Today"),
        ({"upcoming": True}, "Today Soon"),
        ({"changed_since": TODAY, "types": ("takeover_offer",)}, "Today"),
        ({"changed_since": SOON}, ""),
    ],
)
def test_filters(filled, wanted, companies):
    found = [action.action.company.split()[0] for action in filled.actions(ActionFilter(**wanted))]
    assert found == companies.split()
    assert filled.count(ActionFilter(**wanted)) == len(found)


def test_an_action_is_found_by_the_beginning_of_an_id_or_checksum(filled):
    for action in filled.actions():
        assert filled.get(action.id[:9].upper()) == filled.get(action.documents[0].sha256[:12]) == action


@pytest.mark.parametrize("unknown", ["", "ca-", "ca-zzzzzzzzzzzz", "%%%%%%%", "\udce9" * 7])
def test_an_unknown_id_is_named(filled, unknown):
    with pytest.raises(StoreError, match="no action"):
        filled.get(unknown)
