"""The amounts, ratios and companies of a record, over all its events and share classes."""

from collections.abc import Iterator
from decimal import Decimal

from caparse.model.action import CorporateAction, all_events
from caparse.model.base import Money
from caparse.model.events import (
    CashEvent,
    Merger,
    ShareExchange,
    ShareIssue,
    SpecialDividend,
    SpinOff,
)


def parties_of(action: CorporateAction) -> Iterator[str]:
    """The companies whose shares holders get."""
    for event in action.events:
        match event:
            case Merger(acquirer=str(name)):
                yield name
            case SpinOff():
                yield from (part.name for part in event.components if part.name)
            case SpecialDividend() if event.in_kind and event.in_kind.name:
                yield event.in_kind.name


def amounts_of(action: CorporateAction) -> Iterator[tuple[str, Money]]:
    """Each amount with the name of its field."""
    for event in all_events(action):
        # An amount beside a dividend in kind may be that dividend's worth.
        if getattr(event, "in_kind", None):
            event = event.model_copy(update={"amount": None})
        yield from ((field, value) for field, value in event if isinstance(value, Money))
        if isinstance(event, CashEvent):
            yield from (("instalment", part.amount) for part in event.instalments if part.amount)


def ratios_of(action: CorporateAction) -> Iterator[tuple[Decimal, Decimal]]:
    """The shares held and the shares got, of each event that has them."""
    for event in all_events(action):
        parts = [*getattr(event, "components", ()), *filter(None, [getattr(event, "in_kind", None)])]
        pairs = [(part.per, part.shares) for part in parts]
        if isinstance(event, ShareExchange):
            pairs.append((event.old_shares, event.new_shares))
        elif isinstance(event, ShareIssue):
            pairs.append((event.held_shares, event.additional_shares))
        yield from ((held, got) for held, got in pairs if held and got)


def pays_in_kind(action: CorporateAction) -> bool:
    """Whether a special dividend is paid in another company's shares."""
    return any(isinstance(event, SpecialDividend) and event.in_kind for event in action.events)
