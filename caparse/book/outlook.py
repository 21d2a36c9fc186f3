"""The morning's question: which actions touch the book, when, and what does each still need?"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from caparse.book.assessment import Assessment, Assessor, note_clashes
from caparse.book.folder import finish_interrupted_runs
from caparse.book.prices_file import PricesGiven, as_prices
from caparse.book.reader import Book
from caparse.model.tracked import ActionStatus
from caparse.model.wording import describe_event
from caparse.store import StoreConnection
from caparse.store.runs import find_action, outdated_notice


@dataclass(frozen=True)
class ActionImpact:
    """One action that touches the book."""

    id: str
    company: str | None
    effective_date: date | None
    status: ActionStatus
    rows: int
    """The unexpired rows of its products."""
    needs: tuple[str, ...]
    """What is lacking. Each entry begins with one word and a colon: `decision`, `ex_date`, `rerun`,
    `input` for one that is at fault, or the keyword of one that is missing, such as `close`."""
    restated_rows: int
    """Those of `rows` that a recorded run has restated."""
    products: tuple[str, ...]
    events: str


@dataclass(frozen=True)
class Impact:
    """What is coming for a book."""

    actions: tuple[ActionImpact, ...]
    """By ex day, the undated last."""
    warnings: tuple[str, ...]

    @property
    def needs_attention(self) -> bool:
        """Whether a person has to decide something, or to redo a run."""
        return any(need.startswith(("decision", "rerun")) for each in self.actions for need in each.needs)


def impact(
    store: StoreConnection,
    book: Book,
    *,
    since: date | None = None,
    until: date | None = None,
    prices: PricesGiven = None,
    products: Iterable[str] = (),
) -> Impact:
    """The actions that touch the book with an ex day from `since` (default: today) to `until`.

    Undated actions are included, and so is any that changed after a run had applied it to the book's
    products. `prices` and `products` are as for `restate`.
    """
    finish_interrupted_runs(store)
    assessor = Assessor(store, book, (since or date.today(), until), as_prices(prices), products)
    assessed = {tracked.id: assessor.assess(tracked) for tracked in (*assessor.dated, *assessor.undated)}
    note_clashes(assessed.values())
    for run in assessor.history.runs:
        for applied in run.actions:
            if applied.superseded_by or book.holdings.keys().isdisjoint(applied.products):
                continue
            tracked = find_action(store, applied.id)
            if tracked and (notice := outdated_notice(run, applied, tracked)):
                each = assessed.get(tracked.id) or assessed.setdefault(tracked.id, assessor.assess(tracked))
                each.needs.insert(0, f"rerun: {notice}")
    touching = [
        each for each in assessed.values() if each.needs or (each.rows and each.tracked.status != "cancelled")
    ]
    touching.sort(key=lambda each: (each.tracked.action.effective_date or date.max, each.tracked.id))
    warnings = [f"{each.title}: {warning}" for each in assessed.values() for warning in each.warnings]
    return Impact(tuple(map(_impact_of, touching)), (*warnings, *book.table.warnings))


def _impact_of(each: Assessment) -> ActionImpact:
    tracked, action, restated = each.tracked, each.tracked.action, each.progress.rows
    return ActionImpact(
        id=tracked.id,
        company=action.company,
        effective_date=action.effective_date,
        status=tracked.status,
        rows=each.rows,
        needs=tuple(each.needs),
        restated_rows=restated.total(),
        products=tuple(sorted({*each.selection.products, *restated})),
        events="; ".join(map(describe_event, action.events)),
    )
