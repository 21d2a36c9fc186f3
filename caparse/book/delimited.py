"""CSV files, read afresh for each pass so that memory stays flat."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from caparse.book.columns import HEADER_WITHIN, NO_HEADER, find_header, header_score
from caparse.book.table import Row, SeriesFileError, Table

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 1 << 18
_BLANK = " \t\u00a0\ufeff\u200b\x1a"


class _Layout(NamedTuple):
    delimiter: str
    header: list[str]
    header_line: int


def read_delimited(path: Path, encoding: str) -> Table:
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        head = file.read(_HEAD_CHARACTERS)
    if not head.strip(_BLANK + "\r\n"):
        raise SeriesFileError("it is empty")
    layouts = [layout for delimiter in _DELIMITERS if (layout := _layout(head, delimiter))]
    if not layouts:
        raise SeriesFileError(NO_HEADER)
    layout = max(layouts, key=lambda each: header_score(each.header))
    warnings: dict[str, None] = {}
    rows = partial(_rows, path, encoding, layout, warnings)
    return Table(layout.header, rows, layout.delimiter, encoding == "utf-8", warnings)


def _layout(head: str, delimiter: str) -> _Layout | None:
    reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter, skipinitialspace=True)
    records, lines = [], []
    with suppress(csv.Error):  # With the wrong delimiter anything can happen; the rows so far still count.
        for cells in islice(reader, HEADER_WITHIN):
            records.append(cells)
            lines.append(reader.line_num)
    index = find_header(records)
    if index is None:
        return None
    return _Layout(delimiter, [name.strip(_BLANK) for name in records[index]], lines[index])


def _rows(path: Path, encoding: str, layout: _Layout, warnings: dict[str, None]) -> Iterator[Row]:
    width, skipped = len(layout.header), layout.header_line
    number, first_width = skipped, 0
    with path.open(encoding=encoding, newline="") as file:
        # Strict, or a quote that is never closed would swallow the rows after it without a word.
        lines = islice(file, skipped, None)
        reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                number = skipped + reader.line_num
                if not (cells and cells[0].isalnum()) and not "".join(cells).strip(_BLANK):
                    continue
                first_width = first_width or len(cells)
                if len(cells) > width:
                    cells = _narrowed(cells, layout, first_width, number)
                elif len(cells) < width:
                    warnings["Some rows end before the header does; their missing cells count as empty."] = (
                        None
                    )
                    cells += [""] * (width - len(cells))
                yield number, cells
        except csv.Error as error:
            raise SeriesFileError(f"row {number + 1} is not valid CSV ({error}). Check its quotes") from None
        except UnicodeError:
            raise SeriesFileError(f"it is not valid {encoding} text. Save it again as UTF-8") from None


def _narrowed(cells: list[str], layout: _Layout, first_width: int, number: int) -> list[str]:
    """Drops the empty cells that a trailing delimiter makes."""
    width = len(layout.header)
    shifted = layout.delimiter == "," and len(cells) > first_width
    if shifted or "".join(cells[width:]).strip(_BLANK):
        advice = ". A figure with a comma needs quotes around it" if layout.delimiter == "," else ""
        raise SeriesFileError(f"row {number} has {len(cells)} cells, but the header has {width}{advice}")
    return cells[:width]
