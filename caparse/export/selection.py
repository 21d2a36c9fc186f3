"""Which actions may go to another system."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from caparse.export.facts import invalid_isins_in
from caparse.export.summary import ExportSummary, Remark
from caparse.model.tracked import TrackedAction
from caparse.store.query import ActionFilter
from caparse.store.reading import StoreConnection


class ExportSelection:
    """Applies the filter and holds back what was not asked for. It counts both ways in `summary`."""

    def __init__(self, wanted: ActionFilter, *, review: bool, cancelled: bool) -> None:
        if wanted.upcoming:  # In a list it also hides cancelled actions; here they have their own switch.
            wanted = replace(wanted, upcoming=False, since=max(wanted.since or date.min, date.today()))
        self.wanted = wanted
        self.summary = ExportSummary()
        self._warned_of: set[tuple[str, str]] = set()
        asked = {"review": review, "cancelled": cancelled}
        self._held = {status for status in asked if not asked[status] and status not in wanted.statuses}

    def of(self, store: StoreConnection) -> Iterator[TrackedAction]:
        """The actions that pass the filter and are not held back."""
        self.summary.filtered_cancellations = store.count(ActionFilter(("cancelled",)))
        for tracked in store.actions(self.wanted):
            self.summary.filtered_cancellations -= tracked.status == "cancelled"
            if self.holds_back(tracked):
                self.summary.held_back[tracked.status] += 1
            else:
                yield tracked

    def holds_back(self, tracked: TrackedAction) -> bool:
        """Whether the action is in review or cancelled, and such actions were not asked for."""
        return tracked.status in self._held

    def note_written(self, tracked: TrackedAction, warnings: Iterable[str] = ()) -> None:
        """Counts an action whose terms go out, and notes what there is to warn of."""
        self.summary.actions += 1
        self.summary.unchecked += tracked.status == "review"
        self.summary.warnings += (Remark.on(tracked, warning) for warning in warnings)
        self.warn_of_invalid_isins(tracked)

    def warn_of_invalid_isins(self, tracked: TrackedAction) -> None:
        """Notes each invalid ISIN of the action, once."""
        for isin in invalid_isins_in(tracked.action):
            if (tracked.id, isin) not in self._warned_of:
                self._warned_of.add((tracked.id, isin))
                self.summary.warnings.append(Remark.on(tracked, f"{isin} is no valid ISIN"))
