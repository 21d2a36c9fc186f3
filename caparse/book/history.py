"""Recognises, from the run record, the rows of a book that an action has restated already."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from typing import Any

from caparse.adjust.errors import FieldError
from caparse.adjust.holdings import last_day
from caparse.adjust.series import AdjustedSeries, Series
from caparse.book.reader import Book
from caparse.store import StoreConnection
from caparse.store.runs import Run, file_digest, recorded_runs
from caparse.store.runs_series import origins_of, was_restated_from

_KEY_FIELDS = ("product", "expiry", "put_call", "strike", "version", "contract_size")
_MOST_REMEMBERED = 100_000


def series_key(row: Series, new: AdjustedSeries | None = None) -> str:
    """What tells a series from others however a book spells it: as it is, or as `new` leaves it.

    All futures of a product share a key, as an adjustment gives them all the same size.
    """
    product, strike, version, size = row.product, row.strike, row.version, row.contract_size
    if new:
        product, size = new.new_product or product, new.new_contract_size or size
        strike = strike and (new.new_strike or strike)
        version = version if new.new_version is None else new.new_version
    if not strike:
        return f"{product}|{_digits(size)}"
    month = str(row.expiry or "")[:7]
    return f"{product}|{_digits(size)}|{month}|{row.put_call or ''}|{_digits(strike)}|{version or 0}"


@lru_cache(maxsize=_MOST_REMEMBERED // 10)
def _digits(value: Decimal | None) -> str:
    text = "" if value is None else f"{value:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass
class RestatedSoFar:
    """How far one action has been applied to the book."""

    restated: Counter[str] = field(default_factory=Counter)
    """The rows that are surely its outcome, by product."""
    doubtful: Counter[str] = field(default_factory=Counter)
    """The rows that a run both met and produced, as when one strike becomes the next."""
    factors: set[tuple[str, str]] = field(default_factory=set)
    """Each product with an R that it was restated by."""
    runs: dict[int, Run] = field(default_factory=dict)
    doubtful_are_restated: bool | None = False
    """None where nothing decides it."""

    @property
    def rows(self) -> Counter[str]:
        """The rows to leave alone, by product."""
        return self.restated + self.doubtful if self.doubtful_are_restated else self.restated


class History:
    """The runs that may have touched a book: those from `since` on, and those of `action_ids`."""

    def __init__(self, store: StoreConnection, book: Book, since: date, action_ids: Collection[str]) -> None:
        self._store, self._book = store, book
        self.runs = recorded_runs(store)
        self._applied = {(run.number, a.recorded_id): (run, a) for run in self.runs for a in run.actions}
        self._products = book.holdings.keys() & {
            code
            for run, applied in self._applied.values()
            if run.ex_date >= since or applied.id in action_ids
            for code in applied.products
        }
        self._traces = lru_cache(maxsize=_MOST_REMEMBERED)(self._trace)
        self._progress: defaultdict[str, RestatedSoFar] = defaultdict(RestatedSoFar)
        if self._products:
            self._scan()

    def progress(self, action_id: str) -> RestatedSoFar:
        """What the book shows of this action."""
        return self._progress[action_id]

    def later_runs(self, ex_date: date, products: Collection[str]) -> list[Run]:
        """The runs for later ex days that have restated rows of these products."""
        found = (p for p in self._progress.values() if not p.restated.keys().isdisjoint(products))
        return [run for progress in found for run in progress.runs.values() if run.ex_date > ex_date]

    def is_restated(self, row: Series, action_id: str) -> bool:
        """Whether the row is the outcome of this action, at once or through later ones."""
        if row.product not in self._products:
            return False
        doubts = [doubt for each, _, _, doubt in self._traces(series_key(row)) if each == action_id]
        return bool(doubts) and (not any(doubts) or bool(self._progress[action_id].doubtful_are_restated))

    def _trace(self, key: str) -> tuple[tuple[str, int, str, bool], ...]:
        """Each action behind this key, with its run, its R, and whether the run also met the key as old."""
        found, pending, seen = [], [key], {key}
        while pending:
            current = pending.pop()
            for number, recorded_id, old_key, r_factor in origins_of(self._store, current):
                if (number, recorded_id) not in self._applied:
                    continue
                is_doubtful = was_restated_from(self._store, number, recorded_id, current)
                found.append((self._applied[number, recorded_id][1].id, number, r_factor, is_doubtful))
                if old_key not in seen:
                    seen.add(old_key)
                    pending.append(old_key)
        return tuple(dict.fromkeys(found))

    def _scan(self) -> None:
        runs = {run.number: run for run in self.runs}
        for row, count in self._distinct_series():
            traces = self._traces(series_key(row))
            for action_id in {trace[0] for trace in traces}:
                own, progress = (
                    [trace for trace in traces if trace[0] == action_id],
                    self._progress[action_id],
                )
                if last_day(row.expiry) >= min(runs[number].ex_date for _, number, _, _ in own):
                    counts = progress.doubtful if any(trace[3] for trace in own) else progress.restated
                    counts[row.product] += count
                    progress.runs.update((number, runs[number]) for _, number, _, _ in own)
                    progress.factors.add((row.product, max(own, key=itemgetter(1))[2]))
        for progress in self._progress.values():
            if progress.doubtful:
                progress.doubtful_are_restated = self._judge(progress)

    def _judge(self, progress: RestatedSoFar) -> bool | None:
        """Doubtful rows go with the file, if a run knows it, else with the other rows of their products."""
        digest = file_digest(self._book.path)
        if any(run.book_sha256 == digest for run in progress.runs.values()):
            return False
        if any(digest in run.outputs.values() for run in progress.runs.values()):
            return True
        ex_date = min(run.ex_date for run in progress.runs.values())
        restated = sum(progress.restated[code] for code in progress.doubtful)
        live = sum(self._book.holdings[code].live_rows(ex_date) for code in progress.doubtful)
        untouched = live - restated - progress.doubtful.total()
        return None if bool(restated) == bool(untouched) else bool(restated)

    def _distinct_series(self) -> Iterator[tuple[Series, int]]:
        """The series of the products in question with their number of rows; one may come more than once."""
        book = self._book
        fields = [each for each in _KEY_FIELDS if each in book.columns]
        pick = itemgetter(*(book.columns[each] for each in fields), book.columns["product"])
        picked = (pick(cells) for _, cells in book.table.rows())
        while counts := Counter(islice(picked, _MOST_REMEMBERED)):
            for cells, count in counts.items():
                try:
                    if book.readers["product"][cells[0]] in self._products:
                        values: list[Any] = [book.readers[f][c] for f, c in zip(fields, cells, strict=False)]
                        yield Series(**dict(zip(fields, values, strict=True))), count
                except FieldError:  # Whoever adjusts the row names the bad cell.
                    continue
