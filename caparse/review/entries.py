"""What the overview lists: a line for each action, and one for each rejected file."""

from datetime import date
from pathlib import PureWindowsPath

from caparse.export.facts import underlying_isins
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_event, event_name
from caparse.review.attachments import Json
from caparse.review.detail import by_severity
from caparse.review.labels import worded
from caparse.store import StoreConnection
from caparse.store.query import day_of

_UNDATED = 10**7
"""In days: after every date that is ahead, and before every one that is past."""


def entry_of(tracked: TrackedAction, today: date) -> Json:
    """The action's line. By `urgency`, what is ahead or undated goes before the past, the nearest first."""
    action, day = tracked.action, day_of(tracked.action)
    days = (day - today).days if day else _UNDATED
    entry = {
        "id": tracked.id,
        "version": tracked.version,
        "status": tracked.status,
        "flagged": tracked.needs_review,
        "urgency": days if days >= 0 else _UNDATED - days,
        "company": action.company,
        "isins": underlying_isins(action),
        "day": day and day.isoformat(),
        "is_ex_date": action.effective_date is not None,
        "upcoming": day is not None and day >= today and tracked.status != "cancelled",
        "types": [event_name(event.type) for event in action.events],
        "terms": "; ".join(map(describe_event, action.events)).replace("->", "→") or "no event stated",
        "products": [product.code for product in action.products],
        "files": [PureWindowsPath(document.file).name for document in tracked.documents],
    }
    if standing := [it for it in tracked.decisions if it.kind != "undo" and it.undone_by is None]:
        entry["decided"] = {"by": standing[-1].by, "at": standing[-1].at.isoformat()}
    if tracked.needs_review and (flags := by_severity(tracked.open_flags)):
        problem = {"code": flags[0].finding.code, "message": worded(action, flags[0])}
        entry |= {"problem": problem, "problems": len(flags), "settled": len(tracked.flags) - len(flags)}
    return entry


def rejected_files(store: StoreConnection) -> list[Json]:
    """The files that gave no record and need a person, with their causes."""
    return [report.model_dump(exclude={"status"}, exclude_none=True) for report in store.rejected()]
