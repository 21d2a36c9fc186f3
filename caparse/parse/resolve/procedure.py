"""The record's `procedure`, out of the steps and the formula."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from caparse.model.base import Money, plain
from caparse.model.events import Event
from caparse.model.procedure import FILLED_IN, NewSeries, Procedure
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.formula import DEFINITION, NEW_COUNT, OLD_COUNT
from caparse.parse.claims.ratios import STANDARD_SIZE
from caparse.parse.claims.steps import (
    FLEX,
    FLEX_PLACES,
    LEAD_IN,
    NEW_SERIES,
    NO_NEW_SERIES,
    STEPS,
    SUCCESSOR,
    ProcedureStep,
)
from caparse.parse.resolve.ledger import Ledger, latest, valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.term_types import T

_ALL_STEPS = frozenset({*STEPS, FLEX_PLACES, NEW_SERIES, NO_NEW_SERIES, SUCCESSOR, DEFINITION})


def settle_procedure(scene: Scene, events: Sequence[Event], *, by_factor: bool) -> Procedure | None:
    """What the procedure lays down. A formula counts only under the R-factor method."""
    ledger = scene.ledger
    steps = [claim for subject in STEPS for claim in ledger.take(subject)]
    steps += [claim for claim in ledger.of(FLEX_PLACES) if _follows_flex(claim, ledger)]
    by_path: defaultdict[str, list[Claim[object]]] = defaultdict(list)
    for claim in steps:
        if claim.value.path:
            by_path[claim.value.path].append(valued(claim, claim.value.value))
    parts: dict[str, dict[str, Any]] = {"": {}, "formula": {}, "options": {}, "futures": {}}
    for path, claims in by_path.items():
        section, _, name = path.rpartition(".")
        parts[section][name] = ledger.governing(claims, f"procedure.{path}")
    parts["formula"] |= _formula(ledger, events) if by_factor else {}
    _add_lists(ledger, parts)
    # "If the size is no whole number" and "as follows" only lead to a step.
    ledger.accept(
        *(c for c in ledger.of(LEAD_IN) if is_a_step(ledger, c.clause) or c.terms[-1].type is T.AS_FOLLOWS)
    )
    whole = parts.pop("") | {section: values for section, values in parts.items() if values}
    return Procedure.model_validate(whole) if whole else None


def is_a_step(ledger: Ledger, clause: Clause) -> bool:
    """Whether the record holds a step from this clause."""
    return not _ALL_STEPS.isdisjoint(ledger.subjects_in(clause))


def _follows_flex(claim: Claim[ProcedureStep], ledger: Ledger) -> bool:
    """As in "The adjustment covers flexible options. Their strikes are rounded to four decimals"."""
    return any(
        flex.value.path == "options.includes_flex"
        and 0 <= claim.clause.terms[0].at - flex.clause.terms[0].at <= len(flex.clause.terms) + 3
        for flex in ledger.of(FLEX)
    )


def _add_lists(ledger: Ledger, parts: dict[str, dict[str, Any]]) -> None:
    series = [*ledger.take(NEW_SERIES)]
    # A page has no procedure, but may still name the size of the new standard series.
    sizes = [
        claim
        for claim in ledger.of(STANDARD_SIZE)
        if not claim.clause.has(T.SUCCESSOR) and not ledger.of(SUCCESSOR)
    ]
    if sizes and not series:
        ledger.accept(*sizes)
        series = [valued(latest(sizes), NewSeries(contract_size=latest(sizes).value))]
    lists: dict[str, Sequence[Claim[Any]]] = {
        "options.new_series": series,
        "futures.successors": ledger.take(SUCCESSOR),
    }
    for path, claims in lists.items():
        section, _, name = path.partition(".")
        for at, claim in enumerate(claims):
            ledger.cite(f"procedure.{path}.{at}", claim.cited)
            parts[section].setdefault(name, []).append(claim.value)
    for barred in ledger.take(NO_NEW_SERIES):
        ledger.cite("procedure.options.no_new_series", barred.cited)
        parts["options"].setdefault("no_new_series", []).extend(barred.value)


def _formula(ledger: Ledger, events: Sequence[Event]) -> dict[str, object]:
    symbols = {
        value.value: _symbol(event, name)
        for event in events
        for name, value in event
        if isinstance(value, Money)
    }
    by_name: defaultdict[str, list[Claim[str]]] = defaultdict(list)
    for claim in ledger.of(DEFINITION):
        name, expression = claim.value
        text = " ".join(_spelled(part, symbols) for part in expression)
        has_figures = any(isinstance(part, Decimal) and part != 1 for part in expression)
        by_name[FILLED_IN if name == "R" and has_figures and by_name.get("R") else name].append(
            valued(claim, text)
        )
    path = "procedure.formula"
    formula = {
        "definitions": {
            name: ledger.governing(claims, f"{path}.definitions.{name}", name)
            for name, claims in by_name.items()
        },
        "old_shares": ledger.governing(ledger.of(OLD_COUNT), f"{path}.old_shares"),
        "new_shares": ledger.governing(ledger.of(NEW_COUNT), f"{path}.new_shares"),
    }
    return {name: value for name, value in formula.items() if value}


def _symbol(event: Event, field: str) -> str:
    return event.type if field == "amount" else field


def _spelled(part: str | Decimal, symbols: dict[Decimal, str]) -> str:
    """An amount that was filled in goes by its name again; a count stays as it is."""
    if isinstance(part, str):
        return part
    return symbols.get(part, plain(part)) if "." in plain(part) else plain(part)
