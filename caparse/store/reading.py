"""Looking things up in the store."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from sqlite3 import Connection

from caparse.model.report import Report
from caparse.model.tracked import Decision, DocumentRef, TrackedAction
from caparse.store.database import connect
from caparse.store.errors import NotFoundError, StoreError
from caparse.store.query import ORDER_BY, ActionFilter, Order, timestamp
from caparse.store.records import reading_record, stored_report

__all__ = ["FIRST_NAME", "OPEN_REJECTION", "StoreConnection", "timestamp"]

_SHORTEST_PREFIX = 6
FIRST_NAME = "(SELECT min(name) FROM file WHERE file.sha256 = document.sha256)"
OPEN_REJECTION = """document.status = 'rejected'
    AND EXISTS (SELECT 1 FROM file WHERE file.sha256 = document.sha256 AND current)
    AND NOT EXISTS (SELECT 1 FROM decision_document AS seen JOIN decision ON decision.id = seen.decision
                    WHERE seen.sha256 = document.sha256 AND decision.kind = 'dismiss'
                    AND NOT EXISTS (SELECT 1 FROM decision AS undo WHERE undo.undoes = decision.id))"""
"""A rejected document that still needs a person: nobody has dismissed it, and no download has replaced it."""
# One query, so that an ingest cannot come between an action and its documents.
_ACTION = f"""SELECT id, record, digest, (SELECT json_group_array(json_object(
        'sha256', sha256, 'file', {FIRST_NAME}, 'status', document.status, 'kind', kind,
        'language', language, 'dated', dated, 'superseded', superseded))
    FROM statement JOIN document ON statement = source WHERE statement.action = action.id) FROM action"""


class StoreConnection:
    """An open connection to a store, and the ways to look things up in it. It belongs to one thread."""

    def __init__(self, db: Connection) -> None:
        self.db = db

    @classmethod
    @contextmanager
    def open(cls, path: str | os.PathLike[str], create: bool = False) -> Iterator["StoreConnection"]:
        """Opens the store for a `with` block, and migrates it if it is of an older format."""
        with connect(Path(path), create) as db:
            yield cls(db)

    def actions(
        self,
        filter: ActionFilter | None = None,
        *,
        order: Order = "date",
        limit: int | None = None,
        offset: int = 0,
    ) -> Iterator[TrackedAction]:
        """The actions that pass the filter. With `limit`, one page of them, and only that page is read."""
        where, values = (filter or ActionFilter()).as_sql()
        if limit is not None or offset:
            page = f"LIMIT {-1 if limit is None else int(limit)} OFFSET {int(offset)}"
            where = f"id IN (SELECT id FROM action WHERE {where} ORDER BY {ORDER_BY[order]} {page})"
        for row in self.db.execute(f"{_ACTION} WHERE {where} ORDER BY {ORDER_BY[order]}", values):
            yield _tracked(*row)

    def count(self, filter: ActionFilter | None = None) -> int:
        """How many actions pass the filter."""
        where, values = (filter or ActionFilter()).as_sql()
        return int(self.db.execute(f"SELECT count(*) FROM action WHERE {where}", values).fetchone()[0])

    def get(self, id: str) -> TrackedAction:
        """The action of this id, former id or document's checksum, or of the beginning of one of these."""
        found = self._matching(
            id,
            f"""{_ACTION} WHERE id IN (
                SELECT action FROM statement WHERE own_id >= :start AND own_id < :end
                UNION SELECT action FROM alias JOIN stated USING (sha256, instalment)
                WHERE alias.id >= :start AND alias.id < :end
                    AND NOT EXISTS (SELECT 1 FROM statement WHERE own_id = :start)
                UNION SELECT action FROM stated
                WHERE sha256 >= :start AND sha256 < :end AND +instalment = 0)""",
        )
        if not found:
            if rejected := self.find_rejected(id):
                raise NotFoundError(f"{id} is a rejected file, not an action: {rejected.findings[0].message}")
            raise NotFoundError(f"there is no action {id} in the store", "`caparse list` shows the ids")
        return _tracked(*found)

    def statements_of(self, action_id: str) -> list[str]:
        """The keys of the statements that the action of exactly this id is joined from."""
        query = "SELECT key FROM statement WHERE action = ? ORDER BY key"
        return [key for (key,) in self.db.execute(query, (action_id,))]

    def find_rejected(self, id: str) -> Report | None:
        """The rejected document whose checksum begins so, or that once gave this id."""
        found = self._matching(
            id,
            """SELECT sha256 FROM document WHERE status = 'rejected' AND sha256 IN (
                SELECT sha256 FROM document WHERE sha256 >= :start AND sha256 < :end
                UNION SELECT sha256 FROM alias WHERE id = :start
                    AND NOT EXISTS (SELECT 1 FROM statement WHERE own_id = :start))""",
        )
        return self.report(found[0]) if found else None

    def report(self, sha256: str) -> Report:
        """The report on the document of this checksum, under the first name that it was seen by."""
        if report := stored_report(self.db, sha256):
            query = f"SELECT {FIRST_NAME} FROM document WHERE sha256 = ?"
            return report.model_copy(update={"file": self.db.execute(query, (sha256,)).fetchone()[0]})
        raise NotFoundError(f"there is no document {sha256} in the store")

    def original(self, sha256: str) -> bytes:
        """The bytes of the document of this checksum."""
        if row := self.db.execute("SELECT data FROM original WHERE sha256 = ?", (sha256,)).fetchone():
            return bytes(row[0])
        raise NotFoundError(f"there is no document {sha256} in the store")

    def rejected(self) -> Iterator[Report]:
        """The files that gave no record and need a person. One that could not be read has no checksum."""
        query = f"SELECT sha256 FROM document WHERE {OPEN_REJECTION} ORDER BY {FIRST_NAME}, sha256"
        for (sha256,) in self.db.execute(query):
            yield self.report(sha256)
        for name, code, message in self.db.execute("SELECT name, code, message FROM refusal ORDER BY name"):
            yield Report.rejected(name, "", code, message)

    def dismissals(self, sha256: str) -> list[Decision]:
        """Each time that a rejected file was dismissed, with whether that was undone."""
        from caparse.store.decision_log import on_rejected

        return on_rejected(self.db, sha256)

    def count_rejected(self) -> int:
        """How many files `rejected` gives."""
        query = f"SELECT count(*) + (SELECT count(*) FROM refusal) FROM document WHERE {OPEN_REJECTION}"
        return int(self.db.execute(query).fetchone()[0])

    def _matching(self, prefix: str, query: str) -> tuple[str, ...] | None:
        start = prefix.strip().lower()
        if len(start) < _SHORTEST_PREFIX or not re.fullmatch(r"[a-z0-9-]+", start):
            return None
        rows = self.db.execute(f"{query} LIMIT 2", {"start": start, "end": start + "~"}).fetchall()
        if len(rows) > 1:
            raise StoreError(f"{prefix} fits more than one id. Give more of it")
        return rows[0] if rows else None


def _tracked(action_id: str, record: str, version: str, documents: str) -> TrackedAction:
    with reading_record(f"action {action_id}"):
        listed = json.loads(documents)
        listed.sort(key=lambda each: (each["dated"] or "9", each["language"] != "en", each["sha256"]))
        added = {"documents": tuple(map(DocumentRef.model_validate, listed)), "version": version}
        return TrackedAction.model_validate_json(record).model_copy(update=added)
