"""The schema's small building blocks. A value that does not fit is refused, never rounded."""

import re
from datetime import date
from decimal import Decimal

from lxml import etree

from caparse.export.summary import UnsendableError
from caparse.model.base import Money, plain
from caparse.store.track.isins import invalid_isins

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
XmlElement = etree._Element

_TOTAL_DIGITS = 18
_AMOUNT_DECIMALS = 13
_QUANTITY_DECIMALS = 17
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def node(path: str, *content: XmlElement | str | None, **attributes: str) -> XmlElement:
    """Nested elements, as in "EvtTp/Cd", with the content in the innermost. None is left out."""
    first, *rest = (f"{{{NAMESPACE}}}{name}" for name in path.split("/"))
    outer = inner = etree.Element(first, nsmap={None: NAMESPACE})  # type: ignore[dict-item]
    for name in rest:
        inner = etree.SubElement(inner, name)
    inner.attrib.update(list(attributes.items()))
    for item in content:
        if isinstance(item, str):
            inner.text = _NOT_TEXT.sub("\ufffd", item)
        elif item is not None:
            inner.append(item)
    return outer


def optional_node(path: str, *children: XmlElement | None) -> XmlElement | None:
    """Nested elements round these children, left out where there is none."""
    return node(path, *children) if any(child is not None for child in children) else None


def name(path: str, text: str | None, limit: int) -> XmlElement | None:
    """A name, cut with an ellipsis at the schema's limit."""
    if not text:
        return None
    return node(path, text if len(text) <= limit else text[: limit - 1] + "…")


def day(path: str, value: date | None) -> XmlElement | None:
    """A date, left out where it is not stated."""
    return None if value is None else node(path, value.isoformat())


def security(isin: str | None, description: str | None = None) -> XmlElement:
    """A security, known by its ISIN, its description or both."""
    if invalid_isins("isin", isin):
        raise UnsendableError(f"{isin} is no valid ISIN")
    return node("FinInstrmId", node("ISIN", isin) if isin else None, name("Desc", description, 140))


def amount(path: str, money: Money | None, term: str) -> XmlElement:
    """An amount with its currency. `term` names it in a refusal."""
    if money is None:
        raise UnsendableError(f"the {term} is not stated")
    if money.currency is None:
        raise UnsendableError(f"the {term} {money} has no currency")
    if money.value < 0:
        raise UnsendableError(f"the {term} {money} is negative")
    value, currency = money.value, money.currency
    if currency == "GBX":  # Pence are no ISO 4217 currency. Built from text, as no context may round it.
        value, currency = Decimal(f"{plain(value)}E-2"), "GBP"
    return node(path, _digits(value, _AMOUNT_DECIMALS, term), Ccy=currency)


def quantity(path: str, value: Decimal | None) -> XmlElement:
    """A number of shares."""
    if value is None:
        raise UnsendableError("the ratio is not stated")
    if value <= 0:
        raise UnsendableError(f"the ratio has a share count of {plain(value)}")
    return node(path, _digits(value, _QUANTITY_DECIMALS, "share count"))


def ratio(path: str, received: Decimal | None, held: Decimal | None) -> XmlElement:
    """So many shares received for so many held."""
    return node(f"RateDtls/{path}/QtyToQty", quantity("Qty1", received), quantity("Qty2", held))


def element_at(document: XmlElement, path: str) -> XmlElement | None:
    """The first element at this path, anywhere in a notification."""
    return document.find(".//" + "/".join(f"{{{NAMESPACE}}}{step}" for step in path.split("/")))


def required(document: XmlElement, path: str) -> XmlElement:
    """The first element at a path that every notification has."""
    found = element_at(document, path)
    assert found is not None, path
    return found


def to_xml(document: XmlElement) -> bytes:
    """The document as the content of a file."""
    return etree.tostring(document, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def from_xml(xml: bytes) -> XmlElement:
    """The document that `to_xml` wrote."""
    return etree.fromstring(xml, etree.XMLParser(remove_blank_text=True))


def _digits(value: Decimal, max_decimals: int, term: str) -> str:
    """The digits as published, less any trailing zeros beyond the schema's limits."""
    whole, _, decimals = plain(value).partition(".")
    room = min(max_decimals, _TOTAL_DIGITS - len(whole.lstrip("0")))
    if len(decimals.rstrip("0")) > room:
        raise UnsendableError(
            f"the {term} {plain(value)} has more digits than the message allows "
            f"({_TOTAL_DIGITS} in all, {max_decimals} after the point)"
        )
    return f"{whole}.{decimals[:room]}".rstrip(".")
