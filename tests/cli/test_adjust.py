import csv
import json
from datetime import datetime

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.store import StoreConnection
from tests.support.records import UNREAD, add, circular

POSITIONS = (
    "product,kind,expiry,put_call,strike,version,contract_size,settlement_price,account,quantity,remark\n"
    'TLWK,option,2026-12-18,C,76.00,0,100,25.40,A1,10,"long, hedged"\n'
    "TLWK,option,2026-03,P,80.00,0,100,0.05,A1,-3,=1+1\n"
)
GIVEN = ("--r-factor", "0.98966942", "--ex-date", "2026-04-28")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAPARSE_DB", raising=False)

    def adjust(*arguments, content=POSITIONS, series="series.csv"):
        (tmp_path / "series.csv").write_text(content, "utf-8")
        return invoke("adjust", "--series", series, *arguments)

    return adjust


def invoke(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)


def stored(tmp_path, **fields):
    with StoreConnection.open(tmp_path / "caparse.db", create=True) as store:
        return add(store, circular(**fields))[0].id


def test_json(run):
    output = json.loads(run(*GIVEN, "--json").stdout)
    adjusted, expired = output["series"]
    expected = {"strike": "76.00", "new_strike": "75.21", "new_version": 1, "new_contract_size": "101.0000"}
    assert adjusted.items() >= {**expected, "equalization_amount": "-11.02", "remark": "long, hedged"}.items()
    assert (expired["outcome"], expired["new_strike"]) == ("expired", None)
    assert (output["r_factor"], output["last_cum_date"]) == ("0.98966942", "2026-04-27")
    assert output["accounts"][0]["equalization_direction"] == "receives"


def test_the_explanation(run, tmp_path):
    shown = run(stored(tmp_path), "--close", "CHF 101.40").stdout
    for words in (
        "S2 = S1 - regular dividend = 101.40 - 4.60 = 96.80",
        "R  = S3 / S2 = 95.80 / 96.80 = 0.98966942",
        "last cum day 2026-04-27",
        "76.00 -> 75.21",
        "receives 11.02*",
        "* rests on an inferred rule",
    ):
        assert words in shown


def test_a_working_that_is_overruled_says_so(run, tmp_path):
    assert "not applied" in run(stored(tmp_path), "--close", "101.40", "--r-factor", "0.5").stdout


def test_text_from_the_file_cannot_steer_the_terminal(run):
    assert "\x1b" not in run(*GIVEN, content=POSITIONS.replace("A1", "\x1b[2J")).output


def test_csv_output_has_the_old_columns_beside_the_new(run, tmp_path):
    assert run(*GIVEN, "--out", "out.csv").exit_code == 0
    first, second = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (first["strike"], first["new_strike"], first["remark"]) == ("76.00", "75.21", "long, hedged")
    assert (second["quantity"], second["remark"], second["new_strike"]) == ("-3", "'=1+1", "")


def test_csv_output_keeps_the_german_dialect_and_tiny_figures_plain(run, tmp_path):
    content = "Produkt;Strike;Contract size;Settlement price;outcome\nTLWK;76,00;1;0,01;x\n"
    run("--r-factor", "1.00000001", "--size-rule", "whole", "--out", "out.csv", content=content)
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines(), delimiter=";")
    assert (row["new_strike"], row["equalization"], row["outcome_2"]) == ("76,00", "0,0000000001", "x")


def test_workbook_output_has_real_numbers_and_the_working(run, tmp_path):
    run(*GIVEN, "--out", "out.xlsx")
    book = load_workbook(tmp_path / "out.xlsx")
    header, first, _ = book["Series"].values
    row = dict(zip(header, first, strict=True))
    assert (row["expiry"], row["strike"], row["new_strike"]) == (datetime(2026, 12, 18), 76, 75.21)
    assert book["Series"]["K3"].data_type == "s"
    assert list(book["Accounts"].values)[1][:3] == ("A1", -11.02, "receives")
    assert ("R-factor 0.98966942, as given",) in book["Explanation"].values


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx", "out.json"])
def test_output_is_refused_as_input(run, out):
    run(*GIVEN, "--out", out)
    again = run(*GIVEN, series=out)
    assert (again.exit_code, "already adjusted" in again.stderr) == (1, True)


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx", "out.json"])
def test_bad_cells_are_named_and_nothing_is_written(run, tmp_path, out):
    content = "Title\n" + POSITIONS + "\nTLWK,option,,C,7x,0,100,,,,\nTLWK,option,,C,70,0,,,,,\n"
    result = run(*GIVEN, "--json", "--out", out, content=content)
    assert (result.exit_code, result.stdout) == (1, "")
    assert 'row 6, column strike: "7x" is not a number' in result.stderr
    assert "row 7, column contract_size" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["series.csv"]


