"""All that the engine knows of each event type. A new type is one more case in `effect_of`."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal, assert_never

from caparse.adjust.arithmetic import add
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money

Role = Literal["payout", "recount", "subscription", "offer", "label", "exit"]
"""Which formula an event enters.

payout: cash or shares leave the company. recount: the number of shares changes. subscription: new shares
come at a price. offer: the shares are exchanged for another company's. label: only a name or an ISIN
changes. exit: the share goes, and there is no R.
"""


@dataclass(frozen=True)
class Effect:
    """What an event does to one share, in the engine's own words. What it does not state is None."""

    type: str
    role: Role
    cash: Money | None = None
    """Paid out, or offered beside the acquirer's shares."""
    is_cash_event: bool = False
    """Cash is the point of the event, even where the notice does not say how much."""
    paid_per: events.CashBasis | None = None
    regular_dividend: Money | None = None
    shares_distributed: tuple[events.Component, ...] = ()
    old_shares: Decimal | None = None
    new_shares: Decimal | None = None
    """The holding after the event, old shares included."""
    keeps_old_shares: bool = False
    subscription_price: Money | None = None
    dividend_disadvantage: Money | None = None
    old_isin: str | None = None
    new_isin: str | None = None


def effect_of(event: events.Event) -> Effect:
    """Translates an event for the engine. mypy names a type that has no case here."""
    match event:
        case events.SpecialDividend():
            return _cash_payout(event, (event.in_kind,) if event.in_kind else ())
        case events.CapitalRepayment():
            return _cash_payout(event, ())
        case events.SpinOff():
            return Effect(event.type, "payout", event.cash, shares_distributed=_companies_spun_off(event))
        case events.StockSplit() | events.ReverseSplit():
            return Effect(event.type, "recount", old_shares=event.old_shares, new_shares=event.new_shares)
        case events.BonusIssue():
            # Free shares that miss a dividend are like shares bought for that dividend.
            missed = event.dividend_disadvantage
            return _share_issue(event, "subscription" if missed else "recount", _no_price(missed))
        case events.RightsIssue():
            return _share_issue(event, "subscription", event.subscription_price)
        case events.Merger():
            old, new = event.old_shares, event.new_shares
            return Effect(event.type, "offer", event.cash, old_shares=old, new_shares=new)
        case events.IsinChange():
            return Effect(event.type, "label", old_isin=event.old_isin, new_isin=event.new_isin)
        case events.NameChange():
            return Effect(event.type, "label")
        case events.TakeoverOffer() | events.Delisting():
            return Effect(event.type, "exit")
        case _:
            assert_never(event)


def effects_of(action: CorporateAction | None, *roles: Role) -> list[Effect]:
    """The effects of the action's events; only those with one of `roles`, if any are given."""
    effects = map(effect_of, action.events if action else ())
    return [effect for effect in effects if not roles or effect.role in roles]


def instalment_due(action: CorporateAction, ex_day: date | None) -> CorporateAction:
    """The action with the instalment that goes ex on `ex_day`, where it is about another one or none."""
    for index, event in enumerate(action.events):
        parts = event.instalments if isinstance(event, events.CashEvent) else ()
        due = next((part for part in parts if ex_day and part.ex_date == ex_day), None)
        if due is None or action.effective_date == ex_day:
            continue
        update: dict[str, object] = {"amount": due.amount}
        changes: dict[str, object] = {"effective_date": ex_day, "last_cum_date": None}
        if (action.effective_date or parts[0].ex_date) != ex_day:  # The rest belongs to that other day.
            update["regular_dividend"] = None
            changes |= {"result": None, "r_factor": None}
        found = (*action.events[:index], event.model_copy(update=update), *action.events[index + 1 :])
        return action.model_copy(update={**changes, "events": found})
    return action


def _cash_payout(
    event: events.SpecialDividend | events.CapitalRepayment, in_kind: tuple[events.Component, ...]
) -> Effect:
    return Effect(event.type, "payout", event.amount, True, event.paid_per, event.regular_dividend, in_kind)


def _share_issue(event: events.BonusIssue | events.RightsIssue, role: Role, price: Money | None) -> Effect:
    held, additional = event.held_shares, event.additional_shares
    return Effect(
        event.type,
        role,
        old_shares=held,
        new_shares=add(held, additional) if held and additional else None,
        keeps_old_shares=True,
        subscription_price=price,
        dividend_disadvantage=event.dividend_disadvantage,
    )


def _no_price(like: Money | None) -> Money | None:
    return like and Money(value=Decimal(0), currency=like.currency)


def _companies_spun_off(event: events.SpinOff) -> tuple[events.Component, ...]:
    if event.components or not (event.additional_shares and event.held_shares):
        return event.components
    return (events.Component(shares=event.additional_shares, per=event.held_shares),)
