"""Workbooks that are written row by row, and that fail with one OSError on a full disk.

Left to itself, openpyxl keeps the rows in the system's temporary folder, where a killed run leaves
them, and a failed write breaks its XML streams, which then complain as they are collected.
"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from caparse.output.atomic import atomic_path


@contextmanager
def atomic_workbook(path: Path) -> Iterator["StreamedWorkbook"]:
    """A workbook that is saved as `path` when the block ends well, and leaves nothing otherwise."""
    with atomic_path(path) as temporary:
        book = Workbook(write_only=True)
        with ExitStack() as sheets:
            yield StreamedWorkbook(book, temporary.parent, sheets)
        with ZipFile(temporary, "w", ZIP_DEFLATED) as archive:
            ExcelWriter(book, archive).save()


class StreamedWorkbook:
    """The workbook that `atomic_workbook` is writing."""

    def __init__(self, book: Workbook, folder: Path, sheets: ExitStack) -> None:
        self._book, self._folder, self._sheets = book, folder, sheets

    def add_sheet(self, title: str, widths: Iterable[float] = (), frozen_at: str | None = None) -> Any:
        """A new write-only sheet, which takes rows by `append`. Scrolling starts at `frozen_at`."""
        sheet: Any = self._book.create_sheet(title)
        sheet.freeze_panes = frozen_at
        for number, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        rows = _RowFile(self._folder / f"sheet{len(self._book.worksheets)}")
        self._sheets.callback(rows.close)
        sheet._writer = _SheetWriter(sheet, rows)
        self._sheets.callback(sheet.close)
        sheet._writer.write_top()
        return sheet


class _RowFile:
    """Keeps a failure back until the XML streams that write to it have ended in good order."""

    def __init__(self, path: Path) -> None:
        self.path, self._file = path, path.open("wb")
        self._failure: OSError | None = None

    def write(self, data: bytes) -> int:
        if self._failure is None:
            try:
                self._file.write(data)
            except OSError as error:
                self._failure = error
        return len(data)

    def close(self) -> None:
        if self._failure:
            with suppress(OSError):
                self._file.close()
            raise self._failure
        self._file.close()


class _SheetWriter(WorksheetWriter):
    def __init__(self, sheet: Any, rows: _RowFile) -> None:
        super().__init__(sheet, rows)  # type: ignore[arg-type]
        self.out = str(rows.path)  # The stream has its file; the archive wants a name.

    def cleanup(self) -> None:
        """The rows go with the scratch folder."""
