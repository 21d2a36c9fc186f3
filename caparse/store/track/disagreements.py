"""Values on which documents differ, in the form that a person reads and in the form that can be taken."""

from collections.abc import Sequence

from pydantic_core import to_json

from caparse.model.base import Money, Record
from caparse.model.paths import as_text
from caparse.model.tracked import Disagreement, StatedValue
from caparse.store.track.isins import invalid_isins
from caparse.store.track.statement import Statement


def disagreement_on(path: str, claims: Sequence[tuple[Statement, object]]) -> Disagreement:
    """The disagreement between what these statements give for the field at `path`."""
    values = (
        StatedValue(value=_shown(value), sha256=each.sha256, correction=_as_correction(path, each, value))
        for each, value in claims
    )
    return Disagreement(field=path, values=tuple(values))


def _as_correction(path: str, statement: Statement, value: object) -> str | None:
    if path == "events":  # the disagreement shows only their types
        value = statement.action.events
    if invalid_isins(path, value):
        return None
    if isinstance(value, tuple) and all(isinstance(item, str) and "," not in item for item in value):
        return ", ".join(value)
    is_plain = not isinstance(value, Record | tuple | None) or (isinstance(value, Money) and value.currency)
    return as_text(value) if is_plain else to_json(value, exclude_none=True).decode()


def _shown(value: object) -> str:
    if value is None:
        return "not stated"
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, Record) and not isinstance(value, Money):
        return " ".join(_shown(item) for _, item in value if item not in (None, ()))
    return as_text(value)
