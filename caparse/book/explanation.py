"""An adjustment in words, for the terminal and the workbook."""

from caparse.adjust.arithmetic import shown
from caparse.adjust.series import Outcome
from caparse.adjust.summary import ClassFactor, NewContract, Summary
from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.wording import describe_event

OUTCOME_WORDS: dict[Outcome, str] = {
    "adjusted": "adjusted",
    "relabelled": "with a new code or ISIN only",
    "unchanged": "unchanged",
    "not_affected": "of other products",
    "not_adjusted": "exempted by the notice",
    "no_open_interest": "without open interest",
    "expired": "expired before the ex day",
    "manual": "left to a person",
}
_ORIGINS = {"given": "as given", "published": "as published", "terms": "from the terms"}
_BASES = {
    "stated": "stated by Eurex",
    "fits": "fits Eurex's published figures",
    "inferred": "inferred, not confirmed by Eurex",
}
_SIZE_RULES = {"whole": "rounded to whole shares", "fractional": "kept to four decimals"}


def opening(action: CorporateAction | None, summary: Summary) -> list[str]:
    """The event, its days, and R with its working."""
    lines = []
    if action:
        events = "; ".join(map(describe_event, action.events))
        lines.append(": ".join(filter(None, [action.company, events])))
    if summary.last_cum_date:
        lines.append(f"Ex day {summary.ex_date or 'not stated'}, last cum day {summary.last_cum_date}")
    if summary.statement:
        lines.append(summary.statement)
    for each in summary.share_classes:
        lines += _working(each, is_named=len(summary.share_classes) > 1)
    if summary.size_rule:
        lines.append(f"Option sizes are {_SIZE_RULES[summary.size_rule]}.")
    return lines


def closing(summary: Summary) -> list[str]:
    """The count of rows, the new contracts and the notes."""
    counts = ", ".join(f"{count} {OUTCOME_WORDS[outcome]}" for outcome, count in summary.outcomes.items())
    return [
        f"Rows: {counts}.",
        *map(_new_contract, summary.new_contracts),
        *(f"Note: {note}" for note in summary.notes),
    ]


def _working(each: ClassFactor, is_named: bool) -> list[str]:
    if not (each.r_factor and each.r_factor_origin):
        return []
    whose = f" for {each.share or 'the rest'} ({', '.join(each.products)})" if is_named else ""
    lines = ["", f"R-factor {plain(each.r_factor)}{whose}, {_ORIGINS[each.r_factor_origin]}"]
    if each.steps and each.steps[-1].value != each.r_factor:
        lines.append("The terms give another R, which is not applied:")
    for step in each.steps:
        parts = [f"{step.name:2}", step.formula, step.figures, shown(step.value)]
        lines.append("  " + " = ".join(filter(None, parts)))
    return [*lines, f"  Formula: {_BASES[each.basis]}"] if each.basis else lines


def _new_contract(contract: NewContract) -> str:
    size = f"contract size {plain(contract.contract_size)}" if contract.contract_size else "size not named"
    if contract.kind == "standard_series":
        return f"New standard series in {contract.product}: version {contract.version}, {size}."
    return f"Successor to {contract.product}: {contract.code or 'a new contract'}, {size}."
