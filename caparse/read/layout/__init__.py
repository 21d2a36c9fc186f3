"""Positioned text to paragraphs and table rows, for PDFs and for text aligned with spaces.

A piece is the part of a printed line inside one cell. `bands` finds the lines that belong together,
`tables` cuts each band into cells and joins what a page break has parted.
"""

from collections.abc import Sequence

from caparse.read.document import Block
from caparse.read.layout.bands import find_bands
from caparse.read.layout.habits import Habits
from caparse.read.layout.piece import Frame
from caparse.read.layout.tables import Passage, assemble


def arrange(frames: Sequence[Frame]) -> list[Block]:
    """The blocks of frames that are read one after the other."""
    habits = Habits.of(frames)
    bands = ((band, frame) for frame in frames for band in find_bands(frame, habits))
    return assemble([Passage.of(band, frame, habits.draws_by_cell) for band, frame in bands])
