"""Rows as a CSV file or a workbook."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from caparse.export.rows import ExportValue
from caparse.model.base import plain
from caparse.model.paths import as_text
from caparse.output.atomic import atomic_path
from caparse.output.cells import csv_text, xlsx_text

_EXCEL_DIGITS = 15
_EXCEL_ROWS = 1_048_576
_EXCEL_FIRST_DAY = date(1900, 3, 1)
_WIDTHS = {"company": 34, "description": 48, "event": 18, "conditions": 48}


def write_csv(columns: Sequence[str], rows: Iterable[Sequence[ExportValue]], path: Path) -> int:
    """Writes the rows under a header, and returns how many."""
    count = 0
    with atomic_path(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        for row in rows:
            writer.writerow("" if value is None else csv_text(as_text(value)) for value in row)
            count += 1
    return count


def write_xlsx(columns: Sequence[str], rows: Iterable[Sequence[ExportValue]], path: Path) -> int:
    """Writes the rows as a sheet with real dates and numbers, and returns how many."""
    from openpyxl.utils import get_column_letter

    from caparse.output.workbook import atomic_workbook

    count = 0
    with atomic_workbook(path) as book:
        widths = (_WIDTHS.get(column, max(len(column) + 4, 16)) for column in columns)
        sheet = book.add_sheet("Corporate actions", widths, frozen_at="D2")
        sheet.append([_heading(sheet, column) for column in columns])
        for row in rows:
            count += 1
            if count == _EXCEL_ROWS:
                raise OSError(0, "a sheet cannot hold this many rows; use filters or csv", str(path))
            sheet.append([_cell(sheet, value) for value in row])
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{count + 1}"
    return count


def _heading(sheet: Any, column: str) -> object:
    from openpyxl.styles import Font

    cell = xlsx_text(sheet, column)
    cell.font = Font(bold=True)
    return cell


def _cell(sheet: Any, value: ExportValue) -> object:
    if isinstance(value, Decimal):
        return _number_cell(sheet, value)
    if isinstance(value, str) or (isinstance(value, date) and value < _EXCEL_FIRST_DAY):
        return xlsx_text(sheet, str(value))
    return value


def _number_cell(sheet: Any, value: Decimal) -> object:
    """A number that shows the published decimals, or text where Excel would lose digits."""
    from openpyxl.cell import WriteOnlyCell

    whole, _, decimals = plain(value).partition(".")
    if len((whole + decimals).strip("-0")) > _EXCEL_DIGITS:
        return xlsx_text(sheet, plain(value))
    cell = WriteOnlyCell(sheet, plain(value))
    cell.data_type = "n"  # Given a Decimal, openpyxl would write it by way of a float.
    cell.number_format = f"0.{'0' * len(decimals)}" if decimals else "0"
    return cell
