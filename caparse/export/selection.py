"""Which actions may go to another system."""

from collections import Counter
from collections.abc import Iterable, Iterator

from caparse.model.tracked import ActionStatus, TrackedAction


class Selection:
    """Holds back unaccepted `review` actions and cancelled ones unless asked for, and counts both ways."""

    def __init__(self, asked_for: Iterable[ActionStatus] = ()) -> None:
        self._released = {"ok", "accepted", *asked_for}
        self.passed: Counter[ActionStatus] = Counter()
        self.held_back: Counter[ActionStatus] = Counter()

    def of(self, actions: Iterable[TrackedAction]) -> Iterator[TrackedAction]:
        for tracked in actions:
            if tracked.status in self._released:
                self.passed[tracked.status] += 1
                yield tracked
            else:
                self.held_back[tracked.status] += 1
