"""From the keywords that select actions to a filter. A value that can match nothing is refused."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import TypedDict, get_args

from caparse.model.events import EventType
from caparse.model.tracked import ActionStatus
from caparse.store.errors import StoreError
from caparse.store.query import ActionFilter

OneOrMore = str | Iterable[str] | None


class Filters(TypedDict, total=False):
    """The keywords that select actions. They combine with "and", and the values of one with "or"."""

    status: OneOrMore
    isin: OneOrMore
    product: OneOrMore
    event_type: OneOrMore
    since: date | None
    until: date | None
    upcoming: bool
    changed_since: date | None


def filter_from(filters: Filters) -> ActionFilter:
    """The filter that these keywords describe."""
    if unknown := sorted(filters.keys() - Filters.__annotations__.keys()):
        raise TypeError(f"`{unknown[0]}` is no filter; there are {', '.join(Filters.__annotations__)}")
    since, until, changed = (_day(name, filters.get(name)) for name in ("since", "until", "changed_since"))
    if since and until and since > until:
        raise StoreError("`since` is after `until`")
    return ActionFilter(
        statuses=_among(filters.get("status"), get_args(ActionStatus), "status"),
        isins=tuple(value.upper() for value in _split(filters.get("isin"))),
        products=tuple(value.upper() for value in _split(filters.get("product"))),
        types=_among(filters.get("event_type"), get_args(EventType), "event_type"),
        since=since,
        until=until,
        upcoming=filters.get("upcoming", False),
        changed_since=changed,
    )


def _day(keyword: str, value: object) -> date | None:
    if not isinstance(value, date | None):
        raise TypeError(f"`{keyword}` takes a datetime.date, not {value!r}")
    return value.date() if isinstance(value, datetime) else value


def _split(values: OneOrMore) -> list[str]:
    listed = [values] if isinstance(values, str) else values or ()
    return [part.strip() for value in listed for part in value.split(",")]


def _among(values: OneOrMore, known: tuple[str, ...], keyword: str) -> tuple[str, ...]:
    chosen = tuple(value.lower().replace("-", "_").replace(" ", "_") for value in _split(values))
    for value in chosen:
        if value not in known:
            advice = "For rejected files, use `caparse list --rejected`" if value == "rejected" else ""
            raise StoreError(f"`{keyword}` takes {', '.join(known)}, not '{value}'", advice)
    return chosen
