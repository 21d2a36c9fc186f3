"""Which neighbouring lines belong to one paragraph or one table row."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from caparse.read.cues import dangles, ends_sentence, reads_on
from caparse.read.layout.habits import Habits
from caparse.read.layout.piece import Frame, Piece, in_drawing_order

_NEARBY_LINES = 6


def find_bands(frame: Frame, habits: Habits) -> Iterator[list[Piece]]:
    """The pieces of each paragraph or row, from the top down."""
    joiner = _Joiner(frame, habits)
    joiner.join_overlapping_lines()
    joiner.follow_drawing_order()
    if not habits.draws_by_cell:
        joiner.join_wrapped_cells()
    band: list[Piece] = []
    for line, continues in zip(frame.lines, joiner.joined, strict=True):
        band += line
        if not continues:
            yield band
            band = []


class _Joiner:
    def __init__(self, frame: Frame, habits: Habits) -> None:
        self.frame = frame
        self.lines = frame.lines
        self.habits = habits
        self.index = {piece: index for index, line in enumerate(self.lines) for piece in line}
        self.joined = [False] * len(self.lines)
        """Whether each line shares its band with the next."""

    def join_overlapping_lines(self) -> None:
        """A cell centred beside a taller one sits between that one's lines."""
        for index, (upper, lower) in enumerate(pairwise(self.lines)):
            size = min(upper[0].size, lower[0].size)
            if lower[0].baseline - upper[0].baseline < max(0.85, 0.6 * self.habits.leading) * size:
                self.joined[index] = not any(a.overlaps(b) for a in upper for b in lower)

    def follow_drawing_order(self) -> None:
        in_later_cell = False
        for piece, following in pairwise(in_drawing_order(self.lines)):
            here, there = self.index[piece], self.index[following]
            if following.left >= piece.right - 1:
                in_later_cell = True
                self._join_neighbour_cells(there, here)
            elif there > here and self._continues(piece, following, in_later_cell):
                self.joined[here:there] = [True] * (there - here)
            else:
                in_later_cell = False

    def _join_neighbour_cells(self, top: int, bottom: int) -> None:
        """A step back up to the right starts the next cell of the row, unless whole columns are drawn."""
        for index in range(top, bottom):
            upper, lower = self.lines[index], self.lines[index + 1]
            two_rows = min(len(upper), len(lower)) > 1 and not self.habits.is_next_line(upper[0], lower[0])
            if not two_rows and not self._ruled_off(upper[0], lower[0]):
                self.joined[index] = True

    def _continues(self, upper: Piece, lower: Piece, in_later_cell: bool) -> bool:
        if not self._stacked(upper, lower):
            return False
        close = self.habits.is_next_line(upper, lower)
        if in_later_cell:
            if lower.left < self._end_of_previous_cell(upper):
                return False
            by_cell = self.habits.draws_by_cell
            return close and (by_cell or reads_on(upper.text, lower.text) or self._fills_column(upper, lower))
        if not reads_on(upper.text, lower.text):
            return close and not self._outdented(upper, lower) and self._is_full(upper, lower)
        if close:
            return (
                dangles(upper.text) or len(self.lines[self.index[lower]]) == 1 or self._is_full(upper, lower)
            )
        return lower.baseline - upper.baseline < 1.7 * upper.size and self._is_full(upper, lower)

    def join_wrapped_cells(self) -> None:
        """Where a table is drawn line by line, only spacing and wording show which cells wrap."""
        top = 0
        for index, (upper, lower) in enumerate(pairwise(self.lines)):
            if not self.joined[index]:
                band = [piece for line in self.lines[top : index + 1] for piece in line]
                self.joined[index] = self._row_goes_on(band, upper, lower)
            if not self.joined[index]:
                top = index + 1

    def _row_goes_on(self, band: list[Piece], upper: list[Piece], lower: list[Piece]) -> bool:
        if len(lower) == 1 and all(piece.overlaps(lower[0]) for piece in upper) and len(upper) == 1:
            return False
        pairs = []
        for piece in lower:
            above = [other for other in band if other.overlaps(piece)]
            if not above:
                continue
            if any(not other.overlaps(above[-1]) for other in above):
                return False
            if not (self._stacked(above[-1], piece) and self.habits.is_next_line(above[-1], piece)):
                return False
            pairs.append((above[-1], piece))
        if not pairs:
            return False
        if lower[0].right < min(piece.left for piece in band):
            return True  # the row's label comes after the first line of its value
        if min(piece.right for piece in band) < lower[0].left:
            return any(reads_on(a.text, b.text) or self._fills_column(a, b) for a, b in pairs)
        return self._label_wraps(pairs, upper, lower)

    def _label_wraps(self, pairs: list[tuple[Piece, Piece]], upper: list[Piece], lower: list[Piece]) -> bool:
        label, rest = pairs[0]
        if ends_sentence(label.text):
            return False
        if any(dangles(a.text) for a, _ in pairs):
            return True
        if len(pairs) > 2 and sum(b.text[0].islower() for _, b in pairs) * 2 >= len(pairs):
            return True
        if not self._is_full(label, rest):
            return False
        if rest.text[0].islower() and not label.text[0].islower():
            return True
        one_word = len(lower) == 1 and " " not in rest.text
        return one_word or (len(lower) != len(upper) and self._tighter_than_rows(label, rest))

    def _tighter_than_rows(self, upper: Piece, lower: Piece) -> bool:
        pitches = [
            below[0].baseline - above[0].baseline
            for above, below in pairwise(self._nearby(upper))
            if len(above) > 1 and len(below) > 1
        ]
        return bool(pitches) and lower.baseline - upper.baseline < min(pitches) - 1

    def _stacked(self, upper: Piece, lower: Piece) -> bool:
        return (
            not lower.bulleted
            and upper.overlaps(lower)
            and upper.same_size(lower)
            and not self._ruled_off(upper, lower)
        )

    def _ruled_off(self, upper: Piece, lower: Piece) -> bool:
        rules = self.frame.rules
        first = bisect_left(rules, (upper.baseline,))
        last = bisect_left(rules, (lower.baseline - 0.5 * lower.size,))
        return any(
            rule.start < upper.left + 1
            and rule.end > upper.right - 1
            # An underline ends with its text; a table's rule runs on.
            and rule.end - rule.start > upper.right - upper.left + 0.4 * upper.size
            for rule in rules[first:last]
        )

    def _outdented(self, upper: Piece, lower: Piece) -> bool:
        """Text that follows a list item's last sentence further left is no longer part of the item."""
        return ends_sentence(upper.text) and lower.left < upper.left - 0.5 * upper.size

    def _is_full(self, upper: Piece, lower: Piece) -> bool:
        reach = max(upper.right, lower.right)
        next_columns = [
            piece.left - upper.size
            for line in self._nearby(upper)
            for piece in line[1:]
            if piece.left > reach
        ]
        return upper.is_full(lower, min(next_columns, default=self.frame.right))

    def _fills_column(self, upper: Piece, lower: Piece) -> bool:
        column = [piece for line in self._nearby(upper) for piece in line if abs(piece.left - upper.left) < 1]
        return upper.is_full(lower, max(piece.right for piece in column))

    def _end_of_previous_cell(self, piece: Piece) -> float:
        line = self.lines[self.index[piece]]
        position = line.index(piece)
        return line[position - 1].right if position else piece.left - 6 * piece.size

    def _nearby(self, piece: Piece) -> list[list[Piece]]:
        index = self.index[piece]
        return self.lines[max(0, index - _NEARBY_LINES) : index + _NEARBY_LINES + 1]
