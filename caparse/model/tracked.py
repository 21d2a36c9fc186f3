"""One corporate action as the store knows it: joined from its documents, with its history."""

from datetime import date, datetime
from typing import Literal

from caparse.model.action import CorporateAction, DocumentKind
from caparse.model.base import Record
from caparse.model.report import Finding, Status

ActionStatus = Literal["ok", "review", "accepted", "cancelled"]


class DocumentRef(Record):
    sha256: str
    file: str
    status: Status
    kind: DocumentKind | None = None
    language: str | None = None
    dated: date | None = None
    superseded: bool = False


class StatedValue(Record):
    value: str
    sha256: str


class Disagreement(Record):
    """Documents of equal standing that state different values for `field`."""

    field: str
    values: tuple[StatedValue, ...]


class HistoryEntry(Record):
    kind: Literal["announced", "confirmed", "updated", "result", "withdrawn", "accepted", "corrected"]
    dated: date | None = None
    summary: str
    sha256: str | None = None


class Decision(Record):
    """An analyst's acceptance of an action, or correction of one field."""

    kind: Literal["accept", "correct"]
    by: str
    at: datetime
    note: str
    field: str | None = None
    value: str | None = None
    in_force: bool = True
    """False once a newer document has opened the action again."""


class TrackedAction(Record):
    id: str
    status: ActionStatus
    action: CorporateAction
    """The governing values, corrections applied. Places are in each document's own report."""
    findings: tuple[Finding, ...] = ()
    documents: tuple[DocumentRef, ...] = ()
    disagreements: tuple[Disagreement, ...] = ()
    history: tuple[HistoryEntry, ...] = ()
    decisions: tuple[Decision, ...] = ()
    revision: int = 0
    """How often a later document or a correction has changed the terms."""
