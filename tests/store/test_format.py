"""What a released store holds must open, and keep its ids, in every later release."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from caparse.ingest.run import Ingest
from caparse.ingest.worker_process import NoticeParser
from caparse.ingest.workers import Guard
from caparse.store import Store
from tests.support.records import add, circular, page, post

CORRECTED, JOINED, WITHDRAWN = "ca-apuqibmzzo7y", "ca-tyxhj6gnjv47", "ca-s2tm5wrynwzs"


@pytest.fixture
def released(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as db:
        db.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    with Store.open(tmp_path / "old.db") as store:
        yield store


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
