"""A notice's events and the user's prices, reduced to the bare figures that R is made of."""

from dataclasses import dataclass, replace
from decimal import Decimal

from caparse.adjust.arithmetic import ZERO, exact
from caparse.adjust.errors import MissingInputError
from caparse.adjust.event_rules import Effect, Role, effect_of, effects_of
from caparse.adjust.prices import Prices, converted, with_currency
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.model.wording import event_name

GIVE_R = "Give the R-factor with `r_factor`."
_ROLES_WITH_AN_R: tuple[Role, ...] = ("payout", "recount", "subscription", "offer")


@dataclass(frozen=True)
class ShareCounts:
    """`old` shares before the event are `new` shares after it."""

    old: Decimal
    new: Decimal


@dataclass(frozen=True)
class Recount:
    """A split, a consolidation, a bonus issue or a share exchange, with no cash."""

    ratio: ShareCounts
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
    ratio: ShareCounts | None
    paid_per: events.CashBasis


@dataclass(frozen=True)
class Rights:
    """`additional` new shares can be had at `price` for every `held`."""

    close: Decimal
    held: Decimal
    additional: Decimal
    price: Decimal
    dividend_disadvantage: Decimal


@dataclass(frozen=True)
class MixedOffer:
    """Shares of the acquirer and cash, both for `ratio.old` shares."""

    ratio: ShareCounts
    cash: Decimal
    acquirer_close: Decimal


FactorTerms = Recount | Distribution | Rights | MixedOffer


def price_events(action: CorporateAction) -> list[events.Event]:
    """The events that change the value of one share."""
    return [event for event in action.events if effect_of(event).role in _ROLES_WITH_AN_R]


def amounts_of(action: CorporateAction) -> list[Money]:
    """Every sum of money that those events state."""
    return [value for event in price_events(action) for _, value in event if isinstance(value, Money)]


def distributes_cash(action: CorporateAction) -> bool:
    """Whether holders get cash, as a payout or as part of an exchange."""
    return any(effect.is_cash_event or effect.cash for effect in effects_of(action))


def lacking_r(reason: str) -> MissingInputError:
    """The refusal for terms from which no R follows."""
    return MissingInputError("r_factor", f"{reason} {GIVE_R}")


@exact
def factor_terms(action: CorporateAction, prices: Prices) -> FactorTerms:
    """Reduces the events and the prices to the figures that R is made of.

    Raises AdjustmentError, naming the keyword that helps, where a figure is missing or ambiguous.
    """
    found = effects_of(action, *_ROLES_WITH_AN_R)
    if not found:
        raise lacking_r("The notice states no terms that R follows from.")
    prices = replace(prices, exchange_rate=prices.exchange_rate or action.exchange_rate)
    payouts = [effect for effect in found if effect.role == "payout"]
    others = [effect for effect in found if effect.role != "payout"]
    if len(others) > 1 or (payouts and others and others[0].role != "recount"):
        raise lacking_r(f"No rule is known for a {' with a '.join(event_name(e.type) for e in found)}.")
    ratio = _share_counts(others[0], action) if others else None
    if payouts or ratio is None:
        return _distribution(action, payouts, ratio, prices)
    effect = others[0]
    if effect.role == "subscription":
        return _rights(action, effect, ratio, prices)
    if effect.cash:
        return _mixed_offer(effect.cash, ratio, prices)
    return Recount(ratio, bonus=effect.keeps_old_shares)


@exact
def close_less_regular_dividend(action: CorporateAction | None, prices: Prices) -> Decimal:
    """S2, which LEPO sizes rest on. A share exchange uses the acquirer's close."""
    if effects_of(action, "offer") and prices.second_closes:
        return prices.second_closes[0].value
    dividend = regular_dividend_of(action, prices)
    close = _close(prices, [dividend] if dividend else [])
    if dividend is None:
        return close.value
    rate = prices.exchange_rate or (action.exchange_rate if action else None)
    return close.value - converted(dividend, close, rate, "regular dividend", "regular_dividend")


