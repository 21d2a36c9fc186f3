"""The evening run: applies every action of one ex day to a book, once."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.calendar import is_exchange_day
from caparse.adjust.errors import AdjustmentError
from caparse.book.assessment import Assessment, Assessor, note_clashes
from caparse.book.bookings import Bookings, CurrencyTotal, write_totals
from caparse.book.folder import BOOK_STEM, finish_interrupted_runs, seal, staging_for
from caparse.book.history import History
from caparse.book.prices_file import PricesGiven, as_prices
from caparse.book.reader import Book
from caparse.book.recording import inputs_used, new_run, record_run
from caparse.book.restated_rows import Application, RowRestater
from caparse.book.restatement import NotReadyError, Restatement, restated_action, working_of
from caparse.book.run_warnings import run_warnings
from caparse.book.table import BookError
from caparse.store import StoreConnection
from caparse.store.runs import file_digest
from caparse.store.runs_series import SeriesDraft

_BOOKINGS, _ACCOUNTS, _WORKING = "bookings.csv", "accounts.csv", "working.txt"


def restate(
    store: StoreConnection,
    book: Book,
    ex_date: date,
    out: str | os.PathLike[str],
    *,
    prices: PricesGiven = None,
    leave_out: Iterable[str] = (),
    products: Iterable[str] = (),
    by: str | None = None,
) -> Restatement:
    """Applies the store's actions of `ex_date` to the book, writes the folder `out`, and records the run.

    `prices` is a prices file, or closes by ISIN. `leave_out` are ids of actions not to apply. `products`
    are entries like "ID=CODE", for a notice that lists none, or "ISIN=CODE", for a share class. `by`
    defaults to the login name. Rows that an action has restated before are left alone.

    Raises NotReadyError with all that the actions lack, BookError, AdjustmentError or OSError; the folder
    and the record are then as they were.
    """
    ex_date = ex_date.date() if isinstance(ex_date, datetime) else ex_date
    if not is_exchange_day(ex_date):
        raise AdjustmentError(f"Eurex is closed on {ex_date}, so that is no ex day. Check `ex_date`.")
    folder, name = Path(os.path.realpath(out)), BOOK_STEM + (book.path.suffix or book.table.suffix)
    if book.path.resolve() in [folder / each for each in (name, _BOOKINGS, _ACCOUNTS, _WORKING)]:
        raise FileExistsError(0, "the run would overwrite the book itself; name another folder", str(out))
    finish_interrupted_runs(store)
    digest, products = file_digest(book.path), _listed(products)
    assessor = Assessor(store, book, (ex_date, ex_date), as_prices(prices), products)
    if not book.holdings:
        raise BookError("it has a header but no series")
    left_out = {store.get(each).id for each in _listed(leave_out)}
    assessed = [assessor.assess(tracked) for tracked in assessor.dated]
    applications = _applications([each for each in assessed if each.tracked.id not in left_out], assessor)
    remarks = book.remarks_for(ex_date) if applications else []
    draft = SeriesDraft(store)
    with staging_for(folder) as staging:
        totals = _write_rows(book, applications, assessor.history, draft, staging / name)
        if file_digest(book.path) != digest:
            raise BookError("it changed while it was being restated. Run again")
        by_id = {each.assessment.tracked.id: each for each in applications}
        touching = [each for each in assessed if each.rows and each.tracked.status != "cancelled"]
        restatement = Restatement(
            run=0,
            ex_date=ex_date,
            files=tuple(Path(out, each) for each in (name, _BOOKINGS, _ACCOUNTS, _WORKING)),
            rows=sum(holding.rows.total() for holding in book.holdings.values()),
            actions=tuple(restated_action(each, by_id.get(each.tracked.id), left_out) for each in touching),
            accounts=tuple(totals),
            warnings=(
                *run_warnings(assessor, assessed, applications, left_out, totals),
                *remarks,
            ),
        )
        (staging / _WORKING).write_text(working_of(restatement), "utf-8")
        inputs = inputs_used(book, applications, sorted(left_out), products)
        run = new_run(ex_date, by, (book.path, digest), folder, inputs, seal(staging), applications)
        number, superseded = record_run(store, assessor.history, run, draft, staging)
    return replace(restatement, run=number, supersedes=superseded)


def _listed(entries: Iterable[str]) -> list[str]:
    return [entries] if isinstance(entries, str) else list(entries)


def _applications(assessed: list[Assessment], assessor: Assessor) -> list[Application]:
    note_clashes(assessed)
    if lacking := [each for each in assessed if each.needs]:
        raise NotReadyError(
            {each.tracked.id: tuple(each.needs) for each in lacking}, [each.title for each in lacking]
        )
    applications = []
    for each in assessed:
        if each.pending:
            selection = each.selection._replace(products=each.pending, warnings=())
            adjuster = Adjuster(each.tracked.action, each.inputs, assessor.holdings, selection)
            applications.append(Application(each, adjuster))
    return applications


def _write_rows(
    book: Book, applications: list[Application], history: History, draft: SeriesDraft, target: Path
) -> list[CurrencyTotal]:
    """Writes the book to `target`, and the bookings and their totals beside it."""
    with target.with_name(_BOOKINGS).open("w", encoding="utf-8", newline="") as stream:
        bookings = Bookings(stream, book)
        restater = RowRestater(book, applications, history, bookings, draft)
        book.table.rewrite(target, restater.edit)
        restater.finish()
    totals = bookings.totals()
    with target.with_name(_ACCOUNTS).open("w", encoding="utf-8", newline="") as stream:
        write_totals(stream, book, totals)
    return totals
