import json
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.model.tracked import TrackedAction
from caparse.store import StoreConnection
from tests.support import iso
from tests.support.receivers import read
from tests.support.sample_store import MISTYPED, PAST, SPLIT, ingest

WITHDRAWN = "special-dividend-withdrawn-page-en.txt"
WITHOUT_ISIN = "special-dividend-pence-page-en.txt"


@pytest.fixture(scope="module")
def ingested(tmp_path_factory, fixtures):
    downloads = tmp_path_factory.mktemp("export") / "downloads"
    downloads.mkdir()
    for name, notice in {"flagged": MISTYPED, "dividend": PAST, "split": SPLIT}.items():
        (downloads / f"{name}.txt").write_text(notice.text(), "utf-8")
    for name in (WITHDRAWN, WITHOUT_ISIN):
        shutil.copy(fixtures / "notices" / name, downloads)
    return ingest(downloads.parent)


@pytest.fixture(autouse=True)
def in_a_folder_with_the_store(ingested, tmp_path, monkeypatch):
    shutil.copy(ingested, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAPARSE_DB", raising=False)


def run(*arguments, status=0):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def exported(*flags):
    result = run("export", "--format", "jsonl", "--out", "out.jsonl", *flags)
    lines = Path("out.jsonl").read_text("utf-8").splitlines()
    return [TrackedAction.model_validate_json(line) for line in lines], result.stderr


def test_flagged_and_cancelled_actions_are_held_back_and_counted():
    actions, summary = exported()
    assert [tracked.status for tracked in actions] == ["ok"] * 3
    assert "Held back: 1 action in review (--include-review" in summary
    assert "Held back: 1 action cancelled (--include-cancelled" in summary


@pytest.mark.parametrize(
    ("flags", "statuses"),
    [
        (["--include-review"], {"ok", "review"}),
        (["--include-cancelled"], {"ok", "cancelled"}),
        (["--status", "review,cancelled"], {"review", "cancelled"}),
    ],
)
def test_they_go_out_when_asked_for(flags, statuses):
    assert {tracked.status for tracked in exported(*flags)[0]} == statuses


def test_an_accepted_action_goes_out():
    [flagged], _ = exported("--status", "review")
    run("accept", flagged.id, "--note", "Seen")
    assert flagged.id in [tracked.id for tracked in exported()[0]]


@pytest.mark.parametrize(
    "flags",
    [
        ["--isin", SPLIT.isin],
        ["--product", SPLIT.products["option"][0]],
        ["--type", "stock_split"],
        ["--from", "2027-05-12", "--to", "2027-05-12"],
    ],
)
def test_filters(flags):
    assert [tracked.action.company for tracked in exported(*flags)[0]] == [SPLIT.company]


def test_lines_equal_the_stored_records_and_fit_the_printed_schema():
    actions, _ = exported("--include-review", "--include-cancelled")
    with StoreConnection.open("caparse.db") as store:
        assert actions == list(store.actions())
        report = store.report(actions[0].documents[0].sha256)
    schema = json.loads(run("schema").stdout)
    for line in Path("out.jsonl").read_text("utf-8").splitlines():
        jsonschema.validate(json.loads(line), schema)
    jsonschema.validate(report.model_dump(mode="json"), json.loads(run("schema", "report").stdout))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_tables(kind):
    result = run("export", "--format", kind, "--out", f"out.{kind}", "--isin", SPLIT.isin)
    rows = 2 * sum(map(len, SPLIT.products.values()))
    assert result.stdout == ""
    assert result.stderr.splitlines() == [
        f"Wrote 1 action as {rows} rows to out.{kind}",
        "Left out by the filters: 1 cancelled action",
    ]


def test_seev031_lists_what_it_skips():
    summary = run("export", "--format", "seev031", "--out", "iso").stderr
    assert sorted(path.name.split("-")[2] for path in Path("iso").iterdir()) == ["DVCA", "SPLF"]
    assert "no ISIN is stated" in summary
    assert "Wrote 2 actions as 2 messages to iso; 1 skipped" in summary


def test_report_says_what_it_wrote():
    assert "5 actions, 1 to review" in run("report", "--out", "review.html").stderr
    assert Path("review.html").read_text("utf-8").startswith("<!doctype html>")


@pytest.mark.parametrize("command", [["report"], *(["export", "--format", it] for it in ("xlsx", "seev031"))])
@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--out", "caparse.db"], "it is the store"),
        (["--out", "absent/\x1b[31m"], r"cannot write absent/\x1b[31m"),
        (["--out", "out", "--db", "absent.db"], "absent.db"),
    ],
)
def test_a_wrong_call_changes_nothing(ingested, command, flags, message):
    assert message in run(*command, *flags, status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["caparse.db"]
    assert Path("caparse.db").read_bytes() == ingested.read_bytes()


def since_last(kind, out, status=0):
    return run("export", "--format", kind, "--out", out, "--since-last", "custody", status=status).stderr


def test_since_last_says_what_the_receiver_gets():
    summary = since_last("jsonl", "first.jsonl")
    assert "This is the first jsonl export to custody" in summary
    assert "For custody: 3 new" in summary
    assert "Nothing new for custody\nfirst.jsonl is from an earlier run" in since_last("jsonl", "first.jsonl")
    [split], _ = exported("--type", "stock_split")
    run("correct", split.id, "withdrawn", "true", "--note", "Called off")
    assert "first.jsonl is still there" in since_last("jsonl", "first.jsonl", status=2)
    assert "For custody: 1 cancelled" in since_last("jsonl", "second.jsonl")
    line = json.loads(Path("second.jsonl").read_text("utf-8"))
    jsonschema.validate(line, json.loads(run("schema", "change").stdout))
    assert (line["id"], line["status"], line["message"]["change"]) == (split.id, "cancelled", "cancellation")


def test_a_receiver_needs_a_name():
    refusal = run("export", "--format", "csv", "--out", "out.csv", "--since-last", " ", status=2).stderr
    assert refusal == "caparse: --since-last takes the name of a receiver, not ' '\n"


def test_the_withdrawal_of_a_real_circular_is_one_cancellation(shared):
    Path("caparse.db").unlink()
    [notice] = (shared / "circulars").glob("cembra*.txt")
    for document in (notice, shared / "books" / "cembra-withdrawn.txt"):
        CliRunner().invoke(app, ["ingest", str(document)], catch_exceptions=False)
        since_last("seev031", "outbox")
    new, cancellation = read("seev031", Path("outbox"))
    assert (new.change, cancellation.change, cancellation.key) == ("new", "cancellation", new.key)


# Once the store is open, no file may grow beyond the size given.
ON_A_FULL_DISK = """
import resource, sys
import caparse.export
from caparse.cli.app import main
export_actions, size = caparse.export.export_actions, int(sys.argv.pop())
def limited(*arguments, **options):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return export_actions(*arguments, **options)
caparse.export.export_actions = limited
main()
"""


@pytest.mark.parametrize(("kind", "size"), [("xlsx", 100), ("xlsx", 10_000), ("csv", 100), ("seev031", 100)])
def test_a_full_disk_is_one_line(kind, size):
    pytest.importorskip("resource")
    command = [
        sys.executable,
        "-B",
        "-c",
        ON_A_FULL_DISK,
        "export",
        "--format",
        kind,
        "--out",
        "out",
        str(size),
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, "caparse: cannot write out: File too large\n")
    assert list(Path().glob("*out*")) + list(Path().glob(".*")) == []


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("exchange-offer", ["TEND", "VOLU"]),
        ("par-value-repayment", ["DECR", "MAND"]),
        ("rights", ["RHTS", "CHOS"]),
        ("stock-dividend", ["DVSE", "MAND"]),
    ],
)
def test_a_notice_goes_out_under_its_iso_code(shared, name, codes):
    Path("caparse.db").unlink()
    run("ingest", str(shared / "iso20022" / "notices" / f"{name}.txt"))
    since_last("seev031", "outbox")
    [message] = read("seev031", Path("outbox"))
    assert [iso.text(message.content, f"{path}/Cd") for path in ("EvtTp", "MndtryVlntryEvtTp")] == codes