def test_open_interest_is_judged_over_the_whole_file_and_totals_are_left_out(run):
    content = (
        "product,kind,contract_size,open_interest\nA,future,1,0\nB,future,1,0\na,future,1,5\nTotal,,3,5\n"
    )
    result = run(*GIVEN, "--json", content=content)
    outcomes = [row["outcome"] for row in json.loads(result.stdout)["series"]]
    assert outcomes == ["adjusted", "no_open_interest", "adjusted"]
    assert "row of totals" in result.stderr


def test_a_long_table_is_cut_short_beside_a_file(run):
    content = "product,kind,contract_size\n" + "A,future,100\n" * 25
    assert "5 more rows" in run(*GIVEN, "--out", "out.csv", content=content).stdout


def test_a_header_alone_is_refused(run):
    assert "no series" in run(*GIVEN, content="product,strike\n").stderr


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ((), 2, "--r-factor"),
        (("--r-factor", "x"), 2, "not a number"),
        (("--r-factor", "-1"), 1, "must be positive"),
        (("--r-factor", "0.9"), 1, "--size-rule"),
        ((*GIVEN, "--series", "absent.csv"), 2, "does not exist"),
        ((*GIVEN, "--out", "out.txt"), 2, ".xlsx"),
        ((*GIVEN, "--out", "series.csv"), 2, "series file itself"),
        ((*GIVEN, "--out", "absent/out.csv"), 2, "absent/out.csv"),
        ((*GIVEN, "--decimal-mark", ";"), 2, "--decimal-mark"),
        (("absent.pdf",), 2, "is not a file"),
    ],
)
def test_exit_status(run, arguments, status, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_an_action_in_review_needs_acceptance(run, tmp_path):
    call = (stored(tmp_path, findings=[UNREAD]), "--close", "101.40")
    refused = run(*call)
    assert (refused.exit_code, "unread-text" in refused.stderr) == (1, True)
    assert run(*call, "--accept-review").exit_code == 0
    invoke("accept", call[0], "--note", "read it")
    assert run(*call).exit_code == 0


def test_a_cancelled_action_gives_a_plain_statement(run, tmp_path):
    result = run(stored(tmp_path, withdrawn=True, method="none"))
    assert (result.exit_code, "withdrawn" in result.stdout, "->" in result.stdout) == (0, True, False)


def test_an_unknown_id(run, tmp_path):
    stored(tmp_path)
    result = run("ffffffff", "--db", tmp_path / "caparse.db")
    assert (result.exit_code, "no action" in result.stderr) == (2, True)


def test_a_row_left_to_a_person_needs_attention(run, tmp_path):
    content = "product,kind,contract_size\nTTLW,total_return_future,100\n"
    result = run(stored(tmp_path, products=[]), "--close", "101.40", content=content)
    assert (result.exit_code, "needs a person" in result.stderr, "manual" in result.stdout) == (1, True, True)


def test_a_flagged_withdrawal_needs_review_too(run, tmp_path):
    action_id = stored(tmp_path, withdrawn=True, method="none", findings=[UNREAD])
    refused = run(action_id)
    assert (refused.exit_code, "needs review" in refused.stderr) == (1, True)
    invoke("accept", action_id, "--note", "It is withdrawn.")
    assert run(action_id).exit_code == 0


def test_a_price_without_quotes_is_explained(run):
    result = run("notice.pdf", "--close", "EUR", "48.60")
    assert (result.exit_code, "Put quotes" in result.stderr) == (2, True)
