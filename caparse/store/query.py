"""Which actions a command is about."""

from dataclasses import dataclass
from datetime import date

from caparse.model.action import CorporateAction


@dataclass(frozen=True)
class ActionFilter:
    """An action must meet every condition given, and any one of a condition's values."""

    statuses: tuple[str, ...] = ()
    isins: tuple[str, ...] = ()
    products: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    since: date | None = None
    until: date | None = None
    """`since` and `until` are inclusive, and apply to `day_of` the action."""
    upcoming: bool = False
    """Today or later, and not cancelled."""
    changed_since: date | None = None
    """The first day, in local time, on which an ingest or a decision changed the action."""


def day_of(action: CorporateAction) -> date | None:
    """The ex date, else the date of the web page or post, which is at or near the ex date as a rule."""
    return action.effective_date or action.page_date
