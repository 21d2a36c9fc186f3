"""Writing the run record, in step with the output folder.

A run is entered while its book is still staged, and counts from the moment that the book is moved into
place. So one rename changes the folder and the record together.
"""

import json
from collections.abc import Iterable
from pathlib import Path

from caparse.store.database import transaction
from caparse.store.reading import Store, timestamp
from caparse.store.runs import Run
from caparse.store.runs_series import SeriesDraft


def enter_run(
    store: Store, run: Run, series: SeriesDraft, supersedes: Iterable[tuple[int, str]], staged: Path
) -> int:
    """Enters a run whose book waits at `staged`, and gives its number; `run.number` is not used.

    `supersedes` are the numbers of earlier runs, each with the recorded id of an action.
    """
    facts = (str(run.ex_date), run.by, timestamp(run.at), run.book, run.book_sha256, run.folder)
    with transaction(store.db):
        number = store.db.execute(
            "INSERT INTO run VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (*facts, json.dumps(run.inputs), json.dumps(run.outputs), str(staged)),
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


def open_runs(store: Store) -> list[tuple[int, Path, Path]]:
    """The number, folder and staged book of each run that was entered but neither closed nor dropped."""
    rows = store.db.execute("SELECT number, folder, staged FROM run WHERE staged IS NOT NULL")
    return [(number, Path(folder), Path(staged)) for number, folder, staged in rows]


def close_run(store: Store, number: int) -> None:
    """Notes that the run's book is in place, so that nobody need look at the disk again."""
    with transaction(store.db):
        store.db.execute("UPDATE run SET staged = NULL WHERE number = ?", (number,))


def drop_run(store: Store, number: int) -> None:
    """Removes a run whose book never reached its folder. What it superseded stands again."""
    with transaction(store.db):
        store.db.execute("DELETE FROM run WHERE number = ? AND staged IS NOT NULL", (number,))
