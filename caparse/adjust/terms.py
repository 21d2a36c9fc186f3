"""A notice's events and the user's prices, reduced to the bare figures that R is made of."""

from dataclasses import dataclass, replace
from decimal import Decimal

from caparse.adjust.arithmetic import ONE, ZERO, exact
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.prices import Prices, converted, with_currency
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.model.wording import event_name

PriceEvent = (
    events.SpecialDividend
    | events.CapitalRepayment
    | events.StockSplit
    | events.ReverseSplit
    | events.Merger
    | events.BonusIssue
    | events.RightsIssue
    | events.SpinOff
)
_Payout = events.SpecialDividend | events.CapitalRepayment | events.SpinOff
_Recount = events.StockSplit | events.ReverseSplit | events.Merger | events.BonusIssue | events.RightsIssue
GIVE_R = "Give the R-factor with --r-factor."


@dataclass(frozen=True)
class Ratio:
    """`old` shares before the event are `new` shares after it."""

    old: Decimal = ONE
    new: Decimal = ONE


@dataclass(frozen=True)
class Recount:
    """A split, a consolidation, a bonus issue or a share exchange, with no cash."""

    ratio: Ratio
    bonus: bool = False


@dataclass(frozen=True)
class Distribution:
    """Cash or listed shares leave the company, perhaps with a change in the number of shares."""

    close: Decimal
    regular_dividend: Decimal
    cash: tuple[tuple[str, Decimal], ...]
    """Each payment with the type of its event."""
    shares: tuple[tuple[Decimal, Decimal], ...]
    """Shares distributed for each one held, with their close."""
    ratio: Ratio | None
    paid_per: events.CashBasis


@dataclass(frozen=True)
class Rights:
    close: Decimal
    held: Decimal
    additional: Decimal
    price: Decimal
    dividend_disadvantage: Decimal


@dataclass(frozen=True)
class MixedOffer:
    """Shares of the acquirer and cash, both for `ratio.old` shares."""

    ratio: Ratio
    cash: Decimal
    acquirer_close: Decimal


Terms = Recount | Distribution | Rights | MixedOffer


def price_events(action: CorporateAction) -> list[PriceEvent]:
    """The events that change the value of one share."""
    return [event for event in action.events if isinstance(event, PriceEvent)]


def amounts_of(action: CorporateAction) -> list[Money]:
    return [value for event in price_events(action) for _, value in event if isinstance(value, Money)]


def distributes_cash(action: CorporateAction) -> bool:
    return any(isinstance(event, events.CashEvent) or getattr(event, "cash", None) for event in action.events)


@exact
def terms_of(action: CorporateAction, prices: Prices) -> Terms:
    """Raises AdjustmentError, naming the option that helps, where a figure is missing or ambiguous."""
    found = price_events(action)
    if not found:
        raise AdjustmentError(f"The notice states no terms that R follows from. {GIVE_R}")
    prices = replace(prices, exchange_rate=prices.exchange_rate or action.exchange_rate)
    payouts = [event for event in found if isinstance(event, _Payout)]
    recounts = [event for event in found if isinstance(event, _Recount)]
    stands_alone = any(isinstance(event, events.RightsIssue | events.Merger) for event in recounts)
    if len(recounts) > 1 or (payouts and stands_alone):
        names = " with a ".join(event_name(event.type) for event in found)
        raise AdjustmentError(f"No rule is known for a {names}. {GIVE_R}")
    ratio = _ratio(recounts[0], action) if recounts else None
    if payouts or ratio is None:
        return _distribution(action, payouts, ratio, prices)
    event = recounts[0]
    if isinstance(event, events.RightsIssue):
        return _rights(action, event, ratio, prices)
    if isinstance(event, events.Merger) and event.cash:
        return _mixed_offer(event.cash, ratio, prices)
    return Recount(ratio, bonus=isinstance(event, events.BonusIssue))


@exact
def close_less_regular_dividend(action: CorporateAction | None, prices: Prices) -> Decimal:
    """S2, which LEPO sizes rest on. A share exchange uses the acquirer's close."""
    if action and action.event(events.Merger) and prices.second_closes:
        return prices.second_closes[0].value
    dividend = _regular_dividend(action, prices)
    close = _close(prices, [dividend] if dividend else [])
    if dividend is None:
        return close.value
    rate = prices.exchange_rate or (action.exchange_rate if action else None)
    return close.value - converted(dividend, close, rate, "regular dividend", "--regular-dividend")


def _ratio(event: _Recount, action: CorporateAction) -> Ratio:
    if isinstance(event, events.ShareExchange):
        old, new = event.old_shares, event.new_shares
    else:
        old = event.held_shares
        new = old + event.additional_shares if old and event.additional_shares else None
    formula = action.procedure.formula if action.procedure else None
    if not (old and new) and formula and not isinstance(event, events.RightsIssue):
        old, new = formula.old_shares, formula.new_shares
    if not (old and new) or min(old, new) < 0:
        raise AdjustmentError(f"The notice gives no usable ratio for the {event_name(event.type)}. {GIVE_R}")
    return Ratio(old, new)


