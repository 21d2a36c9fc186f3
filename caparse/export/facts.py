"""What every export reads off a record in the same way."""

import hashlib

from caparse.model.action import CorporateAction, all_events
from caparse.model.events import IsinChange
from caparse.model.report import Finding
from caparse.model.tracked import TrackedAction
from caparse.store.track.isins import invalid_isins

WITHDRAWN = "the event failed or was withdrawn"
_Pairs = list[tuple[str | None, str | None]]


def underlying_isins(action: CorporateAction) -> tuple[str, ...]:
    """The ISINs before the event; some notices name them only where they announce the new ones."""
    pairs = _announced_changes(action) + _table_changes(action)
    return action.isins or tuple(dict.fromkeys(old for old, _ in pairs if old))


def new_isins(action: CorporateAction, isin: str) -> tuple[str, ...]:
    """What the notice says that `isin` becomes: as a rule nothing, or one ISIN."""
    is_only = underlying_isins(action) == (isin,)

    def successors(pairs: _Pairs) -> tuple[str, ...]:
        stated = (new for old, new in pairs if old == isin or (old is None and is_only))
        return tuple(dict.fromkeys(new for new in stated if new and new != isin))

    # Under the basket method the table's new underlying is Eurex's basket, which no holder receives.
    table = [] if action.method == "basket" else _table_changes(action)
    return successors(_announced_changes(action)) or successors(table)


def invalid_isins_in(action: CorporateAction) -> list[str]:
    """Every ISIN of the record, a product's too, whose form or check digit is wrong."""
    fields = ("isins", "events", "product_changes", "share_classes")  # The long tables hold none.
    return sorted({isin for field in fields for isin in invalid_isins(field, getattr(action, field))})


def open_findings(tracked: TrackedAction) -> list[Finding]:
    """The findings that still need a person."""
    settled = {flag.finding for flag in tracked.flags if flag.settled_by is not None}
    return [it for it in tracked.findings if it.severity != "info" and it not in settled]


def digest(content: str | bytes) -> str:
    """32 hexadecimal digits that stand for the content, as in a message's id."""
    data = content if isinstance(content, bytes) else content.encode(errors="replace")
    return hashlib.sha256(data).hexdigest()[:32]


def _announced_changes(action: CorporateAction) -> _Pairs:
    events = all_events(action)
    return [(event.old_isin, event.new_isin) for event in events if isinstance(event, IsinChange)]


def _table_changes(action: CorporateAction) -> _Pairs:
    return [(change.underlying_isin_old, change.underlying_isin_new) for change in action.product_changes]
