"""What the record says of a run, and which earlier runs it supersedes."""

import getpass
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from caparse.adjust.errors import AdjustmentError
from caparse.book.folder import deliver
from caparse.book.history import History
from caparse.book.reader import Book
from caparse.book.restated_rows import Application
from caparse.model.paths import as_text
from caparse.store import StoreConnection
from caparse.store.runs import AppliedAction, Run, folder_holds
from caparse.store.runs_series import SeriesDraft


def new_run(
    ex_date: date,
    by: str | None,
    book: tuple[Path, str],
    folder: Path,
    inputs: dict[str, Any],
    outputs: dict[str, str],
    applications: list[Application],
) -> Run:
    """A run that has no number yet. `book` is the path with its SHA-256."""
    actions = sorted((_applied(each) for each in applications if each.changed_rows), key=lambda each: each.id)
    who, path = _storable(by or _login_name()), _storable(str(book[0].resolve()))
    return Run(
        0, ex_date, who, datetime.now(UTC), path, book[1], str(folder), inputs, outputs, tuple(actions)
    )


def _applied(application: Application) -> AppliedAction:
    tracked, products = application.assessment.tracked, tuple(sorted(application.products))
    return AppliedAction(tracked.id, tracked.id, tracked.revision, application.changed_rows, products)


def inputs_used(
    book: Book, applications: list[Application], left_out: list[str], products: list[str]
) -> dict[str, Any]:
    """The figures that entered each R, and the options of the run, as plain JSON values."""
    used = []
    for each in applications:
        for own in dict.fromkeys(each.adjuster.by_product.values()):
            prices, factor = own.plan.prices, own.plan.factor
            rate = prices.exchange_rate
            figures = {
                **vars(prices),
                "second_closes": " + ".join(map(str, prices.second_closes)),
                "exchange_rate": rate and f"{rate.base}/{rate.quote} {rate.rate:f}",
                "r_factor": factor and factor.value,
                "r_factor_origin": factor and factor.origin,
            }
            stated = {name: as_text(value) for name, value in figures.items() if value}
            used.append({"action": each.assessment.tracked.id, "share": own.plan.share, **stated})
    columns = [f"{field}={header}" for field, header in book.chosen]
    options = {"leave_out": left_out, "products": products, "columns": columns}
    return {"prices": used, **options, "decimal_mark": book.decimal_mark}


def record_run(
    store: StoreConnection, history: History, run: Run, draft: SeriesDraft, staging: Path
) -> tuple[int, tuple[int, ...]]:
    """Delivers the staged files and gives the run's number, with those of the runs that it supersedes.

    A run that only repeats the one whose files are in the folder is not recorded again.
    """
    here = [earlier for earlier in history.runs if earlier.folder == run.folder]
    is_repeat = here and replace(here[-1], number=0, by=run.by, at=run.at) == run
    if is_repeat and folder_holds(Path(run.folder), run.outputs):
        return here[-1].number, ()
    ids = {applied.id for applied in run.actions}
    replaced = [
        (earlier.number, applied.recorded_id)
        for earlier in history.runs
        for applied in earlier.actions
        if applied.superseded_by is None and (earlier.ex_date == run.ex_date or applied.id in ids)
        # A book that holds the earlier run's outcome builds on that run.
        if not history.progress(applied.id).rows
        if _is_same_book(earlier, run) or draft.covers(earlier.number, applied.recorded_id)
    ]
    written = here[-1].outputs.keys() if here else ()
    outdated_files = [name for name in written if str(Path(run.folder, name)) != run.book]
    number = deliver(store, run, draft, replaced, staging, outdated_files)
    return number, tuple(dict.fromkeys(earlier for earlier, _ in replaced))


def _is_same_book(earlier: Run, run: Run) -> bool:
    return earlier.book_sha256 == run.book_sha256 or earlier.book == run.book or earlier.folder == run.folder


def _storable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        raise AdjustmentError("Your login name is unknown here. Give `by`.") from None
