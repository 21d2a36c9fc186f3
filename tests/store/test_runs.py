import sqlite3
from contextlib import closing
from pathlib import Path

from caparse.store import StoreConnection
from caparse.store.runs import recorded_runs
from tests.support.books import Desk, talwerk
from tests.support.records import page

KEPT = ("original", "document", "file", "refusal", "decision", "decision_document", "alias")


def test_a_format_1_store_opens_whole_and_records_runs(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as db:
        db.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
        queries = [
            f"SELECT {', '.join(row[1] for row in db.execute(f'PRAGMA table_info({table})'))} FROM {table}"
            for table in KEPT
        ]
        before = [set(db.execute(query)) for query in queries]
    with StoreConnection.open(tmp_path / "old.db") as store:
        assert [set(store.db.execute(query)) for query in queries] == before
        assert recorded_runs(store) == []
        desk = Desk(store, tmp_path)
        action_id = desk.ingest(talwerk())
        desk.restate()
    with StoreConnection.open(tmp_path / "old.db") as store:
        assert [applied.id for run in recorded_runs(store) for applied in run.actions] == [action_id]


def test_a_run_follows_its_action_to_a_new_id(store, tmp_path):
    desk = Desk(store, tmp_path)
    early = desk.ingest(page(effective_date="2026-04-28", products=talwerk()["products"]))
    restated = desk.restate().files[0]
    joined = desk.ingest(talwerk())
    (applied,) = recorded_runs(store)[0].actions
    assert (applied.recorded_id, applied.id) == (early, joined)
    assert early != joined
    assert desk.restate(restated, out="again").actions[0].already_restated == 2
