import pytest
from openpyxl import Workbook, load_workbook

from caparse.output.cells import csv_text, xlsx_text


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+A1", "@SUM(A1)", " =1", "\t=1"])
def test_a_formula_is_disarmed_in_csv(text):
    assert csv_text(text) == "'" + text


@pytest.mark.parametrize("text", ["", "-12,50", "A=B", "Nordwerk"])
def test_other_text_is_kept(text):
    assert csv_text(text) == text


def test_text_stays_text_in_a_workbook(tmp_path):
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append([xlsx_text(sheet, text) for text in ("=1+1", "#N/A", "a\x1bb")])
    book.save(tmp_path / "book.xlsx")
    cells = load_workbook(tmp_path / "book.xlsx").active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=1+1", "s"),
        ("#N/A", "s"),
        ("a\ufffdb", "s"),
    ]
