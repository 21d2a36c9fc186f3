"""Which actions may go to another system."""

from collections import Counter
from collections.abc import Iterable, Iterator

from caparse.model.tracked import ActionStatus, TrackedAction


class Selection:
    """Holds back unaccepted `review` actions and cancelled ones unless asked for, and counts both ways."""

    def __init__(self, *, review: bool, cancelled: bool) -> None:
        self._released = {"ok": True, "accepted": True, "review": review, "cancelled": cancelled}
        self.passed: Counter[ActionStatus] = Counter()
        self.held_back: Counter[ActionStatus] = Counter()

    def of(self, actions: Iterable[TrackedAction]) -> Iterator[TrackedAction]:
        for tracked in actions:
            if self._released[tracked.status]:
                self.passed[tracked.status] += 1
                yield tracked
            else:
                self.held_back[tracked.status] += 1
