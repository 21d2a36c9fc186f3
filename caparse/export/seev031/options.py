"""An event's terms as the message's options: what a holder gives and gets."""

from decimal import Decimal

from caparse.export.facts import new_isins
from caparse.export.seev031.elements import Element, UnsendableError, amount, node, quantity, ratio, security
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money

_ONE = Decimal(1)
_ADDITIONAL = "AddtlQtyForExstgScties"


def options(action: CorporateAction, event: events.Event, isin: str) -> list[Element]:
    match event:
        case events.SpecialDividend() | events.CapitalRepayment():
            return [_distribution(event)]
        case events.StockSplit() | events.ReverseSplit():
            received = security(_new_isin(action, isin) or isin)
            return [_option("SECU", *_exchange(isin, received, event.new_shares, event.old_shares))]
        case events.Merger():
            return [_merger(event, isin, _new_isin(action, isin))]
        case events.BonusIssue():
            return [_option("SECU", _additional_shares(security(isin), event))]
        case events.RightsIssue():
            exercise = (_additional_shares(security(isin), event), _subscription(event.subscription_price))
            return _choice("EXER", exercise, otherwise="LAPS")
        case events.SpinOff():
            return [_spin_off(event)]
        case events.TakeoverOffer():
            tender = (_shares("DBIT", security(isin)), _price_received(event.offer_price, "offer price"))
            return _choice("CASH", tender, otherwise="NOAC")
        case events.IsinChange():
            return [_isin_change(action, isin)]
        case events.NameChange() | events.Delisting():
            return []


def _distribution(event: events.SpecialDividend | events.CapitalRepayment) -> Element:
    if isinstance(event, events.SpecialDividend) and event.in_kind:
        if event.amount:
            raise UnsendableError(
                f"it is paid in shares, and {event.amount} could be their value or cash on top"
            )
        return _option("SECU", _component(event.in_kind))
    return _option("CASH", _cash_rate(event.amount, "amount"))


def _merger(event: events.Merger, isin: str, new_isin: str | None) -> Element:
    received = security(new_isin, event.acquirer or (None if new_isin else "Shares of the acquirer"))
    shares = _exchange(isin, received, event.new_shares, event.old_shares)
    if event.cash is None:
        return _option("SECU", *shares)
    return _option("CASE", *shares, _price_received(event.cash, "cash", per=event.old_shares))


def _spin_off(event: events.SpinOff) -> Element:
    # The event's own ratio stands for the first company: that is the one an analyst corrects.
    first, others = event.components[:1], event.components[1:]
    if first and event.additional_shares is None and event.held_shares is None:
        shares = [_component(first[0])]
    else:
        shares = [_additional_shares(_distributed(first[0].name if first else None), event)]
    shares += map(_component, others)
    if event.cash is None:
        return _option("SECU", *shares)
    return _option("CASE", *shares, _cash_rate(event.cash, "cash"))


def _isin_change(action: CorporateAction, isin: str) -> Element:
    new_isin = _new_isin(action, isin)
    if new_isin is None:
        raise UnsendableError("the new ISIN is not stated")
    if action.event(events.ShareExchange):
        # That event's message already moves the holding; a second movement would be booked twice.
        return _option("SECU", security(new_isin))
    return _option("SECU", *_exchange(isin, security(new_isin), _ONE, _ONE))


def _new_isin(action: CorporateAction, isin: str) -> str | None:
    stated = new_isins(action, isin)
    if len(stated) > 1:
        raise UnsendableError(f"{isin} has more than one new ISIN ({', '.join(stated)})")
    return stated[0] if stated else None


def _option(code: str, *details: Element, number: int = 1, default: bool = True) -> Element:
    return node(
        "CorpActnOptnDtls",
        node("OptnNb", f"{number:03}"),
        node("OptnTp/Cd", code),
        node("DfltPrcgOrStgInstr/DfltOptnInd", "true" if default else "false"),
        *details,
    )


def _choice(code: str, details: tuple[Element, ...], otherwise: str) -> list[Element]:
    return [_option(code, *details, default=False), _option(otherwise, number=2)]


def _exchange(isin: str, received: Element, new: Decimal | None, old: Decimal | None) -> list[Element]:
    return [_shares("DBIT", security(isin)), _shares("CRDT", received, ratio("NewToOd", new, old))]


def _additional_shares(received: Element, event: events.ShareIssue) -> Element:
    return _shares("CRDT", received, ratio(_ADDITIONAL, event.additional_shares, event.held_shares))


def _component(component: events.Component) -> Element:
    return _shares("CRDT", _distributed(component.name), ratio(_ADDITIONAL, component.shares, component.per))


def _distributed(company: str | None) -> Element:
    return security(None, company or "Shares of the distributed company")


def _shares(direction: str, instrument: Element, rate: Element | None = None) -> Element:
    return node(
        "SctiesMvmntDtls", node("SctyDtls", instrument), node("CdtDbtInd", direction), _payment_date(), rate
    )


def _cash(direction: str, terms: Element) -> Element:
    return node("CshMvmntDtls", node("CdtDbtInd", direction), _payment_date(), terms)


def _payment_date() -> Element:
    """Mandatory in every movement, and no Eurex notice states it."""
    return node("DtDtls/PmtDt/DtCd/Cd", "UKWN")


def _cash_rate(money: Money | None, term: str) -> Element:
    return _cash("CRDT", amount("RateAndAmtDtls/GrssDstrbtnRate/Amt", money, term))


def _price_received(money: Money | None, term: str, per: Decimal | None = _ONE) -> Element:
    if per == _ONE:
        price = node("AmtPric", *_price(money, term))
    else:
        price = node("AmtPricPerFinInstrmQty", *_price(money, term), quantity("FinInstrmQty/Unit", per))
    return _cash("CRDT", node("PricDtls/GncCshPricRcvdPerPdct", price))


def _subscription(money: Money | None) -> Element:
    # The price of a rights issue is often set only days before the ex day.
    price = node("AmtPric", *_price(money, "subscription price")) if money else node("NotSpcfdPric", "UKWN")
    return _cash("DBIT", node("PricDtls/GncCshPricPdPerPdct", price))


def _price(money: Money | None, term: str) -> tuple[Element, Element]:
    return node("AmtPricTp", "ACTU"), amount("PricVal", money, term)
