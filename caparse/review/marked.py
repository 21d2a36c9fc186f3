"""One document of an action, with the places that the page points at."""

from collections import defaultdict
from itertools import groupby
from pathlib import PureWindowsPath

from caparse.model.action import CorporateAction
from caparse.model.base import Source
from caparse.model.paths import flatten
from caparse.model.report import Report
from caparse.model.tracked import DocumentRef
from caparse.review.attachments import Attachments, Json
from caparse.review.counterparts import Counterparts
from caparse.review.originals import Original
from caparse.review.printed import Stretch

Place = tuple[int, int]
"""The number of a document, and of a mark in it."""

_LONG_MARK = 60
"""In characters. Whole sentences are tinted faintly, so that the figures stand out."""


class Marked:
    def __init__(
        self, number: int, ref: DocumentRef, report: Report, original: Original, joined: CorporateAction
    ) -> None:
        self.ref = ref
        self.findings = frozenset(report.findings)
        self.name = PureWindowsPath(ref.file).name  # It splits at either kind of slash.
        self._number = number
        self._original = original
        self.action = report.action or CorporateAction(language="")
        self._counterparts = Counterparts(joined, self.action)
        self._values = flatten(self.action)
        self._marks: dict[tuple[Stretch, ...], int] = {}
        self._stretches: list[tuple[Stretch, ...]] = []
        self._on_piece: dict[int, list[tuple[Stretch, int]]] = defaultdict(list)
        self._at_fault: set[int] = set()

    def value(self, path: str) -> str | None:
        """What this document states for a path of the joined record."""
        return self._values.get(self._counterparts.of(path) or "")

    def place_of_value(self, path: str) -> Place | None:
        own = self._counterparts.of(path)
        if own is None or not (own in self._values or own in self.action.sources):
            return None
        return self.place(self.action.source_of(own), self._values.get(own))

    def place(self, source: Source | None, value: str | None = None, *, fault: bool = False) -> Place | None:
        if source is None:
            return None
        # A value such as "whole" is our own word for the passage, so the mark is not narrowed to it.
        stretches = self._original.printed.find(source, None if value and value.islower() else value)
        if not stretches:
            return None
        mark = self._marks.setdefault(stretches, len(self._marks))
        if mark == len(self._stretches):
            self._stretches.append(stretches)
            for stretch in stretches:
                self._on_piece[stretch.piece].append((stretch, mark))
        if fault:
            self._at_fault.add(mark)
        return self._number, mark

    def overlapping(self, mark: int) -> set[Place]:
        return {
            (self._number, other_mark)
            for own in self._stretches[mark]
            for other, other_mark in self._on_piece[own.piece]
            if own.start < other.end and other.start < own.end
        }

    def as_json(self, attachments: Attachments) -> Json:
        ref = self.ref
        about = [
            ref.kind and ref.kind.replace("_", " "),
            ref.language,
            ref.dated,
            ref.superseded and "superseded",
        ]
        return {
            "name": self.name,
            "file": ref.file,
            "about": ", ".join(str(word) for word in about if word),
            "superseded": ref.superseded,
            "is_pdf": self._original.is_pdf,
            "note": self._original.note,
            "pages": self._pages(attachments),
            "marks": [self._mark(mark, stretches) for mark, stretches in enumerate(self._stretches)],
        }

    def _pages(self, attachments: Attachments) -> list[Json]:
        pages: dict[int, Json] = {}
        first_line = 0
        for number, rows in groupby(self._original.printed.rows, lambda row: row.page):
            lines = [(row.number, row.text, int(row.opens_block)) for row in rows]
            pages[number] = {"number": number, "first_line": first_line, "lines": lines}
            first_line += len(lines)
        for number, picture in self._original.pictures.items():
            width, height = picture.pixels
            image = {"attachment": attachments.add_image(picture.webp), "width": width, "height": height}
            pages.setdefault(number, {"number": number, "lines": []})["image"] = image
        return [page for _, page in sorted(pages.items())]

    def _mark(self, number: int, stretches: tuple[Stretch, ...]) -> Json:
        printed, pictures = self._original.printed, self._original.pictures
        mark: Json = {"spans": [printed.span(stretch) for stretch in stretches]}
        for piece, start, end in stretches:
            line = printed.pieces[piece]
            if line.page in pictures and (box := pictures[line.page].box(line, start, end)):
                mark.setdefault("boxes", []).append((line.page, *box))
        if number in self._at_fault:
            mark["fault"] = True
        elif sum(end - start for _, start, end in stretches) > _LONG_MARK:
            mark["faint"] = True
        return mark
