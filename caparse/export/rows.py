"""An action as flat rows, one for each event and product."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import product as combinations

from caparse.export.facts import governing_r_factor, underlying_isins
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.model.events import Component, Event, SpecialDividend, SpinOff
from caparse.model.products import Product
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_component, describe_event

Value = str | int | bool | Decimal | date | None

_PLAIN_TERMS = (
    "paid_per",
    "old_shares",
    "new_shares",
    "held_shares",
    "additional_shares",
    "acquirer",
    "old_isin",
    "new_isin",
    "old_name",
    "new_name",
)
_MONEY_TERMS = (
    "amount",
    "regular_dividend",
    "total_dividend",
    "subscription_price",
    "dividend_disadvantage",
    "cash",
    "offer_price",
)
_PRODUCT_CHANGES = (
    "new_code",
    "underlying_isin_old",
    "underlying_isin_new",
    "product_isin_old",
    "product_isin_new",
)
COLUMNS = (
    "id",
    "status",
    "company",
    "isins",
    "effective_date",
    "event",
    "description",
    "product",
    "product_kind",
    "method",
    "r_factor",
    "not_adjusted",
    *(column for term in (*_MONEY_TERMS, "closing_price") for column in (term, f"{term}_currency")),
    *_PLAIN_TERMS,
    "distributed",
    "basket",
    *_PRODUCT_CHANGES,
    "issue_date",
    "last_cum_date",
    "conditions",
    "revision",
)


def rows_of(tracked: TrackedAction) -> Iterator[list[Value]]:
    """An action without events or without products still gets its rows, with those columns empty."""
    action = tracked.action
    shared = _action_values(tracked)
    events = [_event_values(event) for event in action.events] or [{}]
    products = [_product_values(action, product) for product in action.products] or [{}]
    for event_values, product_values in combinations(events, products):
        values = shared | event_values | product_values
        yield [values.get(column) for column in COLUMNS]


def _action_values(tracked: TrackedAction) -> dict[str, Value]:
    action = tracked.action
    return {
        "id": tracked.id,
        "status": tracked.status,
        "company": action.company,
        "isins": " ".join(underlying_isins(action)) or None,
        "effective_date": action.effective_date,
        "method": action.method,
        "r_factor": governing_r_factor(action),
        **_money_values("closing_price", action.result.closing_price if action.result else None),
        "basket": _components(action.basket),
        "issue_date": action.issue_date,
        "last_cum_date": action.last_cum_date,
        "conditions": " ".join(action.conditions) or None,
        "revision": tracked.revision,
    }


def _event_values(event: Event) -> dict[str, Value]:
    values: dict[str, Value] = {"event": event.type, "description": describe_event(event)}
    for term in _PLAIN_TERMS:
        values[term] = getattr(event, term, None)
    for term in _MONEY_TERMS:
        values |= _money_values(term, getattr(event, term, None))
    if isinstance(event, SpinOff):
        values["distributed"] = _components(event.components)
    elif isinstance(event, SpecialDividend) and event.in_kind:
        values["distributed"] = _components((event.in_kind,))
    return values


def _product_values(action: CorporateAction, product: Product) -> dict[str, Value]:
    change = next((change for change in action.product_changes if change.code == product.code), None)
    return {
        "product": product.code,
        "product_kind": product.kind,
        "r_factor": governing_r_factor(action, product.code),
        "not_adjusted": product.code in action.result.not_adjusted if action.result else None,
        **{name: getattr(change, name, None) for name in _PRODUCT_CHANGES},
    }


def _money_values(term: str, money: Money | None) -> dict[str, Value]:
    return {} if money is None else {term: money.value, f"{term}_currency": money.currency}


def _components(components: tuple[Component, ...]) -> str | None:
    return "; ".join(map(describe_component, components)) or None
