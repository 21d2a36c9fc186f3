"""What a PDF library delivers of one page. Coordinates run from the top left of the page as displayed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from caparse.read.codes import ReadCode
from caparse.read.document import Box, UnreadableError

Point = tuple[float, float]


class GlyphRun(NamedTuple):
    """Glyphs drawn one after the other on one baseline, measured in their own direction (see `turn`)."""

    glyphs: Sequence[str]
    starts: Sequence[float]
    ends: Sequence[float]
    baseline: float
    size: float
    angle: int
    """Degrees clockwise from upright."""

    def with_space(self) -> "GlyphRun":
        """The run with a space of no width at its end."""
        glyphs, starts, ends, *setting = self
        glyphs = f"{glyphs} " if isinstance(glyphs, str) else [*glyphs, " "]
        return GlyphRun(glyphs, [*starts, ends[-1]], [*ends, ends[-1]], *setting)  # type: ignore[arg-type]


class Picture(NamedTuple):
    """An image on a page. The same image has the same checksum on every page."""

    checksum: int
    area: float


@dataclass
class Page:
    """The glyphs, lines and images of one page."""

    width: float
    height: float
    runs: list[GlyphRun] = field(default_factory=list)
    edges: list[tuple[Point, Point]] = field(default_factory=list)
    """The straight lines of every path, which may rule a table."""
    dots: list[Point] = field(default_factory=list)
    """The centres of small shapes, which may be bullets."""
    shapes: int = 0
    pictures: list[Picture] = field(default_factory=list)

    def add_shape(self, points: Sequence[Point]) -> None:
        """One connected part of a path."""
        self.shapes += 1
        xs, ys = zip(*points, strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
        width, height = right - left, bottom - top
        if 1.5 < width < 8 and 1.5 < height < 8 and abs(width - height) < 1:
            self.dots.append(((left + right) / 2, (top + bottom) / 2))
        elif min(width, height) < 2.5:
            x, y = (left + right) / 2, (top + bottom) / 2
            self.edges.append(((left, y), (right, y)) if width > height else ((x, top), (x, bottom)))
        else:
            self.edges += pairwise(points)


def turn(x: float, y: float, angle: int) -> Point:
    """The point as seen by someone who reads text set at `angle`."""
    if not angle:
        return x, y
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return x * cos + y * sin, y * cos - x * sin


def turn_box(box: Box, angle: int) -> Box:
    """The box as seen by someone who reads text set at `angle`."""
    if not angle:
        return box
    xs, ys = zip(*(turn(x, y, angle) for x in box[::2] for y in box[1::2]), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def direction(dx: float, dy: float) -> int:
    """The angle of text that advances by (dx, dy). The slight skew of an OCR layer counts as none."""
    angle = math.degrees(math.atan2(dy, dx))
    square = round(angle / 90) * 90
    return (square if abs(angle - square) < 3 else round(angle)) % 360


def turned_glyph(glyph: str, origin: Point, centre: Point, size: float, angle: int) -> GlyphRun:
    """A run of one glyph at any angle, from its origin and the centre of its box."""
    start, baseline = turn(*origin, angle)
    middle, _ = turn(*centre, angle)
    return GlyphRun([glyph], [start], [2 * middle - start], baseline, size, angle)


def needs_password() -> UnreadableError:
    """The error for a locked PDF."""
    return UnreadableError(
        ReadCode.PASSWORD, "The PDF needs a password. Open it with the password and save a copy without."
    )


def damaged(cause: str = "its structure cannot be read") -> UnreadableError:
    """The error for a broken PDF."""
    return UnreadableError(ReadCode.DAMAGED, f"The PDF is damaged: {cause}. Download it again.")
