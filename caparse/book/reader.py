"""Opens a series file, whatever its format, and turns its rows into series."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache
from itertools import islice
from operator import getitem, itemgetter
from pathlib import Path

from caparse.adjust.errors import FieldError
from caparse.adjust.fields import DECIMAL_FIELDS, INTEGER_FIELDS
from caparse.adjust.series import Series
from caparse.adjust.typed_figures import GROUPING, Mark
from caparse.book.columns import key, locate
from caparse.book.delimited import read_delimited
from caparse.book.encoding import encoding_of
from caparse.book.expiries import day_order
from caparse.book.reference_data import read_reference_data
from caparse.book.table import Cell, SeriesFileError, Table
from caparse.book.values import Column, Spelling

_ROWS_AT_ONCE = 200
_LONGEST_CODE = 4
_TOTALS = frozenset({"total", "totals", "subtotal", "grandtotal", "summe", "gesamt", "gesamtergebnis"})
_JSON_START = re.compile(r"\s*(\{|\[\s*[{\]])")
_OTHER_FORMATS = {
    b"%PDF": "it is a PDF. The notice goes before --series, and the series file after it",
    b"\xd0\xcf\x11\xe0": "it is an old or password-protected workbook. Save it as xlsx or CSV",
}
# A mark is surely decimal unless it stands, like a thousands separator, in 1.234 or 12.345.678.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"[{mark}](?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?:(?<![\d.,])0|\d{{4}}|[{other}'’]\d{{3}})[{mark}]\d"
    )
    for mark, other in GROUPING.items()
}


class SeriesFile:
    """Raises SeriesFileError where the content is at fault, and OSError where the file cannot be read."""

    def __init__(self, path: Path, decimal_mark: Mark | None = None) -> None:
        self.table = _table(path)
        self.columns = locate(self.table.header)
        self.decimal_mark = decimal_mark or self._detect_mark()
        spelling = Spelling(self.decimal_mark, cache(lambda: day_order(self._texts(["expiry"]))))
        self._readers = [Column(field, spelling) for field in Series._fields]
        # An absent column reads the empty cell that `series` appends.
        self._pick = itemgetter(*(self.columns.get(field, -1) for field in Series._fields))

    def is_total(self, cells: Sequence[Cell]) -> bool:
        """Whether the row is a spreadsheet's line of sums, and so no series."""
        label = cells[self.columns["product"]]
        if not (isinstance(label, str) and len(label) > _LONGEST_CODE and key(label) in _TOTALS):
            return False
        return not any(cells[self.columns[field]] for field in ("kind", "expiry") if field in self.columns)

    def series(self, cells: Sequence[Cell]) -> Series:
        """Raises FieldError for a bad cell."""
        return tuple.__new__(Series, map(getitem, self._readers, self._pick((*cells, ""))))

    def readable_series(self, settled: Container[str]) -> Iterator[Series]:
        """Skips bad rows, and saves reading those of the products in `settled`, which may grow meanwhile."""
        products, column = self._readers[0], self.columns["product"]
        for _, cells in self.table.rows():
            try:
                if products[cells[column]] not in settled:
                    yield self.series(cells)
            except FieldError:
                continue

    def column_name(self, field: str) -> str:
        if field in self.columns:
            return self.table.header[self.columns[field]]
        return f"{field} (not in the header)"

    def other_columns(self) -> list[int]:
        known = set(self.columns.values())
        return [index for index in range(len(self.table.header)) if index not in known]

    def _detect_mark(self) -> Mark | None:
        """The mark that the file's unmistakable figures use; None if they use both, or prove nothing."""
        marks: set[Mark] = set()
        has_comma = False
        for text in self._texts([*DECIMAL_FIELDS, *INTEGER_FIELDS]):
            has_comma = has_comma or "," in text
            for mark, shape in _SURELY_DECIMAL.items():
                if mark not in marks and mark in text and shape.search(text):
                    marks.add(mark)
        if not marks and not has_comma and self.table.delimiter == ",":
            return "."  # The documented format; programs that write decimal commas use another delimiter.
        return marks.pop() if len(marks) == 1 else None

    def _texts(self, fields: list[str]) -> Iterator[str]:
        """The text cells of these columns, a cell on each line and many lines at a time."""
        indices = [self.columns[field] for field in fields if field in self.columns]
        rows = self.table.rows()
        while batch := [cells for _, cells in islice(rows, _ROWS_AT_ONCE)]:
            for index in indices:
                yield "\n".join([cell for cells in batch if type(cell := cells[index]) is str])


def _table(path: Path) -> Table:
    with path.open("rb") as file:
        start = file.read(1024)
    if start.startswith(b"PK\x03\x04"):
        from caparse.book.workbook import read_workbook  # openpyxl is slow to import.

        return read_workbook(path)
    if start[:4] in _OTHER_FORMATS:
        raise SeriesFileError(_OTHER_FORMATS[start[:4]])
    encoding = encoding_of(path)
    if _JSON_START.match(start.decode(encoding, errors="ignore")):
        return read_reference_data(path, encoding)
    return read_delimited(path, encoding)
