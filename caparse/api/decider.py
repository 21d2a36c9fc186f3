"""One person's decisions on one action."""

from collections.abc import Callable
from pathlib import Path

from caparse.model.tracked import Flag, TrackedAction
from caparse.store import StoreConnection, deciding, harmless, pairing


class Decider:
    """Records decisions on one action, each at once. Every method returns the action as it then is.

    A decision is refused with ActionChangedError if anyone else has changed the action since `action`
    was read, and with DecisionError for any other cause.
    """

    def __init__(self, path: Path, action: TrackedAction, by: str, note: str) -> None:
        self._path, self._by, self._note = path, by, note
        self.action = action

    def settle(self, flag: Flag | str) -> TrackedAction:
        """Settles one flag, or that of this key: the record is right in spite of it."""
        return self._record(deciding.settle, _key(flag))

    def accept(self) -> TrackedAction:
        """Waives all open flags. It needs a `note`; the new decision's `findings` lists them."""
        return self._record(deciding.accept)

    def check(self, field: str, value: str) -> deciding.CheckedValue:
        """Tells how `correct` would read a value and which flags it would raise, and saves nothing."""
        return deciding.check_value(self.action, field, value)

    def correct(self, field: str, value: str, *, settles: Flag | str | None = None) -> TrackedAction:
        """Sets, adds or (with "null") removes a field, and settles the flag that the value answers."""
        return self._record(deciding.correct, field, value, settles=settles and _key(settles))

    def take(self, field: str, sha256: str) -> TrackedAction:
        """Settles the disagreement on `field` with the value of the document of this checksum."""
        return self._record(deciding.take, field, sha256)

    def same_as(self, other: TrackedAction | str) -> TrackedAction:
        """Joins the other action to this one."""
        return self._pair(pairing.declare_same, other)

    def different_from(self, other: TrackedAction | str) -> TrackedAction:
        """Keeps the other action apart. Given the checksum of one of its own documents, splits that off."""
        return self._pair(pairing.declare_different, other)

    def mark_harmless(self, flag: Flag | str) -> TrackedAction:
        """Marks the flag's clause of unknown wording harmless for the whole store."""
        return self._record(harmless.mark, _key(flag))

    def undo(self, number: int | None = None) -> TrackedAction:
        """Undoes the action's decision of this number, or its latest."""
        return self._record(deciding.undo, number=number)

    def _pair(self, declare: Callable[..., TrackedAction], other: TrackedAction | str) -> TrackedAction:
        if isinstance(other, str):
            return self._record(declare, other)
        return self._record(declare, other.id, other_version=other.version)

    def _record(self, decide: Callable[..., TrackedAction], *what: str, **how: object) -> TrackedAction:
        with StoreConnection.open(self._path) as store:
            who = self._by, self._note
            self.action = decide(store, self.action.id, *what, *who, version=self.action.version, **how)
        return self.action


def _key(flag: Flag | str) -> str:
    return flag if isinstance(flag, str) else flag.key
