"""What an export tells its caller."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from caparse.model.tracked import TrackedAction
from caparse.store.errors import StoreError

ExportFormat = Literal["jsonl", "csv", "xlsx", "seev031"]


class ExportError(StoreError):
    """The export was refused, or its output could not be written."""


class UnsendableError(Exception):
    """The action lacks something that the format needs; the text says what."""


class Remark(NamedTuple):
    """What there is to say about one action."""

    id: str
    company: str | None
    reason: str

    @classmethod
    def on(cls, tracked: TrackedAction, reason: str) -> "Remark":
        """The remark on this action."""
        return cls(tracked.id, tracked.action.company, reason)


@dataclass
class ExportSummary:
    """What an export wrote, held back, skipped and warns of."""

    actions: int = 0
    """How many actions the output is about."""
    written: int = 0
    """Lines, rows or messages, according to the format."""
    unchecked: int = 0
    """Actions in review whose terms went out, as asked."""
    held_back: Counter[str] = field(default_factory=Counter)
    """Actions that were not asked for, by status: `review` or `cancelled`."""
    filtered_cancellations: int = 0
    """Cancelled actions that the filter left out."""
    skipped: list[Remark] = field(default_factory=list)
    """Actions that lack something that the format needs."""
    warnings: list[Remark] = field(default_factory=list)
    """Actions that went out with a fault, such as an invalid ISIN."""
    changes: Counter[str] = field(default_factory=Counter)
    """With `since_last`, the messages by kind: `new`, `replacement`, `doubt`, `cancellation`."""
    repeated: int = 0
    """With `since_last`, the messages of an interrupted run that were written again."""
    is_file_waiting: bool = False
    """With `since_last`, whether nothing was due and an earlier file at the path was left as it is."""
    is_first: bool = False
    """With `since_last`, whether the receiver had been sent nothing in this format before."""
