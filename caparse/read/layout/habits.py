"""How one document sets its text, learnt from the document itself."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from caparse.read.cues import reads_on
from caparse.read.layout.piece import Frame, Piece, in_drawing_order

_USUAL_LEADING = 1.3
_WIDEST_LEADING = 2.5
_ROUNDING = 0.8  # browsers put baselines on whole pixels


class Habits(NamedTuple):
    leading: float
    """From baseline to baseline within a paragraph, in font sizes."""
    draws_by_cell: bool
    """A wrapped cell is drawn whole before its neighbour, so the drawing order shows what wraps."""

    @classmethod
    def of(cls, frames: Sequence[Frame]) -> "Habits":
        leadings = []
        draws_by_cell = False
        for frame in frames:
            for piece, following in pairwise(in_drawing_order(frame.lines)):
                drop = (following.baseline - piece.baseline) / piece.size
                if drop < -0.3 and following.left >= piece.right:
                    draws_by_cell = True
                elif 0.9 < drop < _WIDEST_LEADING and _wraps(piece, following):
                    leadings.append(drop)
        return cls(median_low(leadings) if leadings else _USUAL_LEADING, draws_by_cell)

    def is_next_line(self, upper: Piece, lower: Piece) -> bool:
        """Whether no more than the usual leading lies between the two."""
        return lower.baseline - upper.baseline <= self.leading * upper.size * 1.03 + _ROUNDING


def _wraps(piece: Piece, following: Piece) -> bool:
    return piece.overlaps(following) and not following.bulleted and reads_on(piece.text, following.text)
