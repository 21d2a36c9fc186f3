import tempfile

import pytest
from openpyxl import load_workbook

from caparse.output.workbook import atomic_workbook


def test_sheets_keep_their_rows_and_layout(tmp_path):
    with atomic_workbook(tmp_path / "out.xlsx") as book:
        first, second = book.add_sheet("First", [30], "A2"), book.add_sheet("Second")
        book.add_sheet("Empty")
        for number in range(3):
            first.append([number])
            second.append([-number])
    saved = load_workbook(tmp_path / "out.xlsx")
    assert [list(sheet.values) for sheet in saved] == [[(0,), (1,), (2,)], [(0,), (-1,), (-2,)], []]
    assert (saved["First"].column_dimensions["A"].width, saved["First"].freeze_panes) == (30, "A2")
    assert list(tmp_path.iterdir()) == [tmp_path / "out.xlsx"]


@pytest.mark.filterwarnings("error")
def test_rows_stay_out_of_the_systems_folder_and_a_failure_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with pytest.raises(KeyboardInterrupt), atomic_workbook(tmp_path / "out.xlsx") as book:
        book.add_sheet("First").append([1])
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []
