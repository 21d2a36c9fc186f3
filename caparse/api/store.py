"""The store for Python programs. Each method imports its stage when it runs, to keep start-up short."""

from __future__ import annotations

import builtins
import getpass
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, get_args

from caparse.api.filters import Filters, filter_from
from caparse.model.report import Report
from caparse.model.tracked import HarmlessClause, TrackedAction
from caparse.store import reading
from caparse.store.errors import DecisionError, StoreError

if TYPE_CHECKING:
    from caparse.api.decider import Decider
    from caparse.api.ingesting import IngestSummary
    from caparse.book import Book, Impact, Reconciliation, Restatement
    from caparse.book.prices_file import PricesGiven
    from caparse.export import ExportFormat, ExportSummary
    from caparse.read import ReaderName

PathLike = str | os.PathLike[str]


class Store:
    """The corporate actions in one SQLite file, which the first `ingest` creates.

    Each call opens the file for itself, so there is nothing to close, and threads can share a Store.
    A wrong call, or a file that cannot be read or written, raises StoreError.
    """

    def __init__(self, path: PathLike = "caparse.db") -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Store({str(self.path)!r})"

    def ingest(
        self,
        *paths: PathLike,
        reader: ReaderName = "pdfplumber",
        cross_check: bool = False,
        jobs: int | None = None,
        timeout: float = 60,
        reparse: bool | None = None,
        retry: bool = False,
        progress: Callable[[int, int], None] = lambda done, total: None,
    ) -> IngestSummary:
        """Parses the new files among these files, folders and zips, and joins them into actions.

        With `reparse`, every stored document is first read again; by default that happens once after
        an upgrade. `retry` does so for those that hit a limit. A bad file is counted, and raises nothing.
        """
        from caparse.api.ingesting import ingest_into
        from caparse.ingest.worker_process import NoticeParser
        from caparse.ingest.workers import Guard
        from caparse.read import ReaderName

        if not (paths or reparse or retry):
            raise StoreError("name a file, folder or zip to ingest, or give `reparse`")
        if reader not in get_args(ReaderName):
            raise StoreError(f"`reader` takes {' or '.join(get_args(ReaderName))}, not {reader!r}")
        if not timeout > 0 or (jobs is not None and jobs < 1):
            raise StoreError("`jobs` and `timeout` must be above 0")
        inputs, parser, guard = [*map(Path, paths)], NoticeParser(reader, cross_check), Guard(jobs, timeout)
        return ingest_into(self.path, inputs, parser, guard, reparse=reparse, retry=retry, progress=progress)

    def list(self, **filters: Unpack[Filters]) -> builtins.list[TrackedAction]:
        """The actions that pass the filters, by ex date."""
        return [*self.iterate(**filters)]

    def iterate(self, **filters: Unpack[Filters]) -> Iterator[TrackedAction]:
        """The same as `list`, one action at a time, for a store too large to hold in memory."""
        wanted = filter_from(filters)
        with self._open() as store:
            yield from store.actions(wanted)

    def get(self, id: str) -> TrackedAction:
        """The action of this id, former id or document's checksum. Raises NotFoundError if there is none."""
        with self._open() as store:
            return store.get(id)

    def rejected(self) -> builtins.list[Report]:
        """The files that gave no record and that nobody has dismissed."""
        with self._open() as store:
            return [*store.rejected()]

    def decide(self, action: TrackedAction | str, *, by: str | None = None, note: str = "") -> Decider:
        """Starts deciding on an action, as it was when read, or on the action of this id as it is now."""
        from caparse.api.decider import Decider

        return Decider(self.path, self.get(action) if isinstance(action, str) else action, who(by), note)

    def dismiss(self, sha256: str, *, by: str | None = None, note: str) -> None:
        """Takes the rejected file of this checksum off the list of what needs a person."""
        from caparse.store import deciding

        with self._open() as store:
            deciding.dismiss(store, sha256, who(by), note)

    def harmless_clauses(self, *, with_revoked: bool = False) -> builtins.list[HarmlessClause]:
        """The clauses that are marked harmless in this store, oldest first."""
        from caparse.store import harmless

        with self._open() as store:
            return harmless.clauses(store, with_revoked)

    def revoke_harmless(self, number: int, *, by: str | None = None, note: str = "") -> HarmlessClause:
        """Flags the harmless clause of this number again, in every action that holds it."""
        from caparse.store import harmless

        with self._open() as store:
            return harmless.revoke(store, number, who(by), note)

    def export(
        self,
        out: PathLike,
        format: ExportFormat,
        *,
        since_last: str | None = None,
        include_review: bool = False,
        include_cancelled: bool = False,
        **filters: Unpack[Filters],
    ) -> ExportSummary:
        """Writes the actions that pass the filters to a file, or for seev031 to a folder.

        With `since_last`, that receiver gets only what it has not had. Raises ExportError on a failure.
        """
        from caparse.export import export_actions

        with self._open() as store:
            return export_actions(
                store,
                format,
                out,
                filter_from(filters),
                include_review=include_review,
                include_cancelled=include_cancelled,
                since_last=since_last,
            )

    def impact(
        self,
        book: Book,
        *,
        since: date | None = None,
        until: date | None = None,
        prices: PricesGiven = None,
        products: Iterable[str] = (),
    ) -> Impact:
        """The actions that touch the book, from today by default, with what each still needs."""
        from caparse.book import impact

        with self._open() as store:
            return impact(store, book, since=since, until=until, prices=prices, products=products)

    def restate(
        self,
        book: Book,
        ex_date: date,
        out: PathLike,
        *,
        prices: PricesGiven = None,
        leave_out: Iterable[str] = (),
        products: Iterable[str] = (),
        by: str | None = None,
    ) -> Restatement:
        """Applies all actions of the ex day to the book, writes the folder `out`, and records the run.

        `prices` is a prices file, or closes by ISIN. Raises NotReadyError with all that the actions lack,
        or BookError, AdjustmentError or OSError; nothing is written then.
        """
        from caparse.book import restate

        with self._open() as store:
            return restate(
                store, book, ex_date, out, prices=prices, leave_out=leave_out, products=products, by=who(by)
            )

    def reconcile(self, id: str | None = None) -> Reconciliation:
        """Compares the recorded runs, or their part in one action, with the results that Eurex published."""
        from caparse.book import reconcile

        with self._open() as store:
            return reconcile(store, id)

    def _open(self) -> AbstractContextManager[reading.StoreConnection]:
        return reading.StoreConnection.open(self.path)


def who(by: str | None) -> str:
    """The name that a decision or a run is recorded under: `by`, else $CAPARSE_USER, else the login."""
    from caparse.read.inputs import encodable

    try:
        return encodable(by or os.environ.get("CAPARSE_USER") or getpass.getuser())
    except (KeyError, OSError):
        raise DecisionError("your login name is unknown here; give `by`") from None
