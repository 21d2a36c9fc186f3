"""The derived tables: statements, their index, and the actions that they make up.

Only what a change touches is joined again, and always from scratch, so the time does not grow with
the store and the outcome does not depend on the order. A Catalog lives for one transaction.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from sqlite3 import Connection
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.events import IsinChange
from caparse.model.report import Report
from caparse.model.tracked import Decision, TrackedAction
from caparse.store.join.evidence import Evidence, evidence_of, product_codes
from caparse.store.join.grouping import Joined, group
from caparse.store.join.matching import FAR, Link, compare
from caparse.store.query import day_of
from caparse.store.reading import facet, timestamp
from caparse.store.track.assembly import assemble
from caparse.store.track.decisions import Recorded
from caparse.store.track.statement import Statement, date_of, fingerprint

_EVERY_DAY = (0, 10**7)
_CANDIDATES = """
    SELECT statement FROM json_each(:keys) CROSS JOIN join_key ON join_key.key = value
    WHERE day BETWEEN :first AND :last
    UNION SELECT statement FROM json_each(:keys) CROSS JOIN join_key ON join_key.key = value WHERE day = 0
    ORDER BY statement"""


class Change(NamedTuple):
    id: str
    former_ids: frozenset[str]
    """What its documents belonged to before; empty for a new action."""


class Catalog:
    def __init__(self, db: Connection) -> None:
        self._db = db
        self._touched: set[str] = set()
        self._evidence: dict[str, Evidence] = {}
        self._reports: dict[str, Report] = {}
        self._found: dict[str, tuple[list[str], list[str]]] = {}
        self._orphaned_actions: set[str] = set()

    def enter(self, report: Report) -> str | None:
        """The key of the report's statement, which is indexed if it is new."""
        if (action := report.action) is None:
            return None
        key = fingerprint(action, report.findings)
        self._reports[report.sha256] = report
        self._touched.add(key)
        if not self._db.execute("SELECT 1 FROM statement WHERE key = ?", (key,)).fetchone():
            evidence = self._evidence[key] = evidence_of(action, key)
            dated = date_of(action)
            self._db.execute(
                "INSERT INTO statement VALUES (?, ?, NULL, 0, ?, ?, ?, ?)",
                (
                    key,
                    evidence.own_id,
                    action.document_kind,
                    action.language,
                    dated and str(dated),
                    evidence.to_json(),
                ),
            )
            self._db.executemany("INSERT OR IGNORE INTO join_key VALUES (?, ?, ?)", self._index_rows(key))
        return key

    def leave(self, key: str, sha256: str) -> None:
        """The document no longer makes this statement. Its id lives on as an alias."""
        self._db.execute(
            "INSERT OR REPLACE INTO alias VALUES (?, ?)", (self._evidence_of(key).own_id, sha256)
        )
        if self._db.execute("SELECT 1 FROM document WHERE statement = ?", (key,)).fetchone():
            self._touched.add(key)
            return
        self._touched.update(other for other, _ in self._links_of(key))
        self._touched.discard(key)
        self._orphaned_actions |= self._actions_of([key])
        self._db.executemany(
            "DELETE FROM join_key WHERE (key, day, statement) = (?, ?, ?)", self._index_rows(key)
        )
        self._db.execute("DELETE FROM statement WHERE key = ?", (key,))
        self._found.clear()

    def touch(self, keys: Iterable[str]) -> None:
        self._touched.update(keys)

    def neighbourhood(self, key: str) -> list[Joined]:
        """The actions made of every statement that is linked to this one, however indirectly."""
        reached, pending = {key}, [key]
        links: dict[tuple[str, str], Link] = {}
        while pending:
            current = pending.pop()
            for other, link in self._links_of(current):
                links[min(current, other), max(current, other)] = link
                if other not in reached:
                    reached.add(other)
                    pending.append(other)
        return group({member: self._evidence_of(member) for member in reached}, links)

    def settle(self) -> list[Change]:
        """Brings the actions up to date with all that was entered, left or touched."""
        actions: list[Joined] = []
        while self._touched:
            for joined in self.neighbourhood(self._touched.pop()):
                self._touched -= joined.members
                actions.append(joined)
        former = {joined.id: frozenset(self._actions_of(joined.members)) for joined in actions}
        gone = self._orphaned_actions.union(*former.values()) - former.keys()
        changes = [Change(joined.id, former[joined.id]) for joined in actions if self._write(joined)]
        self._db.executemany("DELETE FROM action WHERE id = ?", [(action_id,) for action_id in gone])
        return changes

    def _index_rows(self, key: str) -> list[tuple[str, int, str]]:
        evidence = self._evidence_of(key)
        return [(offered, evidence.day or 0, key) for offered in evidence.offered_keys()]

    def _evidence_of(self, key: str) -> Evidence:
        if key not in self._evidence:
            (text,) = self._db.execute("SELECT evidence FROM statement WHERE key = ?", (key,)).fetchone()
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

    def _write(self, joined: Joined) -> bool:
        """Stores the action, and tells whether a person would call it changed."""
        statements = [self._statement(key) for key in joined.members]
        tracked, superseded = assemble(joined, statements, self._decisions(joined.members))
        self._db.executemany(
            "UPDATE statement SET action = ?, superseded = ? WHERE key = ?",
            [(joined.id, key in superseded, key) for key in joined.members],
        )
        digest = _digest(tracked, joined.members)
        old = self._db.execute("SELECT digest, changed_at FROM action WHERE id = ?", (joined.id,)).fetchone()
        is_changed = old is None or old[0] != digest
        day = day_of(tracked.action)
        self._db.execute(
            "INSERT OR REPLACE INTO action VALUES (?, ?, ?, ?, ?, ?, ?)",
            (
                joined.id,
                tracked.status,
                day and str(day),
                _facets(tracked.action),
                digest,
                timestamp() if is_changed else old[1],
                tracked.model_dump_json(),
            ),
        )
        return is_changed

    def _statement(self, key: str) -> Statement:
        (sha256,) = self._db.execute(
            "SELECT min(sha256) FROM document WHERE statement = ?", (key,)
        ).fetchone()
        if (report := self._reports.get(sha256)) is None:
            (text,) = self._db.execute("SELECT report FROM document WHERE sha256 = ?", (sha256,)).fetchone()
            report = Report.model_validate_json(text)
        assert report.action is not None, "only a record makes a statement"
        return Statement(key, sha256, report.action, report.findings)

    def _decisions(self, members: frozenset[str]) -> list[Recorded]:
        rows = self._db.execute(
            """SELECT id, kind, decided_by, decided_at, note, field, value, event_type FROM decision
            WHERE kind != 'dismiss' AND id IN (
                SELECT decision FROM json_each(?) CROSS JOIN document ON statement = value
                CROSS JOIN decision_document USING (sha256) WHERE member)
            ORDER BY id""",
            (json.dumps(sorted(members)),),
        ).fetchall()
        seen = "SELECT statement FROM decision_document JOIN document USING (sha256) WHERE decision = ?"
        return [
            Recorded(
                Decision(kind=kind, by=by, at=at, note=note, field=field, value=value),
                event_type,
                frozenset(key for (key,) in self._db.execute(seen, (number,))),
            )
            for number, kind, by, at, note, field, value, event_type in rows
        ]


def _digest(tracked: TrackedAction, members: frozenset[str]) -> str:
    """Leaves out what a further copy of a known document may alter: places and checksums."""
    codes = sorted(finding.code for finding in tracked.findings if finding.severity != "info")
    basis = [tracked.status, codes, len(tracked.decisions), sorted(members)]
    return hashlib.sha256(json.dumps(basis).encode()).hexdigest()[:16]


def _facets(action: CorporateAction) -> str:
    isins: list[str | None] = [*action.isins]
    codes: list[str | None] = [*product_codes(action)]
    for change in action.product_changes:
        isins += (change.underlying_isin_old, change.underlying_isin_new)
        codes.append(change.new_code)
    if isin_change := action.event(IsinChange):
        isins += (isin_change.old_isin, isin_change.new_isin)
    types: list[str | None] = [event.type for event in action.events]
    values = {"isin": isins, "product": codes, "type": types}
    return "".join(sorted({facet(kind, value) for kind, found in values.items() for value in found if value}))
