"""Cancellation advices (seev.039.001.13)."""

from lxml import etree

from caparse.export.seev031.elements import XmlElement, element_at, name, node, optional_node, required
from caparse.model.tracked import TrackedAction

CANCELLATION_NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.039.001.13"


def cancellation_of(notification: XmlElement, withdrawn: TrackedAction | None, reason: str) -> XmlElement:
    """The advice that cancels the notification's event. It takes the notification apart.

    `withdrawn` is the action if its withdrawal is the cause; any other cause is an error of processing.
    """
    confirmation = "UCON" if withdrawn and withdrawn.doubtful_withdrawal else "CONF"
    advice = node(
        "Document/CorpActnCxlAdvc",
        node(
            "CxlAdvcGnlInf",
            node("CxlRsnCd", "WITH" if withdrawn else "PROC"),
            name("CxlRsn", reason, 140),
            node("PrcgSts", node("EvtCmpltnsSts", "INCO"), node("EvtConfSts", confirmation)),
        ),
        node(
            "CorpActnGnlInf",
            *(required(notification, path) for path in ("CorpActnEvtId", "EvtTp", "MndtryVlntryEvtTp")),
            required(notification, "UndrlygScty/FinInstrmId"),
        ),
        node("AcctsDtls/ForAllAccts/IdCd", "GENR"),
        optional_node("CorpActnDtls/DtDtls", element_at(notification, "ExDvddDt")),
    )
    return _in_own_namespace(advice)


def _in_own_namespace(element: XmlElement) -> XmlElement:
    tag = f"{{{CANCELLATION_NAMESPACE}}}{etree.QName(element).localname}"
    copy = etree.Element(tag, nsmap={None: CANCELLATION_NAMESPACE})  # type: ignore[dict-item]
    copy.text = element.text
    copy.extend([_in_own_namespace(child) for child in element])
    return copy
