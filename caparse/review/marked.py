"""One document of an action, shown whole, with the places that the page points at."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

from caparse.model.base import Source
from caparse.model.report import Report
from caparse.model.tracked import DocumentRef
from caparse.review.attachments import Json
from caparse.review.counterparts import Flattened
from caparse.review.drawing import PageImage
from caparse.review.originals import Original
from caparse.review.printed import Printed, Stretch
from caparse.review.quoted import MarkId, Quoted

_LONG_MARK = 60
"""In characters. Whole sentences are tinted faintly, so that the figures stand out."""

PictureAddress = Callable[[str, int, PageImage], Json]
"""Says where the browser finds the picture of a page, given its document's checksum and its number."""


class Marked(Quoted):
    """Its marks lie on the printed lines, and on the pictures of its pages."""

    def __init__(
        self,
        number: int,
        ref: DocumentRef,
        report: Report,
        original: Original,
        joined: Flattened,
        printed: Printed,
        address: PictureAddress,
    ) -> None:
        super().__init__(number, ref, report, original, joined)
        self._printed = printed
        self._address = address
        self._marks: dict[tuple[Stretch, ...], int] = {}
        self._stretches: list[tuple[Stretch, ...]] = []
        self._on_piece: dict[int, list[tuple[Stretch, int]]] = defaultdict(list)
        self._at_fault: set[int] = set()

    def place(self, source: Source | None, value: str | None = None, *, fault: bool = False) -> MarkId | None:
        """Marks a passage, or just the value where it stands in it, and gives the mark's place."""
        if source is None:
            return None
        # A value such as "whole" is our own word for the passage, so the mark is not narrowed to it.
        stretches = self._printed.find(source, None if value and value.islower() else value)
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

    def overlapping(self, mark: int) -> set[MarkId]:
        """The marks that share a character with this one, itself included."""
        return {
            (self._number, other_mark)
            for own in self._stretches[mark]
            for other, other_mark in self._on_piece[own.piece]
            if own.start < other.end and other.start < own.end
        }

    def _content(self) -> Json:
        marks = [self._mark(mark, stretches) for mark, stretches in enumerate(self._stretches)]
        return {"pages": self._pages(), "marks": marks}

    def _pages(self) -> list[Json]:
        pages: dict[int, Json] = {}
        first_line = 0
        for number, rows in groupby(self._printed.rows, lambda row: row.page):
            lines = [(row.number, row.text, int(row.opens_block)) for row in rows]
            pages[number] = {"number": number, "first_line": first_line, "lines": lines}
            first_line += len(lines)
        for number, picture in self._original.pictures.items():
            width, height = picture.points
            image = self._address(self.ref.sha256, number, picture) | {"width": width, "height": height}
            pages.setdefault(number, {"number": number, "lines": []})["image"] = image
        return [page for _, page in sorted(pages.items())]

    def _mark(self, number: int, stretches: tuple[Stretch, ...]) -> Json:
        pictures = self._original.pictures
        mark: Json = {"spans": [self._printed.span(stretch) for stretch in stretches]}
        for piece, start, end in stretches:
            line = self._printed.pieces[piece]
            if line.page in pictures and (box := pictures[line.page].box(line, start, end)):
                mark.setdefault("boxes", []).append((line.page, *box))
        if number in self._at_fault:
            mark["fault"] = True
        elif sum(end - start for _, start, end in stretches) > _LONG_MARK:
            mark["faint"] = True
        return mark
