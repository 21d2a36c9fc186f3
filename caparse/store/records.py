"""Stored JSON back to records. What no longer reads is named in one line."""

from collections.abc import Iterator
from contextlib import contextmanager
from sqlite3 import Connection

from caparse.model.report import Report
from caparse.store.errors import DamagedRecordError

REPARSE_ADVICE = "Run `caparse ingest --reparse` to rebuild it from the originals"
BACKUP_ADVICE = "Restore a backup"


@contextmanager
def reading_record(what: str, advice: str = REPARSE_ADVICE) -> Iterator[None]:
    """Turns a failure to decode the stored `what` into a DamagedRecordError."""
    try:
        yield
    except (ValueError, TypeError) as error:  # pydantic's and json's errors are ValueErrors
        raise DamagedRecordError(f"the store's record of {what} is damaged", advice) from error


def stored_report(db: Connection, sha256: str) -> Report | None:
    """The report on a document, or None if the store has no such document."""
    if row := db.execute("SELECT report FROM document WHERE sha256 = ?", (sha256,)).fetchone():
        with reading_record(f"document {sha256[:12]}"):
            return Report.model_validate_json(row[0])
    return None
