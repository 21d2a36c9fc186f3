"""Which actions a command is about, and how that is put to SQLite."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Literal

from caparse.model.action import CorporateAction

Order = Literal["date", "urgency"]
"""By ex date, the undated last; or what needs a person first, then what is ahead, the nearest first."""

_TODAY = "date('now', 'localtime')"
ORDER_BY: dict[Order, str] = {
    "date": "day IS NULL, day, id",
    "urgency": f"""needs_review DESC, ifnull(day < {_TODAY}, 0), day IS NULL,
        abs(julianday(day) - julianday({_TODAY})), id""",
}
_SEARCHED = "lower(id || facets || ifnull(json_extract(record, '$.action.company'), ''))"


@dataclass(frozen=True)
class ActionFilter:
    """An action must meet every condition given, and any one of a condition's values."""

    statuses: tuple[str, ...] = ()
    """`review` also selects a `cancelled` action whose withdrawal is flagged."""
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
    text: str = ""
    """Words that must all occur in the id, company, ISINs, products or event types."""

    def as_sql(self) -> tuple[str, list[str]]:
        """The condition on the `action` table, and its parameters."""
        changed = self.changed_since and max(self.changed_since, date(2000, 1, 1))
        alternatives = (
            ("? IN (status, CASE WHEN needs_review THEN 'review' ELSE '' END)", self.statuses),
            ("instr(facets, ?)", [facet("isin", isin) for isin in self.isins]),
            ("instr(facets, ?)", [facet("product", code) for code in self.products]),
            ("instr(facets, ?)", [facet("type", kind) for kind in self.types]),
            ("day >= ?", [self.since.isoformat()] if self.since else []),
            ("day <= ?", [self.until.isoformat()] if self.until else []),
            ("day >= ? AND status != 'cancelled'", [date.today().isoformat()] if self.upcoming else []),
            ("changed_at >= ?", [timestamp(datetime.combine(changed, time()))] if changed else []),
            *((f"instr({_SEARCHED}, lower(?))", [word]) for word in self.text.split()),
        )
        clauses = [f"({' OR '.join([test] * len(values))})" for test, values in alternatives if values]
        return " AND ".join(clauses) or "1", [value for _, values in alternatives for value in values]


def day_of(action: CorporateAction) -> date | None:
    """The ex date, else the date of the web page or post, which is at or near the ex date as a rule."""
    return action.effective_date or action.page_date


def timestamp(moment: datetime | None = None) -> str:
    """The moment, or now, in UTC and of one length, so that timestamps compare as text."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="seconds")


def facet(kind: str, value: str) -> str:
    """How an ISIN, a product or an event type stands in an action's `facets`."""
    return f"<{kind}:{value}>"
