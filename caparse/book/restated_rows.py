"""The pass of a run over its book: each row is restated, left alone, or found at fault."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from sys import intern
from typing import Any, NamedTuple

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.series import AdjustedSeries, Outcome, Series
from caparse.book.assessment import Assessment
from caparse.book.bookings import Booking, Bookings
from caparse.book.faults import Faults
from caparse.book.history import History, series_key
from caparse.book.reader import Book
from caparse.book.table import CellValue, Edits
from caparse.book.writing import CellEditor
from caparse.store.runs_series import RecordedSeries, SeriesDraft

_MOST_REMEMBERED = 200_000
_SERIES_AT_ONCE = 5_000
_OF_THE_POSITION = ("account", "quantity", "open_interest")


@dataclass
class Application:
    """One action in one run, with what it has done so far."""

    assessment: Assessment
    adjuster: Adjuster
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    changed_rows: int = 0
    products: set[str] = field(default_factory=set)
    """The codes of the changed rows, before and after."""
    currencies: dict[str, str | None] = field(default_factory=dict)


class _Fate(NamedTuple):
    """What happens to every row of one series."""

    application: Application
    outcome: Outcome | None
    """None for a series that is restated already."""
    edits: Edits = ()
    booking: Booking | None = None


class RowRestater:
    """Edits a book's rows and feeds the bookings and the record. Each series is worked out only once."""

    def __init__(
        self,
        book: Book,
        applications: Sequence[Application],
        history: History,
        bookings: Bookings,
        draft: SeriesDraft,
    ) -> None:
        self._book, self._history, self._bookings, self._draft = book, history, bookings, draft
        self._by_product = {code: each for each in applications for code in each.adjuster.by_product}
        self._product_at, self._products = book.columns["product"], book.readers["product"]
        fields = [each for each in Series._fields if each in book.columns and each not in _OF_THE_POSITION]
        self._series_cells = itemgetter(
            *(book.columns[each] for each in fields), self._product_at
        )  # Always a tuple.
        self._cell_editor, self._faults = CellEditor(book), Faults(book)
        self._fates: dict[object, _Fate] = {}
        self._unsaved: list[RecordedSeries] = []

    def edit(self, number: int, cells: Sequence[CellValue]) -> Edits | None:
        """The new cells of one row."""
        try:
            if self._products[cells[self._product_at]] not in self._by_product:
                return None
            name = self._series_cells(cells)
            application, outcome, edits, booking = self._fates.get(name) or self._work_out(name, cells)
            if outcome:
                application.outcomes[outcome] += 1
            if booking:
                self._bookings.add(cells, booking)
                application.changed_rows += outcome != "manual"
        except FieldError as error:
            if not self._book.is_total(cells):
                self._faults.add(number, error)
            return None
        return edits

    def finish(self) -> None:
        """Saves the last series. Raises BookError if any cell was bad."""
        self._faults.refuse_if_any()
        self._save()

    def _work_out(self, name: Any, cells: Sequence[CellValue]) -> _Fate:
        if len(self._fates) >= _MOST_REMEMBERED:
            self._fates.popitem()  # The newest goes: emptying them all would make every series a miss again.
        old = self._book.series(cells)
        application = self._by_product[old.product]
        if self._history.is_restated(old, application.assessment.tracked.id):
            fate = _Fate(application, None)
        else:
            fate = self._restate(application, cells, old._replace(quantity=None))
        # The cells are kept as the key, and most of them are the same in many series.
        self._fates[tuple(map(intern, name)) if self._book.table.delimiter else name] = fate
        return fate

    def _restate(self, application: Application, cells: Sequence[CellValue], old: Series) -> _Fate:
        own, action_id = application.adjuster.by_product[old.product], application.assessment.tracked.id
        try:
            new = own.adjust(old)
        except FieldError:
            raise
        except AdjustmentError as error:
            raise AdjustmentError(f"{application.assessment.title}: {error}") from None
        is_relabelled = new.new_product or new.new_underlying_isin or new.new_product_isin
        if not (is_relabelled or new.outcome in ("adjusted", "manual")):
            return _Fate(application, new.outcome)
        if old.product not in application.currencies:
            application.currencies[old.product] = own.currency(old)
        currency = application.currencies[old.product]
        booking = self._bookings.prepare(action_id, new, currency, own.plan.equalizes)
        if new.outcome != "manual":
            application.products.update((old.product, new.new_product or old.product))
            self._unsaved.append(_recorded(action_id, own.plan.share, own.kind_of(old), old, new))
            if len(self._unsaved) >= _SERIES_AT_ONCE:
                self._save()
        return _Fate(application, new.outcome, self._cell_editor.edits(cells, old, new), booking)

    def _save(self) -> None:
        self._draft.add(self._unsaved)
        self._unsaved.clear()


def _recorded(
    action_id: str, share: str | None, kind: str, old: Series, new: AdjustedSeries
) -> RecordedSeries:
    values = (
        *(action_id, series_key(old), old.expiry, old.settlement_price, series_key(old, new), old.product),
        *(share, kind, old.put_call, old.flex or None, old.strike, old.version, old.contract_size),
        *(new.new_strike, new.new_version, new.new_contract_size, new.new_settlement_price),
        *(new.equalization, new.r_factor),
    )
    return RecordedSeries._make(["" if value is None else str(value) for value in values])
