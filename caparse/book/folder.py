"""Puts a run's files in their folder and the run in the record, so that the two agree whatever happens.

The files are written out of sight and the run is entered as pending. A pending run counts exactly when
its folder holds its files. A new folder appears by one rename. In an existing one, the old book leaves
first and the new book comes last, so a folder that has a book is never a mixture of two runs.
"""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from sqlite3 import Error as DatabaseError

from caparse.output.atomic import scratch_folder, sync_folder
from caparse.store import StoreConnection
from caparse.store.database import transaction
from caparse.store.runs import Run, file_digest, folder_holds
from caparse.store.runs_series import SeriesDraft
from caparse.store.runs_writing import close_run, drop_run, enter_run, pending_runs

BOOK_STEM = "book"
_REPLACED = ".caparse-replaced"


@contextmanager
def staging_for(folder: Path) -> Iterator[Path]:
    """An empty, hidden folder on the same disk as `folder`, which vanishes with the block."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise NotADirectoryError(0, "it is a file, and no folder", str(folder))
    folder.parent.mkdir(parents=True, exist_ok=True)
    with suppress(OSError), scratch_folder(folder.parent):
        pass  # Clears what a killed run left there when the folder did not exist yet.
    with scratch_folder(folder if folder.is_dir() else folder.parent) as scratch:
        (scratch / "files").mkdir()
        yield scratch / "files"


def seal(staging: Path) -> dict[str, str]:
    """Forces the staged files to the disk, and gives the SHA-256 of each by name."""
    paths = sorted(staging.iterdir())
    for path in paths:
        with path.open("rb+") as file:
            os.fsync(file.fileno())
    sync_folder(staging)
    return {path.name: file_digest(path) for path in paths}


def deliver(
    store: StoreConnection,
    run: Run,
    draft: SeriesDraft,
    supersedes: Collection[tuple[int, str]],
    staging: Path,
    outdated_files: Collection[str],
) -> int:
    """Records the run and moves its files into place, or does neither. Gives the run's number."""
    folder = Path(run.folder)
    while True:
        number = enter_run(store, run, draft, supersedes)
        try:
            with transaction(store.db):  # The write lock keeps others from taking the run for a dead one.
                if pending_runs(store).get(number) != (folder, run.outputs):
                    if folder_holds(folder, run.outputs):
                        return number
                    continue  # One did so just before the lock was taken.
                _move_in(staging, folder, {*run.outputs, *outdated_files})
                close_run(store, number)
            return number
        except (OSError, DatabaseError, KeyboardInterrupt) as error:
            with suppress(OSError, DatabaseError):  # If this fails too, the next command does it.
                finish_interrupted_runs(store)
            if isinstance(error, KeyboardInterrupt) or not folder_holds(folder, run.outputs):
                raise
            return number


def finish_interrupted_runs(store: StoreConnection) -> None:
    """Closes each pending run whose files are in place, and undoes every other one."""
    if not pending_runs(store):
        return
    with transaction(store.db):
        for number, (folder, outputs) in pending_runs(store).items():
            if folder_holds(folder, outputs):
                shutil.rmtree(folder / _REPLACED, ignore_errors=True)
                close_run(store, number)
            else:
                _move_back(folder, outputs)
                drop_run(store, number)


def _move_in(staging: Path, folder: Path, names: Collection[str]) -> None:
    if not folder.exists():
        staging.rename(folder)
        sync_folder(folder.parent)
        return
    replaced = folder / _REPLACED
    shutil.rmtree(replaced, ignore_errors=True)
    replaced.mkdir()
    for name in reversed(_book_last(names)):
        if (folder / name).is_file():
            (folder / name).rename(replaced / name)
    for name in _book_last(path.name for path in staging.iterdir()):
        if (replaced / name).exists():
            shutil.copymode(replaced / name, staging / name)
        (replaced / f"{name}.new").touch()  # Tells `_move_back` that the folder's file is not the old one.
        (staging / name).rename(folder / name)
    sync_folder(folder)
    shutil.rmtree(replaced, ignore_errors=True)


def _move_back(folder: Path, names: Collection[str]) -> None:
    replaced = folder / _REPLACED
    if not replaced.is_dir():
        return
    for name in reversed(_book_last(names)):
        if (marker := replaced / f"{name}.new").exists():
            if (folder / name).is_file():
                (folder / name).unlink()
            marker.unlink()
    for name in _book_last(path.name for path in replaced.iterdir()):
        (replaced / name).rename(folder / name)
    replaced.rmdir()


def _book_last(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (Path(name).stem == BOOK_STEM, name))
