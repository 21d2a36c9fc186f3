"""Whether data that bears a date is of the right day for an action."""

from collections.abc import Sequence
from datetime import date

from caparse.adjust.calendar import last_cum_day
from caparse.book.table import BookError


def remarks_on_date(as_of: Sequence[date], ex_date: date | None) -> list[str]:
    """Warns of data that may be of the wrong day. Raises BookError for data with the new terms."""
    if not as_of:
        return []
    first, last = min(as_of), max(as_of)
    if ex_date is None:
        return [f"The data is of {last}. Give `ex_date`: data of the ex day or later is adjusted already."]
    if last >= ex_date:
        raise BookError(
            f"its data is of {last}, and from the ex day {ex_date} on Eurex's data is adjusted already. "
            f"Use that of the last cum day, {last_cum_day(ex_date)}"
        )
    if first < last_cum_day(ex_date):
        return [f"The data is of {first}, so its series and prices are not those of the last cum day."]
    return []
