"""One document of an action, of which the page shows only the words that were read."""

from pathlib import PureWindowsPath

from caparse.model.action import CorporateAction
from caparse.model.base import Source
from caparse.model.report import Report
from caparse.model.tracked import DocumentRef
from caparse.review.attachments import Json
from caparse.review.counterparts import Counterparts, Flattened
from caparse.review.originals import Original

_CHECKSUM_LENGTH = 16

MarkId = tuple[int, int]
"""The number of a document, and of a mark in it."""


class Quoted:
    """Each passage that the page points at is one mark. The browser sets them out as lines."""

    def __init__(
        self, number: int, ref: DocumentRef, report: Report, original: Original, joined: Flattened
    ) -> None:
        self.ref = ref
        self.findings = frozenset(report.findings)
        self.name = PureWindowsPath(ref.file).name  # It splits at either kind of slash.
        self.action = report.action or CorporateAction(language="")
        self._number = number
        self._original = original
        self._counterparts = Counterparts(joined, self.action)
        self._values = self._counterparts.own_values
        self._quotes: dict[tuple[int, int, str], int] = {}

    def value(self, path: str) -> str | None:
        """What this document states for a path of the joined record."""
        return self._values.get(self._counterparts.of(path) or "")

    def place_of_value(self, path: str) -> MarkId | None:
        """Where this document states its value for a path of the joined record."""
        own = self._counterparts.of(path)
        if own is None or not (own in self._values or own in self.action.sources):
            return None
        return self.place(self.action.source_of(own), self._values.get(own))

    def place(self, source: Source | None, value: str | None = None, *, fault: bool = False) -> MarkId | None:
        """Marks a passage, and gives the mark's place."""
        if source is None:
            return None
        quote = source.page, source.line, source.text
        return self._number, self._quotes.setdefault(quote, len(self._quotes))

    def overlapping(self, mark: int) -> set[MarkId]:
        """The marks that share a character with this one, itself included."""
        return {(self._number, mark)}

    def as_json(self) -> Json:
        """The document as the page's script takes it, with the marks made so far."""
        ref = self.ref
        kind = ref.kind and ref.kind.replace("_", " ")
        about = [kind, ref.language, ref.dated, ref.superseded and "superseded"]
        return {
            "name": self.name,
            "file": ref.file,
            "checksum": ref.sha256[:_CHECKSUM_LENGTH],
            "about": ", ".join(str(word) for word in about if word),
            "superseded": ref.superseded,
            "is_pdf": self._original.is_pdf,
            "note": self._original.note,
            **self._content(),
        }

    def _content(self) -> Json:
        return {"quotes": list(self._quotes)}
