"""How one document sets its text, learnt from the document itself."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from caparse.read.cues import is_prose, reads_on
from caparse.read.layout.piece import Frame, TextPiece, in_drawing_order

_USUAL_LEADING = 1.3
_WIDEST_LEADING = 2.5
_ROUNDING = 0.8  # browsers put baselines on whole pixels


class Habits(NamedTuple):
    """A document's line spacing, and how it draws its tables."""

    leading: float
    """From baseline to baseline within a paragraph, in font sizes."""
    leading_by_size: dict[float, float]
    draws_by_cell: bool
    """A wrapped cell is drawn whole before its neighbour, so the drawing order shows what wraps."""
    aligns_at_top: bool
    """A value that wraps begins on the line of its label."""

    @classmethod
    def of(cls, frames: Sequence[Frame]) -> "Habits":
        """Learns them from all the frames of a document."""
        leadings = defaultdict(list)
        draws_by_cell = aligns_at_top = False
        for frame in frames:
            beside_label = False
            for piece, following in pairwise(in_drawing_order(frame.lines)):
                drop = (following.baseline - piece.baseline) / piece.size
                if drop < -0.3 and following.left >= piece.right:
                    draws_by_cell = True
                elif 0.9 < drop < _WIDEST_LEADING:
                    aligns_at_top |= beside_label and abs(following.left - piece.left) < 1
                    if _wraps(piece, following):
                        leadings[piece.size, is_prose(piece.text)].append(drop)
                beside_label = abs(drop) < 0.3 and following.left > piece.right
        # Prose and table cells of one size may be set differently, and then the wider setting counts.
        by_size: dict[float, float] = {}
        for (size, _), drops in leadings.items():
            by_size[size] = max(by_size.get(size, 0), median_low(drops))
        commonest = max(leadings, key=lambda style: len(leadings[style]), default=None)
        usual = by_size[commonest[0]] if commonest else _USUAL_LEADING
        return cls(usual, by_size, draws_by_cell, aligns_at_top)

    def is_next_line(self, upper: TextPiece, lower: TextPiece) -> bool:
        """Whether no more than the usual leading lies between the two."""
        leading = self.leading_by_size.get(upper.size, self.leading)
        return lower.baseline - upper.baseline <= leading * upper.size * 1.03 + _ROUNDING


def _wraps(piece: TextPiece, following: TextPiece) -> bool:
    return piece.overlaps(following) and not following.bulleted and reads_on(piece.text, following.text)
