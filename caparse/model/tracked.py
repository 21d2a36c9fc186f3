"""One corporate action as the store knows it: joined from its documents, with its history."""

from datetime import date, datetime
from typing import Literal

from caparse.model.action import CorporateAction, DocumentKind
from caparse.model.base import Record
from caparse.model.report import Finding, Status

ActionStatus = Literal["ok", "review", "accepted", "cancelled"]
DecisionKind = Literal["accept", "correct", "settle", "same", "different", "undo", "dismiss"]
HistoryKind = Literal[
    "announced",
    "confirmed",
    "updated",
    "result",
    "withdrawn",
    "accepted",
    "corrected",
    "settled",
    "joined",
    "separated",
    "undone",
    "dismissed",
]


class DocumentRef(Record):
    """One of the stored documents that an action was joined from."""

    sha256: str
    file: str
    status: Status
    kind: DocumentKind | None = None
    language: str | None = None
    dated: date | None = None
    superseded: bool = False


class StatedValue(Record):
    """What one document says on a disputed field."""

    value: str
    sha256: str
    correction: str | None = None
    """The value in the form that a correction stores; null if it cannot be taken, as an invalid ISIN."""


class Disagreement(Record):
    """Documents of equal standing that state different values for `field`."""

    field: str
    values: tuple[StatedValue, ...]


class HistoryEntry(Record):
    """What one document or one decision brought. The decisions end a history, in their own order."""

    kind: HistoryKind
    dated: date | None = None
    summary: str
    sha256: str | None = None


class Decision(Record):
    """What a person decided about an action or a rejected file, with who, when and why."""

    kind: DecisionKind
    by: str
    at: datetime
    note: str
    field: str | None = None
    value: str | None = None
    """What a correction set `field` to. For `same` and `different`, the two ids."""
    in_force: bool = True
    """False once it was undone or replaced, or a newer document has opened the action again."""
    number: int | None = None
    """Names the decision throughout its store, as for undoing it."""
    findings: tuple[Finding, ...] = ()
    """The findings that it settled or, for an acceptance, waived."""
    undoes: int | None = None
    undone_by: int | None = None


class Flag(Record):
    """A finding that needs a person, with its key and the ways to settle it."""

    key: str
    """Stays the same for as long as the finding does, whatever is decided about the others."""
    finding: Finding
    settled_by: int | None = None
    """The number of the decision that settled it; null while it is open."""
    sha256: str | None = None
    """The document that it was found in; null if it concerns the joined record."""
    fields: tuple[str, ...] = ()
    """The paths that a correction would most likely set. For a disagreement, exactly its `field`."""
    other_id: str | None = None
    """For a doubtful match, the action that may be the same one."""
    may_be_harmless: bool = False
    """Whether its clause may be marked harmless for the whole store."""


class HarmlessClause(Record):
    """A clause of unknown wording that a person has marked harmless for the whole store."""

    number: int
    wording: str
    """The clause, with <company> in place of the company's name."""
    by: str
    at: datetime
    note: str
    actions: int = 0
    """How many actions hold the clause."""
    revoked_by: str | None = None
    revoked_at: datetime | None = None


class TrackedAction(Record):
    """One corporate action in the store: its governing record, documents, findings and decisions."""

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
    flags: tuple[Flag, ...] = ()
    """Each of `findings` that is no `info`, open or settled. One that a correction mended is gone."""
    doubtful_withdrawal: bool = False
    """The action is `cancelled` by a document that still has an open flag."""
    version: str = ""
    """Changes with every new document and decision. A decision that names an older one is refused."""

    @property
    def open_flags(self) -> tuple[Flag, ...]:
        """The flags that nobody has settled yet."""
        return tuple(flag for flag in self.flags if flag.settled_by is None)

    @property
    def needs_review(self) -> bool:
        """Whether a person has to look: it is in `review`, or a flagged withdrawal has cancelled it."""
        return self.status == "review" or self.doubtful_withdrawal
