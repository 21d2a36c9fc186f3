import json
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook, load_workbook

from caparse.adjust import AdjustmentError
from caparse.book import BookError, NotReadyError
from caparse.store.runs import recorded_runs
from caparse.store.runs_series import series_of
from tests.support.books import (
    BERG,
    BERG_ISIN,
    BOOK,
    BYSTANDER,
    CALL,
    EX_DAY,
    FUTURE,
    HEADER,
    SECOND_CLASS,
    bergbahn,
    column,
    rows_of,
    talwerk,
)
from tests.support.records import ISIN, UNREAD, dividend, options, page, result


def test_every_action_of_the_day_is_applied_in_one_run(desk):
    first, second = desk.ingest(talwerk()), desk.ingest(bergbahn())
    done = desk.restate()
    book, bookings, accounts, working = done.files
    assert book.read_text() == (
        HEADER
        + CALL.replace("76.00,0,100", "75.21,1,101.0000")
        + BYSTANDER
        + FUTURE.replace("100,101.2000", "101.0438,100.1545")
        + BERG.replace("130.00,0,100", "120.64,1,108.0000")
    )
    wanted = ("action", "strike", "new_strike", "equalization_amount", "variation_margin_base", "currency")
    assert [tuple(row[name] for name in wanted) for row in rows_of(bookings)] == [
        (first, "76.00", "75.21", "-11.02", "", "CHF"),
        (first, "", "", "", "-30359.97", "CHF"),
        (second, "130.00", "120.64", "85.45", "", "SEK"),
    ]
    assert accounts.read_text().splitlines()[1:] == [
        "A1,CHF,-11.02,receives,-30359.97,0",
        "A2,SEK,85.45,pays,,0",
    ]
    assert all(
        f in working.read_text() for f in ("95.80 / 96.80 = 0.98966942", "122.50 / 132.00 = 0.92803030")
    )
    assert (done.rows, done.warnings) == (4, ())


def test_the_record_says_who_when_with_what_and_which_series(desk):
    action_id = desk.ingest(talwerk())
    desk.restate()
    (run,) = recorded_runs(desk.store)
    (applied,) = run.actions
    assert (run.by, run.ex_date, run.at.year >= 2025) == ("ops", EX_DAY, True)
    assert (applied.id, applied.revision, applied.rows) == (action_id, 0, 2)
    assert run.inputs["prices"][0].items() >= {"close": "CHF 101.40", "r_factor": "0.98966942"}.items()
    series = {(s.strike, s.new_strike, s.new_contract_size) for s in series_of(desk.store, 1, action_id)}
    assert series == {("76.00", "75.21", "101.0000"), ("", "", "101.0438")}


def test_two_share_classes_then_the_next_day(desk):
    desk.ingest(
        bergbahn(
            effective_date="2026-03-26", products=[*options("BERG"), {"code": "BERF", "kind": "future"}]
        ),
        talwerk(),
        talwerk(
            company="Hebwerk AG",
            effective_date="2026-03-26",
            isins=["CH0900000057", SECOND_CLASS],
            products=options("HEBA", "HEBP"),
            events=dividend("0.80", "6.00"),
        ),
    )
    content = (
        f"{HEADER}A1,HEBA,CH0900000057,option,2026-12,C,280.00,0,100,14.20,5\n"
        f"A1,HEBP,{SECOND_CLASS},option,2026-12,P,290.00,0,100,19.75,-8\n"
        f"{BERG}A2,BERF,{BERG_ISIN},future,2026-12,,,,100,124.3000,-12\n{CALL}"
    )
    closes = {"CH0900000057": "CHF 275.00", SECOND_CLASS: "CHF 290.00", BERG_ISIN: "SEK 140.00"}
    first = desk.restate(desk.file(content), day=date(2026, 3, 26), prices=closes).files
    assert column(first[0], "strike") == ["279.17", "289.18", "120.64", "", "76.00"]
    assert column(first[0], "contract_size")[3] == "107.7551"
    assert column(first[1], "r_factor")[:2] == ["0.99702602", "0.99718310"]
    second = desk.restate(first[0], out="next").files
    assert second[0].read_text() == first[0].read_text().replace("76.00,0,100", "75.21,1,101.0000")


