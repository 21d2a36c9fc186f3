"""Headers and footers that show what they are at a glance: a browser's, and those in a box."""

import re
from collections.abc import Iterator

from caparse.read.cues import is_page_label, is_prose
from caparse.read.layout.piece import TextPiece, visual_lines
from caparse.read.pdf.furniture import Furniture
from caparse.read.pdf.sheet import Sheet

_BROWSER_MARGIN = 54  # points
_BROWSER_MARKS = (
    re.compile(
        r"\b\d{1,4}[./-] ?\d\d?[./-] ?\d{1,4}\b(?:,? \d\d?[:.]\d\d|$)|\b\d{4},? (?:at |um )?\d\d?:\d\d"
    ),
    re.compile(r"(?:^| )(?:(?:https?|file)://|about:blank)|^[\w-]+(?:\.[\w-]+)+/\S*$"),
    re.compile(r"(?:^| )\d{1,3} ?(?:/|of|von) ?\d{1,3}$"),
)
"""When the page was printed, its address, and the count of pages."""
_CLOCK = re.compile(r"\d:\d\d")
_BOX_ZONE = 0.28  # of the page's height
_LINES_IN_A_BOX = 8


def browser_lines(sheet: Sheet) -> tuple[list[TextPiece], list[TextPiece]]:
    """The header and the footer that a browser adds to a page that it prints."""
    _, top, _, bottom = sheet.bounds
    head = visual_lines(piece for piece in sheet.pieces if piece.baseline < top + _BROWSER_MARGIN)
    foot = visual_lines(piece for piece in sheet.pieces if piece.baseline > bottom - _BROWSER_MARGIN)
    if not (head and foot):
        return [], []
    upper, lower = _marks(head[0]), _marks(foot[-1])
    # A letterhead may have a date and a page count too, but no time of day.
    has_clock = any(_CLOCK.search(piece.text) for piece in head[0] + foot[-1])
    if upper and lower and len(upper | lower) >= (2 if has_clock else 3):
        return head[0], foot[-1]
    return [], []


def _marks(line: list[TextPiece]) -> set[re.Pattern[str]]:
    return {mark for mark in _BROWSER_MARKS for piece in line if mark.search(piece.text)}


def boxed(pieces: list[TextPiece], sheet: Sheet, furniture: Furniture, at_foot: bool) -> list[TextPiece]:
    """A running header, or footer, that a box or a rule sets off from the body."""
    for inside, is_closed in _ruled_off(pieces, sheet, at_foot):
        labels = [
            piece for piece in inside if not piece.text.isdigit() and is_page_label(piece.text, sheet.number)
        ]
        rest = [piece for piece in inside if piece not in labels]
        if not 1 < len(visual_lines(inside)) <= _LINES_IN_A_BOX:
            continue
        if (labels or is_closed) and furniture.is_on_every_page(rest, sheet):
            return inside
        # With nothing to compare it with, only the page's number tells such a box from a table.
        if labels and is_closed and not any(is_prose(piece.text) for piece in rest):
            return inside
    return []


def _ruled_off(
    pieces: list[TextPiece], sheet: Sheet, at_foot: bool
) -> Iterator[tuple[list[TextPiece], bool]]:
    """What lies beyond each rule near the edge, or else in the first box there; and whether it is a box."""
    _, top, _, bottom = sheet.bounds

    def depth(y: float) -> float:
        return bottom - y if at_foot else y - top

    zone = _BOX_ZONE * (bottom - top)
    walls = [sorted((depth(wall.start), depth(wall.end))) for wall in sheet.walls]
    opening = min((start for start, _ in walls), default=zone)
    for level in sorted({round(depth(rule.at)) for rule in sheet.rules if depth(rule.at) < zone}):
        if level < opening - 3:
            yield [piece for piece in pieces if depth(piece.baseline) < level], False
        elif not any(start < level + 3 < end for start, end in walls):
            yield [piece for piece in pieces if opening < depth(piece.baseline) < level], True
            return
