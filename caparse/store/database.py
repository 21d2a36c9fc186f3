"""Opening the SQLite file, bringing it to the present format, and naming its faults."""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from caparse.store.errors import DamagedRecordError, StoreError
from caparse.store.records import REPARSE_ADVICE
from caparse.store.schema import APPLICATION_ID, MIGRATIONS, Migration

_WAIT_SECONDS = 60
_OLDEST_SQLITE = (3, 24)  # for ON CONFLICT ... DO UPDATE
_NOTHING_LOST = "What was stored before is intact"
_CAUSES = {
    sqlite3.SQLITE_FULL: f"the disk is full. {_NOTHING_LOST}; free some space and run the command again",
    sqlite3.SQLITE_IOERR: f"reading or writing failed, perhaps on a full disk. {_NOTHING_LOST}",
    sqlite3.SQLITE_BUSY: f"another program has kept it locked for {_WAIT_SECONDS} seconds. Try again later",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened. Check that you may write to the file and its folder",
    sqlite3.SQLITE_NOTADB: "this is no caparse store",
    sqlite3.SQLITE_CORRUPT: "the file is damaged. Restore a backup, or ingest into a new store",
}


def files_of(path: Path) -> list[Path]:
    """The store and the files that SQLite keeps beside it while it is open."""
    return [Path(f"{path}{suffix}") for suffix in ("", "-wal", "-shm", "-journal")]


@contextmanager
def connect(
    path: Path, create: bool, migrations: Sequence[Migration] = MIGRATIONS
) -> Iterator[sqlite3.Connection]:
    """A connection to a store in the present format. Any fault of SQLite's becomes a StoreError."""
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        needed = ".".join(map(str, _OLDEST_SQLITE))
        raise StoreError(
            f"the store needs SQLite {needed} or later; this Python has {sqlite3.sqlite_version}"
        )
    if os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise StoreError(f"{path} is a folder, and a store is a file")
    if not create and not os.path.exists(path):  # noqa: PTH110
        raise _no_store(path)
    try:
        if create:
            _make_folder(path)
        # An absolute path, so that a name such as :memory: is a file like any other.
        with closing(sqlite3.connect(path.absolute(), timeout=_WAIT_SECONDS, isolation_level=None)) as db:
            _prepare(db, path, create, migrations)
            yield db
    except sqlite3.Error as error:
        if str(error).startswith(("malformed JSON", "Could not decode")):
            raise DamagedRecordError(f"{path}: a record in it is damaged", REPARSE_ADVICE) from error
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, str(error))
        raise StoreError(f"{path}: {cause}") from error


@contextmanager
def transaction(db: sqlite3.Connection) -> Iterator[None]:
    """A transaction that takes the write lock first, so that what is read inside stays true."""
    db.execute("BEGIN IMMEDIATE")
    with db:
        yield


def _prepare(db: sqlite3.Connection, path: Path, create: bool, migrations: Sequence[Migration]) -> None:
    db.execute("PRAGMA foreign_keys = ON")
    version = _format(db, path, len(migrations))
    if version == 0 and not create:
        raise _no_store(path)
    if create:
        _use_write_ahead_log(db)
    if version < len(migrations):
        with transaction(db):
            # Another process may have migrated while this one waited for the lock.
            for migrate in migrations[_format(db, path, len(migrations)) :]:
                migrate(db)
            db.execute(f"PRAGMA user_version = {len(migrations)}")
            if version:
                from caparse.store.catalog import refresh_flagged  # slow to import, and rarely needed

                refresh_flagged(db)


def _format(db: sqlite3.Connection, path: Path, present: int) -> int:
    application, version, tables = db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != APPLICATION_ID and (application or version or tables):
        raise StoreError(f"{path}: this is no caparse store, but another program's database")
    if version > present:
        raise StoreError(
            f"{path}: a newer version of caparse wrote this store (format {version}; this version reads "
            f"up to {present}). It was left as it is. Upgrade caparse"
        )
    return int(version)


def _use_write_ahead_log(db: sqlite3.Connection) -> None:
    """So that readers and a running ingest never block each other."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            db.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:  # SQLite does not wait for this lock by itself
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _make_folder(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(f"{path}: its folder cannot be made ({error.strerror})") from error


def _no_store(path: Path) -> StoreError:
    return StoreError(f"there is no store at {path}", "Run `caparse ingest` first, or name one with --db")
