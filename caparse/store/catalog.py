"""The derived tables: statements, their index, and the actions that they make up.

Only what a change touches is joined again, and always from scratch, so the time does not grow with
the store and the outcome does not depend on the order. A Catalog lives for one transaction.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from sqlite3 import Connection
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.report import Finding, Report
from caparse.store import decision_log
from caparse.store.action_rows import ActionWriter
from caparse.store.errors import DamagedRecordError
from caparse.store.join.evidence import Evidence, evidence_of
from caparse.store.join.grouping import Joined, group_records
from caparse.store.join.instalments import further_instalments
from caparse.store.join.matching import FAR, Link, compare
from caparse.store.records import BACKUP_ADVICE, reading_record
from caparse.store.track.clauses import markable_wording
from caparse.store.track.statement import date_of, fingerprint

_EVERY_DAY = (0, 10**7)
_CANDIDATES = """
    SELECT statement FROM json_each(:keys) CROSS JOIN join_key ON join_key.key = value
    WHERE day BETWEEN :first AND :last
    UNION SELECT statement FROM json_each(:keys) CROSS JOIN join_key ON join_key.key = value WHERE day = 0
    ORDER BY statement"""


class Change(NamedTuple):
    """An action that is new, or that a person would call changed."""

    id: str
    former_ids: frozenset[str]
    """What its documents belonged to before; empty for a new action."""


class Catalog:
    """Takes documents in and out, and then joins again the actions that they touch."""

    def __init__(self, db: Connection) -> None:
        self._db = db
        self._touched: set[str] = set()
        self._evidence: dict[str, Evidence] = {}
        self._reports: dict[str, Report] = {}
        self._found: dict[str, tuple[list[str], list[str]]] = {}
        self._orphaned_actions: set[str] = set()
        self._declared: dict[str, dict[str, bool]] | None = None

    def enter(self, report: Report) -> str | None:
        """The key of the report's statement, which is indexed if it is new."""
        if (action := report.action) is None:
            return None
        key = fingerprint(action, report.findings)
        self._reports[report.sha256] = report
        if known := self._keys_from(key):
            self._touched.update(known)
        else:
            for instalment, record in {0: action, **further_instalments(action)}.items():
                self._insert(key, instalment, record, report.findings)
        return key

    def leave(self, source: str, sha256: str) -> None:
        """Notes that the document no longer makes this statement. Its id lives on as an alias."""
        keys = self._keys_from(source)
        self._db.execute(
            "INSERT OR REPLACE INTO alias SELECT own_id, ?, instalment FROM statement WHERE source = ?",
            (sha256, source),
        )
        if self._db.execute("SELECT 1 FROM document WHERE statement = ?", (source,)).fetchone():
            self._touched.update(keys)
        else:
            for key in keys:
                self._remove(key)

    def touch(self, keys: Iterable[str]) -> None:
        """Has the actions of these statements joined again, as after a decision."""
        self._touched.update(keys)

    def neighbourhood(self, key: str) -> list[Joined]:
        """The actions made of every statement that is linked to this one, however indirectly."""
        if self._declared is None:
            self._declared = decision_log.declared_pairs(self._db)
        reached, pending = {key}, [key]
        links: dict[tuple[str, str], Link] = {}
        while pending:
            current = pending.pop()
            same = {
                other: Link.CERTAIN for other, is_same in self._declared.get(current, {}).items() if is_same
            }
            for other, link in (dict(self._links_of(current)) | same).items():
                links[min(current, other), max(current, other)] = link
                if other not in reached:
                    reached.add(other)
                    pending.append(other)
        return group_records({member: self._evidence_of(member) for member in reached}, links, self._declared)

    def update_actions(self) -> list[Change]:
        """Brings the actions up to date with all that was entered, left or touched."""
        actions: list[Joined] = []
        while self._touched:
            for joined in self.neighbourhood(self._touched.pop()):
                self._touched -= joined.members
                actions.append(joined)
        former = {joined.id: frozenset(self._actions_of(joined.members)) for joined in actions}
        gone = self._orphaned_actions.union(*former.values()) - former.keys()
        writer = ActionWriter(self._db, self._reports)
        changes = [Change(joined.id, former[joined.id]) for joined in actions if writer.write(joined)]
        self._db.executemany("DELETE FROM action WHERE id = ?", [(action_id,) for action_id in gone])
        return changes

    def _keys_from(self, source: str) -> list[str]:
        return [key for (key,) in self._db.execute("SELECT key FROM statement WHERE source = ?", (source,))]

    def _insert(
        self, source: str, instalment: int, action: CorporateAction, findings: Sequence[Finding]
    ) -> None:
        key = f"{source}.{instalment}" if instalment else source
        evidence = self._evidence[key] = evidence_of(action, key)
        dated = date_of(action)
        about = (action.document_kind, action.language, dated and str(dated))
        self._db.execute(
            "INSERT INTO statement VALUES (?, ?, NULL, 0, ?, ?, ?, ?, ?, ?)",
            (key, evidence.own_id, *about, evidence.to_json(), source, instalment),
        )
        self._db.executemany("INSERT OR IGNORE INTO join_key VALUES (?, ?, ?)", self._index_rows(key))
        for wording in filter(None, (markable_wording(finding, action) for finding in findings)):
            self._db.execute("INSERT OR IGNORE INTO clause VALUES (?, ?)", (wording, key))
        self._touched.add(key)
        self._found.clear()

    def _remove(self, key: str) -> None:
        self._touched.update(other for other, _ in self._links_of(key))
        for action_id in self._actions_of([key]):
            self._orphaned_actions.add(action_id)
            members = self._db.execute("SELECT key FROM statement WHERE action = ?", (action_id,))
            self._touched.update(member for (member,) in members)
        self._touched.discard(key)
        self._db.execute("DELETE FROM clause WHERE statement = ?", (key,))
        self._db.executemany(
            "DELETE FROM join_key WHERE (key, day, statement) = (?, ?, ?)", self._index_rows(key)
        )
        self._db.execute("DELETE FROM statement WHERE key = ?", (key,))
        self._found.clear()

    def _index_rows(self, key: str) -> list[tuple[str, int, str]]:
        evidence = self._evidence_of(key)
        return [(offered, evidence.day or 0, key) for offered in evidence.offered_keys()]

    def _evidence_of(self, key: str) -> Evidence:
        if key not in self._evidence:
            (text,) = self._db.execute("SELECT evidence FROM statement WHERE key = ?", (key,)).fetchone()
            with reading_record("how its documents are joined", BACKUP_ADVICE):
                self._evidence[key] = Evidence.from_json(text)
        return self._evidence[key]

    def _links_of(self, key: str) -> Iterator[tuple[str, Link]]:
        evidence = self._evidence_of(key)
        same_id, others = self._candidates(evidence)
        # Statements that share an id need no link but to the first of them.
        yield from ((other, Link.CERTAIN) for other in (same_id[1:] if key == same_id[0] else same_id[:1]))
        for other in others:
            if (link := compare(evidence, self._evidence_of(other))) >= Link.DOUBTFUL:
                yield other, link

    def _candidates(self, evidence: Evidence) -> tuple[list[str], list[str]]:
        """The statements that share its id, itself included, and the others that may be linked to it."""
        keys = json.dumps(evidence.sought_keys())  # the id is among them, and it fixes the day
        if keys not in self._found:
            first, last = (evidence.day - FAR, evidence.day + FAR) if evidence.day else _EVERY_DAY
            rows = self._db.execute(_CANDIDATES, {"keys": keys, "first": first, "last": last})
            same_id, others = self._found[keys] = ([], [])
            for (key,) in rows.fetchall():
                (same_id if self._evidence_of(key).own_id == evidence.own_id else others).append(key)
        return self._found[keys]

    def _actions_of(self, keys: Iterable[str]) -> set[str]:
        query = "SELECT action FROM statement WHERE key = ? AND action IS NOT NULL"
        return {action_id for key in keys for (action_id,) in self._db.execute(query, (key,))}


def refresh_flagged(db: Connection) -> None:
    """Assembles again the actions that need a person, so that a migrated store has their flags."""
    changed_at = db.execute("SELECT changed_at, id FROM action WHERE needs_review").fetchall()
    rows = db.execute("SELECT key FROM action JOIN statement ON statement.action = id WHERE needs_review")
    catalog = Catalog(db)
    catalog.touch(key for (key,) in rows)
    db.execute("SAVEPOINT refresh")
    try:
        catalog.update_actions()
    except DamagedRecordError:  # the store must still open, so that a reparse can mend it
        db.execute("ROLLBACK TO refresh")
    db.executemany("UPDATE action SET changed_at = ? WHERE id = ?", changed_at)
