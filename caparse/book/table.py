"""A series file as rows of cells, whatever its format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from caparse.model.base import plain

Cell = str | Decimal | date
"""A workbook or JSON file gives figures and dates ready-made, so their spelling is never in doubt."""
Row = tuple[int, Sequence[Cell]]
"""The row's number as an editor shows it, and its cells."""


class SeriesFileError(ValueError):
    """The series file cannot be used. The message names the place and the cause."""


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Callable[[], Iterator[Row]]
    """Starts afresh at each call. Empty rows are left out, and each row is as wide as the header."""
    delimiter: str | None = None
    """None for a file that is not delimited text."""
    plain_utf8: bool = False
    warnings: dict[str, None] = field(default_factory=dict)
    """In order, each once. Complete after the rows have been read."""


def cell_text(cell: Cell) -> str:
    return plain(cell) if isinstance(cell, Decimal) else str(cell)
