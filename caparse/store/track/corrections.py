"""Setting one field of a record, by its dotted path, from the text that an analyst typed."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from caparse.model.action import CorporateAction
from caparse.model.events import Event, SpinOff
from caparse.model.paths import ABOUT_THE_READING
from caparse.store.track.fields import NEW, event_classes

_CODE_FIELD = re.compile(r"(?:isins(?:\.\d+)?|isin|_isin_old|_isin_new|code|currency)$")
_EVENT_PATH = re.compile(rf"events\.(\d+|{NEW})(\..+)?")
_FIGURE = r"-?\d+(?:\.\d+)?"
_MONEY = re.compile(rf"(?:(?P<before>[A-Za-z]{{3}}) ?)?(?P<value>{_FIGURE})(?: ?(?P<after>[A-Za-z]{{3}}))?")
_FORMS = 'Write a figure as 1.25, an amount as "CHF 1.25", a date as 2026-04-28, a list with commas, or JSON'


class CorrectionError(ValueError):
    """The field does not exist, or the value does not fit it."""


def corrected(action: CorporateAction, field: str, text: str) -> CorporateAction:
    """The record with one field set. `text` is in the stored spelling, with a decimal point."""
    steps = field.split(".")
    if steps[0] in ABOUT_THE_READING:
        raise CorrectionError(f"{steps[0]} describes the reading and cannot be corrected")
    if _CODE_FIELD.search(field) and text.strip() != "null":
        text = text.replace("GBp", "GBX").upper()
    choices = ""
    for value in _readings(text.strip(), field, _value_at(action.model_dump(mode="json"), steps)):
        record = action.model_dump(mode="json")
        _place(record, steps, value)
        try:
            return _in_step(action, CorporateAction.model_validate(record))
        except ValidationError as error:
            fault = error.errors()[0]
            if fault["type"] == "extra_forbidden":
                unknown = fault["loc"][-1]
                where = "" if unknown == field else f" in {field}"
                raise CorrectionError(f"there is no field {unknown}{where}") from None
            if fault["type"] == "literal_error":
                choices = f"It is one of {fault['ctx']['expected']}"
    raise CorrectionError(f"'{text}' does not fit {field}. {choices or _FORMS}")


def is_event(field: str) -> bool:
    """Whether the path names a whole event."""
    match = _EVENT_PATH.fullmatch(field)
    return bool(match and not match[2])


def is_item_added_or_removed(field: str, value: str) -> bool:
    """Whether the correction changes the length of a list, so that the same path can be used again."""
    step = field.rpartition(".")[2]
    return step == NEW or (step.isdecimal() and value == "null")


def event_type_at(action: CorporateAction, field: str) -> str | None:
    """The type of the event that `field` lies in, by which it is found again if the events change order."""
    match = _EVENT_PATH.fullmatch(field)
    if not match or match[1] == NEW or match[2] == ".type" or int(match[1]) >= len(action.events):
        return None
    return action.events[int(match[1])].type


def relocated(action: CorporateAction, field: str, event_type: str | None) -> str | None:
    """The path of the same field in this record, or None if it has no such event."""
    match = _EVENT_PATH.fullmatch(field)
    if event_type is None or match is None or event_type_at(action, field) == event_type:
        return field
    index = next((index for index, event in enumerate(action.events) if event.type == event_type), None)
    return None if index is None else f"events.{index}{match[2] or ''}"


def states(action: CorporateAction, field: str | None) -> bool:
    """Whether the record says anything on the field. Rows shift, so any row counts for a table."""
    if field is None:
        return False
    steps = field.split(".")
    if steps[0] != "events":
        steps = steps[: next((at for at, step in enumerate(steps) if step.isdecimal()), len(steps))]
    value = _value_at(action.model_dump(mode="json"), steps)
    return value is not False and value not in (None, [], {})


def _in_step(before: CorporateAction, after: CorporateAction) -> CorporateAction:
    """Where the record holds one fact in two fields, a correction of one carries over to the other."""
    changes: dict[str, object] = {}
    if after.withdrawn != before.withdrawn:
        changes["method"] = "none" if after.withdrawn else None
    if len(after.events) == len(before.events):
        changes["events"] = tuple(map(_ratio_in_step, before.events, after.events))
    return _first_class_in_step(before, after.model_copy(update=changes))


def _first_class_in_step(before: CorporateAction, after: CorporateAction) -> CorporateAction:
    """The action's own events and result repeat those of its first share class."""
    if not (before.share_classes and after.share_classes):
        return after
    first, *others = after.share_classes
    names = ("result", "events") if first.events else ("result",)
    if first != before.share_classes[0]:
        return after.model_copy(update={name: getattr(first, name) for name in names})
    first = first.model_copy(update={name: getattr(after, name) for name in names})
    return after.model_copy(update={"share_classes": (first, *others)})


