import csv
from datetime import datetime

import pytest
from openpyxl import load_workbook

from caparse.export import tables
from caparse.export.columns import COLUMNS, columns_for
from caparse.export.rows import rows_of
from caparse.model.base import Money, Record
from caparse.model.events import Event
from tests.support.share_classes import two_classes
from tests.support.tracked import NEW, OLD, PREFERRED, event, money, tracked


@pytest.fixture
def csv_rows(tmp_path):
    def rows(*actions):
        tables.write_csv(
            COLUMNS, (row for action in actions for row in rows_of(action)), tmp_path / "out.csv"
        )
        with (tmp_path / "out.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return rows


@pytest.fixture
def first_cells(tmp_path):
    def cells(action):
        tables.write_xlsx(COLUMNS, rows_of(action), tmp_path / "out.xlsx")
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


def test_a_new_event_type_gets_its_columns_after_all_others():
    class Redemption(Record):
        type: str = "redemption"
        amount: Money | None = None
        premium: Money | None = None
        in_part: bool | None = None

    kinds = (Redemption, *Event.__origin__.__args__)
    assert columns_for(kinds) == (*COLUMNS, "premium", "premium_currency", "in_part")


def test_columns_keep_their_places():
    places = {"id": 0, "r_factor": 10, "closing_price": 26, "revision": 48, "stock_dividend": 56}
    assert {column: COLUMNS.index(column) for column in places} == places


def test_flags_and_instalments_have_cells(csv_rows):
    parts = [{"amount": money("1.00"), "ex_date": "2027-05-14"}, {"amount": money("0.50")}]
    row, *_ = csv_rows(tracked(event("capital_repayment", face_value_cut=True, instalments=parts)))
    assert (row["face_value_cut"], row["voluntary"]) == ("true", "")
    assert row["instalments"] == "amount EUR 1.00, ex date 2027-05-14; amount EUR 0.50"


def test_an_invalid_isin_is_named_in_every_row(csv_rows):
    changes = [{"code": "TLW", "product_isin_old": "DE0000000001", "underlying_isin_old": "XC000A1DKDA5"}]
    assert [row["invalid_isins"] for row in csv_rows(tracked(product_changes=changes))] == [
        "DE0000000001"
    ] * 2


def test_each_share_class_has_its_own_isin_terms_and_r(csv_rows):
    rows = csv_rows(two_classes())
    assert [(r["share_class"], r["isins"], r["product"], r["amount"], r["r_factor"]) for r in rows] == [
        ("ordinary", OLD, "TLW", "1.50", "0.91"),
        ("preference", PREFERRED, "TLW3", "1.56", "0.92"),
        ("", f"{OLD} {PREFERRED}", "TLWF", "", ""),
    ]


def test_beside_two_isins_a_result_holds_only_for_the_products_that_it_names(csv_rows):
    result = {"r_factor": "0.91", "sizes": [{"product": "TLW", "new": "110"}]}
    assert [row["r_factor"] for row in csv_rows(tracked(isins=[OLD, PREFERRED], result=result))] == [
        "0.91",
        "",
    ]
    assert [row["r_factor"] for row in csv_rows(tracked(result=result))] == ["0.91", "0.91"]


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
        tables.write_xlsx(COLUMNS, rows_of(tracked()), tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == []
