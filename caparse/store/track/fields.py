"""The fields of a record that a person can set, and what kind of value each takes."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record
from caparse.model.events import Event
from caparse.model.paths import ABOUT_THE_READING

NEW = "new"
"""The position that adds an item to a list, as in `events.new`."""
Kind = Literal["amount", "figure", "integer", "date", "boolean", "choice", "text", "list", "record"]
_KINDS: dict[object, Kind] = {
    Money: "amount",
    Decimal: "figure",
    int: "integer",
    date: "date",
    bool: "boolean",
    str: "text",
}


class SettableField(NamedTuple):
    """A path that a correction can set. A `list` is typed with commas, a `record` as JSON."""

    path: str
    kind: Kind
    choices: tuple[str, ...] = ()


def event_classes() -> dict[str, type[Record]]:
    """The model of each event type."""
    return {each.model_fields["type"].default: each for each in get_args(get_args(Event)[0])}


def field_at(action: CorporateAction, path: str) -> SettableField | None:
    """What the path takes, whether or not the record has a value there; None if there is no such field."""
    if path == f"events.{NEW}":
        return SettableField(path, "choice", tuple(event_classes()))
    annotation: Any = CorporateAction
    value: Any = action
    for step in path.split("."):
        holder = type(value) if isinstance(value, Record) else annotation
        if get_origin(holder) is tuple and (step.isdecimal() or step == NEW):
            annotation = _bare(get_args(holder)[0])
            value = value[int(step)] if step.isdecimal() and int(step) < len(value or ()) else None
        elif isinstance(holder, type) and issubclass(holder, Record) and step in holder.model_fields:
            annotation, value = _bare(holder.model_fields[step].annotation), getattr(value, step, None)
        else:
            return None
    if get_origin(annotation) is Literal:
        return SettableField(path, "choice", get_args(annotation))
    return SettableField(
        path, "list" if get_origin(annotation) is tuple else _KINDS.get(annotation, "record")
    )


def empty_fields(action: CorporateAction) -> list[SettableField]:
    """The fields of the action, its events and its result that have no value yet, and `events.new`."""
    paths = [*_empty_paths(action), f"events.{NEW}"]
    return [field for path in paths if (field := field_at(action, path)) and field.kind != "record"]


def _empty_paths(action: CorporateAction) -> Iterator[str]:
    holders = [("", action), *((f"events.{at}.", event) for at, event in enumerate(action.events))]
    for prefix, holder in holders:
        for name, value in holder:
            is_simple = value is None or (value == () and name in ("isins", "products", "rule_sections"))
            if is_simple and name not in ABOUT_THE_READING:
                yield prefix + name
    yield from (
        f"result.{name}" for name in ("closing_price", "r_factor") if not getattr(action.result, name, None)
    )


def _bare(annotation: Any) -> Any:
    """The type without its constraints and without None."""
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        others = [each for each in get_args(annotation) if each is not NoneType]
        return _bare(others[0]) if len(others) == 1 else Record
    return annotation
