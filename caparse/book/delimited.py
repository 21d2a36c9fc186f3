"""CSV files, read afresh for each pass so that memory stays flat."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from caparse.book.headers import HEADER_WITHIN, HeaderNames
from caparse.book.table import BookError, Editor, Row, Table

_DELIMITERS = ",;\t|"
_LINE_END = re.compile(r"\r\n|\r|\n")
_HEAD_CHARACTERS = 1 << 18
_BLANK = " \t\u00a0\ufeff\u200b\x1a"


class _Layout(NamedTuple):
    delimiter: str
    header: list[str]
    header_line: int


def read_delimited(path: Path, encoding: str, names: HeaderNames) -> Table:
    """Opens a text file with the delimiter under which its header names most columns."""
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        head = file.read(_HEAD_CHARACTERS)
    if not head.strip(_BLANK + "\r\n"):
        raise BookError("it is empty")
    layouts = [layout for delimiter in _DELIMITERS if (layout := _layout(head, delimiter, names))]
    if not layouts:
        raise BookError(names.no_header)
    layout = max(layouts, key=lambda each: names.score(each.header))
    warnings: dict[str, None] = {}
    rows = partial(_rows, path, encoding, layout, warnings)
    rewrite = partial(_rewrite, path, encoding, layout)
    return Table(
        layout.header, rows, rewrite, ".csv", layout.delimiter, encoding == "utf-8", warnings=warnings
    )


def _layout(head: str, delimiter: str, names: HeaderNames) -> _Layout | None:
    reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter, skipinitialspace=True)
    records, lines = [], []
    with suppress(csv.Error):  # With the wrong delimiter anything can happen; the rows so far still count.
        for cells in islice(reader, HEADER_WITHIN):
            records.append(cells)
            lines.append(reader.line_num)
    index = names.find_header(records)
    if index is None:
        return None
    return _Layout(delimiter, [name.strip(_BLANK) for name in records[index]], lines[index])


def _rows(
    path: Path, encoding: str, layout: _Layout, warnings: dict[str, None], read: list[str] | None = None
) -> Iterator[Row]:
    """`read` is given each line as it is read, title and empty lines included."""
    width, skipped = len(layout.header), layout.header_line
    number, first_width = skipped, 0
    with path.open(encoding=encoding, newline="") as file:
        # Strict, or a quote that is never closed would swallow the rows after it without a word.
        lines = islice(file if read is None else _noting(file, read), skipped, None)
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
            raise BookError(f"row {number + 1} is not valid CSV ({error}). Check its quotes") from None
        except UnicodeError:
            raise BookError(f"it is not valid {encoding} text. Save it again as UTF-8") from None


def _noting(lines: Iterable[str], read: list[str]) -> Iterator[str]:
    for line in lines:
        read.append(line)
        yield line


def _rewrite(path: Path, encoding: str, layout: _Layout, target: Path, edit: Editor) -> None:
    """Lines that need no edit are copied as they are."""
    read: list[str] = []
    with target.open("w", encoding=encoding, newline="") as file:
        write, delimiter = file.write, layout.delimiter
        for number, found in _rows(path, encoding, layout, {}, read):
            if edits := edit(number, found):
                cells: list[Any] = found  # type: ignore[assignment]  # A cast would cost a call in every row.
                last = read[-1]
                if '"' in last:
                    del read[-1 - sum(len(_LINE_END.findall(cell)) for cell in cells) :]
                else:
                    del read[-1]
                for index, cell in edits:
                    cells[index] = cell
                line = delimiter.join(cells)
                if '"' in last or line.count(delimiter) >= len(cells):
                    line = _quoted(cells, delimiter, everything=last.count('"') >= 2 * len(cells))
                read.append(line + last[len(last.rstrip("\r\n")) :])
            write("".join(read))
            read.clear()
        write("".join(read))


def _quoted(cells: list[str], delimiter: str, everything: bool) -> str:
    line = io.StringIO()
    quoting: Any = csv.QUOTE_ALL if everything else csv.QUOTE_MINIMAL
    csv.writer(line, delimiter=delimiter, quoting=quoting).writerow(cells)
    return line.getvalue().removesuffix("\r\n")


def _narrowed(cells: list[str], layout: _Layout, first_width: int, number: int) -> list[str]:
    """Drops the empty cells that a trailing delimiter makes."""
    width = len(layout.header)
    shifted = layout.delimiter == "," and len(cells) > first_width
    if shifted or "".join(cells[width:]).strip(_BLANK):
        advice = ". A figure with a comma needs quotes around it" if layout.delimiter == "," else ""
        raise BookError(f"row {number} has {len(cells)} cells, but the header has {width}{advice}")
    return cells[:width]