def regular_dividend_of(action: CorporateAction | None, prices: Prices) -> Money | None:
    """The regular dividend with the same ex day: the given one, else the notice's."""
    if prices.regular_dividend:
        return prices.regular_dividend
    stated = {effect.regular_dividend for effect in effects_of(action)} - {None}
    if len(stated) > 1:
        message = "The notice names two regular dividends. Give one with `regular_dividend`."
        raise MissingInputError("regular_dividend", message)
    return stated.pop() if stated else None


def _share_counts(effect: Effect, action: CorporateAction) -> ShareCounts:
    old, new = effect.old_shares, effect.new_shares
    formula = action.procedure.formula if action.procedure else None
    if not (old and new) and formula and effect.role != "subscription":
        old, new = formula.old_shares, formula.new_shares
    if not (old and new) or min(old, new) < 0:
        raise lacking_r(f"The notice gives no usable ratio for the {event_name(effect.type)}.")
    return ShareCounts(old, new)


def _close(prices: Prices, amounts: list[Money]) -> Money:
    if prices.close is None:
        currency = next((amount.currency for amount in amounts if amount.currency), "EUR")
        message = f'The closing price of the last cum day is needed. Give it as `close` "{currency} PRICE".'
        raise MissingInputError("close", message)
    return with_currency(prices.close, amounts, prices.exchange_rate, "close")


def _distribution(
    action: CorporateAction, payouts: list[Effect], ratio: ShareCounts | None, prices: Prices
) -> Distribution:
    for effect in payouts:
        if not (effect.shares_distributed or (effect.is_cash_event and effect.cash)):
            raise lacking_r(f"The notice does not give the terms of the {event_name(effect.type)}.")
    close, rate = _close(prices, amounts_of(action)), prices.exchange_rate
    components = [component for effect in payouts for component in effect.shares_distributed]
    if len(components) > len(prices.second_closes):
        names = ", then ".join(component.name or "the share distributed" for component in components)
        message = f"A closing price is needed for {names}. Give each with `second_close`."
        raise MissingInputError("second_close", message)
    dividend = regular_dividend_of(action, prices)
    return Distribution(
        close=close.value,
        regular_dividend=(
            converted(dividend, close, rate, "regular dividend", "regular_dividend") if dividend else ZERO
        ),
        cash=tuple(
            (each.type, converted(each.cash, close, rate, f"{event_name(each.type)} amount", "r_factor"))
            for each in payouts
            if each.cash
        ),
        shares=tuple(
            (component.shares / component.per, converted(price, close, rate, "second close", "second_close"))
            for component, price in zip(components, prices.second_closes, strict=False)
        ),
        ratio=ratio,
        paid_per=_paid_per(payouts, prices) if ratio else "old_share",
    )


def _paid_per(payouts: list[Effect], prices: Prices) -> events.CashBasis:
    stated = {effect.paid_per for effect in payouts}
    basis = prices.paid_per or (stated.pop() if len(stated) == 1 else None)
    if basis is None:
        raise MissingInputError(
            "paid_per",
            "The notice does not say whether the payment is for each share before or after the number of "
            "shares changes. Give `paid_per` old_share or `paid_per` remaining_share.",
        )
    return basis


def _rights(action: CorporateAction, effect: Effect, ratio: ShareCounts, prices: Prices) -> Rights:
    if effect.subscription_price is None:
        raise lacking_r("The notice gives no subscription price.")
    close, rate = _close(prices, amounts_of(action)), prices.exchange_rate
    disadvantage = prices.dividend_disadvantage or effect.dividend_disadvantage
    return Rights(
        close=close.value,
        held=ratio.old,
        additional=ratio.new - ratio.old,
        price=converted(effect.subscription_price, close, rate, "subscription price", "r_factor"),
        dividend_disadvantage=(
            converted(disadvantage, close, rate, "dividend disadvantage", "dividend_disadvantage")
            if disadvantage
            else ZERO
        ),
    )


def _mixed_offer(cash: Money, ratio: ShareCounts, prices: Prices) -> MixedOffer:
    if not prices.second_closes:
        raise MissingInputError(
            "second_close",
            "An offer of shares and cash needs the acquirer's closing price. Give it with `second_close`.",
        )
    close = with_currency(prices.second_closes[0], [cash], prices.exchange_rate, "second_close")
    return MixedOffer(ratio, converted(cash, close, prices.exchange_rate, "cash", "r_factor"), close.value)
