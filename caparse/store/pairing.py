"""Declaring that two actions are the same one, or different ones. `deciding.undo` takes either back."""

from caparse.model.tracked import TrackedAction
from caparse.store import decision_log
from caparse.store.deciding import at_version, deciding_on, rejoin
from caparse.store.errors import DecisionError
from caparse.store.reading import StoreConnection


def declare_same(
    store: StoreConnection,
    action_id: str,
    other_id: str,
    by: str,
    note: str = "",
    *,
    version: str | None = None,
    other_version: str | None = None,
) -> TrackedAction:
    """Joins two actions and returns the joined one, which both ids find. What differs is a disagreement."""
    with deciding_on(store, action_id, version) as tracked:
        other = at_version(store.get(other_id), other_version)
        if other.id == tracked.id:
            raise DecisionError(f"{action_id} and {other_id} are one action already")
        if {each.sha256 for each in tracked.documents} & {each.sha256 for each in other.documents}:
            raise DecisionError(f"{tracked.id} and {other.id} are two instalments in one notice")
        sides = store.statements_of(tracked.id), store.statements_of(other.id)
        _declare(store, "same", f"{tracked.id} and {other.id}", sides, by, note)
        return store.get(tracked.id)


def declare_different(
    store: StoreConnection,
    action_id: str,
    other_id: str,
    by: str,
    note: str = "",
    *,
    version: str | None = None,
    other_version: str | None = None,
) -> TrackedAction:
    """Keeps two actions apart for good, which ends the doubt on both, and returns the first.

    If `other_id` is the checksum of one of the action's own documents, that document is split off, with
    its twins.
    """
    with deciding_on(store, action_id, version) as tracked:
        other = at_version(store.get(other_id), other_version)
        members = store.statements_of(tracked.id)
        if other.id == tracked.id:
            leaving = _with_its_twins(store, tracked, other_id)
            sides = [key for key in members if key not in leaving], leaving
        else:
            sides = members, store.statements_of(other.id)
        if not sides[0]:
            raise DecisionError(
                f"{other_id} cannot be kept apart: all documents of {tracked.id} are its twins"
            )
        names = f"{tracked.id} and {other_id if other.id == tracked.id else other.id}"
        _declare(store, "different", names, sides, by, note)
        query = "SELECT action FROM statement WHERE key = ?"
        first, second = (store.db.execute(query, side[:1]).fetchone()[0] for side in sides)
        if first == second:
            raise DecisionError(f"{names} cannot be kept apart, as they were declared the same. Undo that")
        return store.get(first)


def _declare(
    store: StoreConnection, kind: str, names: str, sides: tuple[list[str], list[str]], by: str, note: str
) -> None:
    number = decision_log.record(store.db, kind, by, note, value=names)
    decision_log.tie(store.db, number, sides[0], decision_log.OWN)
    decision_log.tie(store.db, number, sides[1], decision_log.OTHER_SIDE)
    rejoin(store, [*sides[0], *sides[1]])


def _with_its_twins(store: StoreConnection, tracked: TrackedAction, prefix: str) -> list[str]:
    """The statements that state the same event on the same day as this document, so give the same id."""
    query = """SELECT key FROM statement WHERE own_id = (
        SELECT own_id FROM statement JOIN document ON statement = source WHERE sha256 = ? AND action = ?)"""
    for document in tracked.documents:
        if document.sha256.startswith(prefix.strip().lower()):
            return [key for (key,) in store.db.execute(query, (document.sha256, tracked.id))]
    raise DecisionError(f"both are {tracked.id}. To split a document off, name it by its checksum")
