"""The served overview: its first lines at once, and then whatever has changed since the page last asked."""

import threading
from datetime import date
from typing import NamedTuple

from caparse.review.attachments import Json
from caparse.review.entries import entry_of, rejected_files
from caparse.store import StoreConnection, harmless, overview

_FIRST_ACTIONS = 200
"""So many of the most urgent actions come with the page, however large the store."""


class _Line(NamedTuple):
    entry: Json | None
    """None once the action is gone, as after it was joined to another."""
    revision: int


def first_overview(store: StoreConnection, today: date) -> Json:
    """What the page opens with. Its script asks for the other actions."""
    entries = [entry_of(tracked, today) for tracked in store.actions(order="urgency", limit=_FIRST_ACTIONS)]
    counts = overview.counts(store)
    pending = counts._asdict() if counts.actions > len(entries) else None
    return _about_the_store(store, today) | {"actions": entries, "pending": pending, "revision": 0}


class Listing:
    """Keeps every action's line, so that only changed records are read again. Threads may share it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._lines: dict[str, _Line] = {}
        self._revision = 0
        self._today: date | None = None

    def changes(self, store: StoreConnection, today: date, since: int) -> Json:
        """The actions that are new, changed or gone since an earlier answer's `revision`; since 0, all."""
        with self._lock:
            self._catch_up(store, today)
            changed = {key: line.entry for key, line in self._lines.items() if line.revision > since}
            return _about_the_store(store, today) | {
                "actions": [entry for entry in changed.values() if entry],
                "gone": [key for key, entry in changed.items() if entry is None],
                "revision": self._revision,
            }

    def _catch_up(self, store: StoreConnection, today: date) -> None:
        known = {key: line.entry["version"] for key, line in self._lines.items() if line.entry}
        store.db.execute("BEGIN")  # One view of the store, whatever an ingest does meanwhile.
        with store.db:
            versions = dict(store.db.execute("SELECT id, digest FROM action"))
            stale = {key for key in versions if today != self._today or versions[key] != known.get(key)}
            actions = store.actions() if len(stale) == len(versions) else map(store.get, stale)
            lines: dict[str, Json | None] = {tracked.id: entry_of(tracked, today) for tracked in actions}
        lines |= dict.fromkeys(known.keys() - versions.keys())
        self._today = today
        if lines:
            self._revision += 1
            self._lines |= {key: _Line(entry, self._revision) for key, entry in lines.items()}


def _about_the_store(store: StoreConnection, today: date) -> Json:
    clauses = [clause.model_dump(mode="json") for clause in harmless.clauses(store)]
    return {"today": today.isoformat(), "rejected": rejected_files(store), "clauses": clauses}
