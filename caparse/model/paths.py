"""A record's values by dotted path, the way sources, corrections and comparisons name them."""

from collections.abc import Iterator
from decimal import Decimal

from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record, plain

ABOUT_THE_READING = frozenset({"schema_version", "sources", "superseded"})


def flatten(action: CorporateAction) -> dict[str, str]:
    """Every stated value as text; an amount with its currency is one value."""
    return {
        path: text
        for name, value in action
        if name not in ABOUT_THE_READING
        for path, text in _leaves(name, value)
    }


def as_text(value: object) -> str:
    """A value as a user would type it: plain digits, and true or false."""
    if isinstance(value, bool):
        return str(value).lower()
    return plain(value) if isinstance(value, Decimal) else str(value)


def _leaves(path: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, Record) and not isinstance(value, Money):
        for name, item in value:
            yield from _leaves(f"{path}.{name}", item)
    elif isinstance(value, tuple | dict):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(f"{path}.{key}", item)
    elif value is not None:
        yield path, as_text(value)
