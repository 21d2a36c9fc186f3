"""The decisions that the page sends, each checked for its shape and passed on to the store."""

from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from caparse.model.base import Record
from caparse.model.tracked import TrackedAction
from caparse.store import StoreConnection, deciding, harmless, pairing


class Noted(Record):
    """A request that carries only the analyst's note."""

    note: str = ""


class TypedValue(Record):
    """A value for one field, as the analyst has typed it."""

    field: str
    value: str


class _OnAction(Noted):
    version: str
    """Of the action as the analyst saw it. It is never optional, so no decision can pass unchecked."""


class _OnFlag(_OnAction):
    kind: Literal["settle", "harmless"]
    key: str

    def apply(self, store: StoreConnection, action_id: str, by: str) -> TrackedAction:
        decide = deciding.settle if self.kind == "settle" else harmless.mark
        return decide(store, action_id, self.key, by, self.note, version=self.version)


class _Correction(_OnAction, TypedValue):
    kind: Literal["correct"]
    settles: str | None = None

    def apply(self, store: StoreConnection, action_id: str, by: str) -> TrackedAction:
        return deciding.correct(
            store,
            action_id,
            self.field,
            self.value,
            by,
            self.note,
            settles=self.settles,
            version=self.version,
        )


class _Taking(_OnAction):
    kind: Literal["take"]
    field: str
    sha256: str

    def apply(self, store: StoreConnection, action_id: str, by: str) -> TrackedAction:
        return deciding.take(store, action_id, self.field, self.sha256, by, self.note, version=self.version)


class _Pairing(_OnAction):
    kind: Literal["same", "different"]
    other_id: str
    other_version: str

    def apply(self, store: StoreConnection, action_id: str, by: str) -> TrackedAction:
        declare = pairing.declare_same if self.kind == "same" else pairing.declare_different
        versions = {"version": self.version, "other_version": self.other_version}
        return declare(store, action_id, self.other_id, by, self.note, **versions)


class _Undoing(_OnAction):
    kind: Literal["undo"]
    number: int

    def apply(self, store: StoreConnection, action_id: str, by: str) -> TrackedAction:
        return deciding.undo(store, action_id, by, self.note, number=self.number, version=self.version)


_Decision = _OnFlag | _Correction | _Taking | _Pairing | _Undoing
_DECISION: TypeAdapter[_Decision] = TypeAdapter(Annotated[_Decision, Field(discriminator="kind")])


def decide(store: StoreConnection, action_id: str, by: str, body: bytes) -> TrackedAction:
    """Takes the decision that a request's JSON describes, and returns the action as it then is."""
    return _DECISION.validate_json(body).apply(store, action_id, by)
