"""What the record's types allow. The page asks here, so a new field or event type needs no line in it."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import get_args, get_origin

from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record
from caparse.model.paths import ABOUT_THE_READING
from caparse.model.result import Result
from caparse.store.track.fields import NEW


@cache
def table_outcomes() -> dict[str, str]:
    """The result's tables by name, each with the column that holds a row's outcome: its last figure."""
    return {
        name: [column for column in row.model_fields if Decimal in _types_in(row, column)][-1]
        for name in Result.model_fields
        for row in _records_in(Result, name)
        if "product" in row.model_fields
    }


def fillable_paths(action: CorporateAction) -> list[str]:
    """Where one typed value can be added: the empty fields, and the end of each list."""
    return [f"events.{NEW}", f"products.{NEW}", *_fillable("", CorporateAction, action)]


def _fillable(prefix: str, model: type[Record], record: Record | None) -> Iterator[str]:
    required = [name for name, field in model.model_fields.items() if field.is_required()]
    if record is None and required:  # One value makes such a record only if it needs no other.
        yield from (prefix + name for name in required if len(required) == 1)
        return
    for name, field in model.model_fields.items():
        path, value, inner = prefix + name, getattr(record, name, None), _records_in(model, name)
        is_list = get_origin(field.annotation) is tuple
        is_table = get_origin(field.annotation) is dict or (model is Result and name in table_outcomes())
        if is_table or path in ABOUT_THE_READING:
            continue
        if not inner:
            if is_list and value:
                yield f"{path}.{NEW}"
            elif value is None or value == ():
                yield path
        elif not is_list:
            yield from _fillable(f"{path}.", inner[0], value)
        else:
            for at, item in enumerate(value or ()):
                yield from _fillable(f"{path}.{at}.", type(item), item)
            if prefix and len(inner) == 1:
                yield from _fillable(f"{path}.{len(value or ())}.", inner[0], None)


def _records_in(model: type[Record], name: str) -> list[type[Record]]:
    """An amount with its currency is one value, and no record."""
    return [it for it in _types_in(model, name) if issubclass(it, Record) and it is not Money]


@cache
def _types_in(model: type[Record], name: str) -> list[type]:
    return list(_types(model.model_fields[name].annotation))


def _types(annotation: object) -> Iterator[type]:
    if get_origin(annotation) is not None:
        for argument in get_args(annotation):
            yield from _types(argument)
    elif isinstance(annotation, type):
        yield annotation
