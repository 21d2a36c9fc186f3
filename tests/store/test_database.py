import sqlite3
from contextlib import closing

import pytest

from caparse.store import StoreConnection, database
from caparse.store.errors import StoreError
from caparse.store.schema import MIGRATIONS
from tests.support.records import add, circular


@pytest.fixture
def path(tmp_path):
    with StoreConnection.open(tmp_path / "new folder" / "a?b#.db", create=True) as store:
        add(store, circular())
    return tmp_path / "new folder" / "a?b#.db"


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def test_a_closed_store_is_one_file(path):
    assert list(path.parent.iterdir()) == [path]


def test_reading_creates_no_store(tmp_path):
    with pytest.raises(StoreError, match="no store at"), StoreConnection.open(tmp_path / "absent.db"):
        pass
    assert not list(tmp_path.iterdir())


def test_a_newer_store_is_left_untouched(path):
    run_sql(path, f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
    before = path.read_bytes()
    with pytest.raises(StoreError, match="newer version"), StoreConnection.open(path, create=True):
        pass
    assert path.read_bytes() == before


def test_other_files_are_left_untouched(tmp_path):
    run_sql(tmp_path / "other.db", "CREATE TABLE trade (id)")
    (tmp_path / "notes.txt").write_text("not a database, but long enough to have a header\n" * 5)
    for file in tmp_path.iterdir():
        before = file.read_bytes()
        with pytest.raises(StoreError, match="no caparse store"), StoreConnection.open(file, create=True):
            pass
        assert file.read_bytes() == before


def test_a_damaged_store_is_named(path):
    path.write_bytes(path.read_bytes()[:6000])
    with pytest.raises(StoreError, match="damaged"), StoreConnection.open(path) as store:
        list(store.actions())


def test_a_migration_runs_once_and_keeps_the_data(path):
    later = (*MIGRATIONS, lambda db: db.execute("ALTER TABLE document ADD COLUMN desk TEXT"))
    for _ in range(2):
        with database.connect(path, False, later) as db:
            assert db.execute("SELECT desk, status FROM document").fetchall() == [(None, "ok")]
    assert run_sql(path, "PRAGMA user_version") == [(len(later),)]


def test_a_failed_migration_changes_nothing(path):
    failing = (*MIGRATIONS, lambda db: db.execute("DELETE FROM action"), lambda db: db.execute("NONSENSE"))
    with pytest.raises(StoreError), database.connect(path, False, failing):
        pass
    with StoreConnection.open(path) as store:
        assert store.count() == 1


def test_a_writer_blocks_no_reader_and_a_held_lock_is_named(path, monkeypatch):
    monkeypatch.setattr(database, "_WAIT_SECONDS", 0.05)
    with StoreConnection.open(path) as holder, database.transaction(holder.db):
        holder.db.execute("DELETE FROM action")
        with pytest.raises(StoreError, match="locked"), StoreConnection.open(path) as other:
            assert other.count() == 1
            add(other, circular(language="de"))


def test_an_old_sqlite_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with (
        pytest.raises(StoreError, match=r"needs SQLite 3\.24"),
        StoreConnection.open(tmp_path / "db", create=True),
    ):
        pass
