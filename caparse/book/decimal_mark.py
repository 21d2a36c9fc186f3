"""Which decimal mark a file uses, going by the figures that can be read only one way."""

import re
from collections.abc import Iterable
from typing import cast

from caparse.adjust.typed_figures import GROUPING, Mark
from caparse.book.table import CellValue

# A mark is surely decimal unless it stands, like a thousands separator, in 1.234 or 12.345.678.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"[{mark}](?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?:(?<![\d.,])0|\d{{4}}|[{other}'’]\d{{3}})[{mark}]\d"
    )
    for mark, other in GROUPING.items()
}


class MarkEvidence:
    """Collects what a file's figures show of its decimal mark."""

    def __init__(self, delimiter: str | None) -> None:
        self._delimiter = delimiter
        self._marks: set[Mark] = set()
        self._has_comma = False

    def see(self, cells: Iterable[CellValue]) -> None:
        """Takes note of these cells, which are meant to be figures."""
        texts = cast("Iterable[str]", cells) if self._delimiter else [c for c in cells if type(c) is str]
        text = "\n".join(texts)
        self._has_comma = self._has_comma or "," in text
        for mark, shape in _SURELY_DECIMAL.items():
            if mark not in self._marks and mark in text and shape.search(text):
                self._marks.add(mark)

    def mark(self) -> Mark | None:
        """The mark that the unmistakable figures use; None if they use both, or prove nothing."""
        if not self._marks and not self._has_comma and self._delimiter == ",":
            return "."  # The documented format; programs that write decimal commas use another delimiter.
        return next(iter(self._marks)) if len(self._marks) == 1 else None
