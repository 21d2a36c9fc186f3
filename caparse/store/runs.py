"""Reading the run record: which actions were applied to which book, and what has changed since."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

from caparse.model.tracked import TrackedAction
from caparse.store.errors import NotFoundError
from caparse.store.reading import StoreConnection


@dataclass(frozen=True)
class AppliedAction:
    """One action as one run applied it."""

    id: str
    """The action's id today."""
    recorded_id: str
    """Its id at the time of the run."""
    revision: int
    rows: int
    products: tuple[str, ...]
    """The codes of the restated rows, before and after."""
    superseded_by: int | None = None
    """The number of the run that restated the same book again."""


@dataclass(frozen=True)
class Run:
    """One restatement of one book for one ex day."""

    number: int
    ex_date: date
    by: str
    at: datetime
    book: str
    book_sha256: str
    folder: str
    inputs: dict[str, Any]
    """What the user gave: the prices that were used, and the options."""
    outputs: dict[str, str]
    """The SHA-256 of each file written, by name."""
    actions: tuple[AppliedAction, ...]


def recorded_runs(store: StoreConnection) -> list[Run]:
    """Every run whose files reached their folder, the oldest first."""
    rows = store.db.execute("SELECT * FROM run ORDER BY number").fetchall()
    counted = {
        row[0]: row[1:-1] for row in rows if not row[-1] or folder_holds(Path(row[6]), json.loads(row[8]))
    }
    actions = defaultdict(list)
    query = "SELECT *, action IN (SELECT id FROM action) FROM run_action ORDER BY run, action"
    for number, action, revision, count, products, later, is_current in store.db.execute(query).fetchall():
        present_id = action if is_current else _present_id(store, action)
        codes, successor = tuple(json.loads(products)), later if later in counted else None
        actions[number].append(AppliedAction(present_id, action, revision, count, codes, successor))
    return [
        Run(
            number,
            date.fromisoformat(day),
            by,
            datetime.fromisoformat(at),
            book,
            sha256,
            folder,
            json.loads(inputs),
            json.loads(outputs),
            tuple(actions[number]),
        )
        for number, (day, by, at, book, sha256, folder, inputs, outputs) in counted.items()
    ]


def file_digest(path: Path) -> str:
    """The SHA-256 by which the record knows a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def folder_holds(folder: Path, outputs: Mapping[str, str]) -> bool:
    """Whether every file of a run is in the folder, as it was written."""
    try:
        return all(file_digest(folder / name) == digest for name, digest in outputs.items())
    except OSError:
        return False


def runs_outdated_by(store: StoreConnection, action_ids: Iterable[str]) -> list[str]:
    """A printable notice for each run that applied one of these actions before it was updated or withdrawn.

    A notice lasts until the original book is restated again.
    """
    wanted = set(action_ids)
    return [
        notice
        for run in recorded_runs(store)
        for applied in run.actions
        if applied.id in wanted and applied.superseded_by is None
        if (tracked := find_action(store, applied.id)) and (notice := outdated_notice(run, applied, tracked))
    ]


def outdated_notice(run: Run, applied: AppliedAction, tracked: TrackedAction) -> str | None:
    """Says how the action has changed since the run applied it; None if it has not."""
    if tracked.status == "cancelled":
        change = "was withdrawn"
    elif tracked.action.effective_date != run.ex_date:
        change = f"was updated (its ex day is now {tracked.action.effective_date or 'open'})"
    elif tracked.revision != applied.revision:
        change = f"was updated (revision {applied.revision} to {tracked.revision})"
    else:
        return None
    return (
        f"{tracked.id} ({tracked.action.company or 'no company named'}) {change} after run {run.number} had "
        f"restated {applied.rows} row(s) of {run.book} for it. Restate the original book for {run.ex_date} "
        "again, and reverse that run's bookings."
    )


def find_action(store: StoreConnection, action_id: str) -> TrackedAction | None:
    """The action that has or once had this id; None if reparsing has left no such action."""
    try:
        return store.get(action_id)
    except NotFoundError:
        return None


def undated_actions(store: StoreConnection) -> list[TrackedAction]:
    """The actions that state no ex day and are not withdrawn, which no run can apply."""
    query = """SELECT id FROM action WHERE status != 'cancelled'
        AND json_extract(record, '$.action.effective_date') IS NULL ORDER BY id"""
    return [store.get(action_id) for (action_id,) in store.db.execute(query).fetchall()]


def _present_id(store: StoreConnection, recorded_id: str) -> str:
    tracked = find_action(store, recorded_id)
    return tracked.id if tracked else recorded_id
