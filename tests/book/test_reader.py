import json
from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl import Workbook

from caparse.adjust.errors import FieldError
from caparse.book.expiries import read_expiry
from caparse.book.reader import read_book
from caparse.book.table import BookError
from tests.support.adjusting import future, option

CLEAN = (
    "product,kind,expiry,put_call,strike,version,contract_size,settlement_price,account\n"
    "NWK,option,2030-12,C,76.00,0,100,,Müller\n"
    "N2WK,dividend_future,,,,,1000,2.650,\n"
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = [
    option(account="Müller"),
    future(product="N2WK", kind="dividend_future", contract_size="1000", settlement_price="2.650"),
]


@pytest.fixture
def read(tmp_path):
    def series_in(content, mark=None):
        path = tmp_path / "series"
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        source = read_book(path, decimal_mark=mark)
        return [source.series(cells) for _, cells in source.table.rows()]

    return series_in


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n,,,\r\n\r\n"),
        CLEAN.upper().replace("MÜLLER", "Müller").replace("NWK", "nwk").replace("_", " "),
        CLEAN.replace("2030-12,C", "DEC30,Call"),
        CLEAN.replace("76.00", '"76.00"').replace("1000", '"1,000"'),
        'Positions by product, "end of day"\n\n' + CLEAN,
        "sep=;\n" + GERMAN.replace("1000", "1.000"),
        GERMAN.replace("product", "Produkt").replace("contract_size", "Kontraktgröße").encode("cp1252"),
    ],
    ids=range(16),
)
def test_a_file_as_users_save_it(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize("other", ["10", "1,5\nB;1.5"])
def test_a_figure_that_the_file_does_not_settle_is_never_guessed(read, other):
    content = f"product;contract_size\nA;1.000\nB;{other}\n"
    with pytest.raises(FieldError, match=r"could be 1\.000 or 1000.*`decimal_mark`"):
        read(content)
    assert [read(content, mark)[0].contract_size for mark in ".,"] == [1, 1000]


def test_a_point_is_decimal_in_the_documented_format(read):
    assert read("product,contract_size\nA,10.000\n")[0].contract_size == 10


@pytest.mark.parametrize("text", ["-1200", "1200-", "(1200)", "−1’200", "-1 200", "-1200.0", "-1.2e3"])
def test_spellings_of_a_short_position(read, text):
    assert read(f"product;quantity\nA;{text}\n")[0].quantity == -1200


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("strike", "NaN", "not a number"),
        ("strike", "7_6", "not a number"),
        ("strike", "1e99", "too many digits"),
        ("strike", "-5", "negative"),
        ("version", "1.5", "whole number"),
        ("strike_decimals", "99", "more than 8"),
        ("put_call", "X", "none of C, P"),
        ("expiry", "2026-13", "not an expiry"),
        ("expiry", "06/05/2026", "day or the month first"),
    ],
)
def test_a_bad_cell_names_its_field_and_cause(read, column, text, cause):
    with pytest.raises(FieldError, match=f"{column}: .*{cause}"):
        read(f"product,{column}\nNWK,{text}\n")


def test_a_product_code_with_a_stray_mark_is_refused(read):
    with pytest.raises(FieldError, match="not a product code"):
        read("product,strike\nNWK.,5\n")


@pytest.mark.parametrize("text", ["2026-06", "JUN26", "jun-26", "Juni 2026", "06/2026", "06.2026", "202606"])
def test_months(text):
    assert read_expiry(text, lambda: None) == "2026-06"


@pytest.mark.parametrize(
    "text",
    [
        *[
            "2026-03-20",
            "20260320",
            "20.03.26",
            "20/03/2026",
            "3/20/26",
            "20-MAR-26",
            "46101",
            "2026-03-20T00:00:00Z",
        ],
        *("20. März 2026", "20 Mrz 26", "March 20, 2026", "20.03.2026 17:30"),
    ],
)
def test_dates(text):
    assert read_expiry(text, lambda: None) == date(2026, 3, 20)


def test_other_dates_settle_the_order_of_day_and_month(read):
    assert read("product,expiry\nA,06/05/2026\nA,06/19/2026\n")[0].expiry == date(2026, 6, 5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n1,2\n", "no header"),
        ("product,strike,Strike\n", "columns 2 .* and 3"),
        ("product,strike,New Strike\n", "already adjusted"),
        ('{"r_factor": "0.5", "series": []}', "already adjusted"),
        ("product,strike\nA,76,50\n", "row 2 has 3 cells"),
        ("product,strike,account\nA,76,\nA,76,50,\n", "row 3 has 4 cells"),
        ('product,account\nA,"x\nB,y\n', "row 2 is not valid CSV"),
        (b"product,account\nA,\x81\n", "not valid cp1252"),
        ('{"data": ', "not valid JSON"),
        ('{"errors": [{"message": "Busy"}]}', "answered with an error.*Busy"),
        (b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "save it as xlsx"),
        ('{"Contracts": {"date": "12/05/2027", "data": []}}', "day or the month first"),
        ('{"Contracts": {"date": "soon", "data": []}}', "not a date like"),
        ('{"errors": []}', "no list of contracts"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
        (b"%PDF-1.7", "PDF"),
    ],
)
def test_a_file_that_cannot_be_used(read, content, message):
    with pytest.raises(BookError, match=message):
        read(content)


def test_eurex_reference_data(read):
    contract = {"Product": "NWK", "CallPut": "C", "Strike": 76.1, "VersionNr": 0, "ContractSize": 104.287}
    contract |= {"ExpirationDate": "2030-12-20", "PreviousDaySettlementPrice": None, "ISIN": "X"}
    assert read(json.dumps({"data": {"Contracts": {"data": [contract]}}})) == [
        option(kind=None, strike="76.1", contract_size="104.287", expiry=date(2030, 12, 20))
    ]


def workbook(*rows):
    book = Workbook()
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet("Positions")
    for row in (["End of day"], [], [None, "Product", "Expiry", "Strike"], *([None, *row] for row in rows)):
        sheet.append(row)
    return book


def test_a_workbook(read):
    book = workbook(["NWK", datetime(2030, 12, 20), 0.1 + 0.2], [], ["NWK", datetime(2030, 12, 1), 2.651])
    book["Positions"]["C6"].number_format = "mmm-yy"
    assert [(row.expiry, row.strike) for row in read(book)] == [
        (date(2030, 12, 20), Decimal("0.3")),
        ("2030-12", Decimal("2.651")),
    ]


@pytest.mark.parametrize(
    ("strike", "cause"), [("=1+1", "UNCALCULATED"), (datetime(2026, 5, 12), "is a date")]
)
def test_a_workbook_cell_that_holds_no_figure(read, strike, cause):
    with pytest.raises(FieldError, match=cause):
        read(workbook(["NWK", None, strike]))


def test_two_sheets_of_series_are_not_half_read(read):
    book = workbook(["NWK", None, 5])
    book.copy_worksheet(book["Positions"])
    with pytest.raises(BookError, match="one sheet"):
        read(book)
