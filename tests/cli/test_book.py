"""impact, restate, reconcile and runs, and what `adjust` shares with them, on the demo's files."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.store import StoreConnection
from tests.support.books import BOOK, CLOSES, HEADER, SECOND_CLASS, column, talwerk
from tests.support.records import ISIN, add, options

RESTATE = ("restate", "--series", "book.csv", "--ex-date", "2027-05-13", "--out", "out")
ADJUST = ("adjust", "circular.pdf", "--close", "EUR 48.60", "--series")


@pytest.fixture
def run(tmp_path, monkeypatch, fixtures):
    shutil.copytree(fixtures / "demo", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAPARSE_DB", raising=False)
    monkeypatch.setenv("COLUMNS", "80")
    return lambda *arguments: CliRunner().invoke(app, [*arguments], catch_exceptions=False)


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def stored(*records):
    with StoreConnection.open("caparse.db", create=True) as store:
        return add(store, *records)[0].id


def test_a_day_with_a_wrong_close_and_its_correction(run, tmp_path):
    run("ingest", "circular.pdf", "--jobs", "1")
    (coming,) = lines(run("impact", "--series", "book.csv", "--from", "2027-05-12", "--json"))
    expected = {"company": "Nordwerk AG", "effective_date": "2027-05-13", "status": "ok", "rows": 5}
    assert coming.items() >= expected.items()
    assert coming["needs"][0].startswith("close: DE000NWK0005")

    refused = run(*RESTATE)
    assert (refused.exit_code, refused.stdout, (tmp_path / "out").exists()) == (1, "", False)
    assert "--prices" in refused.stderr
    assert f"{coming['id']} (Nordwerk AG) needs" in refused.stderr

    (tmp_path / "slip.csv").write_text("isin,close,currency\nDE000NWK0005,46.80,EUR\n")
    assert lines(run(*RESTATE, "--prices", "slip.csv", "--json"))[0]["actions"][0]["rows"] == 5
    run("ingest", "result.txt", "--jobs", "1")
    differing = run("reconcile", coming["id"], "--json")
    expected = {
        "id": coming["id"],
        "product": "NWK",
        "field": "strike",
        "ours": "42.55",
        "published": "42.61",
    }
    assert differing.exit_code == 1
    assert any(line.items() >= expected.items() for line in lines(differing))

    shown = [run("reconcile"), run(*RESTATE, "--prices", "prices.csv", "--by", "ops"), run("runs")]
    assert "supersedes run 1" in shown[1].stderr
    assert "by ops" in shown[2].stdout
    too_wide = {line.strip() for each in shown for line in each.stdout.splitlines() if len(line) > 80}
    assert too_wide <= {str(tmp_path / "book.csv"), str(tmp_path / "out")}  # a path is never split
    assert column(tmp_path / "out/book.csv", "strike")[:4] == ["42.61", "42.61", "46.48", "76.00"]
    twice = run("adjust", coming["id"], "--series", "out/book.csv")
    assert (twice.exit_code, "run 2 restated them" in twice.stderr) == (1, True)
    agreed = run("reconcile")
    assert (agreed.exit_code, agreed.stderr) == (0, "14 figures compared, 0 differences\n")


def test_a_withdrawal_after_the_run_is_called_out(run, tmp_path):
    (tmp_path / "book.csv").write_text(BOOK)
    (tmp_path / "prices.csv").write_text(f"isin,close\n{ISIN},{CLOSES[ISIN]}\n")
    stored(talwerk())
    assert run(*RESTATE, "--ex-date", "2026-04-28", "--prices", "prices.csv").exit_code == 0
    stored(talwerk(issue_date="2026-04-27", withdrawn=True, method="none"))
    result = run("impact", "--series", "out/book.csv")
    assert (result.exit_code, "was withdrawn after run 1" in " ".join(result.stdout.split())) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*RESTATE, "--prices", "absent.csv"), "prices file absent.csv does not exist"),
        ((*RESTATE, "--column", "colour=Red"), "--column"),
        ((*RESTATE, "--leave-out", "ca-nosuchaction"), "no action"),
        ((*RESTATE, "--out", "prices.csv"), "no folder"),
        ((*RESTATE, "--out", "."), "overwrite the book"),
        (("impact", "--series", "book.csv", "--from", "2027-01-02", "--to", "2027-01-01"), "before --from"),
        ((*ADJUST, "book.csv", "--close", "EUR 50"), "--close is given more than once"),
    ],
)
def test_a_wrong_call(run, arguments, message):
    stored(talwerk())
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_adjust_takes_a_close_for_each_class_and_shows_affected_rows_first(run, tmp_path):
    action_id = stored(talwerk(isins=[ISIN, SECOND_CLASS], products=options("HEBA", "HEBP")))
    classes = [
        f"A1,{code},{isin},option,2026-12,C,280.00,0,100,14.20,5\n"
        for code, isin in (("HEBA", ISIN), ("HEBP", SECOND_CLASS))
    ]
    (tmp_path / "book.csv").write_text(BOOK + BOOK.removeprefix(HEADER) * 5 + "".join(classes))
    closes = ("--close", f"{ISIN}=CHF 275", "--close", f"{SECOND_CLASS}=CHF 100")
    shown = run("adjust", action_id, "--series", "book.csv", *closes).stdout
    assert shown.index("280.00 -> 278.96") < shown.index("280.00 -> 277.06") < shown.index("FERN")
    assert "14 more rows of other products" in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_adjust_names_flags_where_python_names_keywords(run):
    refused = run("adjust", "--r-factor", "0.5", "--series", "book.csv")
    assert (refused.exit_code, "with --product" in refused.stderr) == (1, True)
    result = run(
        "adjust",
        "--r-factor",
        "0.5",
        "--size-rule",
        "whole",
        "--series",
        "book.csv",
        "--product",
        "NWK",
        "--json",
    )
    output = json.loads(result.stdout)
    assert (output["outcomes"]["adjusted"], "--ex-date" in " ".join(output["notes"])) == (3, True)


@pytest.mark.parametrize(
    ("day", "status", "words"), [("12", 0, "a day too old"), ("13", 1, "adjusted already")]
)
def test_adjust_judges_api_data_by_its_date(run, tmp_path, day, status, words):
    call = {"Product": "NWK", "Strike": 44, "ContractSize": 100, "PreviousDaySettlementPrice": 6.1}
    (tmp_path / "api.json").write_text(
        json.dumps({"data": {"Contracts": {"date": f"2027-05-{day}", "data": [call]}}})
    )
    result = run(*ADJUST, "api.json")
    assert (result.exit_code, words in result.stderr) == (status, True)


@pytest.mark.skipif(os.name != "posix", reason="a limit on file size stands in for the full disk")
def test_a_full_disk_while_writing_xlsx_gives_one_line(run, tmp_path):
    import resource

    (tmp_path / "long.csv").write_text("product,kind,contract_size\n" + "A,future,100\n" * 500)
    before = sorted(tmp_path.iterdir())
    done = subprocess.run(
        [
            sys.executable,
            "-B",
            "-m",
            "caparse",
            "adjust",
            "--r-factor=0.5",
            "--series=long.csv",
            "--out=a.xlsx",
        ],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (2, "caparse: a.xlsx: File too large\n")
    assert sorted(tmp_path.iterdir()) == before
