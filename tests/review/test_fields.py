from typing import get_args

import pytest

from caparse.model.events import EventType
from caparse.review.counterparts import Counterparts
from caparse.review.fields import groups_of
from caparse.store.track.corrections import corrected
from tests.support.tracked import NEW, event, tracked

ROWS = [{"product": "TLW", "old": old, "new": new} for old, new in (("3200", "3167"), ("3400", "3365"))]


def fields(action):
    return {field.path: field for group in groups_of(action) for field in group.fields}


def test_missing_essentials_are_listed_so_that_they_can_be_filled():
    action = tracked(event("rights_issue", subscription_price=None), effective_date=None, isins=[]).action
    missing = [path for path, field in fields(action).items() if field.value is None]
    assert missing == ["isins", "effective_date", "events.0.subscription_price"]


def test_a_table_row_is_one_field():
    row = fields(tracked(result={"strikes": ROWS}).action)["result.strikes.1"]
    assert row[1:] == ("TLW", "3400 → 3365", ("result.strikes.1.new", "3365"))


@pytest.mark.parametrize("kind", get_args(EventType))
def test_correct_takes_every_path_and_value_as_offered(kind):
    action = tracked(event(kind), result={"strikes": ROWS}, r_factor="0.5").action
    for field in fields(action).values():
        assert corrected(action, *field.correction) == action


def test_items_are_matched_by_what_they_are_and_not_by_position():
    joined = tracked(event("stock_split"), event("isin_change"), result={"strikes": ROWS}, isins=[NEW]).action
    own = tracked(event("isin_change"), result={"strikes": ROWS[1:]}).action
    expected = {
        "company": "company",
        "events.0.old_shares": None,
        "events.1.new_isin": "events.0.new_isin",
        "result.strikes.0": None,
        "result.strikes.1": "result.strikes.0",
        "isins.0": "isins.0",
    }
    assert {path: Counterparts(joined, own).of(path) for path in expected} == expected