def test_all_that_is_missing_is_listed_at_once_and_nothing_is_written(desk):
    spin_off = [{"type": "spin_off", "held_shares": 8, "additional_shares": 1}]
    first, second = desk.ingest(talwerk(findings=[UNREAD])), desk.ingest(bergbahn(events=spin_off))
    with pytest.raises(NotReadyError, match="`leave_out`") as refusal:
        desk.restate(prices=None)
    kinds = {name: [need.split(":")[0] for need in needs] for name, needs in refusal.value.needs.items()}
    assert kinds == {first: ["decision", "close"], second: ["close", "second_close"]}
    assert "--" not in str(refusal.value)
    assert not (desk.folder / "out").exists()
    assert recorded_runs(desk.store) == []


def test_an_action_can_be_left_out_and_applied_later(desk):
    desk.ingest(talwerk())
    second = desk.ingest(bergbahn())
    done = desk.restate(prices={ISIN: "CHF 101.40"}, leave_out=[second])
    assert column(done.files[0], "strike") == ["75.21", "80.00", "", "130.00"]
    assert "is left out" in done.warnings[0]
    later = desk.restate(done.files[0], out="later")
    assert column(later.files[0], "strike") == ["75.21", "80.00", "", "120.64"]
    assert (column(later.files[1], "product"), later.supersedes) == (["BERG"], ())


def test_an_action_in_review_that_touches_no_row_stops_nothing(desk):
    desk.ingest(talwerk(), bergbahn(findings=[UNREAD]))
    assert desk.restate(desk.file(HEADER + CALL)).actions[0].rows == 1


def test_a_doubtful_withdrawal_needs_a_decision(desk):
    desk.ingest(talwerk(withdrawn=True, method="none", findings=[UNREAD]))
    with pytest.raises(NotReadyError, match="in review"):
        desk.restate()


def test_an_undated_action_that_matches_is_named_and_not_applied(desk):
    action_id = desk.ingest(page(result=result()))
    done = desk.restate()
    assert done.files[0].read_text() == BOOK
    assert f"{action_id} (Talwerk Bank AG) has no ex day" in done.warnings[0]


def test_a_dated_notice_that_cannot_be_matched_is_named_until_its_products_are_given(desk):
    action_id = desk.ingest(page(effective_date="2026-04-28"))
    assert f'`products` "{action_id}=CODE"' in desk.restate().warnings[0]
    done = desk.restate(products=[f"{action_id}=TLWK,TLWF"])
    assert column(done.files[1], "product") == ["TLWK", "TLWF"]


def test_two_actions_on_one_product_are_applied_one_run_after_the_other(desk):
    split = [{"type": "stock_split", "old_shares": 1, "new_shares": 2}]
    first = desk.ingest(talwerk())
    second = desk.ingest(bergbahn(events=split, products=options("TLWK")))
    with pytest.raises(NotReadyError, match="also changes TLWK"):
        desk.restate()
    halfway = desk.restate(leave_out=[second]).files[0]
    done = desk.restate(halfway, out="both")
    assert column(done.files[0], "strike")[0] == "37.61"
    assert {each.id: each.rows for each in done.actions} == {first: 0, second: 1}


def test_new_codes_and_isins_go_into_the_book(desk):
    change = {
        "code": "TLWK",
        "new_code": "TLWN",
        "underlying_isin_old": ISIN,
        "underlying_isin_new": SECOND_CLASS,
    }
    events = [{"type": "isin_change", "old_isin": ISIN, "new_isin": SECOND_CLASS}]
    desk.ingest(talwerk(events=events, method=None, procedure=None, product_changes=[change], findings=[]))
    book = desk.restate(desk.file(HEADER + CALL + FUTURE)).files[0]
    assert book.read_text() == (HEADER + CALL + FUTURE).replace(ISIN, SECOND_CLASS).replace("TLWK", "TLWN")


GERMAN = (
    "Bestand zum Tagesende\r\n\r\nKonto;Produkt;Basispreis;Kontraktgröße;Kauf/Verkauf;Anzahl;Notiz\r\n"
    'Müller;TLWK;76,00;100;V;10;"zwei\r\nZeilen; mit ""Zitat"""\r\n\r\n'
    "Müller; FERN ;kaputt;100;K;1;=1+1\r\n"
    '"Müller";"TLWK";"76,00";"100";"K";"5";""\r\n;Summe;;;;16;'
)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_csv_book_changes_in_nothing_but_its_figures(desk, encoding):
    desk.ingest(talwerk())
    done = desk.restate(desk.file(GERMAN.encode(encoding), "bestand.txt"))
    expected = GERMAN.replace("76,00;100", "75,21;101,0000").replace('"76,00";"100"', '"75,21";"101,0000"')
    assert (done.files[0].name, done.files[0].read_bytes()) == ("book.txt", expected.encode(encoding))
    assert rows_of(done.files[1], ";")[-1]["new_strike"] == "75,21"


