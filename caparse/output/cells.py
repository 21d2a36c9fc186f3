"""Spreadsheet cells in which text stays text and never becomes a formula."""

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from openpyxl.cell.cell import Cell

FORMULA_STARTS = frozenset("=+-@\t\r\n")
_SIGNED_NUMBER = re.compile(r"[+-][0-9.,'’ ]*")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_text(text: str) -> str:
    """The text behind an apostrophe if a spreadsheet would run it; a signed number stays as it is."""
    if text.lstrip(" ")[:1] in FORMULA_STARTS and not _SIGNED_NUMBER.fullmatch(text.strip(" ")):
        return "'" + text
    return text


def xlsx_text(sheet: Any, text: str) -> "Cell":
    """A text cell for `sheet.append`. openpyxl would take "=..." for a formula and "#N/A" for an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", text))
    cell.data_type = "s"
    return cell
