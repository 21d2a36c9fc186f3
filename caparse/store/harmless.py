"""Marking a clause of unknown wording harmless for the whole store, listing such clauses, revoking one."""

from caparse.model.tracked import HarmlessClause, TrackedAction
from caparse.store import decision_log
from caparse.store.database import transaction
from caparse.store.deciding import deciding_on, open_flag, rejoin
from caparse.store.errors import DecisionError
from caparse.store.reading import StoreConnection
from caparse.store.track.clauses import obstacle, wording_of


def mark(
    store: StoreConnection, action_id: str, key: str, by: str, note: str = "", *, version: str | None = None
) -> TrackedAction:
    """Marks the clause of this open flag harmless, in every action that has it now or comes later.

    `Flag.may_be_harmless` tells beforehand whether it can be. Each use becomes an `info`.
    """
    with deciding_on(store, action_id, version) as tracked:
        flag = open_flag(tracked, key)
        action = (flag.sha256 and store.report(flag.sha256).action) or tracked.action
        if reason := obstacle(flag.finding, action):
            raise DecisionError(f"this clause cannot be marked harmless, as {reason}")
        wording = wording_of(flag.finding, action)
        decision_log.record(store.db, "harmless", by, note, value=wording)
        _apply(store, wording)
        return store.get(tracked.id)


def clauses(store: StoreConnection, with_revoked: bool = False) -> list[HarmlessClause]:
    """The clauses that are marked harmless, oldest first."""
    return [each for each in decision_log.harmless_clauses(store.db) if with_revoked or not each.revoked_at]


def revoke(store: StoreConnection, number: int, by: str, note: str = "") -> HarmlessClause:
    """Flags the clause of this number again, in every action that holds it."""
    with transaction(store.db):
        clause = next((each for each in clauses(store) if each.number == number), None)
        if clause is None:
            raise DecisionError(f"no clause is marked harmless under the number {number}")
        decision_log.record_undo(store.db, number, by, note)
        _apply(store, clause.wording)
        return next(each for each in clauses(store, with_revoked=True) if each.number == number)


def _apply(store: StoreConnection, wording: str | None) -> None:
    rows = store.db.execute("SELECT statement FROM clause WHERE wording = ?", (wording,)).fetchall()
    rejoin(store, (key for (key,) in rows))