def workbook(desk, strike=76):
    book = Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet("Positions")
    for row in (["End of day"], ["Product", "Strike", "Version", "Contract size", "Value"]):
        sheet.append(row)
    sheet.append(["TLWK", strike, "0", 100, "=B3*D3"])
    sheet["B3"].number_format = "0.000"
    book.save(desk.folder / "positions.xlsx")
    return desk.folder / "positions.xlsx"


def test_a_workbook_keeps_its_sheets_formulas_and_formats(desk):
    desk.ingest(talwerk())
    source = workbook(desk)
    path = desk.restate(source).files[0]
    book = load_workbook(path)
    assert (path.name, book.sheetnames) == ("book.xlsx", ["Sheet", "Positions"])
    assert list(book["Positions"].values)[2] == ("TLWK", 75.21, "1", 101, "=B3*D3")
    assert book["Positions"]["B3"].number_format == "0.000"
    assert desk.restate(source, out="again").files[0].read_bytes() == path.read_bytes()
    assert desk.restate(path, out="twice").actions[0].already_restated == 1


def api_answer(day):
    listed = '{"Product": "TLWF", "ContractSize": 100, "PreviousDaySettlementPrice": 101.2000, "Id": 1e400}'
    flexible = '{"Product": "TLWK", "Strike": 76.1234, "ContractSize": 100, "SettlementPrice": 25.40}'
    lists = (
        f'"Contracts": {{"date": "{day}", "data": [{listed}]}}, "FlexibleContracts": {{"data": [{flexible}]}}'
    )
    return f'{{"data": {{{lists}}}}}'


def test_reference_data_keeps_its_shape_and_digits(desk):
    desk.ingest(talwerk())
    path = desk.restate(desk.file(api_answer("2026-04-27"), "api.json")).files[0]
    expected = api_answer("2026-04-27").replace('100, "P', '101.0438, "P').replace("101.2000", "100.1545")
    expected = expected.replace('76.1234, "ContractSize": 100', '75.3370, "ContractSize": 101.0000')
    assert json.loads(path.read_text(), parse_float=str) == json.loads(expected, parse_float=str)
    with pytest.raises(BookError, match="adjusted already"):
        desk.restate(desk.file(api_answer("2026-04-28"), "late.json"))


def test_a_bad_cell_in_an_affected_row_stops_the_run(desk):
    desk.ingest(talwerk())
    with pytest.raises(BookError, match='row 3, column quantity: "x"'):
        desk.restate(desk.file(HEADER + CALL + CALL.replace(",10\n", ",x\n")))
    assert [path.name for path in desk.folder.iterdir() if "store" not in path.name] == ["positions.csv"]


def test_the_book_itself_is_never_overwritten(desk):
    with pytest.raises(OSError, match="overwrite the book"):
        desk.restate(desk.file(name="book.csv"), out=".")


def test_a_day_on_which_eurex_is_closed(desk):
    with pytest.raises(AdjustmentError, match="closed on 2026-04-26"):
        desk.restate(day=date(2026, 4, 26))


def test_a_prices_file_as_german_excel_saves_it_with_further_inputs(desk):
    desk.ingest(talwerk(events=dividend("1.00", None, "USD")))
    content = "ISIN;Schlusskurs;Währung;Regular dividend;Exchange rate\n"
    content += f"{ISIN};1.010,40;CHF;10,40;USD/CHF 0.8\nX;n/a;;;\n"
    done = desk.restate(prices=desk.file(content.encode("cp1252"), "closes.csv"))
    assert done.actions[0].summary.r_factor == Decimal("0.9992")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (f"{ISIN},101.40,CHF\n{ISIN},99,CHF", "row 3 gives CH0900000016 again"),
        (f"{ISIN},1x1,CHF", "row 2: close"),
        (f"{ISIN},0,CHF", "must be positive"),
        ("CH0900000017,101.40,CHF", "no valid ISIN"),
    ],
)
def test_a_prices_file_at_fault(desk, rows, message):
    with pytest.raises(BookError, match=f"closes.csv: .*{message}"):
        desk.restate(prices=desk.file(f"isin,close,currency\n{rows}\n", "closes.csv"))
