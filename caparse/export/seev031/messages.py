"""An action as notifications, one for each event and ISIN."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from caparse.export.facts import new_isins, underlying_isins
from caparse.export.seev031.elements import Element, UnsendableError, day, group, name, node, security
from caparse.export.seev031.narrative import narrative
from caparse.export.seev031.options import options
from caparse.model import events
from caparse.model.tracked import TrackedAction
from caparse.model.wording import event_name

_CODES: dict[events.EventType, str] = {
    "special_dividend": "DVCA",
    "capital_repayment": "CAPD",
    "stock_split": "SPLF",
    "reverse_split": "SPLR",
    "bonus_issue": "BONU",
    "rights_issue": "RHTS",
    "spin_off": "SOFF",
    "merger": "MRGR",
    "takeover_offer": "TEND",
    "isin_change": "CHAN",
    "name_change": "CHAN",
    "delisting": "DLST",
}
_TAGS = _CODES | {"isin_change": "ISIN", "name_change": "NAME"}
_PARTICIPATION = {"RHTS": "CHOS", "TEND": "VOLU"}
_ACTION_ID = "[A-Za-z0-9-]{1,15}"
EVENT_ID = re.compile(rf"{_ACTION_ID}-(?:{'|'.join(_TAGS.values())})\d*-[A-Z0-9]{{12}}")


class Message(NamedTuple):
    event_id: str
    xml: bytes


class _Subject(NamedTuple):
    """What one message is about."""

    event_id: str
    event: events.Event
    isin: str


def messages_for(tracked: TrackedAction) -> list[Message]:
    """All of the action's messages or, by UnsendableError, none: half an action would be booked wrongly."""
    action = tracked.action
    if not action.events:
        raise UnsendableError("no event is stated")
    if not underlying_isins(action):
        raise UnsendableError("no ISIN is stated")
    needs_date = tracked.status != "cancelled" and any(it.type != "takeover_offer" for it in action.events)
    if needs_date and action.effective_date is None:
        raise UnsendableError("no ex date is stated")
    subjects = list(_subjects(tracked))
    return [Message(subject.event_id, _xml(tracked, subject, subjects)) for subject in subjects]


def _subjects(tracked: TrackedAction) -> Iterator[_Subject]:
    action = tracked.action
    prefix = tracked.id if re.fullmatch(_ACTION_ID, tracked.id) else _digest(tracked.id)[:15]
    isins = tuple(dict.fromkeys(underlying_isins(action)))
    changed = tuple(isin for isin in isins if new_isins(action, isin))
    seen: Counter[str] = Counter()
    for event in action.events:
        seen[event.type] += 1
        tag = _TAGS[event.type] + (str(seen[event.type]) if seen[event.type] > 1 else "")
        concerned = isins
        if isinstance(event, events.IsinChange):
            several = sum(other.type == event.type for other in action.events) > 1
            concerned = (event.old_isin,) if several and event.old_isin else changed or isins
        for isin in concerned:
            yield _Subject(f"{prefix}-{tag}-{isin}", event, isin)


def _xml(tracked: TrackedAction, subject: _Subject, subjects: list[_Subject]) -> bytes:
    event_id, event, isin = subject
    code = _code(event)
    try:
        # A cancelled event carries no movements, so that no system can book it.
        terms = [] if tracked.status == "cancelled" else options(tracked.action, event, isin)
    except UnsendableError as error:
        raise UnsendableError(f"{event_name(event.type)}: {error}") from None
    document = node(
        "Document/CorpActnNtfctn",
        *_notification(tracked, event_id),
        *(_link(event, other) for other in subjects if other.isin == isin and other is not subject),
        node(
            "CorpActnGnlInf",
            node("CorpActnEvtId", event_id),
            node("EvtTp/Cd", code),
            node("MndtryVlntryEvtTp/Cd", _PARTICIPATION.get(code, "MAND")),
            node("UndrlygScty", security(isin, tracked.action.company)),
        ),
        node("AcctDtls/ForAllAccts/IdCd", "GENR"),
        _details(tracked, event),
        *terms,
        narrative(tracked, event),
    )
    return etree.tostring(document, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _code(event: events.Event) -> str:
    # DVCA is cash by definition; the standard calls a distribution of another company's shares SOFF.
    return "SOFF" if isinstance(event, events.SpecialDividend) and event.in_kind else _CODES[event.type]


def _notification(tracked: TrackedAction, event_id: str) -> Iterator[Element]:
    action = tracked.action
    own_id, previous_id = _notification_ids(tracked, event_id)
    settled = action.result is not None or not action.conditions
    confirmed = tracked.status in ("ok", "accepted") and settled
    yield node(
        "NtfctnGnlInf",
        node("NtfctnId", own_id),
        node("NtfctnTp", "REPL" if previous_id else "NEWM"),
        # Never complete: Eurex states neither the record date nor the payment date.
        node(
            "PrcgSts/Cd", node("EvtCmpltnsSts", "INCO"), node("EvtConfSts", "CONF" if confirmed else "UCON")
        ),
    )
    if previous_id:
        yield node("PrvsNtfctnId/Id", previous_id)


def _notification_ids(tracked: TrackedAction, event_id: str) -> tuple[str, str | None]:
    """The message's own id, and that of the one it replaces."""
    stem = _digest(event_id)[:24]
    current = f"{stem}-{tracked.revision}"
    if tracked.revision:
        return current, f"{stem}-{tracked.revision - 1}"
    # The document updates or withdraws an announcement that the store never had.
    return current, "NONREF" if tracked.action.superseded or tracked.status == "cancelled" else None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _link(event: events.Event, other: _Subject) -> Element:
    """Cash counts for each old or each remaining share, so it goes before or after the consolidation."""
    position = "WITH"
    if (
        isinstance(event, events.CashEvent)
        and event.paid_per
        and isinstance(other.event, events.ShareExchange)
    ):
        position = "BEFO" if event.paid_per == "old_share" else "AFTE"
    return node("EvtsLkg", node("EvtId/LkdCorpActnId", other.event_id), node("LkgTp/Cd", position))


def _details(tracked: TrackedAction, event: events.Event) -> Element | None:
    ex_date = tracked.action.effective_date
    is_distribution = isinstance(event, events.CashEvent | events.ShareIssue)
    return group(
        "CorpActnDtls",
        group("DtDtls", day("FctvDt/Dt", None if is_distribution else ex_date), day("ExDvddDt/Dt", ex_date)),
        node("DvddTp/Cd", "SPEC") if isinstance(event, events.SpecialDividend) else None,
        node("EvtStag/Cd", "LAPS") if tracked.status == "cancelled" else None,
        node("ChngTp/Cd", "NAME") if isinstance(event, events.NameChange) else None,
        name("AddtlInf/NewCpnyNm", event.new_name, 350) if isinstance(event, events.NameChange) else None,
        name("AddtlInf/Offerr", event.acquirer, 350) if isinstance(event, events.Merger) else None,
    )