def _ratio_in_step(before: Event, after: Event) -> Event:
    """A spin-off's own ratio is that of its first company."""
    if not (isinstance(before, SpinOff) and isinstance(after, SpinOff) and after.components):
        return after
    first, *others = after.components
    if after.components[:1] != before.components[:1]:
        return after.model_copy(update={"additional_shares": first.shares, "held_shares": first.per})
    if after != before and after.additional_shares and after.held_shares:
        first = first.model_copy(update={"shares": after.additional_shares, "per": after.held_shares})
    return after.model_copy(update={"components": (first, *others)})


def _readings(text: str, field: str, current: object) -> Iterator[object]:
    """What the text may stand for; the first that fits the field is taken."""
    if text == "null":
        yield [] if isinstance(current, list) else None
        return
    if text.startswith(("{", "[")):
        with suppress(ValueError, RecursionError):
            yield json.loads(text, parse_float=str)
            return
    if field.endswith("_date") and not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise CorrectionError(f"{field} takes a date such as 2026-04-28, not '{text}'")
    if is_event(field):
        if text not in event_classes():
            raise CorrectionError(f"'{text}' is no event type. It is one of {', '.join(event_classes())}")
        yield {"type": text}
    if re.fullmatch(rf"products\.(\d+|{NEW})", field):
        code, _, kind = text.partition(" ")
        yield {"code": code.upper(), "kind": kind.strip("()").replace(" ", "_") or None}
    yield text
    if money := _MONEY.fullmatch(text):
        currency = money["before"] or money["after"]
        if currency is None and isinstance(current, dict):
            currency = current.get("currency")
        yield {
            "value": money["value"],
            "currency": "GBX" if currency == "GBp" else currency and currency.upper(),
        }
    items = [item.strip() for item in text.split(",")]
    yield items
    if field == "products" and isinstance(current, list):
        kinds = {product["code"]: product["kind"] for product in current}
        yield [{"code": code.upper(), "kind": kinds.get(code.upper())} for code in items]


def _value_at(value: Any, steps: list[str]) -> object:
    for step in steps:
        if isinstance(value, list) and step.isdecimal() and int(step) < len(value):
            value = value[int(step)]
        elif isinstance(value, dict):
            value = value.get(step)
        else:
            return None
    return value


def _place(holder: Any, steps: list[str], value: object) -> None:
    step, rest = steps[0], steps[1:]
    key: int | str = step
    if isinstance(holder, list):
        step = str(len(holder)) if step == NEW else step
        if not step.isdecimal() or int(step) > len(holder) - (value is None and not rest):
            raise CorrectionError(
                f"'{step}' is no position in a list of {len(holder)}; positions count from 0"
            )
        key = int(step)
        if key == len(holder):
            holder.append(None)
    elif not isinstance(holder, dict):
        raise CorrectionError(f"there is no field {step} inside a single value")
    if rest:
        if _value_at(holder, [step]) is None:
            holder[key] = [] if rest[0].isdecimal() or rest[0] == NEW else {}
        _place(holder[key], rest, value)
    elif value is None and isinstance(holder, list):
        del holder[int(key)]
    else:
        holder[key] = value
