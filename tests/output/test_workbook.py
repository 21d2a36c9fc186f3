import subprocess
import sys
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


AT_EVERY_SIZE = """
import gc, resource, sys
from pathlib import Path
from caparse.output.workbook import atomic_workbook
for size in range(0, 30_000, 750):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
    for rows in (1, 300):
        try:
            with atomic_workbook(Path(sys.argv[1], f"{rows}-{size}.xlsx")) as book:
                sheet = book.add_sheet("Rows")
                for number in range(rows):
                    sheet.append([number])
        except OSError as error:
            print(error.strerror)
gc.collect()
"""


def test_wherever_the_disk_fills_up_there_is_one_error_and_no_broken_file(tmp_path):
    pytest.importorskip("resource")
    command = [sys.executable, "-B", "-c", AT_EVERY_SIZE, tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (set(done.stdout.splitlines()), done.stderr) == ({"File too large"}, "")
    rows = {(path.name.split("-")[0], load_workbook(path).active.max_row) for path in tmp_path.iterdir()}
    assert rows == {("1", 1), ("300", 300)}
