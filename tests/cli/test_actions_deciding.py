import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest
from typer.testing import CliRunner

import caparse
from caparse.cli.app import app
from caparse.store import StoreConnection
from tests.support.records import UNREAD, add, circular, dividend, page, post
from tests.support.sample_store import SOUND, dividends

CLAUSE = UNREAD | {"code": "unknown-wording", "text": "Questions may be put to the help desk, " * 3}


@pytest.fixture
def run(tmp_path):
    environment = {"CAPARSE_DB": str(tmp_path / "db"), "CAPARSE_USER": "desk 4", "COLUMNS": "80"}
    return lambda *arguments: CliRunner(env=environment).invoke(app, arguments, catch_exceptions=False)


@pytest.fixture
def fill(tmp_path):
    def fill(*records):
        with StoreConnection.open(tmp_path / "db", create=True) as store:
            return add(store, *records)

    return fill


@pytest.fixture
def get(tmp_path):
    return lambda action: caparse.Store(tmp_path / "db").get(action.id)


def test_findings_are_settled_by_the_keys_that_show_prints(run, fill, get):
    [action] = fill(circular(findings=[UNREAD, CLAUSE]))
    first, second = (flag.key for flag in action.flags)
    shown = run("show", action.id).stdout
    assert first in shown
    assert max(map(len, shown.splitlines())) <= 80
    assert run("settle", action.id, first, "nonsense").exit_code == 2
    assert get(action).decisions == ()
    assert second in run("settle", action.id, first).stderr
    assert "accepted" in run("settle", action.id, second).stdout
    assert "(settled by decision 2)" in run("show", action.id).stdout


def test_accept_prints_what_it_waives(run, fill):
    [action] = fill(circular(findings=[UNREAD, CLAUSE]))
    assert "needs a --note" in run("accept", action.id, "--note", " ").stderr
    printed = run("accept", action.id, "--note", "seen").stdout
    assert all(part in printed for part in ("Waived 2 findings", "unread-text", "help desk"))


def test_check_shows_the_reading_and_saves_nothing(run, fill, get):
    [action] = fill(circular())
    result = run("correct", action.id, "events.0.amount", "SEK 9,50", "--check")
    assert (result.exit_code, result.stdout.splitlines()[0]) == (1, "events.0.amount would be SEK 9.50")
    assert "currency-mismatch" in result.stdout
    assert run("correct", action.id, "effective_date", "29.04.2026", "--check").exit_code == 0
    assert get(action) == action


def test_take_and_undo(run, fill, get):
    [action] = fill(circular(), circular(language="de", events=dividend("1.50")))
    german = action.documents[1].sha256[:12]
    assert f"{german}  CHF 1.50" in run("show", action.id).stdout
    assert "Set events.0.amount to CHF 1.50" in run("take", action.id, "events.0.amount", german).stderr
    assert "undid decision 1" in run("undo", action.id, "1").stderr
    assert "(undone)" in run("show", action.id).stdout
    assert get(action).status == "review"


@pytest.mark.parametrize(("command", "count"), [("same", 1), ("different", 2)])
def test_same_and_different(run, fill, command, count):
    first, stray = fill(circular(), page(events=dividend(None, None)))
    assert f"caparse {command} {stray.id} {first.id}" in run("show", stray.id).stdout
    assert "accepted" in run(command, stray.id, first.id).stdout
    assert len(run("list", "--json").stdout.splitlines()) == count


def test_harmless_clauses_are_marked_listed_and_revoked(run, fill, get):
    [action] = fill(circular(findings=[CLAUSE]))
    assert "in 1 action" in run("harmless", "mark", action.id, action.flags[0].key).stderr
    assert "marked by desk 4" in run("harmless", "list").stdout
    assert "info harmless-wording desk 4 marked" in run("show", action.id).stdout
    assert run("harmless", "revoke", "1").exit_code == 0
    assert (run("harmless", "list").stdout, get(action).status) == ("", "review")
    assert json.loads(run("harmless", "list", "--all", "--json").stdout)["revoked_by"] == "desk 4"


def test_a_decision_on_an_older_version_is_refused(run, fill, get):
    [action] = fill(circular(findings=[UNREAD]))
    fill(post())
    result = run("accept", action.id, "--note", "seen", "--if-version", action.version)
    assert (result.exit_code, get(action).decisions) == (1, ())
    assert "has changed" in result.stderr


def test_a_flagged_withdrawal_is_listed_for_review(run, fill):
    fill(page(withdrawn=True, findings=[UNREAD]))
    row = json.loads(run("list", "--json", "--status", "review").stdout)
    assert (row["status"], row["needs_review"]) == ("cancelled", True)


def test_a_dismissal_is_undone(run, fill):
    fill("a menu")
    sha256 = json.loads(run("list", "--rejected", "--json").stdout)["sha256"]
    run("accept", sha256, "--note", "lunch")
    assert "needs attention again" in run("undo", sha256).stdout
    assert sha256 in run("list", "--rejected", "--json").stdout


@pytest.mark.parametrize("damage", ["'{\"id\": '", "'[]'", "CAST(x'ff00fe' AS TEXT)"])
@pytest.mark.parametrize(("table", "column"), [("action", "record"), ("document", "report")])
def test_a_damaged_record_gives_one_line_and_a_reparse_mends_it(
    run, tmp_path, fixtures, table, column, damage
):
    run("ingest", str(fixtures / "notices" / "special-dividend-circular-en.txt"))
    action_id = json.loads(run("list", "--json").stdout)["id"]
    with closing(sqlite3.connect(tmp_path / "db")) as db, db:
        db.execute(f"UPDATE {table} SET {column} = {damage}")
    result = run("correct", action_id, "company", "Talwerk SE")
    [line] = result.stderr.splitlines()
    assert (result.exit_code, "damaged" in line, "ingest --reparse" in line) == (2, True, True)
    assert run("ingest", "--reparse").exit_code == 0
    assert run("correct", action_id, "company", "Talwerk SE").exit_code == 0


def test_ingest_calls_out_an_update_that_arrives_after_a_restatement(run, tmp_path):
    book = tmp_path / "book.csv"
    notices = {
        "first": SOUND,
        "update": replace(SOUND, issue_date=date(2027, 4, 20), **dividends("1.70", "0.80")),
    }
    for name, notice in notices.items():
        (tmp_path / name).write_text(notice.text(), "utf-8")
    run("ingest", str(tmp_path / "first"))
    store = caparse.Store(tmp_path / "db")
    code = next(each.code for each in store.list()[0].action.products if each.kind == "option")
    book.write_text(
        f"product,kind,expiry,put_call,strike,version,contract_size\n{code},option,2027-12,C,44,0,100\n"
    )
    store.restate(
        caparse.read_book(book), SOUND.effective_date, tmp_path / "out", prices={SOUND.isin: "EUR 50"}
    )
    result = run("ingest", str(tmp_path / "update"), "--json")
    assert (result.exit_code, len(json.loads(result.stdout)["outdated_runs"])) == (1, 1)
    assert "Changed after a restatement (1)" in result.stderr
