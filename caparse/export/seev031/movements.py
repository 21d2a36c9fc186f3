"""The options of a notification, and the movements in them: what a holder gives and gets."""

from decimal import Decimal

from caparse.export.seev031.elements import XmlElement, amount, node, quantity, ratio, security
from caparse.model.base import Money

ONE = Decimal(1)


def option(code: str, *details: XmlElement, number: int = 1, default: bool = True) -> XmlElement:
    """One way in which the event can turn out for a holder."""
    return node(
        "CorpActnOptnDtls",
        node("OptnNb", f"{number:03}"),
        node("OptnTp/Cd", code),
        node("DfltPrcgOrStgInstr/DfltOptnInd", "true" if default else "false"),
        *details,
    )


def choice(code: str, *details: XmlElement, otherwise: str) -> list[XmlElement]:
    """An option that holders must choose, and the one that applies if they do not."""
    return [option(code, *details, default=False), option(otherwise, number=2)]


def shares_given_up(isin: str) -> XmlElement:
    """The holder's shares leave the account."""
    return _shares("DBIT", security(isin))


def exchange(isin: str, received: XmlElement, new: Decimal | None, old: Decimal | None) -> list[XmlElement]:
    """Every `old` shares are given up for `new` ones of the security received."""
    return [shares_given_up(isin), _shares("CRDT", received, ratio("NewToOd", new, old))]


def additional_shares(received: XmlElement, additional: Decimal | None, held: Decimal | None) -> XmlElement:
    """The holder gets `additional` shares on top of every `held`."""
    return _shares("CRDT", received, ratio("AddtlQtyForExstgScties", additional, held))


def cash_rate(money: Money | None, term: str) -> XmlElement:
    """The holder gets this amount for each share, and keeps the share."""
    return _cash("CRDT", amount("RateAndAmtDtls/GrssDstrbtnRate/Amt", money, term))


def price_received(money: Money | None, term: str, per: Decimal | None = ONE) -> XmlElement:
    """The holder gets this amount for every `per` shares given up."""
    if per == ONE:
        price = node("AmtPric", *_price(money, term))
    else:
        price = node("AmtPricPerFinInstrmQty", *_price(money, term), quantity("FinInstrmQty/Unit", per))
    return _cash("CRDT", node("PricDtls/GncCshPricRcvdPerPdct", price))


def subscription(money: Money | None) -> XmlElement:
    """The holder pays this price for each new share. It is often set only days before the ex day."""
    price = node("AmtPric", *_price(money, "subscription price")) if money else node("NotSpcfdPric", "UKWN")
    return _cash("DBIT", node("PricDtls/GncCshPricPdPerPdct", price))


def _shares(direction: str, instrument: XmlElement, rate: XmlElement | None = None) -> XmlElement:
    return node(
        "SctiesMvmntDtls", node("SctyDtls", instrument), node("CdtDbtInd", direction), _payment_date(), rate
    )


def _cash(direction: str, terms: XmlElement) -> XmlElement:
    return node("CshMvmntDtls", node("CdtDbtInd", direction), _payment_date(), terms)


def _payment_date() -> XmlElement:
    """Mandatory in every movement, and no Eurex notice states it."""
    return node("DtDtls/PmtDt/DtCd/Cd", "UKWN")


def _price(money: Money | None, term: str) -> tuple[XmlElement, XmlElement]:
    return node("AmtPricTp", "ACTU"), amount("PricVal", money, term)
