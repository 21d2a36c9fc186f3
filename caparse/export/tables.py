"""Actions as a CSV file or a workbook."""

import csv
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from caparse.export.rows import COLUMNS, Value, rows_of
from caparse.model.base import plain
from caparse.model.paths import as_text
from caparse.model.tracked import TrackedAction
from caparse.output.atomic import atomic_path
from caparse.output.cells import csv_text, xlsx_text

_EXCEL_DIGITS = 15
_EXCEL_ROWS = 1_048_576
_EXCEL_FIRST_DAY = date(1900, 3, 1)
_WIDTHS = {"company": 34, "description": 48, "event": 18, "conditions": 48}


def write_csv(actions: Iterable[TrackedAction], path: Path) -> int:
    """Writes a row for each event and product, and returns how many."""
    count = 0
    with atomic_path(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for tracked in actions:
            for row in rows_of(tracked):
                writer.writerow("" if value is None else csv_text(as_text(value)) for value in row)
                count += 1
    return count


def write_xlsx(actions: Iterable[TrackedAction], path: Path) -> int:
    """As `write_csv`, with dates and numbers as such."""
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    count = 0
    with atomic_path(path) as temporary:
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet("Corporate actions")
        try:
            _start_sheet(sheet)
            for row in (row for tracked in actions for row in rows_of(tracked)):
                count += 1
                if count == _EXCEL_ROWS:
                    raise OSError(0, "a sheet cannot hold this many rows; use filters or csv", str(path))
                sheet.append([_cell(sheet, value) for value in row])
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(COLUMNS))}{count + 1}"
        finally:
            sheet.close()
        workbook.save(temporary)
    return count


def _start_sheet(sheet: Any) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet.freeze_panes = "D2"
    header = [xlsx_text(sheet, column) for column in COLUMNS]
    for index, (column, cell) in enumerate(zip(COLUMNS, header, strict=True), start=1):
        sheet.column_dimensions[get_column_letter(index)].width = _WIDTHS.get(
            column, max(len(column) + 4, 16)
        )
        cell.font = Font(bold=True)
    sheet.append(header)


def _cell(sheet: Any, value: Value) -> object:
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
