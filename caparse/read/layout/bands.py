"""Which neighbouring lines belong to one paragraph or one table row."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from caparse.read.cues import dangles, ends_sentence, reads_on
from caparse.read.layout.habits import Habits
from caparse.read.layout.piece import Frame, TextPiece, in_drawing_order

_NEARBY_LINES = 9
_LOOSE_LEADING = 1.7


def find_bands(frame: Frame, habits: Habits) -> Iterator[list[TextPiece]]:
    """The pieces of each paragraph or row, from the top down."""
    joiner = _Joiner(frame, habits)
    joiner.join_overlapping_lines()
    joiner.follow_drawing_order()
    if not habits.draws_by_cell:
        joiner.join_wrapped_cells()
    band: list[TextPiece] = []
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

    def _continues(self, upper: TextPiece, lower: TextPiece, in_later_cell: bool) -> bool:
        if not self._stacked(upper, lower):
            return False
        close = self.habits.is_next_line(upper, lower)
        near = lower.baseline - upper.baseline < _LOOSE_LEADING * upper.size
        goes_on = reads_on(upper.text, lower.text)
        beside = self.lines[self.index[lower]]
        if in_later_cell:
            if lower.left < self._end_of_previous_cell(upper):
                return False
            wraps = goes_on or self._fills_column(upper, lower)
            return (close and (wraps or self.habits.draws_by_cell)) or (near and wraps and len(beside) == 1)
        if goes_on:
            return close or (near and self._is_full(upper, lower))
        if not close or self._outdented(upper, lower):
            return False
        opens_row = len(beside) > 1 and lower is beside[0] and len(self.lines[self.index[upper]]) == 1
        if opens_row and (self.habits.aligns_at_top or upper.overlaps(beside[1])):
            return False
        if self._starts_like_a_label(upper, lower):
            return False
        return self._is_full(upper, lower) or self._breaks_off(upper, lower)

    def _starts_like_a_label(self, upper: TextPiece, lower: TextPiece) -> bool:
        """Rows without spacing run together, but their labels often begin alike."""
        opening = lower.text.partition(" ")[0] + " "
        labels = (line[0] for line in self._nearby(lower) if abs(line[0].left - lower.left) < 1)
        alike = any(label is not lower and label.text.startswith(opening) for label in labels)
        return alike and " " in lower.text and bool(self._next_columns(upper, lower))

    def _breaks_off(self, upper: TextPiece, lower: TextPiece) -> bool:
        """A line that stops a little early in mid-sentence, or a label with one word left over."""
        if ends_sentence(upper.text):
            return False
        if upper.is_long(self.frame.right):
            return True
        in_table = bool(self._next_columns(upper, lower))
        return (
            in_table
            and " " in upper.text
            and " " not in lower.text
            and len(self.lines[self.index[lower]]) == 1
        )

    def join_wrapped_cells(self) -> None:
        """Where a table is drawn line by line, only spacing and wording show which cells wrap."""
        top = 0
        for index, (upper, lower) in enumerate(pairwise(self.lines)):
            if not self.joined[index]:
                band = [piece for line in self.lines[top : index + 1] for piece in line]
                self.joined[index] = self._row_goes_on(band, upper, lower)
            if not self.joined[index]:
                top = index + 1

    def _row_goes_on(self, band: list[TextPiece], upper: list[TextPiece], lower: list[TextPiece]) -> bool:
        if len(upper) == len(lower) == 1 and upper[0].overlaps(lower[0]):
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
        label_comes_late = lower[0].right < min(piece.left for piece in band)
        if label_comes_late and self.habits.aligns_at_top:
            return False  # the band is the rest of a row from the page before
        if label_comes_late or min(piece.right for piece in band) < lower[0].left:
            scraps = len(upper) > 2 and all(2 * len(b.text) < len(a.text) for a, b in pairs)
            return scraps or any(reads_on(a.text, b.text) or self._fills_column(a, b) for a, b in pairs)
        return self._label_wraps(pairs, band, upper, lower)

    def _label_wraps(
        self,
        pairs: list[tuple[TextPiece, TextPiece]],
        band: list[TextPiece],
        upper: list[TextPiece],
        lower: list[TextPiece],
    ) -> bool:
        label, rest = pairs[0]
        if ends_sentence(label.text):
            return False
        if any(dangles(a.text) for a, _ in pairs):
            return True
        if len(pairs) > 2 and sum(b.text[0].islower() for _, b in pairs) * 2 >= len(pairs):
            return True
        if " " in rest.text and not any(char.isalpha() for char in upper[-1].text):
            return False  # a list of figures, with prose after it
        is_full = self._is_full(label, rest)
        if rest.text[0].islower() and not band[0].text[0].islower():
            return is_full or (len(lower) == 1 and (len(upper) > 2 or label.text.count(" ") > 1))
        if not is_full or len(upper) > 2 or abs(label.left - rest.left) > 1:
            return False
        one_word = len(lower) == 1 and " " not in rest.text
        return one_word or (len(lower) != len(upper) and self._tighter_than_rows(label, rest))

    def _tighter_than_rows(self, upper: TextPiece, lower: TextPiece) -> bool:
        pitches = [
            below[0].baseline - above[0].baseline
            for above, below in pairwise(self._nearby(upper))
            if len(above) > 1 and len(below) > 1
        ]
        return bool(pitches) and lower.baseline - upper.baseline < min(pitches) - 1

    def _stacked(self, upper: TextPiece, lower: TextPiece) -> bool:
        return (
            not (lower.bulleted or lower.is_equation or upper.is_equation)
            and upper.overlaps(lower)
            and upper.same_size(lower)
            and not self._ruled_off(upper, lower)
        )

    def _ruled_off(self, upper: TextPiece, lower: TextPiece) -> bool:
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

    def _outdented(self, upper: TextPiece, lower: TextPiece) -> bool:
        """Text that follows a list item's last sentence further left is no longer part of the item."""
        return ends_sentence(upper.text) and lower.left < upper.left - 0.5 * upper.size

    def _is_full(self, upper: TextPiece, lower: TextPiece) -> bool:
        limits = (left - 1.3 * upper.size for left in self._next_columns(upper, lower))
        return upper.is_full(lower, min(limits, default=self.frame.right))

    def _next_columns(self, upper: TextPiece, lower: TextPiece) -> list[float]:
        """Where text begins to the right of the two, as far up and down as no line runs across it."""
        index = self.index[upper]
        lefts = []
        for lines in (
            self.lines[max(0, index - _NEARBY_LINES) : index + 1][::-1],
            self.lines[index : index + _NEARBY_LINES],
        ):
            reach = max(upper.right, lower.right)
            for piece in (piece for line in lines for piece in line):
                if piece.left > reach:
                    lefts.append(piece.left)
                elif piece.left < upper.right:
                    reach = max(reach, piece.right)
        return lefts

    def _fills_column(self, upper: TextPiece, lower: TextPiece) -> bool:
        column = [piece for line in self._nearby(upper) for piece in line if abs(piece.left - upper.left) < 1]
        return upper.is_full(lower, max(piece.right for piece in column))

    def _end_of_previous_cell(self, piece: TextPiece) -> float:
        line = self.lines[self.index[piece]]
        position = line.index(piece)
        return line[position - 1].right if position else piece.left - 6 * piece.size

    def _nearby(self, piece: TextPiece) -> list[list[TextPiece]]:
        index = self.index[piece]
        return self.lines[max(0, index - _NEARBY_LINES) : index + _NEARBY_LINES + 1]
