"""An action as flat rows, one for each event and product."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import product as combinations

from caparse.export.columns import COLUMNS, column_of
from caparse.export.facts import invalid_isins_in, underlying_isins
from caparse.export.share_classes import as_it_concerns, class_views, governing_r_factor
from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record
from caparse.model.events import Component, Event
from caparse.model.paths import as_text
from caparse.model.products import Product
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_component, describe_event

ExportValue = str | int | bool | Decimal | date | None

_PRODUCT_CHANGES = (
    "new_code",
    "underlying_isin_old",
    "underlying_isin_new",
    "product_isin_old",
    "product_isin_new",
)


def rows_of(tracked: TrackedAction) -> Iterator[list[ExportValue]]:
    """The action's rows, in the order of `COLUMNS`, each with the terms and R of its share class.

    An action without events or without products still gets its rows, with those columns empty.
    """
    shared: dict[str, ExportValue] = {
        "id": tracked.id,
        "status": tracked.status,
        "revision": tracked.revision,
        "invalid_isins": " ".join(invalid_isins_in(tracked.action)) or None,
    }
    for action, _ in class_views(tracked.action):
        events = [_event_values(event) for event in action.events] or [{}]
        products = [_product_values(as_it_concerns(action, it.code), it) for it in action.products]
        for event_values, product_values in combinations(events, products or [_action_values(action)]):
            values = shared | event_values | product_values
            yield [values.get(column) for column in COLUMNS]


def term_in_words(value: object) -> str:
    """A term that is a record or a list of them, as one line of text."""
    if isinstance(value, tuple):
        return "; ".join(map(term_in_words, value))
    if isinstance(value, Component):
        return describe_component(value)
    if isinstance(value, Record) and not isinstance(value, Money):
        stated = ((name, item) for name, item in value if item is not None)
        return ", ".join(f"{name.replace('_', ' ')} {term_in_words(item)}" for name, item in stated)
    return as_text(value)


def _action_values(action: CorporateAction) -> dict[str, ExportValue]:
    return {
        "company": action.company,
        "share_class": action.share_class,
        "isins": " ".join(underlying_isins(action)) or None,
        "effective_date": action.effective_date,
        "method": action.method,
        "r_factor": governing_r_factor(action),
        **_cells("closing_price", action.result.closing_price if action.result else None),
        **_cells("basket", action.basket),
        "issue_date": action.issue_date,
        "last_cum_date": action.last_cum_date,
        "last_trading_date": action.last_trading_date,
        "book_out_date": action.book_out_date,
        "conditions": " ".join(action.conditions) or None,
    }


def _event_values(event: Event) -> dict[str, ExportValue]:
    values: dict[str, ExportValue] = {"description": describe_event(event)}
    for term, value in event:
        values |= _cells(column_of(term), value)
    return values


def _product_values(action: CorporateAction, product: Product) -> dict[str, ExportValue]:
    change = next((change for change in action.product_changes if change.code == product.code), None)
    return {
        **_action_values(action),
        "product": product.code,
        "product_kind": product.kind,
        "r_factor": governing_r_factor(action, product.code),
        "not_adjusted": product.code in action.result.not_adjusted if action.result else None,
        **{name: getattr(change, name, None) for name in _PRODUCT_CHANGES},
    }


def _cells(column: str, value: object) -> dict[str, ExportValue]:
    if value is None or value == ():
        return {}
    if isinstance(value, Money):
        return {column: value.value, f"{column}_currency": value.currency}
    return {column: value if isinstance(value, str | int | Decimal | date) else term_in_words(value)}
