"""Recording an analyst's decision: who, when, why, and on which documents."""

from collections.abc import Iterable

from caparse.model.tracked import TrackedAction
from caparse.store.catalog import Catalog
from caparse.store.database import transaction
from caparse.store.errors import StoreError
from caparse.store.reading import Store, timestamp
from caparse.store.track.corrections import CorrectionError, corrected, event_type_at


def accept(store: Store, action_id: str, by: str, note: str) -> TrackedAction:
    with transaction(store.db):
        tracked = store.get(action_id)
        return _decide(store, tracked, _insert(store, "accept", by, note))


def correct(store: Store, action_id: str, field: str, value: str, by: str, note: str) -> TrackedAction:
    with transaction(store.db):
        tracked = store.get(action_id)
        try:
            corrected(tracked.action, field, value)
        except CorrectionError as error:
            raise StoreError(f"{error}. `caparse show {tracked.id} --fields` lists the fields") from error
        event_type = event_type_at(tracked.action, field)
        return _decide(store, tracked, _insert(store, "correct", by, note, (field, value, event_type)))


def dismiss(store: Store, sha256: str, by: str, note: str) -> None:
    """A person has seen this rejected file, and it needs nothing more."""
    with transaction(store.db):
        number = _insert(store, "dismiss", by, note)
        store.db.execute("INSERT INTO decision_document VALUES (?, ?, 1)", (number, sha256))


def _insert(
    store: Store, kind: str, by: str, note: str, correction: tuple[str | None, ...] = (None, None, None)
) -> int | None:
    if not note.strip() or not by.strip():
        raise StoreError("a decision needs a note that says why, and the name of who took it")
    return store.db.execute(
        "INSERT INTO decision VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", (kind, by, timestamp(), note, *correction)
    ).lastrowid


def _decide(store: Store, tracked: TrackedAction, number: int | None) -> TrackedAction:
    catalog = Catalog(store.db)
    (key,) = store.db.execute("SELECT key FROM statement WHERE action = ?", (tracked.id,)).fetchone()
    joined = next(joined for joined in catalog.neighbourhood(key) if key in joined.members)
    _tie(store, number, joined.members, member=True)
    for doubt in joined.doubts:
        _tie(store, number, doubt.other_members, member=False)
    catalog.touch(joined.members)
    catalog.settle()
    return store.get(tracked.id)


def _tie(store: Store, number: int | None, statements: Iterable[str], member: bool) -> None:
    store.db.executemany(
        "INSERT INTO decision_document SELECT ?, sha256, ? FROM document WHERE statement = ?",
        [(number, member, key) for key in statements],
    )
