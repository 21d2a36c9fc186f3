"""An action as seev.031 notifications, one for each event and ISIN."""

from collections.abc import Mapping

from caparse.export.seev031.elements import XmlElement, day, node, optional_node, required, security
from caparse.export.seev031.event_types import details_of, intermediate_security, options_of
from caparse.export.seev031.narrative import narrative, texts
from caparse.export.seev031.subjects import MessageSubject, subjects_of
from caparse.export.summary import UnsendableError
from caparse.model import events
from caparse.model.tracked import TrackedAction
from caparse.model.wording import event_name


def draft_notifications(tracked: TrackedAction, event_ids: Mapping[str, str]) -> dict[str, XmlElement]:
    """A notification for each slot, still without its own id. `event_ids` has each slot's event id.

    It gives all or, by UnsendableError, none: half an action would be booked wrongly.
    """
    subjects = subjects_of(tracked.action)
    needs_date = tracked.status != "cancelled" and any(it.codes.participation != "VOLU" for it in subjects)
    if needs_date and tracked.action.effective_date is None:
        raise UnsendableError("no ex date is stated")
    return {subject.slot: _draft(tracked, subject, subjects, event_ids) for subject in subjects}


def identify(draft: XmlElement, own_id: str, previous_id: str | None) -> XmlElement:
    """Gives a draft its id, and makes it the replacement of `previous_id` if there is one."""
    general = required(draft, "NtfctnGnlInf")
    general.insert(0, node("NtfctnId", own_id))
    general.insert(1, node("NtfctnTp", "REPL" if previous_id else "NEWM"))
    if previous_id:
        general.addnext(node("PrvsNtfctnId/Id", previous_id))
    return draft


def put_in_doubt(notification: XmlElement, reason: str) -> XmlElement:
    """Turns a notification that was sent into the draft of one with the same terms, unconfirmed."""
    for path in ("NtfctnId", "NtfctnTp", "PrvsNtfctnId"):
        for element in notification.findall(f".//{{*}}{path}"):
            element.getparent().remove(element)  # type: ignore[union-attr]
    required(notification, "EvtConfSts").text = "UCON"
    warning = texts("AddtlTxt", "en", [f"IN DOUBT: {reason}. Do not rely on these terms until confirmed."])
    assert warning is not None
    required(notification, "AddtlTxt").addprevious(warning)
    return notification


def _draft(
    tracked: TrackedAction,
    subject: MessageSubject,
    subjects: list[MessageSubject],
    event_ids: Mapping[str, str],
) -> XmlElement:
    event, isin = subject.event, subject.isin
    try:
        # A cancelled event needs no terms: its draft only serves to make the cancellation.
        options = [] if tracked.status == "cancelled" else options_of(tracked.action, event, isin)
    except UnsendableError as error:
        raise UnsendableError(f"{event_name(event.type)}: {error}") from None
    linked = (other for other in subjects if other.isin == isin and other is not subject)
    return node(
        "Document/CorpActnNtfctn",
        node("NtfctnGnlInf/PrcgSts/Cd", *_processing_status(tracked, subject)),
        *(_link(event, other.event, event_ids[other.slot]) for other in linked),
        node(
            "CorpActnGnlInf",
            node("CorpActnEvtId", event_ids[subject.slot]),
            node("EvtTp/Cd", subject.codes.code),
            node("MndtryVlntryEvtTp/Cd", subject.codes.participation),
            node("UndrlygScty", security(isin, tracked.action.company)),
        ),
        node("AcctDtls/ForAllAccts/IdCd", "GENR"),
        intermediate_security(event, isin),
        optional_node("CorpActnDtls", _dates(tracked, event), *details_of(event)),
        *options,
        narrative(tracked, subject),
    )


def _processing_status(tracked: TrackedAction, subject: MessageSubject) -> tuple[XmlElement, XmlElement]:
    is_settled = tracked.action.result is not None or not tracked.action.conditions
    is_confirmed = tracked.status in ("ok", "accepted") and is_settled and subject.codes.is_confirmable
    # Never complete: Eurex states neither the record date nor the payment date.
    return node("EvtCmpltnsSts", "INCO"), node("EvtConfSts", "CONF" if is_confirmed else "UCON")


def _link(event: events.Event, other: events.Event, other_id: str) -> XmlElement:
    """Cash counts for each old or each remaining share, so it goes before or after the consolidation."""
    position = "WITH"
    if isinstance(event, events.CashEvent) and event.paid_per and isinstance(other, events.ShareExchange):
        position = "BEFO" if event.paid_per == "old_share" else "AFTE"
    return node("EvtsLkg", node("EvtId/LkdCorpActnId", other_id), node("LkgTp/Cd", position))


def _dates(tracked: TrackedAction, event: events.Event) -> XmlElement | None:
    ex_date = tracked.action.effective_date
    is_distribution = isinstance(event, events.CashEvent | events.ShareIssue)
    return optional_node(
        "DtDtls", day("FctvDt/Dt", None if is_distribution else ex_date), day("ExDvddDt/Dt", ex_date)
    )
