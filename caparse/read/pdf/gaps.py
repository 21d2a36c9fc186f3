"""Whether the gap between two words is a space, however far justification stretched it, or ends a cell."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from caparse.read.layout.piece import Rule
from caparse.read.pdf.words import Word

# In font sizes.
_WIDEST_SPACE = 0.42
_SAME_GAP = 0.13
_NEARBY_LINES = 5
_WORDS_IN_A_CELL = 60


class Gaps:
    def __init__(self, lines: list[list[Word]], verticals: Sequence[Rule]) -> None:
        self.lines = lines
        self.verticals = verticals
        words = [word for line in lines for word in line]
        self.draws_spaces = sum(word.spaced for word in words) > len(words) / 5
        self.suspects = [self._suspects(line) for line in lines]
        """For each line, the positions of the words that follow more than an ordinary space."""

    def cell_starts(self, index: int) -> list[int]:
        """The positions of the words in this line that begin another cell."""
        line = self.lines[index]
        certain = {at for at in self.suspects[index] if self._parted(line[at - 1], line[at])}
        doubtful = [at for at in self.suspects[index] if at not in certain]
        for series in _equal_gaps(line, doubtful):
            if self._are_columns(index, series):
                certain.update(series)
        return sorted(certain)

    def _suspects(self, line: list[Word]) -> list[int]:
        y = line[0].baseline - 0.3 * line[0].size
        rules = [rule.at for rule in self.verticals if rule.start < y < rule.end]
        unspaced = 0.2 if self.draws_spaces else _WIDEST_SPACE
        return [
            at
            for at, (a, b) in enumerate(pairwise(line), 1)
            if (
                b.left - a.right > a.size * (_WIDEST_SPACE if a.spaced else unspaced)
                and not _typewritten(a, b)
            )
            or b.order != a.order + 1
            or (rules and any(a.right - 1 < x < b.left + 1 for x in rules))
        ]

    def _parted(self, a: Word, b: Word) -> bool:
        """By a rule, or because the rest of the left cell was drawn in between."""
        if b.order != a.order + 1 and (
            0 < b.order - a.order < _WORDS_IN_A_CELL
            or b.left - a.right > 0.65 * a.size
            or not a.size == b.size
        ):
            return True
        y = a.baseline - 0.3 * a.size
        return any(a.right - 1 < at < b.left + 1 and start < y < end for at, start, end in self.verticals)

    def _are_columns(self, index: int, series: list[int]) -> bool:
        line = self.lines[index]
        a, b = line[series[0] - 1], line[series[0]]
        gap = (b.left - a.right) / a.size
        if gap < 0.2:
            return False
        stretchable = a.spaced or not self.draws_spaces
        if len(series) > 1:
            if self._aligned(index, series):
                return True
            return not (a.spaced or gap < 0.5 or self._crossed(index, series))
        if stretchable and _has_equal_neighbour(line, series[0]):
            return False
        if self._aligned(index, series):
            return not (stretchable and gap < 1 and self._crossed(index, series))
        if stretchable:
            return gap > 1 and not (self._crossed(index, series) and (gap < 2 or self._wraps(index, a, b)))
        return gap > 0.45

    def _aligned(self, index: int, series: list[int]) -> bool:
        """Whether one nearby line has a word after a wide gap at each of these places."""
        lefts = [self.lines[index][at].left for at in series]
        for other in range(max(0, index - _NEARBY_LINES), min(len(self.lines), index + _NEARBY_LINES + 1)):
            starts = [self.lines[other][at].left for at in (0, *self.suspects[other])]
            if other != index and all(any(abs(left - start) < 0.15 for start in starts) for left in lefts):
                return True
        return False

    def _crossed(self, index: int, series: list[int]) -> bool:
        """Whether a word just above or below stands across the middle of one of the gaps."""
        line = self.lines[index]
        gaps = [(line[at - 1].right, line[at].left) for at in series]
        return any(
            word.left < left + (right - left) / 4 and word.right > min(right, left + 2 * word.size)
            for neighbour in self.lines[max(0, index - 2) : index + 3]
            if neighbour is not line and abs(neighbour[0].baseline - line[0].baseline) < 2.1 * line[0].size
            for word in neighbour
            for left, right in gaps
        )

    def _wraps(self, index: int, a: Word, b: Word) -> bool:
        """Whether the two words are a whole justified line, with the text going on below the first."""
        return any(
            word.order == b.order + 1 and abs(word.left - a.left) < 1
            for line in self.lines[index + 1 : index + 3]
            for word in line
        )


def _typewritten(a: Word, b: Word) -> bool:
    """One space of a font whose glyphs are all as wide."""
    gap = b.left - a.right
    return all(abs((word.right - word.left) / len(word.text) - gap) < 0.03 * gap for word in (a, b))


def _gap(line: list[Word], at: int) -> float:
    return (line[at].left - line[at - 1].right) / line[at].size


def _alike(line: list[Word], at: int, other: int) -> bool:
    return (
        line[at - 1].spaced == line[other - 1].spaced and abs(_gap(line, at) - _gap(line, other)) < _SAME_GAP
    )


def _has_equal_neighbour(line: list[Word], at: int) -> bool:
    return any(0 < other < len(line) and _alike(line, at, other) for other in (at - 1, at + 1))


def _equal_gaps(line: list[Word], positions: list[int]) -> Iterator[list[int]]:
    """Justification stretches all the spaces of a line alike, so such gaps are judged together."""
    series: list[int] = []
    for at in positions:
        if series and not (at == series[-1] + 1 and _alike(line, at, at - 1)):
            yield series
            series = []
        series.append(at)
    if series:
        yield series
