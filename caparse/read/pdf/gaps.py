"""Whether the gap between two words is a space, however far justification stretched it, or ends a cell."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from caparse.read.cues import reads_on
from caparse.read.layout.piece import Rule
from caparse.read.pdf.words import Word

# In font sizes.
_WIDEST_SPACE = 0.42
_SAME_GAP = 0.13
_NEARBY_LINES = 5
_WORDS_IN_A_CELL = 60


class Gaps:
    """Finds where cells begin in a page's lines of words."""

    def __init__(self, lines: list[list[Word]], verticals: Sequence[Rule]) -> None:
        self.lines = lines
        self.verticals = verticals
        words = [word for line in lines for word in line]
        self.words = {word.order: word for word in words}
        self.draws_spaces = sum([word.spaced for word in words]) > len(words) / 5
        self.widest_bare_space = 0.2 if self.draws_spaces else min(_WIDEST_SPACE, 1.25 * _usual_gap(lines))
        self.suspects = [self._suspects(line) for line in lines]
        """For each line, the positions of the words that follow more than an ordinary space."""

    def cell_starts(self, index: int) -> list[int]:
        """The positions of the words in this line that begin another cell."""
        if not self.suspects[index]:
            return []
        line = self.lines[index]
        certain = {at for at in self.suspects[index] if self._parted(line[at - 1], line[at])}
        doubtful = [at for at in self.suspects[index] if at not in certain]
        for series in _equal_gaps(line, doubtful):
            if self._are_columns(index, series):
                certain.update(series)
        return sorted(certain)

    def _suspects(self, line: list[Word]) -> list[int]:
        if len(line) == 1:
            return []
        y = line[0].baseline - 0.3 * line[0].size
        rules = [rule.at for rule in self.verticals if rule.start < y < rule.end]
        unspaced = self.widest_bare_space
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
            0 < b.order - a.order < _WORDS_IN_A_CELL or b.left - a.right > 0.65 * a.size or a.size != b.size
        ):
            return True
        y = a.baseline - 0.3 * a.size
        return any(a.right - 1 < at < b.left + 1 and start < y < end for at, start, end in self.verticals)

    def _are_columns(self, index: int, series: list[int]) -> bool:
        line = self.lines[index]
        a, gap = line[series[0] - 1], _gap(line, series[0])
        stretchable = a.spaced or not self.draws_spaces
        if gap < 0.2 or (stretchable and _like_a_space(line, series)):
            return False
        aligned = self._aligned(index, series)
        if self._is_wrapped_line(line, series, aligned):
            return False
        if aligned:
            return not (stretchable and (gap < 1 or len(series) > 1) and self._crossed(index, series))
        if len(series) > 1:
            return not (a.spaced or gap < 0.5 or self._crossed(index, series))
        if stretchable:
            return gap > (1.4 if a.spaced else 1) and not (gap < 2 and self._crossed(index, series))
        return gap > 0.45

    def _is_wrapped_line(self, line: list[Word], series: list[int], aligned: bool) -> bool:
        """Whether the words around these gaps are a whole line of a cell, which goes on below the first."""
        first, last = line[series[0] - 1], line[series[-1]]
        below = self.words.get(last.order + 1)
        if (
            not below
            or abs(below.left - first.left) > 1
            or not 0.9 < (below.baseline - last.baseline) / last.size < 2.2
        ):
            return False
        if any(word.order > below.order for word in line):
            return True  # the next cell waited for this one
        is_last_cell = first is not line[0] and last is line[-1]
        if aligned:
            return first.spaced and is_last_cell
        return first.spaced or is_last_cell or reads_on(last.text, below.text)

    def _aligned(self, index: int, series: list[int]) -> bool:
        """Whether one nearby line has a word after a wide gap at each of these places."""
        words = [self.lines[index][at] for at in series]
        for other in range(max(0, index - _NEARBY_LINES), min(len(self.lines), index + _NEARBY_LINES + 1)):
            starts = [self.lines[other][at] for at in (0, *self.suspects[other])]
            if other != index and all(any(_same_column(word, start) for start in starts) for word in words):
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


def _usual_gap(lines: list[list[Word]]) -> float:
    gaps = sorted(_gap(line, at) for line in lines for at in range(1, len(line)))
    return gaps[len(gaps) // 3] if gaps else _WIDEST_SPACE


def _same_column(word: Word, other: Word) -> bool:
    """Labels that are worded alike are justified alike, so the same small word proves nothing."""
    return abs(word.left - other.left) < 0.15 and not (
        word.text == other.text and not word.text[-1].isupper() and word.text.isalpha()
    )


def _typewritten(a: Word, b: Word) -> bool:
    """One space of a font whose glyphs are all as wide."""
    gap = b.left - a.right
    return all(abs((word.right - word.left) / len(word.text) - gap) < 0.03 * gap for word in (a, b))


def _gap(line: list[Word], at: int) -> float:
    return (line[at].left - line[at - 1].right) / line[at].size


def _alike(line: list[Word], at: int, other: int) -> bool:
    same_kind = line[at - 1].spaced == line[other - 1].spaced
    return same_kind and abs(_gap(line, at) - _gap(line, other)) < _SAME_GAP


def _like_a_space(line: list[Word], series: list[int]) -> bool:
    """Whether a gap next to the series, which passed as a space, is about as wide."""
    ends = (series[0], series[0] - 1), (series[-1], series[-1] + 1)
    return any(0 < other < len(line) and _alike(line, at, other) for at, other in ends)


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
