"""The path in one document's record that answers to a path in the joined record."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.base import Record
from caparse.model.paths import ABOUT_THE_READING, flatten

_IDENTIFYING = ("type", "code", "product", "lepo", "old", "old_version", "expiry", "strike", "put_call")


class Flattened(NamedTuple):
    """A record with its values by path, which take long enough to list that it is done only once."""

    action: CorporateAction
    values: dict[str, str]

    @classmethod
    def of(cls, action: CorporateAction) -> "Flattened":
        """Lists the record's values."""
        return cls(action, flatten(action))


class Counterparts:
    """Documents list events, products and rows in their own order, and a result comes in parts."""

    def __init__(self, joined: Flattened, own: CorporateAction) -> None:
        stated = (name for name in vars(own) if name not in ABOUT_THE_READING)
        is_alike = all(getattr(own, name) == getattr(joined.action, name) for name in stated)
        self.own_values = joined.values if is_alike else flatten(own)
        self._moved = {} if is_alike else _moved(joined.action, own)

    def of(self, path: str) -> str | None:
        """The document's own path, or None if it lacks the item that the path lies in."""
        if not self._moved:
            return path
        steps = path.split(".")
        end = next((at + 1 for at, step in enumerate(steps) if step.isdecimal()), 0)
        item = ".".join(steps[:end])
        if item not in self._moved:
            return path
        moved = self._moved[item]
        return moved and ".".join([moved, *steps[end:]])


def _moved(joined: CorporateAction, own: CorporateAction) -> dict[str, str | None]:
    joined_items, own_items = dict(_items(joined)), dict(_items(own))
    # An item whose identity was corrected is still found at its position.
    unclaimed = {path for identity, path in own_items.items() if identity not in joined_items}
    return {
        path: own_items.get(identity, path if path in unclaimed else None)
        for identity, path in joined_items.items()
        if own_items.get(identity) != path
    }


def _items(action: CorporateAction) -> Iterator[tuple[Hashable, str]]:
    """The identity and the path of every item in the record's lists and the result's."""
    lists = [*action, *((f"result.{name}", value) for name, value in action.result or ())]
    for name, items in lists:
        if isinstance(items, tuple):
            seen: Counter[Hashable] = Counter()
            for position, item in enumerate(items):
                identity = _identity(item)
                seen[identity] += 1
                yield (name, identity, seen[identity]), f"{name}.{position}"


def _identity(item: Hashable) -> Hashable:
    return tuple(vars(item).get(name) for name in _IDENTIFYING) if isinstance(item, Record) else item
