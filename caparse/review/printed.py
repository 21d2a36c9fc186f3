"""A document as its printed lines, and where given words stand in them."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from caparse.model.base import Source
from caparse.read.document import Block, Line

_CELL_GAP = "    "
# Spaces and hyphens come and go where lines are joined, and bars stand between cells.
_KEPT = re.compile(r"[^\s|-]")
_DROPPED = re.compile(r"[\s|-]+")


class Stretch(NamedTuple):
    """The characters from `start` to `end` of one piece of a printed line."""

    piece: int
    start: int
    end: int


class PrintedLine(NamedTuple):
    """One printed line: the pieces that share a page and a line number."""

    page: int
    number: int
    text: str
    opens_block: bool


class Printed:
    """A document's lines, in which passages are found whatever their spaces, hyphens and case."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self.pieces: list[Line] = []
        self._on_line: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._openings: set[tuple[int, int]] = set()
        # Page furniture goes last, so that a sentence that crosses a page is in one run.
        for block in sorted(blocks, key=lambda block: block.kind == "aside"):
            lines = [line for cell in block.cells for line in cell]
            for line in lines:
                self._on_line[line.page, line.number].append(len(self.pieces))
                self.pieces.append(line)
            if lines:
                self._openings.add(min((line.page, line.number) for line in lines))
        squeezed = [_squeeze(piece.text) for piece in self.pieces]
        self._text = "".join(squeezed)
        self._starts = [0, *accumulate(map(len, squeezed))]
        self._offsets: dict[int, list[int]] = {}

    @cached_property
    def rows(self) -> list[PrintedLine]:
        """The printed lines, in the order of pages and line numbers."""
        return [
            PrintedLine(
                *place, _CELL_GAP.join(self.pieces[at].text for at in pieces), place in self._openings
            )
            for place, pieces in sorted(self._on_line.items())
        ]

    def span(self, stretch: Stretch) -> tuple[int, int, int]:
        """The row of a stretch, and its start and end in that row's text."""
        row, offset = self._in_rows[stretch.piece]
        return row, offset + stretch.start, offset + stretch.end

    def find(self, source: Source, value: str | None = None) -> tuple[Stretch, ...]:
        """The source's words, narrowed to `value` where it stands in them once; failing that, their line."""
        pieces = self._on_line.get((source.page, source.line), [])
        words = _squeeze(source.text)
        found = [at for piece in pieces for at in self._matches(words, *self._starts[piece : piece + 2])]
        if not found:
            return tuple(Stretch(piece, 0, len(self.pieces[piece].text)) for piece in pieces)
        if len(found) > 1:
            found = [at for at in found if self._stands_alone(at, at + len(words))] or found
        start = found[0]
        end = start + len(words)
        if (wanted := _squeeze(value or "")) not in ("", words):
            inner = self._matches(wanted, start, end - len(wanted) + 1)
            alone = [at for at in inner if self._stands_alone(at, at + len(wanted))]
            if len(alone) == 1:
                start, end = alone[0], alone[0] + len(wanted)
        return tuple(self._stretches(start, end))

    @cached_property
    def _in_rows(self) -> dict[int, tuple[int, int]]:
        places = {}
        for row, (_, pieces) in enumerate(sorted(self._on_line.items())):
            offset = 0
            for piece in pieces:
                places[piece] = row, offset
                offset += len(self.pieces[piece].text) + len(_CELL_GAP)
        return places

    def _matches(self, words: str, first: int, limit: int) -> Iterator[int]:
        """Where the words begin, from `first` and before `limit`."""
        while words and (first := self._text.find(words, first, max(limit - 1, 0) + len(words))) >= 0:
            if first >= limit:
                return
            yield first
            first += 1

    def _stands_alone(self, start: int, end: int) -> bool:
        """Not part of a longer word or figure, as the 1 in 10 or in 1.5 is."""
        (first, begins), (last, ends) = self._character(start), self._character(end - 1)
        before, after = self.pieces[first].text[:begins], self.pieces[last].text[ends + 1 :]
        return not (re.search(r"(\w|\d[.,])$", before[-2:]) or re.match(r"\w|[.,]\d", after))

    def _stretches(self, start: int, end: int) -> Iterator[Stretch]:
        (first, begins), (last, ends) = self._character(start), self._character(end - 1)
        for piece in range(first, last + 1):
            length = len(self.pieces[piece].text)
            yield Stretch(piece, begins if piece == first else 0, ends + 1 if piece == last else length)

    def _character(self, position: int) -> tuple[int, int]:
        piece = bisect_right(self._starts, position) - 1
        if piece not in self._offsets:
            self._offsets[piece] = [match.start() for match in _KEPT.finditer(self.pieces[piece].text)]
        return piece, self._offsets[piece][position - self._starts[piece]]


def _squeeze(text: str) -> str:
    """The text in the form in which it is compared, one character for each that is kept."""
    return _DROPPED.sub("", text).replace(",", ".").replace("İ", "I").lower()
