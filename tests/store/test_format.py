"""What a released store holds must open, and keep its ids, in every later release."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import caparse
from caparse.ingest.run import Ingest
from caparse.ingest.worker_process import NoticeParser
from caparse.ingest.workers import Guard
from caparse.read.inputs import Content, Place
from caparse.store import StoreConnection, deciding, intake
from caparse.store.parsed import Parsed
from caparse.store.track.statement import fingerprint
from tests.support.records import add, circular, page, post

CORRECTED, JOINED, WITHDRAWN = "ca-apuqibmzzo7y", "ca-tyxhj6gnjv47", "ca-s2tm5wrynwzs"


DECIDED = {
    "ca-wduphhjg3voc": ("accepted", False),
    "ca-npcytip6ngaw": ("review", True),
    "ca-s2tm5wrynwzs": ("cancelled", True),
    "ca-u7nf4owasc3v": ("ok", False),
    "ca-fbpcasg4dgve": ("accepted", False),
    "ca-434emgrzvrzu": ("accepted", False),
}
NOTES = [["five old for six new"], [], [], [], ["as in the release"], ["the English one"]]


def restore(folder, dump, *changes):
    with closing(sqlite3.connect(folder / "old.db")) as db:
        db.executescript(Path(__file__).with_name(dump).read_text("utf-8") + "".join(changes))
    return folder / "old.db"


@pytest.fixture
def released(tmp_path):
    with StoreConnection.open(restore(tmp_path, "format_1.sql")) as store:
        yield store


@pytest.fixture
def decided(tmp_path):
    with StoreConnection.open(restore(tmp_path, "format_1_decided.sql")) as store:
        yield store


def standings(store):
    return {each.id: (each.status, each.needs_review) for each in store.actions()}


def assert_decisions_hold(store):
    actions = [store.get(action_id) for action_id in DECIDED]
    assert [[each.note for each in action.decisions if each.in_force] for action in actions] == NOTES
    assert (actions[0].status, str(actions[4].action.events[0].amount)) == ("accepted", "DKK 1.25")
    assert store.count_rejected() == 0


def assert_nothing_is_lost(store):
    corrected = store.get(CORRECTED)
    assert (corrected.status, str(corrected.action.events[0].subscription_price)) == ("accepted", "EUR 2.50")
    assert [decision.note for decision in corrected.decisions] == ["sample correction", "sample acceptance"]
    assert b"Talmberg" in store.original(store.get(JOINED).documents[1].sha256)
    assert store.get("ca-nxh7how23air") == store.get(WITHDRAWN)
    assert [report.file for report in store.rejected()] == ["in/menu.txt", "in/a.part"]


def test_a_format_1_store_opens_and_takes_documents(released):
    assert {action.id for action in released.actions()} == {CORRECTED, JOINED, WITHDRAWN}
    assert len(add(released, circular())) == 4
    assert_nothing_is_lost(released)


def test_a_format_1_store_can_be_reparsed(released):
    Ingest(released, NoticeParser(), Guard(jobs=1)).reparse()
    assert_nothing_is_lost(released)


def test_a_decided_store_opens_with_flags_and_numbers_and_nothing_counts_as_changed(decided):
    assert standings(decided) == DECIDED
    assert_decisions_hold(decided)
    assert [bool(each.open_flags) for each in decided.actions()] == [needs for _, needs in DECIDED.values()]
    assert decided.db.execute("SELECT max(changed_at) < '2026-12-20T05:47' FROM action").fetchone() == (1,)
    assert deciding.undo(decided, "ca-wduphhjg3voc", "desk", number=3).status == "review"


def test_keys_and_versions_do_not_shift_when_records_gain_fields(decided):
    versions = {each.id: each.version for each in decided.actions()}
    for sha256, key in decided.db.execute("SELECT sha256, statement FROM document WHERE statement NOT NULL"):
        report = decided.report(sha256)
        assert fingerprint(report.action, report.findings) == key
    deciding.rejoin(decided, [key for each in DECIDED for key in decided.statements_of(each)])
    assert {each.id: each.version for each in decided.actions()} == versions


def test_decisions_hold_when_a_new_parser_words_and_quotes_its_findings_otherwise(decided):
    def reworded(finding):
        code = finding.code.replace("ambiguous-ratio", "unknown-wording")
        changes = {"code": code, "message": f"Look: {finding.message}", "text": f"the clause {finding.text}"}
        return finding.model_copy(update=changes)

    readings = []
    for (sha256,) in decided.db.execute("SELECT sha256 FROM document").fetchall():
        report = decided.report(sha256)
        action = report.action and report.action.model_copy(update={"share_class": "registered"})
        report = report.model_copy(
            update={"action": action, "findings": tuple(map(reworded, report.findings))}
        )
        readings.append((Content(Place("", ""), decided.original(sha256)), Parsed.of(report)))
    intake.replace_reports(decided, readings, "test")
    assert standings(decided) == DECIDED
    assert_decisions_hold(decided)


def test_the_first_ingest_reads_what_the_released_parser_read_again(tmp_path):
    store = caparse.Store(restore(tmp_path, "format_1_decided.sql"))
    (tmp_path / "in").mkdir()
    assert [store.ingest(tmp_path / "in", jobs=1).reparsed for _ in range(2)] == [7, 0]
    with StoreConnection.open(store.path) as reopened:
        assert_decisions_hold(reopened)


def test_a_store_with_a_damaged_record_still_migrates_and_is_mended(tmp_path):
    damage = "UPDATE document SET report = '{' WHERE status = 'review';"
    store = caparse.Store(restore(tmp_path, "format_1_decided.sql", damage))
    assert [each.id for each in store.list()] == list(DECIDED)
    store.ingest(reparse=True, jobs=1)
    with StoreConnection.open(store.path) as reopened:
        assert_decisions_hold(reopened)


def test_a_new_store_has_the_layout_of_a_migrated_one(released, store):
    layout = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert store.db.execute(layout).fetchall() == released.db.execute(layout).fetchall()


@pytest.mark.parametrize(
    ("record", "action_id"),
    [
        (circular(), "ca-gjfz45jq7cmy"),
        (page(), "ca-fzf5756ffvzt"),
        (post(company="Küsten Rück S.p.A."), "ca-i7ret5ujsx6l"),
    ],
)
def test_ids_are_part_of_the_format(store, record, action_id):
    assert [action.id for action in add(store, record)] == [action_id]
