import csv
from datetime import datetime

import pytest
from openpyxl import load_workbook

from caparse.export import tables
from caparse.export.rows import COLUMNS
from caparse.model.events import Event
from tests.support.tracked import NEW, event, money, tracked


@pytest.fixture
def csv_rows(tmp_path):
    def rows(*actions):
        tables.write_csv(actions, tmp_path / "out.csv")
        with (tmp_path / "out.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return rows


@pytest.fixture
def first_cells(tmp_path):
    def cells(action):
        tables.write_xlsx([action], tmp_path / "out.xlsx")
        header, first, *_ = load_workbook(tmp_path / "out.xlsx").active.rows
        return {name.value: cell for name, cell in zip(header, first, strict=True)}

    return cells


def test_a_row_for_each_event_and_product(csv_rows):
    changes = [{"code": "TLWF", "underlying_isin_new": NEW}]
    rows = csv_rows(tracked(event("special_dividend"), event("reverse_split"), product_changes=changes))
    columns = ("event", "product", "amount", "amount_currency", "old_shares", "underlying_isin_new")
    assert [tuple(row[column] for column in columns) for row in rows] == [
        ("special_dividend", "TLW", "1.50", "EUR", "", ""),
        ("special_dividend", "TLWF", "1.50", "EUR", "", NEW),
        ("reverse_split", "TLW", "", "", "10", ""),
        ("reverse_split", "TLWF", "", "", "10", NEW),
    ]


def test_every_term_of_every_event_has_a_column():
    kinds = Event.__origin__.__args__
    terms = {term for kind in kinds for term in kind.model_fields}
    assert terms - set(COLUMNS) == {"type", "components", "in_kind"}


def test_an_action_without_events_or_products_keeps_a_row(csv_rows):
    [row] = csv_rows(tracked(events=[], products=[]))
    assert (row["company"], row["event"], row["product"]) == ("Talwerk AG", "", "")


def test_each_product_gets_its_own_published_r_factor(csv_rows):
    result = {"r_factor": "0.9", "other_r_factors": [{"products": ["TLWF"], "r_factor": "0.00000001"}]}
    rows = csv_rows(tracked(r_factor="0.5", result=result))
    assert [row["r_factor"] for row in rows] == ["0.9", "0.00000001"]


def test_workbook_has_real_dates_and_numbers(first_cells):
    cells = first_cells(tracked(r_factor="0.98966942"))
    assert cells["effective_date"].value == datetime(2027, 5, 14)
    assert (cells["amount"].value, cells["amount"].number_format) == (1.5, "0.00")
    assert cells["r_factor"].value == 0.98966942


def test_a_figure_too_long_for_excel_keeps_its_digits_as_text(first_cells):
    cells = first_cells(tracked(event("special_dividend", amount=money("1.2345678901234567"))))
    assert cells["amount"].value == "1.2345678901234567"


@pytest.mark.parametrize("company", ["=1+1", "@SUM(A1)", "+A1", "-A1"])
def test_text_never_becomes_a_formula(csv_rows, first_cells, company):
    assert csv_rows(tracked(company=company))[0]["company"] == f"'{company}"
    cell = first_cells(tracked(company=company))["company"]
    assert (cell.value, cell.data_type) == (company, "s")


def test_too_many_rows_leave_no_workbook(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_EXCEL_ROWS", 2)
    with pytest.raises(OSError, match="use filters or csv"):
        tables.write_xlsx([tracked()], tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == []
