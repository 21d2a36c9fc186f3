import json

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.model.tracked import TrackedAction
from caparse.store import StoreConnection
from tests.support.records import ISIN, UNREAD, add, circular, dividend, offer, page


@pytest.fixture
def run(tmp_path):
    with StoreConnection.open(tmp_path / "db", create=True) as store:
        add(store, circular(findings=[UNREAD]), circular(language="de", events=dividend("1.50")), "a menu")
        add(store, page(company="Orbi \x1b[2J[bold]AG", page_date="2099-01-05", events=offer()))
    environment = {"CAPARSE_DB": str(tmp_path / "db"), "CAPARSE_USER": "desk 4"}
    return lambda *arguments: CliRunner(env=environment).invoke(app, arguments, catch_exceptions=False)


def listed(run, *flags):
    return [json.loads(line) for line in run("list", "--json", *flags).stdout.splitlines()]


def test_list_as_json(run):
    first, _ = listed(run)
    expected = {
        "company": "Talwerk Bank AG",
        "isins": [ISIN],
        "effective_date": "2026-04-28",
        "status": "review",
    }
    assert first.items() >= expected.items()
    assert [document["language"] for document in first["documents"]] == ["en", "de"]


@pytest.mark.parametrize(("flags", "width"), [([], 80), ([], 50), (["--rejected"], 50)])
def test_a_table_too_wide_for_the_terminal_loses_nothing(run, monkeypatch, flags, width):
    monkeypatch.setenv("COLUMNS", "300")
    wide = run("list", *flags).stdout
    monkeypatch.setenv("COLUMNS", str(width))
    narrow = run("list", *flags).stdout
    assert max(map(len, narrow.splitlines())) <= width < max(map(len, wide.splitlines()))
    assert narrow.split() == wide.split()


def test_list_as_a_table(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    result = run("list")
    _, first, second = result.stdout.splitlines()
    assert first.split()[1:4] == ["2026-04-28", "review", "Talwerk"]
    assert "~2099-01-05" in second
    assert "\x1b" not in second
    assert "1 in review) and 1 rejected file" in result.stderr


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        (["--status", "ok,review"], 2),
        (["--isin", ISIN.lower()], 1),
        (["--product", "tlwk", "--type", "special-dividend"], 1),
        (["--from", "2026-04-29", "--to", "2098-12-31"], 0),
        (["--upcoming", "--type", "takeover_offer"], 1),
        (["--changed-since", "2020-01-01"], 2),
    ],
)
def test_list_filters(run, flags, count):
    assert len(listed(run, *flags)) == count


@pytest.mark.parametrize(
    "arguments",
    [
        ["list", "--status", "rejected"],
        ["list", "--type", "dividend"],
        ["list", "--from", "2026-02-01", "--to", "2026-01-01"],
        ["list", "--rejected", "--upcoming"],
        ["list", "--db", "absent.db"],
        ["show", "ca-unknown"],
        ["accept", "ca-unknown", "--note", "x"],
    ],
)
def test_wrong_calls_exit_2_with_a_message(run, arguments):
    result = run(*arguments)
    assert (result.exit_code, result.stdout, result.stderr[:9]) == (2, "", "caparse: ")


def test_show_gives_record_findings_documents_and_history(run):
    action = listed(run)[0]
    english, german = (document["file"] for document in action["documents"])
    shown = run("show", action["id"]).stdout
    for part in (
        ISIN,
        f"{english}:1:9: error unread-text",
        f"CHF 1.50  in {german}",
        "announced",
        "caparse accept",
    ):
        assert part in shown
    assert "events.0.amount" in run("show", action["id"], "--fields").stdout
    assert TrackedAction.model_validate_json(run("show", action["id"], "--json").stdout).id == action["id"]


def test_correct_then_accept(run):
    action_id = listed(run)[0]["id"]
    assert run("correct", action_id, "events.0.amount", "1,500", "--note", "typo").exit_code == 2
    result = run("correct", action_id, "events.0.amount", "CHF 1.50", "--note", "the German one is right")
    assert "Still open:" in result.stderr
    assert "unread-text" in result.stderr
    assert "accepted" in run("accept", action_id, "--note", "harmless", "--by", "desk 5").stdout
    shown = run("show", action_id).stdout
    assert "desk 4 set events.0.amount to CHF 1.50: the German one is right" in shown
    assert "desk 5 accepted it: harmless" in shown
    assert "nothing to accept" in run("accept", action_id, "--note", "again").stderr


def test_a_rejected_file_is_listed_shown_and_dismissed(run):
    short_id = run("list", "--rejected").stdout.splitlines()[1].split()[0]
    assert "not-a-notice" in run("show", short_id).stdout
    assert "is a rejected file" in run("correct", short_id, "company", "X", "--note", "x").stderr
    assert run("accept", short_id, "--note", "the canteen's").exit_code == 0
    assert listed(run, "--rejected") == []
    assert "desk 4: the canteen's" in run("show", short_id).stdout
