"""Text with a position. Lengths are in points; x runs along the text and y down the page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple, TypeVar

from caparse.read.document import Box, Line


@dataclass(slots=True, eq=False)
class Span:
    """Text on one baseline, with its extent and its font size."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    order: int
    """Its turn in the file's drawing order."""

    def overlaps(self, other: "Span") -> bool:
        """Whether the two share some of their width, at whatever height."""
        return self.left < other.right and other.left < self.right


@dataclass(slots=True, eq=False)
class TextPiece(Span):
    """The part of a printed line that lies in one paragraph or cell."""

    first_word_width: float
    bulleted: bool = False
    page: int = 1
    number: int = 0
    box: Box | None = None
    is_equation: bool = False
    """A display equation, which is a paragraph of its own."""

    def line(self) -> Line:
        """The piece as a line of a Document."""
        return Line(self.text, self.page, self.number, self.box)

    def is_full(self, following: "TextPiece", limit: float) -> bool:
        """Whether the first word of `following` had no room on this line, which may run to `limit`."""
        return self.right + 0.6 * self.size + following.first_word_width > limit

    def is_long(self, limit: float) -> bool:
        """Whether it fills three quarters of the room up to `limit`."""
        return limit - self.right < (self.right - self.left) / 3

    def same_size(self, other: "TextPiece") -> bool:
        """Whether the two have the same font size, or nearly."""
        return abs(self.size - other.size) < 0.06 * self.size


class Rule(NamedTuple):
    """A horizontal line at y = `at`, or a vertical one at x = `at`."""

    at: float
    start: float
    end: float


@dataclass(eq=False)
class Frame:
    """An area that is read from top to bottom: a page's body, or one of its columns."""

    lines: list[list[TextPiece]]
    right: float
    """How far a line of prose may run."""
    rules: Sequence[Rule] = ()
    """The horizontal ones, from the top down."""
    indent: float = 0
    """How far right of the first column this one starts."""


_S = TypeVar("_S", bound=Span)
_BASELINE, _LEFT = attrgetter("baseline"), attrgetter("left")


def visual_lines(spans: Iterable[_S]) -> list[list[_S]]:
    """The spans that share a baseline, from the top down and from left to right."""
    lines: list[list[_S]] = []
    lowest = float("-inf")
    for span in sorted(spans, key=_BASELINE):
        if span.baseline > lowest:
            line: list[_S] = []
            lines.append(line)
            lowest = span.baseline + 0.3 * span.size
        line.append(span)
    for line in lines:
        if len(line) > 1:
            line.sort(key=_LEFT)
    return lines


def in_drawing_order(lines: Iterable[Iterable[TextPiece]]) -> list[TextPiece]:
    """All pieces of the lines, in the order in which the file draws them."""
    return sorted((piece for line in lines for piece in line), key=attrgetter("order"))
