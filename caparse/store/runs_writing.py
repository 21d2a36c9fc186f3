"""Writing the run record. A run is entered as pending, then closed or dropped."""

import json
from collections.abc import Iterable
from pathlib import Path

from caparse.store.database import transaction
from caparse.store.reading import StoreConnection, timestamp
from caparse.store.runs import Run
from caparse.store.runs_series import SeriesDraft


def enter_run(
    store: StoreConnection, run: Run, series: SeriesDraft, supersedes: Iterable[tuple[int, str]]
) -> int:
    """Enters a run as pending and gives its number; `run.number` is not used.

    `supersedes` are the numbers of earlier runs, each with the recorded id of an action.
    """
    facts = (str(run.ex_date), run.by, timestamp(run.at), run.book, run.book_sha256, run.folder)
    with transaction(store.db):
        number = store.db.execute(
            "INSERT INTO run VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 1)",
            (*facts, json.dumps(run.inputs), json.dumps(run.outputs)),
        ).lastrowid
        assert number is not None
        store.db.executemany(
            "INSERT INTO run_action VALUES (?, ?, ?, ?, ?, NULL)",
            [(number, each.id, each.revision, each.rows, json.dumps(each.products)) for each in run.actions],
        )
        series.record_for(number)
        store.db.executemany(
            "UPDATE run_action SET superseded_by = ? WHERE run = ? AND action = ?",
            [(number, *earlier) for earlier in supersedes],
        )
    return number


def pending_runs(store: StoreConnection) -> dict[int, tuple[Path, dict[str, str]]]:
    """The folder and the outputs of each run that was entered but neither closed nor dropped, by number."""
    rows = store.db.execute("SELECT number, folder, outputs FROM run WHERE pending")
    return {number: (Path(folder), json.loads(outputs)) for number, folder, outputs in rows}


def close_run(store: StoreConnection, number: int) -> None:
    """Notes, within the caller's transaction, that the run's files have reached their folder."""
    store.db.execute("UPDATE run SET pending = 0 WHERE number = ?", (number,))


def drop_run(store: StoreConnection, number: int) -> None:
    """Removes a pending run within the caller's transaction. What it superseded stands again."""
    store.db.execute("DELETE FROM run WHERE number = ? AND pending", (number,))
