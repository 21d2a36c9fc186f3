"""Writing documents to the store. Each call is one transaction, which includes the joining."""

import os
from collections.abc import Iterable, Sequence

from caparse.read.inputs import Content, Place, Refusal
from caparse.store.catalog import Catalog, Change
from caparse.store.database import transaction
from caparse.store.parsed import Parsed
from caparse.store.query import timestamp
from caparse.store.reading import StoreConnection
from caparse.version import __version__


def add(
    store: StoreConnection,
    parsed: Sequence[tuple[Content, Parsed]],
    copies: Sequence[tuple[Place, str]],
    reader: str,
) -> tuple[int, list[Change]]:
    """Stores documents, and further places of stored ones. Tells how many were new, and what changed."""
    db, new = store.db, 0
    reports = [result.report() for _, result in parsed]
    with transaction(db):
        catalog = Catalog(db)
        db.execute("INSERT INTO read_by SELECT ? WHERE NOT EXISTS (SELECT 1 FROM read_by)", (__version__,))
        for (content, result), report in zip(parsed, reports, strict=True):
            # Another ingest may have stored it meanwhile.
            if db.execute(
                "INSERT OR IGNORE INTO original VALUES (?, ?)", (content.sha256, content.data)
            ).rowcount:
                new += 1
                db.execute(
                    "INSERT INTO document VALUES (?, ?, ?, ?, ?, ?, ?)",
                    (
                        content.sha256,
                        result.status,
                        catalog.enter(report),
                        __version__,
                        reader,
                        timestamp(),
                        result.json,
                    ),
                )
        for place, sha256 in [*((content.place, content.sha256) for content, _ in parsed), *copies]:
            db.execute("UPDATE file SET current = 0 WHERE location = ?", (place.location,))
            db.execute(
                "INSERT INTO file VALUES (?, ?, ?, 1) "
                "ON CONFLICT (location, sha256) DO UPDATE SET current = 1",
                (place.location, sha256, place.name),
            )
        return new, catalog.update_actions()


def replace_reports(
    store: StoreConnection, parsed: Sequence[tuple[Content, Parsed]], reader: str
) -> list[Change]:
    """Stores new readings of stored documents, and tells which actions changed."""
    db = store.db
    with transaction(db):
        catalog = Catalog(db)
        for content, result in parsed:
            (old,) = db.execute(
                "SELECT statement FROM document WHERE sha256 = ?", (content.sha256,)
            ).fetchone()
            new = catalog.enter(result.report())
            db.execute(
                """UPDATE document SET (status, statement, parser_version, reader, parsed_at, report)
                = (?, ?, ?, ?, ?, ?) WHERE sha256 = ?""",
                (result.status, new, __version__, reader, timestamp(), result.json, content.sha256),
            )
            if old is not None and old != new:
                catalog.leave(old, content.sha256)
        return catalog.update_actions()


def replace_refusals(store: StoreConnection, roots: Iterable[Place], refusals: Iterable[Refusal]) -> None:
    """Replaces the list of files under `roots` that could not be read."""
    with transaction(store.db):
        for root in roots:
            store.db.execute(
                """DELETE FROM refusal WHERE location = :root
                OR substr(location, 1, length(:root) + 1) IN (:root || '/', :root || :separator)""",
                {"root": root.location.rstrip(os.sep), "separator": os.sep},
            )
        store.db.executemany(
            "INSERT OR REPLACE INTO refusal VALUES (?, ?, ?, ?)",
            [
                (refusal.place.location, refusal.place.name, refusal.code, refusal.message)
                for refusal in refusals
            ],
        )
