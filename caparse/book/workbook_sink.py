"""Writes an adjustment as a workbook: the series, the accounts' totals and the explanation."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from openpyxl.cell import WriteOnlyCell

from caparse.adjust.arithmetic import decimals_of
from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import AccountTotal, Summary
from caparse.book.explanation import closing, opening
from caparse.book.reader import Book
from caparse.book.sinks import OldColumns
from caparse.book.table import BookError, CellValue
from caparse.model.action import CorporateAction
from caparse.output.cells import xlsx_text
from caparse.output.workbook import StreamedWorkbook

_MOST_ROWS = 1_048_575
_NARROWEST_COLUMN = 12


class WorkbookSink:
    """Fills a workbook that its maker saves."""

    def __init__(self, workbook: StreamedWorkbook, book: Book, action: CorporateAction | None) -> None:
        self._workbook, self._action, self._old = workbook, action, OldColumns(book)
        self._series = self._sheet("Series", [*self._old.names, *AdjustedSeries._fields])
        self._rows = 0

    def add(self, cells: Sequence[CellValue], old: Series, new: AdjustedSeries) -> None:
        """Appends one row to the sheet Series."""
        self._rows += 1
        if self._rows > _MOST_ROWS:
            raise BookError("it has more rows than a worksheet holds. Write CSV or JSON instead")
        _append(self._series, [*self._old.values(cells, old), *new])

    def finish(self, summary: Summary) -> None:
        """Adds the sheets Accounts and Explanation."""
        if summary.accounts:
            accounts = self._sheet("Accounts", AccountTotal._fields)
            for total in summary.accounts:
                _append(accounts, total)
        explanation = self._workbook.add_sheet("Explanation")
        warnings = [f"Warning: {warning}" for warning in summary.warnings]
        for line in (*opening(self._action, summary), "", *closing(summary), *warnings):
            _append(explanation, [line])

    def _sheet(self, title: str, header: Sequence[str]) -> Any:
        widths = [max(len(name) + 2, _NARROWEST_COLUMN) for name in header]
        sheet = self._workbook.add_sheet(title, widths, "A2")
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
