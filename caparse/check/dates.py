"""Dates: their order, and Eurex's calendar."""

from collections.abc import Iterator
from datetime import timedelta

from caparse.adjust.calendar import is_exchange_day
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding

_LONGEST_NOTICE = timedelta(days=550)
# A home market's holidays can lengthen a weekend, but not beyond this.
_LONGEST_CLOSURE = timedelta(days=7)


def date_order(action: CorporateAction) -> Iterator[Finding]:
    """Flags an effective date that does not fit the issue date or the last cum day."""
    issued, effective, last_cum = action.issue_date, action.effective_date, action.last_cum_date
    place = action.source_of("effective_date")
    if issued and effective and effective < issued and not action.withdrawn:
        yield Finding.at(
            place, Code.DATE_ORDER, f"The effective date {effective} is before the issue date {issued}."
        )
    if issued and effective and effective - issued > _LONGEST_NOTICE:
        message = f"The effective date {effective} is over 18 months after the issue date {issued}."
        yield Finding.at(place, Code.DATE_ORDER, message)
    if last_cum and effective and not timedelta(0) < effective - last_cum <= _LONGEST_CLOSURE:
        message = f"The last cum day {last_cum} is not the trading day before the ex date {effective}."
        yield Finding.at(action.source_of("last_cum_date"), Code.DATE_ORDER, message)


def exchange_day(action: CorporateAction) -> Iterator[Finding]:
    """Flags a date on which Eurex is closed."""
    for field, what in (("effective_date", "effective date"), ("last_cum_date", "last cum day")):
        day = getattr(action, field)
        if day and not is_exchange_day(day):
            message = f"The {what} {day} is a {day:%A} on which Eurex is closed."
            yield Finding.at(action.source_of(field), Code.NOT_AN_EXCHANGE_DAY, message)
