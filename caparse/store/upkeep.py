"""Preparing for a new reading of all stored documents, and knowing when one is due."""

import re

from caparse.model.report import Report
from caparse.read.inputs import Content, Place
from caparse.store import intake
from caparse.store.codes import StoreCode
from caparse.store.database import transaction
from caparse.store.parsed import Parsed
from caparse.store.reading import StoreConnection
from caparse.version import __version__


def was_read_by_older_release(store: StoreConnection) -> bool:
    """Whether an earlier release of caparse read some of the documents, so that they are due again."""
    row = store.db.execute("SELECT version FROM read_by").fetchone()
    return row is not None and _release(row[0]) < _release(__version__)


def note_read_by_this_release(store: StoreConnection) -> None:
    """Records that this release has read all the documents."""
    with transaction(store.db):
        store.db.execute("DELETE FROM read_by")
        store.db.execute("INSERT INTO read_by VALUES (?)", (__version__,))


def drop_damaged_reports(store: StoreConnection) -> None:
    """Replaces each report that can no longer be read by a rejection, until its original is read again."""
    message = "The stored record was damaged. Read the stored documents again to restore it."
    damaged = []
    for sha256, text in store.db.execute("SELECT sha256, CAST(report AS BLOB) FROM document"):
        try:
            Report.model_validate_json(text)
        except ValueError:
            damaged.append(Report.rejected(sha256, sha256, StoreCode.RECORD_DAMAGED, message))
    contents = [Content(Place(each.file, each.file), store.original(each.sha256)) for each in damaged]
    intake.replace_reports(store, list(zip(contents, map(Parsed.of, damaged), strict=True)), "none")


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]
