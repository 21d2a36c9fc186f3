"""Collects a book's bad cells, so that one run names several."""

from typing import TYPE_CHECKING

from caparse.adjust.errors import FieldError
from caparse.book.table import BookError

if TYPE_CHECKING:
    from caparse.book.reader import Book

_MOST_BAD_CELLS = 10


class Faults:
    """The bad cells found so far."""

    def __init__(self, book: "Book") -> None:
        self._book = book
        self._lines: list[str] = []

    def add(self, number: int, error: FieldError) -> None:
        """Notes a bad cell in row `number`, and raises BookError once there are enough."""
        self._lines.append(f"row {number}, column {self._book.column_name(error.field)}: {error.problem}")
        if len(self._lines) == _MOST_BAD_CELLS:
            self._lines.append("the rest of the file was not checked")
            self.refuse_if_any()

    def refuse_if_any(self) -> None:
        """Raises BookError with all that were noted."""
        if lines := self._lines:
            raise BookError("\n  ".join(lines if len(lines) == 1 else ["it has bad cells:", *lines]))
