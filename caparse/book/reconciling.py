"""Compares what the recorded runs restated with the result that Eurex published."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from caparse.adjust.arithmetic import exact
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.holdings import Holding
from caparse.adjust.inputs import Inputs, read_inputs
from caparse.adjust.share_classes import class_parts
from caparse.book.assessment import title_of
from caparse.book.comparing import Comparison, ProductComparer
from caparse.book.folder import finish_interrupted_runs
from caparse.model.action import CorporateAction
from caparse.model.result import Result
from caparse.model.tracked import TrackedAction
from caparse.store import StoreConnection
from caparse.store.runs import AppliedAction, Run, find_action, outdated_notice, recorded_runs
from caparse.store.runs_series import series_of

_MOST_STRIKES_SAMPLED = 500
_NOUNS = {
    "r_factor": "R-factor",
    "contract_size": "contract size(s)",
    "strike": "strike(s)",
    "settlement_price": "settlement price(s)",
    "equalization": "equalization payment(s)",
}


@dataclass(frozen=True)
class Difference:
    """A figure in which a run departs from Eurex. Both values are in the book's units."""

    id: str
    product: str
    field: str
    """r_factor, strike, version, contract_size, settlement_price, equalization or outcome."""
    ours: Decimal | str
    published: Decimal | str
    series: str
    """The series as it was before, in words; empty where the whole product is meant."""
    run: int


@dataclass(frozen=True)
class Reconciliation:
    """The outcome of `reconcile`."""

    compared: int
    """The number of figures that could be compared, the differing ones included."""
    differences: tuple[Difference, ...]
    not_compared: tuple[str, ...]
    """What could not be compared, and why."""
    warnings: tuple[str, ...]


@exact
def reconcile(store: StoreConnection, action_id: str | None = None) -> Reconciliation:
    """Compares every run that is not superseded, or its part in one action, with the published result."""
    finish_interrupted_runs(store)
    wanted = store.get(action_id).id if action_id else None
    standing = [
        (run, applied)
        for run in recorded_runs(store)
        for applied in run.actions
        if applied.superseded_by is None and wanted in (None, applied.id)
    ]
    compared, differences = 0, []
    warnings: list[str] = []
    gaps = [] if standing else [f"No run has restated {f'a row for {wanted}' if wanted else 'any row'} yet."]
    for run, applied in standing:
        tracked = find_action(store, applied.id)
        if tracked is None:
            gaps.append(f"{applied.id}, run {run.number}: the store no longer has this action.")
            continue
        warnings += filter(None, [outdated_notice(run, applied, tracked)])
        missing: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for code, each in _comparisons(store, run, applied, tracked):
            if each is None or each.published is None:
                missing[code].update([each.field] if each else [])
                continue
            compared += 1
            if not each.agrees:
                values = (each.ours, each.published, each.series, run.number)
                differences.append(Difference(tracked.id, code, each.field, *values))
        gaps += [f"{title_of(tracked)}, run {run.number}: {gap}" for gap in _gaps(missing)]
    return Reconciliation(compared, tuple(differences), tuple(gaps), tuple(warnings))


def _comparisons(
    store: StoreConnection, run: Run, applied: AppliedAction, tracked: TrackedAction
) -> Iterator[tuple[str, Comparison | None]]:
    """Each distinct figure with its product; None for a product that has nothing to be compared with."""
    holdings: defaultdict[str, Holding] = defaultdict(Holding)
    strikes: defaultdict[str, set[Decimal]] = defaultdict(set)
    for series in series_of(store, run.number, applied.recorded_id):
        holdings[series.product].shares.update(filter(None, [series.share.upper()]))
        held = strikes[series.product]
        if (
            series.kind == "option"
            and series.strike
            and not series.flex
            and len(held) < _MOST_STRIKES_SAMPLED
        ):
            held.add(Decimal(series.strike))
    results = _results(tracked.action, _closes(run, applied), holdings)
    comparers = {code: ProductComparer(result, code, [*strikes[code]]) for code, result in results.items()}
    seen: set[tuple[str, Comparison | None]] = set()
    for series in series_of(store, run.number, applied.recorded_id):
        comparer = comparers.get(series.product) if series.r_factor else None
        for each in comparer.compare(series) if comparer else [None]:
            if (series.product, each) not in seen:
                seen.add((series.product, each))
                yield series.product, each


def _closes(run: Run, applied: AppliedAction) -> Inputs:
    """The closes that the run used, by which a result that names no product is told to its class."""
    used = [each for each in run.inputs["prices"] if each["action"] == applied.recorded_id]
    return read_inputs(close={e["share"]: e["close"] for e in used if e["share"] and "close" in e})


def _results(action: CorporateAction, inputs: Inputs, holdings: dict[str, Holding]) -> dict[str, Result]:
    try:
        parts = class_parts(action, inputs, holdings, frozenset(holdings))
    except AdjustmentError:
        return {}
    found: dict[str, Result] = {}
    for part in parts:
        if part.action and (part.action.result or part.action.r_factor):
            result = part.action.result or Result()
            r_factor = result.r_factor or part.action.r_factor
            found |= dict.fromkeys(part.products, result.model_copy(update={"r_factor": r_factor}))
    return found


def _gaps(missing: dict[str, Counter[str]]) -> Iterator[str]:
    if without := [code for code, counts in missing.items() if not counts]:
        yield f"the store has no published result with an R for {', '.join(without)}."
    for code, counts in missing.items():
        parts = [f"the {_NOUNS[f]}" if f == "r_factor" else f"{n} {_NOUNS[f]}" for f, n in counts.items()]
        if parts:
            yield f"the result lacks {', '.join(parts)} of {code}."
