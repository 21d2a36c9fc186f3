"""Looking things up in the store."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time
from pathlib import Path
from sqlite3 import Connection

from caparse.model.report import Report
from caparse.model.tracked import DocumentRef, TrackedAction
from caparse.store.database import connect
from caparse.store.errors import StoreError
from caparse.store.query import ActionFilter

_SHORTEST_PREFIX = 6
FIRST_NAME = "(SELECT min(name) FROM file WHERE file.sha256 = document.sha256)"
OPEN_REJECTION = """document.status = 'rejected'
    AND EXISTS (SELECT 1 FROM file WHERE file.sha256 = document.sha256 AND current)
    AND NOT EXISTS (SELECT 1 FROM decision_document AS seen JOIN decision ON decision.id = seen.decision
                    WHERE seen.sha256 = document.sha256 AND decision.kind = 'dismiss')"""
"""A rejected document that still needs a person: nobody has dismissed it, and no download has replaced it."""


class Store:
    def __init__(self, db: Connection) -> None:
        self.db = db

    @classmethod
    @contextmanager
    def open(cls, path: str | os.PathLike[str], create: bool = False) -> Iterator["Store"]:
        with connect(Path(path), create) as db:
            yield cls(db)

    def actions(self, filter: ActionFilter | None = None) -> Iterator[TrackedAction]:
        """By ex date, the undated last."""
        where, values = _conditions(filter or ActionFilter())
        query = f"SELECT record FROM action WHERE {where} ORDER BY day IS NULL, day, id"
        for (record,) in self.db.execute(query, values):
            yield self._with_documents(record)

    def count(self, filter: ActionFilter | None = None) -> int:
        where, values = _conditions(filter or ActionFilter())
        return int(self.db.execute(f"SELECT count(*) FROM action WHERE {where}", values).fetchone()[0])

    def get(self, id: str) -> TrackedAction:
        """By its id, an id that it had before, a document's checksum, or the beginning of one of these."""
        found = self._matching(
            id,
            """SELECT record FROM action WHERE id IN (
                SELECT action FROM statement WHERE own_id >= :start AND own_id < :end
                UNION SELECT action FROM statement JOIN document ON statement = key
                WHERE sha256 IN (SELECT sha256 FROM alias WHERE id >= :start AND id < :end)
                    AND NOT EXISTS (SELECT 1 FROM statement WHERE own_id = :start)
                UNION SELECT action FROM statement JOIN document ON statement = key
                WHERE sha256 >= :start AND sha256 < :end)""",
        )
        if not found:
            if rejected := self.find_rejected(id):
                raise StoreError(f"{id} is a rejected file, not an action: {rejected.findings[0].message}")
            raise StoreError(f"there is no action {id} in the store. `caparse list` shows the ids")
        return self._with_documents(found)

    def find_rejected(self, id: str) -> Report | None:
        """The rejected document whose checksum begins so, or that once gave this id."""
        sha256 = self._matching(
            id,
            """SELECT sha256 FROM document WHERE status = 'rejected' AND sha256 IN (
                SELECT sha256 FROM document WHERE sha256 >= :start AND sha256 < :end
                UNION SELECT sha256 FROM alias WHERE id = :start
                    AND NOT EXISTS (SELECT 1 FROM statement WHERE own_id = :start))""",
        )
        return self.report(sha256) if sha256 else None

    def report(self, sha256: str) -> Report:
        query = f"SELECT report, {FIRST_NAME} FROM document WHERE sha256 = ?"
        if row := self.db.execute(query, (sha256,)).fetchone():
            return Report.model_validate_json(row[0]).model_copy(update={"file": row[1]})
        raise StoreError(f"there is no document {sha256} in the store")

    def original(self, sha256: str) -> bytes:
        if row := self.db.execute("SELECT data FROM original WHERE sha256 = ?", (sha256,)).fetchone():
            return bytes(row[0])
        raise StoreError(f"there is no document {sha256} in the store")

    def rejected(self) -> Iterator[Report]:
        """The files that gave no record and need a person. One that could not be read has no checksum."""
        query = f"SELECT sha256 FROM document WHERE {OPEN_REJECTION} ORDER BY {FIRST_NAME}, sha256"
        for (sha256,) in self.db.execute(query):
            yield self.report(sha256)
        for name, code, message in self.db.execute("SELECT name, code, message FROM refusal ORDER BY name"):
            yield Report.rejected(name, "", code, message)

    def dismissals(self, sha256: str) -> list[tuple[str, str, str]]:
        """When, by whom and why a rejected file was dismissed."""
        query = """SELECT decided_at, decided_by, note FROM decision JOIN decision_document ON decision = id
            WHERE sha256 = ? AND kind = 'dismiss' ORDER BY id"""
        return self.db.execute(query, (sha256,)).fetchall()

    def count_rejected(self) -> int:
        query = f"SELECT count(*) + (SELECT count(*) FROM refusal) FROM document WHERE {OPEN_REJECTION}"
        return int(self.db.execute(query).fetchone()[0])

    def _matching(self, prefix: str, query: str) -> str | None:
        start = prefix.strip().lower()
        if len(start) < _SHORTEST_PREFIX or not re.fullmatch(r"[a-z0-9-]+", start):
            return None
        rows = self.db.execute(f"{query} LIMIT 2", {"start": start, "end": start + "~"}).fetchall()
        if len(rows) > 1:
            raise StoreError(f"{prefix} fits more than one id. Give more of it")
        return str(rows[0][0]) if rows else None

    def _with_documents(self, record: str) -> TrackedAction:
        tracked = TrackedAction.model_validate_json(record)
        rows = self.db.execute(
            f"""SELECT sha256, {FIRST_NAME}, status, kind, language, dated, superseded
            FROM statement JOIN document ON statement = key WHERE action = ?
            ORDER BY dated IS NULL, dated, language != 'en', sha256""",
            (tracked.id,),
        )
        names = ("sha256", "file", "status", "kind", "language", "dated", "superseded")
        documents = tuple(DocumentRef(**dict(zip(names, row, strict=True))) for row in rows)
        return tracked.model_copy(update={"documents": documents})


def timestamp(moment: datetime | None = None) -> str:
    """In UTC and of one length, so that timestamps compare as text."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="seconds")


def facet(kind: str, value: str) -> str:
    """How an ISIN, a product or an event type stands in an action's `facets`."""
    return f"<{kind}:{value}>"


def _conditions(wanted: ActionFilter) -> tuple[str, list[str]]:
    changed = wanted.changed_since and max(wanted.changed_since, date(2000, 1, 1))
    alternatives = (
        ("status = ?", wanted.statuses),
        ("instr(facets, ?)", [facet("isin", isin) for isin in wanted.isins]),
        ("instr(facets, ?)", [facet("product", code) for code in wanted.products]),
        ("instr(facets, ?)", [facet("type", kind) for kind in wanted.types]),
        ("day >= ?", [wanted.since.isoformat()] if wanted.since else []),
        ("day <= ?", [wanted.until.isoformat()] if wanted.until else []),
        ("day >= ? AND status != 'cancelled'", [date.today().isoformat()] if wanted.upcoming else []),
        ("changed_at >= ?", [timestamp(datetime.combine(changed, time()))] if changed else []),
    )
    clauses = [f"({' OR '.join([test] * len(values))})" for test, values in alternatives if values]
    return " AND ".join(clauses) or "1", [value for _, values in alternatives for value in values]
