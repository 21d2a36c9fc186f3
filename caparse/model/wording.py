"""An event in one line of plain words."""

from decimal import Decimal

from caparse.model import events
from caparse.model.base import plain


def event_name(event_type: str) -> str:
    """An event type in plain words."""
    return {"isin_change": "ISIN change", "spin_off": "spin-off"}.get(
        event_type, event_type.replace("_", " ")
    )


def describe_event(event: events.Event) -> str:
    """An event and its terms on one line."""
    return " ".join([event_name(event.type), *filter(None, _terms(event))])


def describe_component(component: events.Component) -> str:
    """A distributed company and its ratio on one line."""
    name = f" {component.name}" if component.name else ""
    return f"{plain(component.shares)}{name} share(s) for {plain(component.per)}"


def _terms(event: events.Event) -> list[str | None]:
    if isinstance(event, events.CashEvent):
        in_kind = event.in_kind if isinstance(event, events.SpecialDividend) else None
        return [
            _filled("{}", event.amount),
            _filled("per {}", event.paid_per and event.paid_per.replace("_", " ")),
            _filled("of {}", in_kind and describe_component(in_kind)),
            _filled("(regular {})", event.regular_dividend),
        ]
    if isinstance(event, events.ShareExchange):
        cash = event.cash if isinstance(event, events.Merger) else None
        return [_filled("{} old -> {} new", event.old_shares, event.new_shares), _filled("plus {}", cash)]
    if isinstance(event, events.ShareIssue):
        return [
            _filled("{} for {} held", event.additional_shares, event.held_shares),
            _filled("at {}", event.subscription_price if isinstance(event, events.RightsIssue) else None),
            _filled("plus {}", event.cash if isinstance(event, events.SpinOff) else None),
        ]
    if isinstance(event, events.TakeoverOffer):
        return [_filled("at {}", event.offer_price)]
    if isinstance(event, events.IsinChange):
        return [_filled("from {}", event.old_isin), _filled("to {}", event.new_isin)]
    if isinstance(event, events.NameChange):
        return [_filled("from {}", event.old_name), _filled("to {}", event.new_name)]
    return []


def _filled(template: str, *values: object) -> str | None:
    if any(value is None for value in values):
        return None
    return template.format(*(plain(value) if isinstance(value, Decimal) else value for value in values))
