"""Declaring that two actions are the same one, or different ones. `deciding.undo` takes either back."""

from caparse.model.tracked import TrackedAction
from caparse.store import decision_log
from caparse.store.deciding import at_version, deciding_on, rejoin
from caparse.store.errors import DecisionError
from caparse.store.reading import Store


def declare_same(
    store: Store,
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
    store: Store,
    action_id: str,
    other_id: str,
    by: str,
    note: str = "",
    *,
    version: str | None = None,
    other_version: str | None = None,
) -> TrackedAction:
    """Keeps two actions apart for good, which ends the doubt on both, and returns the first.

    Given the checksums of two documents of one action, it splits that action between them.
    """
    with deciding_on(store, action_id, version) as tracked:
        other = at_version(store.get(other_id), other_version)
        if other.id == tracked.id:
            names = action_id, other_id
            sides = _statement_of(store, tracked, action_id), _statement_of(store, tracked, other_id)
        else:
            names = tracked.id, other.id
            sides = store.statements_of(tracked.id), store.statements_of(other.id)
        _declare(store, "different", " and ".join(names), sides, by, note)
        if (first := store.get(names[0])).id == store.get(names[1]).id:
            raise DecisionError(
                f"{action_id} and {other_id} cannot be kept apart: they state the same event on the same "
                "day, or were declared the same"
            )
        return first


def _declare(
    store: Store, kind: str, names: str, sides: tuple[list[str], list[str]], by: str, note: str
) -> None:
    number = decision_log.record(store.db, kind, by, note, value=names)
    decision_log.tie(store.db, number, sides[0], decision_log.OWN)
    decision_log.tie(store.db, number, sides[1], decision_log.OTHER_SIDE)
    rejoin(store, [*sides[0], *sides[1]])


def _statement_of(store: Store, tracked: TrackedAction, prefix: str) -> list[str]:
    for document in tracked.documents:
        if document.sha256.startswith(prefix.strip().lower()):
            query = "SELECT key FROM stated WHERE sha256 = ? AND action = ?"
            return list(store.db.execute(query, (document.sha256, tracked.id)).fetchone())
    raise DecisionError(f"both are {tracked.id}. To split it, name two of its documents by their checksums")
