"""Writing one joined action to its row, with the columns that lists and filters use."""

import hashlib
import json
from collections.abc import Mapping
from functools import cached_property
from sqlite3 import Connection

from caparse.model.action import CorporateAction
from caparse.model.events import IsinChange
from caparse.model.report import Report
from caparse.model.tracked import HarmlessClause, TrackedAction
from caparse.store import decision_log
from caparse.store.errors import DamagedRecordError
from caparse.store.join.evidence import product_codes
from caparse.store.join.grouping import Joined
from caparse.store.join.instalments import further_instalments
from caparse.store.query import day_of, facet, timestamp
from caparse.store.records import BACKUP_ADVICE, stored_report
from caparse.store.track.assembly import assemble_action
from caparse.store.track.clauses import excused
from caparse.store.track.findings import rechecked
from caparse.store.track.statement import Statement


class ActionWriter:
    """Assembles actions from their documents and decisions, and stores them. It lives for one transaction."""

    def __init__(self, db: Connection, reports: Mapping[str, Report]) -> None:
        self._db = db
        self._reports = reports

    def write(self, joined: Joined) -> bool:
        """Stores the action, and tells whether a person would call it changed."""
        statements = [self._statement(key) for key in joined.members]
        decisions = decision_log.on_statements(self._db, joined.members) if self._has_decisions else []
        tracked, superseded = assemble_action(joined, statements, decisions)
        self._db.executemany(
            "UPDATE statement SET action = ?, superseded = ? WHERE key = ?",
            [(joined.id, key in superseded, key) for key in joined.members],
        )
        digest = _digest(tracked, joined.members)
        old = self._db.execute("SELECT digest, changed_at FROM action WHERE id = ?", (joined.id,)).fetchone()
        is_changed = old is None or old[0] != digest
        day = day_of(tracked.action)
        self._db.execute(
            "INSERT OR REPLACE INTO action VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (
                joined.id,
                tracked.status,
                day and str(day),
                _facets(tracked.action),
                digest,
                timestamp() if is_changed else old[1],
                tracked.model_dump_json(exclude_none=True),
                tracked.needs_review,
            ),
        )
        return is_changed

    @cached_property
    def _has_decisions(self) -> bool:
        return self._db.execute("SELECT 1 FROM decision").fetchone() is not None

    @cached_property
    def _harmless(self) -> dict[str, HarmlessClause]:
        return {each.wording: each for each in decision_log.harmless_clauses(self._db) if not each.revoked_at}

    def _statement(self, key: str) -> Statement:
        query = "SELECT min(sha256), instalment FROM stated WHERE key = ?"
        sha256, instalment = self._db.execute(query, (key,)).fetchone()
        report = self._reports.get(sha256) or stored_report(self._db, sha256)
        if report is None or report.action is None:
            raise DamagedRecordError(f"the store has lost the record of document {sha256}", BACKUP_ADVICE)
        findings = report.findings
        if report.status != "ok" and self._harmless:
            findings = tuple(excused(finding, report.action, self._harmless) for finding in findings)
        if not instalment:
            return Statement(key, sha256, report.action, findings)
        action = further_instalments(report.action)[instalment]
        findings = tuple(rechecked(list(findings), [report.action], action))
        return Statement(key, sha256, action, findings, is_further_instalment=True)


def _digest(tracked: TrackedAction, members: frozenset[str]) -> str:
    """The action's version. It leaves out what a further copy of a document may alter: places, checksums."""
    codes = sorted(flag.finding.code for flag in tracked.flags)
    doubts = sorted(flag.other_id for flag in tracked.open_flags if flag.other_id)
    basis = [tracked.status, codes, len(tracked.decisions), sorted(members), *doubts]
    return hashlib.sha256(json.dumps(basis).encode()).hexdigest()[:16]


def _facets(action: CorporateAction) -> str:
    isins: list[str | None] = [*action.isins, *(each.isin for each in action.share_classes)]
    codes: list[str | None] = [*product_codes(action)]
    for change in action.product_changes:
        isins += (change.underlying_isin_old, change.underlying_isin_new)
        codes.append(change.new_code)
    if isin_change := action.event(IsinChange):
        isins += (isin_change.old_isin, isin_change.new_isin)
    types: list[str | None] = [event.type for event in action.events]
    values = {"isin": isins, "product": codes, "type": types}
    return "".join(sorted({facet(kind, value) for kind, found in values.items() for value in found if value}))
