"""An action's messages for a receiver of whom nothing is known."""

from typing import NamedTuple

from caparse.export.facts import WITHDRAWN, digest
from caparse.export.seev031.cancellations import cancellation_of
from caparse.export.seev031.elements import XmlElement, to_xml
from caparse.export.seev031.notifications import draft_notifications, identify
from caparse.export.seev031.subjects import event_id_for, subjects_of
from caparse.model.tracked import TrackedAction


class IsoMessage(NamedTuple):
    """A notification or a cancellation, and the id of the event that it is about."""

    event_id: str
    xml: bytes


def messages_for(tracked: TrackedAction) -> list[IsoMessage]:
    """The action's notifications, or its cancellations. Raises UnsendableError if any cannot be made."""
    event_ids = {it.slot: event_id_for(tracked.id, it.slot) for it in subjects_of(tracked.action)}
    drafts = draft_notifications(tracked, event_ids)
    return [IsoMessage(event_ids[slot], to_xml(_finished(tracked, draft))) for slot, draft in drafts.items()]


def assumptions_in(tracked: TrackedAction) -> list[str]:
    """The assumptions for which the action's notifications go out unconfirmed."""
    if tracked.status == "cancelled":
        return []
    codes = (subject.codes for subject in subjects_of(tracked.action))
    return [it.assumption for it in codes if it.assumption and not it.is_confirmable]


def _finished(tracked: TrackedAction, draft: XmlElement) -> XmlElement:
    if tracked.status == "cancelled":
        return cancellation_of(draft, tracked, WITHDRAWN)
    has_later_result = any(entry.kind == "result" for entry in tracked.history[1:])
    # Which earlier message the receiver had, if any, is not known.
    previous_id = "NONREF" if tracked.revision or tracked.action.superseded or has_later_result else None
    return identify(draft, digest(to_xml(draft) + str(previous_id).encode()), previous_id)
