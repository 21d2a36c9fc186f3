from typing import get_args

import pytest

from caparse.model.events import EventType
from caparse.review.counterparts import Counterparts, Flattened
from caparse.review.fields import groups_of
from caparse.review.labels import full_label
from caparse.review.shape import fillable_paths
from caparse.store.track.corrections import corrected
from caparse.store.track.fields import field_at
from tests.support.tracked import NEW, event, tracked

ROWS = [{"product": "TLW", "old": old, "new": new} for old, new in (("3200", "3167"), ("3400", "3365"))]


def fields(action, asked=()):
    return {field.path: field for group in groups_of(Flattened.of(action), asked) for field in group.fields}


def shown(action):
    return {
        (it.title, field.label): field.value for it in groups_of(Flattened.of(action)) for field in it.fields
    }


def test_missing_essentials_and_what_a_finding_asks_for_are_listed_as_gaps():
    action = tracked(event("rights_issue", subscription_price=None), effective_date=None, isins=[]).action
    listed = fields(action, ["events.0.subscription_price"])
    missing = [path for path, field in listed.items() if field.value is None]
    assert missing == ["isins", "effective_date", "events.0.subscription_price"]


def test_dates_instalments_share_classes_and_option_prices_are_shown():
    instalments = [{"amount": {"value": "0.50", "currency": "EUR"}, "ex_date": "2027-11-02"}]
    price = {"product": "TLW", "expiry": "2027-12", "strike": "3200", "put_call": "C", "price": "1.25"}
    preference = {"name": "preference", "isin": NEW, "events": [event("bonus_issue", stock_dividend=True)]}
    action = tracked(
        event("capital_repayment", instalments=instalments, face_value_cut=True),
        event("merger", voluntary=False),
        last_trading_date="2027-05-03",
        book_out_date="2027-05-04",
        result={"option_prices": [price]},
        share_classes=[
            {"name": "ordinary", "result": {"option_prices": [price]}},
            preference | {"result": {"strikes": ROWS}},
        ],
    ).action
    assert (
        shown(action).items()
        >= {
            ("Action", "Last trading date"): "2027-05-03",
            ("Action", "Book-out date"): "2027-05-04",
            ("capital repayment", "Instalment 1 amount"): "EUR 0.50",
            ("capital repayment", "Instalment 1 ex date"): "2027-11-02",
            ("capital repayment", "Face value cut"): "true",
            ("merger", "Voluntary"): "false",
            ("Result: option prices", "TLW 2027-12 3200 C"): "1.25",
            ("Share class preference", "ISIN"): NEW,
            ("Share class preference: bonus issue", "Stock dividend"): "true",
            ("Share class preference: Result: strikes", "TLW"): "3400 → 3365",
        }.items()
    )
    for field in fields(action).values():
        assert corrected(action, *field.correction) == action


@pytest.mark.parametrize("kind", get_args(EventType))
def test_every_term_of_every_event_is_shown_or_can_be_added(kind):
    action = tracked({"type": kind}).action
    offered = {*fields(action), *fillable_paths(action)}
    for name in type(action.events[0]).model_fields:
        assert any(path.startswith(f"events.0.{name}") for path in offered) or name in (
            "in_kind",
            "components",
        )


def test_every_path_offered_for_adding_takes_a_value():
    samples = {"amount": "EUR 1.50", "date": "2027-05-03", "boolean": "true", "figure": "2", "integer": "2"}
    action = tracked(result={"strikes": ROWS}).action
    paths = fillable_paths(action)
    assert {"procedure.futures.price_operation", "events.0.instalments.0.ex_date", "isins.new"} <= {*paths}
    for path in paths:
        field = field_at(action, path)
        value = field.choices[0] if field.choices else samples.get(field.kind, "EUR")
        assert corrected(action, path, value) != action, path
        assert full_label(action, path)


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
    assert {path: Counterparts(Flattened.of(joined), own).of(path) for path in expected} == expected
