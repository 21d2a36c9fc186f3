"""The path in one document's record that answers to a path in the joined record."""

from collections import Counter
from collections.abc import Hashable, Iterator

from caparse.model.action import CorporateAction
from caparse.model.base import Record

_IDENTIFYING = ("type", "code", "product", "lepo", "old", "old_version", "expiry", "strike", "put_call")


class Counterparts:
    """Documents list events, products and rows in their own order, and a result comes in parts."""

    def __init__(self, joined: CorporateAction, own: CorporateAction) -> None:
        joined_items, own_items = dict(_items(joined)), dict(_items(own))
        # An item whose identity was corrected is still found at its position.
        unclaimed = {path for identity, path in own_items.items() if identity not in joined_items}
        self._moved = {
            path: own_items.get(identity, path if path in unclaimed else None)
            for identity, path in joined_items.items()
            if own_items.get(identity) != path
        }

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
