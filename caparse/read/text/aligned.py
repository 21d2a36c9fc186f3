"""Tables whose columns are lined up with spaces. They go through the same layout code as a PDF."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from caparse.read.cues import BULLETS, NUMBERING, dangles, reads_on
from caparse.read.document import Block, Line
from caparse.read.layout import arrange
from caparse.read.layout.piece import Frame, TextPiece
from caparse.read.text.markup import plain_words

_SEGMENT = re.compile(r"\S+(?:\s\S+)*")
# Lines of figures with arrows between them are lists that happen to line up.
_NO_TABLE = re.compile(r"->|→|[\t|]")
_NEARBY_LINES = 6
_MOST_COLUMNS = 30
# The measures of a typewriter font.
_SIZE, _PITCH, _LEADING = 10.0, 6.0, 12.0


class _Segment(NamedTuple):
    start: int
    end: int
    text: str


def find_tables(lines: Sequence[Line]) -> Iterator[tuple[range, list[Block]]]:
    """Each table, with the indexes of the lines that it takes up."""
    segments = [_segments(line.text) for line in lines]
    index = 0
    while index < len(lines):
        if not _is_row(segments, index):
            index += 1
            continue
        first, gutter = index, _gutter(segments[index])
        while first and _opens_row(gutter, segments, first - 1):
            first -= 1
        index += 1
        while index < len(lines) and segments[index]:
            if _is_row(segments, index):
                gutter = _gutter(segments[index])
            elif not _keeps_to(gutter, segments[index]):
                break
            index += 1
        yield (
            range(first, index),
            arrange([_frame(lines[first:index], _part_tight_cells(segments[first:index]))]),
        )
        segments[first:index] = [found if len(found) > 1 else [] for found in segments[first:index]]


def _segments(text: str) -> list[_Segment]:
    """The stretches between wide gaps; none for a line that cannot be part of a table."""
    if _NO_TABLE.search(text):
        return []
    found = [_Segment(*match.span(), match[0]) for match in _SEGMENT.finditer(text)]
    if found and (found[0].text[0] in BULLETS or re.match(r"[-*#+=]+(?: |$)", found[0].text)):
        return []
    reads_as_prose = len(found) == 2 and (found[0].text.endswith(":") or NUMBERING.fullmatch(found[0].text))
    return [] if reads_as_prose or len(found) > _MOST_COLUMNS else found


def _is_row(segments: list[list[_Segment]], index: int) -> bool:
    """Whether a nearby line shares a column with it, and the gaps are more than doubled spaces."""
    own = segments[index]
    if len(own) < 2:
        return _is_centred(segments, index) and own[0].start > segments[index - 1][0].end
    for other in segments[max(0, index - _NEARBY_LINES) : index + _NEARBY_LINES + 1]:
        if other is own or not other:
            continue
        shared = {segment.start for segment in own[1:]} & {segment.start for segment in other}
        if len(shared) * 2 >= len(own) - 1 and shared and max(_widest_gap(own), _widest_gap(other)) > 2:
            return True
    return False


def _widest_gap(line: list[_Segment]) -> int:
    return max((b.start - a.end for a, b in pairwise(line)), default=0)


def _gutter(row: list[_Segment]) -> int:
    return row[:2][-1].start - 1


def _opens_row(gutter: int, segments: list[list[_Segment]], index: int) -> bool:
    """Whether a lone cell above the table's first full line belongs to it."""
    line = segments[index]
    if len(line) != 1 or not _keeps_to(gutter, line):
        return False
    return line[0].start >= gutter or dangles(line[0].text) or _is_centred(segments, index + 1)


def _keeps_to(gutter: int, line: list[_Segment]) -> bool:
    return not any(segment.start < gutter < segment.end for segment in line)


def _part_tight_cells(table: list[list[_Segment]]) -> list[list[_Segment]]:
    """In a wide table, a full cell may leave only one space before the next."""
    columns = max(map(len, table))
    if columns < 3:
        return table
    starts = {segment.start for line in table for segment in line}
    parted = []
    for line in table:
        words = [
            _Segment(segment.start + match.start(), segment.start + match.end(), match[0])
            for segment in line
            for match in re.finditer(r"\S+", segment.text)
        ]
        cells: list[_Segment] = []
        for word in words:
            if (
                not cells
                or word.start in starts
                or (len(line) > 2 and len(words) == columns and word.text.isupper())
            ):
                cells.append(word)
            else:
                cells[-1] = _Segment(cells[-1].start, word.end, f"{cells[-1].text} {word.text}")
        parted.append(cells if len(line) > 1 and len(cells) <= columns else line)
    return parted


def _frame(lines: Sequence[Line], segments: list[list[_Segment]]) -> Frame:
    rows: list[list[TextPiece]] = []
    baseline, order = 0.0, 0
    for index, (line, found) in enumerate(zip(lines, segments, strict=True)):
        squeezed = _is_centred(segments, index) or _is_centred(segments, index - 1)
        baseline += _LEADING / 2 if squeezed else _LEADING
        row = []
        for start, end, raw in found:
            if text := plain_words(raw):
                order += 1
                first_word = len(text.partition(" ")[0]) * _PITCH
                piece = TextPiece(text, start * _PITCH, end * _PITCH, baseline, _SIZE, order, first_word)
                piece.page, piece.number = line.page, line.number
                row.append(piece)
        if row:
            rows.append(row)
    return Frame(rows, max((row[-1].right for row in rows), default=0))


def _is_centred(segments: list[list[_Segment]], index: int) -> bool:
    """A cell centred beside a cell of two lines gets a line of its own between them."""
    if not 0 < index < len(segments) - 1:
        return False
    above, own, below = segments[index - 1 : index + 2]
    clear = not any(a.start < b.end and b.start < a.end for a in own for b in above + below)
    if not (above and own and below and clear and above[0].start == below[0].start):
        return False
    return above[0].start > own[0].end or reads_on(above[0].text, below[0].text)