def _close(prices: Prices, amounts: list[Money]) -> Money:
    if prices.close is None:
        currency = next((amount.currency for amount in amounts if amount.currency), "EUR")
        raise AdjustmentError(
            f'The closing price of the last cum day is needed. Give it as --close "{currency} PRICE".'
        )
    return with_currency(prices.close, amounts, prices.exchange_rate, "--close")


def _regular_dividend(action: CorporateAction | None, prices: Prices) -> Money | None:
    if prices.regular_dividend or action is None:
        return prices.regular_dividend
    stated = {event.regular_dividend for event in action.events if isinstance(event, events.CashEvent)}
    stated.discard(None)
    if len(stated) > 1:
        raise AdjustmentError("The notice names two regular dividends. Give one with --regular-dividend.")
    return stated.pop() if stated else None


def shares_distributed(event: events.Event) -> tuple[events.Component, ...]:
    if isinstance(event, events.SpecialDividend):
        return (event.in_kind,) if event.in_kind else ()
    return distributed_companies(event) if isinstance(event, events.SpinOff) else ()


def distributed_companies(event: events.SpinOff) -> tuple[events.Component, ...]:
    if event.components or not (event.additional_shares and event.held_shares):
        return event.components
    return (events.Component(shares=event.additional_shares, per=event.held_shares),)


def _cash(event: _Payout) -> Money | None:
    return event.cash if isinstance(event, events.SpinOff) else event.amount


def _distribution(
    action: CorporateAction, payouts: list[_Payout], ratio: Ratio | None, prices: Prices
) -> Distribution:
    for event in payouts:
        if not (shares_distributed(event) or (isinstance(event, events.CashEvent) and event.amount)):
            raise AdjustmentError(
                f"The notice does not give the terms of the {event_name(event.type)}. {GIVE_R}"
            )
    close, rate = _close(prices, amounts_of(action)), prices.exchange_rate
    components = [component for event in payouts for component in shares_distributed(event)]
    if len(components) > len(prices.second_closes):
        names = ", then ".join(component.name or "the share distributed" for component in components)
        raise AdjustmentError(f"A closing price is needed for {names}. Give each with --second-close.")
    dividend = _regular_dividend(action, prices)
    return Distribution(
        close=close.value,
        regular_dividend=(
            converted(dividend, close, rate, "regular dividend", "--regular-dividend") if dividend else ZERO
        ),
        cash=tuple(
            (event.type, converted(cash, close, rate, f"{event_name(event.type)} amount", "--r-factor"))
            for event in payouts
            if (cash := _cash(event))
        ),
        shares=tuple(
            (
                component.shares / component.per,
                converted(price, close, rate, "second close", "--second-close"),
            )
            for component, price in zip(components, prices.second_closes, strict=False)
        ),
        ratio=ratio,
        paid_per=_paid_per(payouts, prices) if ratio else "old_share",
    )


def _paid_per(payouts: list[_Payout], prices: Prices) -> events.CashBasis:
    stated = {event.paid_per if isinstance(event, events.CashEvent) else None for event in payouts}
    basis = prices.paid_per or (stated.pop() if len(stated) == 1 else None)
    if basis is None:
        raise AdjustmentError(
            "The notice does not say whether the payment is for each share before or after the number of "
            "shares changes. Give --paid-per old-share or --paid-per remaining-share."
        )
    return basis


def _rights(action: CorporateAction, event: events.RightsIssue, ratio: Ratio, prices: Prices) -> Rights:
    if event.subscription_price is None:
        raise AdjustmentError(f"The notice gives no subscription price. {GIVE_R}")
    close, rate = _close(prices, amounts_of(action)), prices.exchange_rate
    disadvantage = prices.dividend_disadvantage or event.dividend_disadvantage
    return Rights(
        close=close.value,
        held=ratio.old,
        additional=ratio.new - ratio.old,
        price=converted(event.subscription_price, close, rate, "subscription price", "--r-factor"),
        dividend_disadvantage=(
            converted(disadvantage, close, rate, "dividend disadvantage", "--dividend-disadvantage")
            if disadvantage
            else ZERO
        ),
    )


def _mixed_offer(cash: Money, ratio: Ratio, prices: Prices) -> MixedOffer:
    if not prices.second_closes:
        raise AdjustmentError(
            "An offer of shares and cash needs the acquirer's closing price. Give it with --second-close."
        )
    close = with_currency(prices.second_closes[0], [cash], prices.exchange_rate, "--second-close")
    return MixedOffer(ratio, converted(cash, close, prices.exchange_rate, "cash", "--r-factor"), close.value)
