"""Writes an adjustment as a workbook: the series, the accounts' totals and the explanation."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from caparse.adjust.arithmetic import decimals_of
from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import AccountTotal, Summary
from caparse.book.explanation import closing, opening
from caparse.book.reader import SeriesFile
from caparse.book.sinks import OldColumns
from caparse.book.table import Cell, SeriesFileError
from caparse.model.action import CorporateAction
from caparse.output.cells import xlsx_text

_MOST_ROWS = 1_048_575
_NARROWEST_COLUMN = 12


class WorkbookSink:
    def __init__(self, path: Path, source: SeriesFile, action: CorporateAction | None) -> None:
        self._path, self._action, self._old = path, action, OldColumns(source)
        self._book = Workbook(write_only=True)
        self._series = self._sheet("Series", [*self._old.names, *AdjustedSeries._fields])
        self._rows = 0

    def add(self, cells: Sequence[Cell], old: Series, new: AdjustedSeries) -> None:
        self._rows += 1
        if self._rows > _MOST_ROWS:
            raise SeriesFileError("it has more rows than a worksheet holds. Write CSV or JSON instead")
        _append(self._series, [*self._old.values(cells, old), *new])

    def finish(self, summary: Summary) -> None:
        if summary.accounts:
            accounts = self._sheet("Accounts", AccountTotal._fields)
            for total in summary.accounts:
                _append(accounts, total)
        explanation = self._book.create_sheet("Explanation")
        warnings = [f"Warning: {warning}" for warning in summary.warnings]
        for line in (*opening(self._action, summary), "", *closing(summary), *warnings):
            _append(explanation, [line])
        self._book.save(self._path)

    def close(self) -> None:
        """Ends the row stream of a workbook that was never saved; openpyxl complains about an open one."""
        if not self._series.closed:
            self._series.close()

    def _sheet(self, title: str, header: Sequence[str]) -> Any:
        sheet = self._book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, name in enumerate(header, start=1):
            sheet.column_dimensions[get_column_letter(number)].width = max(len(name) + 2, _NARROWEST_COLUMN)
        _append(sheet, header)
        return sheet


def _append(sheet: Any, values: Iterable[object]) -> None:
    sheet.append([_cell(sheet, value) for value in values])


def _cell(sheet: Any, value: object) -> object:
    if isinstance(value, str):
        return xlsx_text(sheet, value) if value else None
    if isinstance(value, Decimal):
        cell = WriteOnlyCell(sheet)
        cell.value = value
        cell.number_format = f"0.{'0' * decimals_of(value)}".rstrip(".")
        return cell
    return value
