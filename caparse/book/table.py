"""A book as rows of cells, whatever its format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path

from caparse.model.base import plain

CellValue = str | Decimal | date
"""A workbook or JSON file gives figures and dates ready-made, so their spelling is never in doubt."""
Row = tuple[int, Sequence[CellValue]]
"""The row's number as an editor shows it, and its cells."""
Edits = Sequence[tuple[int, str | Decimal]]
"""New cells for one row, each with the index of its column."""
Editor = Callable[[int, Sequence[CellValue]], Edits | None]


class BookError(ValueError):
    """A book, or a prices file, cannot be used. The message names the place and the cause."""


@dataclass(frozen=True)
class Table:
    """The header and rows of a file, and the way to write it again."""

    header: Sequence[str]
    rows: Callable[[], Iterator[Row]]
    """Starts afresh at each call. Empty rows are left out, and each row is as wide as the header."""
    rewrite: Callable[[Path, Editor], None]
    """Copies the file to a path, asking the editor about each row in turn and changing nothing else."""
    suffix: str
    """The usual one for this format."""
    delimiter: str | None = None
    """None for a file that is not delimited text."""
    plain_utf8: bool = False
    as_of: tuple[date, ...] = ()
    """The days that the file says its data are of."""
    warnings: dict[str, None] = field(default_factory=dict)
    """In order, each once. Complete after the rows have been read."""


def cell_text(cell: CellValue) -> str:
    """The cell as text, a figure with all its digits."""
    return plain(cell) if isinstance(cell, Decimal) else str(cell)
