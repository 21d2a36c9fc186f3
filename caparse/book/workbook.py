"""Series in an xlsx workbook."""

import warnings
import zipfile
from contextlib import closing
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from caparse.book.headers import HEADER_WITHIN, HeaderNames
from caparse.book.table import BookError, CellValue, Editor, Row, Table, cell_text
from caparse.book.workbook_edits import copy_with_edits

_MOST_UNPACKED_BYTES = 2 << 30
_EXCEL_DIGITS = 15
_UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its value, which must not pass for an empty cell."""


def read_workbook(path: Path, names: HeaderNames) -> Table:
    """Opens the one visible sheet that has a header."""
    try:
        sheets = _sheets(path)
    except (BookError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets every error of its zip and XML layers through.
        raise BookError(f"it is not a readable xlsx workbook ({error})") from None
    headers = {
        title: index
        for title, rows in sheets.items()
        if (index := names.find_header([cells for _, cells in rows[:HEADER_WITHIN]])) is not None
    }
    if not headers:
        raise BookError(names.no_header)
    if len(headers) > 1:
        raise BookError(f"the sheets {', '.join(headers)} all hold series. Put them on one sheet")
    title, index = headers.popitem()
    rows = sheets[title][index:]
    width = max(len(cells) for _, cells in rows)
    (_, header), *body = [(number, [*cells, *[""] * (width - len(cells))]) for number, cells in rows]

    def rewrite(target: Path, edit: Editor) -> None:
        edits = {number: found for number, cells in body if (found := edit(number, cells))}
        copy_with_edits(path, target, title, edits)

    return Table([cell_text(cell).strip() for cell in header], lambda: iter(body), rewrite, ".xlsx")


def _sheets(path: Path) -> dict[str, list[Row]]:
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise BookError("it unpacks to more than 2 GB. Save the series as CSV")
    formulas: set[tuple[str, int, int]] = set()
    sheets = _load(path, formulas, calculated=False)
    return _load(path, formulas, calculated=True) if formulas else sheets


def _load(path: Path, formulas: set[tuple[str, int, int]], calculated: bool) -> dict[str, list[Row]]:
    """The visible sheets. Reading without the calculated values records where the formulas are."""
    sheets: dict[str, list[Row]] = {}
    # An open file, because openpyxl would judge a path by its suffix.
    with (
        path.open("rb") as file,
        warnings.catch_warnings(action="ignore"),
        closing(load_workbook(file, read_only=True, data_only=calculated)) as book,
    ):
        visible: list[Any] = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in visible:
            sheet.reset_dimensions()  # Some programs record a wrong size, which would cut rows off.
            sheets[sheet.title] = _rows(sheet, formulas)
    return sheets


def _rows(sheet: Any, formulas: set[tuple[str, int, int]]) -> list[Row]:
    rows: list[Row] = []
    for number, found in enumerate(sheet.iter_rows(), start=1):
        cells = []
        for column, cell in enumerate(found):
            place = (sheet.title, number, column)
            if cell.data_type == "f":
                formulas.add(place)
            lacking = cell.value is None and cell.data_type == "n" and place in formulas
            cells.append(_UNCALCULATED if lacking else _cell(cell))
        while cells and isinstance(cells[-1], str) and not cells[-1].strip():
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _cell(cell: Any) -> CellValue:
    value = cell.value
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    if isinstance(value, int | float):
        return Decimal(f"{value:.{_EXCEL_DIGITS}g}")
    if isinstance(value, date):
        style = cell.number_format.lower()
        if "m" in style and "y" in style and "d" not in style:
            return f"{value:%Y-%m}"  # Excel stores a month as its first day.
        return value.date() if isinstance(value, datetime) and value.time() == time() else value
    return str(value)
