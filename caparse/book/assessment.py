"""What one stored action means for one book: which rows it touches, and what it still needs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from caparse.adjust.calendar import last_cum_day
from caparse.adjust.errors import AdjustmentError, MissingInputError
from caparse.adjust.holdings import Holdings
from caparse.adjust.inputs import Inputs, read_products
from caparse.adjust.needs import Gap, gaps_in
from caparse.adjust.selection import Selection, name_list, select_products, share_isins, with_pairings
from caparse.book.history import History, RestatedSoFar
from caparse.book.reader import Book
from caparse.model.tracked import TrackedAction
from caparse.store import StoreConnection
from caparse.store.query import ActionFilter
from caparse.store.runs import find_action, undated_actions

_RESULT_TO_EX_DAY = timedelta(days=7)
"""A result appears on the eve of its ex day, so that day is surely past a week later."""


@dataclass
class Assessment:
    """One action held against the book."""

    tracked: TrackedAction
    inputs: Inputs
    selection: Selection
    rows: int
    """The unexpired rows of the affected products."""
    progress: RestatedSoFar
    pending: frozenset[str]
    """The affected products that have rows still to be restated."""
    needs: list[str] = field(default_factory=list)
    """Each begins with what is lacking: decision, ex_date, or the keyword of an input."""
    warnings: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        """The action's id with its company."""
        return title_of(self.tracked)


def title_of(tracked: TrackedAction) -> str:
    """An action's id with its company, for a message."""
    return f"{tracked.id} ({tracked.action.company or 'no company named'})"


class Assessor:
    """Holds the store's actions from `since` to `until`, and the undated ones, against a book.

    `products` are entries like "ID=CODE" or "ISIN=CODE". Raises AdjustmentError for a bad one.
    """

    def __init__(
        self,
        store: StoreConnection,
        book: Book,
        days: tuple[date, date | None],
        prices: Mapping[str, Inputs],
        products: Iterable[str],
    ) -> None:
        since, until = days
        self._prices = prices
        self._pairs, self._named = _pairings(store, products)
        self.holdings: Holdings = with_pairings(book.holdings, Inputs(products=self._pairs))
        found = store.actions(ActionFilter(since=since, until=until))
        self.dated = [tracked for tracked in found if tracked.action.effective_date]
        self.undated = [tracked for tracked in undated_actions(store) if not _is_past(tracked, since)]
        self.history = History(store, book, since, {each.id for each in (*self.dated, *self.undated)})

    def assess(self, tracked: TrackedAction) -> Assessment:
        """Finds the action's rows and needs. It touches the book if it has `rows`."""
        action, day = tracked.action, tracked.action.effective_date
        named = {**self._pairs, **dict.fromkeys(self._named.get(tracked.id, ()))}
        inputs = Inputs(products=named, by_share=self._prices)
        selection = select_products(action, inputs, self.holdings, may_be_whole=False)
        progress = self.history.progress(tracked.id)
        live = {code: self.holdings[code].live_rows(day) for code in selection.products}
        done = progress.rows
        pending = frozenset(code for code, count in live.items() if count > done[code])
        rows = sum(live.values()) + sum(count for code, count in done.items() if code not in live)
        found = Assessment(tracked, inputs, selection, rows, progress, pending, [], [*selection.warnings])
        if pending:
            found.needs += self._needs(found)
        elif day and not (rows or action.products or self._is_surely_absent(tracked)):
            found.warnings.append(
                "The notice lists no products, and no ISIN shows whether it touches the book. If it does, "
                f'name each product with `products` "{tracked.id}=CODE".'
            )
        if tracked.status == "cancelled":
            found.pending, found.warnings = frozenset(), []
        return found

    def _needs(self, found: Assessment) -> Iterable[str]:
        tracked, day = found.tracked, found.tracked.action.effective_date
        if tracked.needs_review:
            doubt = next((each.message for each in tracked.findings if each.severity != "info"), "")
            yield f"decision: it is in review, to be accepted or corrected. {doubt}".strip()
        if tracked.status == "cancelled":
            return
        if day is None:
            yield "ex_date: the notice gives none. Correct its effective_date, or ingest the circular."
        if found.progress.doubtful_are_restated is None:
            yield (
                f"decision: rows of {name_list(sorted(found.progress.doubtful))} could be from before or "
                "after an earlier run. Use the original book, or that run's output as it was written."
            )
        inputs = replace(found.inputs, size_rule=None if day else "whole")  # The ex day will decide it.
        for gap in gaps_in(tracked.action, inputs, self.holdings, found.pending):
            yield _need_of(gap, day)

    def _is_surely_absent(self, tracked: TrackedAction) -> bool:
        return bool(share_isins(tracked.action)) and all(each.shares for each in self.holdings.values())


def note_clashes(assessments: Iterable[Assessment]) -> None:
    """Adds a need to actions that would restate the same product on one day; they may be one action twice."""
    claims: defaultdict[tuple[date, str], list[Assessment]] = defaultdict(list)
    for each in assessments:
        if day := each.tracked.action.effective_date:
            for code in sorted(each.pending):
                claims[day, code].append(each)
    for rivals in claims.values():
        for each in rivals if len(rivals) > 1 else ():
            others = [other for other in rivals if other is not each]
            shared = sorted(each.pending & {code for other in others for code in other.pending})
            need = (
                f"decision: {', '.join(other.tracked.id for other in others)} also changes "
                f"{name_list(shared)} on this day. Leave one out with `leave_out`; if both hold, restate "
                "the output for the other."
            )
            if need not in each.needs:
                each.needs.append(need)


def _need_of(gap: Gap, day: date | None) -> str:
    error, codes = gap.error, name_list(list(gap.products))
    whose = f"{gap.share} ({codes})" if gap.share else codes
    if not isinstance(error, MissingInputError):
        return f"input: {whose}: {error}"
    if error.keyword == "close":
        return f"close: {whose}, of {last_cum_day(day) if day else 'the last cum day'}"
    return f"products: {error}" if error.keyword == "products" else f"{error.keyword}: {whose}: {error}"


def _is_past(tracked: TrackedAction, since: date) -> bool:
    action = tracked.action
    return bool(action.result and action.page_date and since - action.page_date > _RESULT_TO_EX_DAY)


def _pairings(
    store: StoreConnection, products: Iterable[str]
) -> tuple[dict[str, str | None], dict[str, list[str]]]:
    """The codes paired with a share, and those named for an action."""
    pairs: dict[str, str | None] = {}
    named: defaultdict[str, list[str]] = defaultdict(list)
    for code, owner in read_products(products).items():
        if owner is None:
            raise AdjustmentError(
                f'`products` "{code}" needs its action or share: "ID={code}" or "ISIN={code}".'
            )
        if owner.startswith("CA-"):
            named[store.get(owner).id].append(code)
        elif tracked := find_action(store, owner):
            named[tracked.id].append(code)
        else:
            pairs[code] = owner
    return pairs, named
