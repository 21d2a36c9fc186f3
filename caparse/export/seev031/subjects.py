"""What an action's messages are about: one event of one ISIN each."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from caparse.export.facts import digest, new_isins, underlying_isins
from caparse.export.seev031.event_types import EventCodes, event_codes
from caparse.export.share_classes import class_views, have_same_terms
from caparse.export.summary import UnsendableError
from caparse.model.action import CorporateAction
from caparse.model.events import Event, IsinChange, ShareExchange

_ACTION_ID = "[A-Za-z0-9-]{1,15}"
EVENT_ID = re.compile(rf"{_ACTION_ID}-[A-Z]{{4}}\d*-[A-Z0-9]{{12}}")


class MessageSubject(NamedTuple):
    """One event as it concerns one ISIN."""

    label: str
    """What tells it from the action's other subjects, as in DVCA-DE000TALW006."""
    event: Event
    codes: EventCodes
    isin: str
    classes: tuple[CorporateAction, ...]
    """The action as it concerns the ISIN's share class, or each class that the ISIN may be."""

    @property
    def slot(self) -> str:
        """The label and the codes. No replacement changes these: the event is cancelled and sent anew."""
        return f"{self.label} {self.codes.code} {self.codes.participation}"


def subjects_of(action: CorporateAction) -> list[MessageSubject]:
    """The action's subjects. Raises UnsendableError where it is not known which ISIN has which events."""
    if not action.events:
        raise UnsendableError("no event is stated")
    subjects = [
        subject for isin, classes in _classes(action).items() for subject in _of(action, isin, classes)
    ]
    if not subjects:
        raise UnsendableError("no ISIN is stated")
    return subjects


def event_id_for(action_id: str, slot: str, attempt: int = 0) -> str:
    """The id of the event in this slot. Each further `attempt` gives another."""
    is_fit = attempt == 0 and re.fullmatch(_ACTION_ID, action_id)
    prefix = action_id if is_fit else digest(action_id + "+" * attempt)[:15]
    return f"{prefix}-{slot.partition(' ')[0]}"


def _classes(action: CorporateAction) -> dict[str, tuple[CorporateAction, ...]]:
    views = class_views(action)
    paired = [view.action for view in views if view.kind == "paired"]
    unpaired = tuple(view.action for view in views if view.kind == "unpaired")
    classes = {isin: (each,) for each in paired for isin in underlying_isins(each)}
    if 0 < len(classes) < len(paired):
        raise UnsendableError("two share classes have the same ISIN")
    open_isins = [isin for isin in underlying_isins(action) if isin not in classes]
    if unpaired and not open_isins:
        raise UnsendableError("no ISIN is stated" + (" for one of the share classes" if classes else ""))
    if open_isins and not have_same_terms(views):
        raise UnsendableError("the share classes' terms differ, and which ISIN is whose is not stated")
    return {**classes, **dict.fromkeys(open_isins, unpaired or (views[-1].action,))}


def _of(action: CorporateAction, isin: str, classes: tuple[CorporateAction, ...]) -> Iterator[MessageSubject]:
    seen: Counter[str] = Counter()
    for event in classes[0].events:
        codes = event_codes(event)
        seen[codes.tag] += 1
        if not isinstance(event, IsinChange) or _needs_own_message(action, classes[0].events, event, isin):
            number = seen[codes.tag] if seen[codes.tag] > 1 else ""
            yield MessageSubject(f"{codes.tag}{number}-{isin}", event, codes, isin, classes)


def _needs_own_message(
    action: CorporateAction, events: tuple[Event, ...], change: IsinChange, isin: str
) -> bool:
    if new_isins(action, isin) and any(isinstance(event, ShareExchange) for event in events):
        return False  # That event carries the new ISIN, and CHAN is only for what no other code covers.
    if change.old_isin and sum(isinstance(event, IsinChange) for event in events) > 1:
        return change.old_isin == isin
    changed = [other for other in underlying_isins(action) if new_isins(action, other)]
    return isin in changed or not changed
