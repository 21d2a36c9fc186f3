"""How each type of event is told in ISO 20022. A new type needs a case in `event_codes` and `options_of`."""

from typing import Literal, NamedTuple, assert_never

from caparse.export.facts import new_isins
from caparse.export.seev031 import movements
from caparse.export.seev031.elements import XmlElement, name, node, security
from caparse.export.seev031.movements import ONE, choice, option
from caparse.export.summary import UnsendableError
from caparse.model import events
from caparse.model.action import CorporateAction


class EventCodes(NamedTuple):
    """The codes that tell a receiver what kind of event this is."""

    tag: str
    """The event's part of its id: four capitals, which no correction of its terms changes."""
    code: str
    participation: Literal["MAND", "VOLU", "CHOS"] = "MAND"
    assumption: str | None = None
    """What was assumed to choose the code, where the record is silent."""
    is_confirmable: bool = True
    """False where a wrong assumption would move a holding."""


def event_codes(event: events.Event) -> EventCodes:  # noqa: C901 (one case for each type)
    """The event's codes."""
    match event:
        case events.SpecialDividend():
            # DVCA is cash by definition; the standard calls a distribution of another company's shares SOFF.
            return EventCodes("DVCA", "SOFF" if event.in_kind else "DVCA")
        case events.CapitalRepayment():
            assumed = _assumed(event.face_value_cut, "whether the face value is cut", "CAPD")
            return EventCodes("CAPD", "DECR" if event.face_value_cut else "CAPD", assumption=assumed)
        case events.StockSplit():
            return EventCodes("SPLF", "SPLF")
        case events.ReverseSplit():
            return EventCodes("SPLR", "SPLR")
        case events.Merger(voluntary=True):
            return EventCodes("MRGR", "TEND", "VOLU")
        case events.Merger():
            assumed = _assumed(event.voluntary, "whether holders may refuse", "MRGR, unconfirmed")
            return EventCodes("MRGR", "MRGR", assumption=assumed, is_confirmable=assumed is None)
        case events.BonusIssue():
            assumed = _assumed(event.stock_dividend, "whether the shares are a dividend", "BONU")
            return EventCodes("BONU", "DVSE" if event.stock_dividend else "BONU", assumption=assumed)
        case events.RightsIssue():
            return EventCodes("RHTS", "RHTS", "CHOS")
        case events.SpinOff():
            return EventCodes("SOFF", "SOFF")
        case events.TakeoverOffer():
            return EventCodes("TEND", "TEND", "VOLU")
        case events.IsinChange():
            return EventCodes("ISIN", "CHAN")
        case events.NameChange():
            return EventCodes("NAME", "CHAN")
        case events.Delisting():
            return EventCodes("DLST", "DLST")
        case _:
            assert_never(event)


def options_of(action: CorporateAction, event: events.Event, isin: str) -> list[XmlElement]:
    """The event's terms for the holders of `isin`. Raises UnsendableError where one is lacking."""
    match event:
        case events.SpecialDividend() | events.CapitalRepayment():
            return [_distribution(event)]
        case events.StockSplit() | events.ReverseSplit():
            received = security(_new_isin(action, isin) or isin)
            return [option("SECU", *movements.exchange(isin, received, event.new_shares, event.old_shares))]
        case events.Merger():
            return _merger(event, isin, _new_isin(action, isin))
        case events.BonusIssue():
            return [option("SECU", _issued(security(isin), event))]
        case events.RightsIssue():
            price = movements.subscription(event.subscription_price)
            return choice("EXER", _issued(security(isin), event), price, otherwise="LAPS")
        case events.SpinOff():
            return [_spin_off(event)]
        case events.TakeoverOffer():
            price = movements.price_received(event.offer_price, "offer price")
            return choice("CASH", movements.shares_given_up(isin), price, otherwise="NOAC")
        case events.IsinChange():
            return [_isin_change(action, isin)]
        case events.NameChange() | events.Delisting():
            return []
        case _:
            assert_never(event)


def details_of(event: events.Event) -> list[XmlElement | None]:
    """What follows the dates in `CorpActnDtls`, in the schema's order."""
    match event:
        case events.SpecialDividend():
            return [node("DvddTp/Cd", "SPEC")]
        case events.NameChange():
            return [node("ChngTp/Cd", "NAME"), name("AddtlInf/NewCpnyNm", event.new_name, 350)]
        case events.Merger():
            return [name("AddtlInf/Offerr", event.acquirer, 350)]
    return []


def intermediate_security(event: events.Event, isin: str) -> XmlElement | None:
    """The rights, which RHTS requires. Eurex states neither their ISIN nor their dates."""
    if not isinstance(event, events.RightsIssue):
        return None
    return node(
        "IntrmdtScty",
        node("SctyId/Desc", f"Subscription rights of {isin}"),
        node("XpryDt/DtCd/Cd", "UKWN"),
        node("PstngDt/DtCd/Cd", "UKWN"),
    )


def _assumed(stated: bool | None, question: str, outcome: str) -> str | None:
    return None if stated is not None else f"the record does not say {question}; sent as {outcome}"


def _distribution(event: events.SpecialDividend | events.CapitalRepayment) -> XmlElement:
    if isinstance(event, events.SpecialDividend) and event.in_kind:
        if event.amount:
            raise UnsendableError(
                f"it is paid in shares, and {event.amount} could be their value or cash on top"
            )
        return option("SECU", _component(event.in_kind))
    return option("CASH", movements.cash_rate(event.amount, "amount"))


def _merger(event: events.Merger, isin: str, new_isin: str | None) -> list[XmlElement]:
    received = security(new_isin, event.acquirer or (None if new_isin else "Shares of the acquirer"))
    code, details = "SECU", movements.exchange(isin, received, event.new_shares, event.old_shares)
    if event.cash is not None:
        code, details = "CASE", [*details, movements.price_received(event.cash, "cash", per=event.old_shares)]
    return choice(code, *details, otherwise="NOAC") if event.voluntary else [option(code, *details)]


def _spin_off(event: events.SpinOff) -> XmlElement:
    # The event's own ratio stands for the first company: that is the one an analyst corrects.
    first, others = event.components[:1], event.components[1:]
    if first and event.additional_shares is None and event.held_shares is None:
        shares = [_component(first[0])]
    else:
        shares = [_issued(_distributed(first[0].name if first else None), event)]
    shares += map(_component, others)
    if event.cash is None:
        return option("SECU", *shares)
    return option("CASE", *shares, movements.cash_rate(event.cash, "cash"))


def _isin_change(action: CorporateAction, isin: str) -> XmlElement:
    new_isin = _new_isin(action, isin)
    if new_isin is None:
        raise UnsendableError("the new ISIN is not stated")
    return option("SECU", *movements.exchange(isin, security(new_isin), ONE, ONE))


def _new_isin(action: CorporateAction, isin: str) -> str | None:
    stated = new_isins(action, isin)
    if len(stated) > 1:
        raise UnsendableError(f"{isin} has more than one new ISIN ({', '.join(stated)})")
    return stated[0] if stated else None


def _issued(received: XmlElement, event: events.ShareIssue) -> XmlElement:
    return movements.additional_shares(received, event.additional_shares, event.held_shares)


def _component(component: events.Component) -> XmlElement:
    return movements.additional_shares(_distributed(component.name), component.shares, component.per)


def _distributed(company: str | None) -> XmlElement:
    return security(None, company or "Shares of the distributed company")
