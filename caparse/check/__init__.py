"""Validation: one small function for each rule. Every rule needs the record alone."""

from collections.abc import Iterator
from decimal import Context, localcontext

from caparse.check import completeness, dates, isins, procedure, result_shape, terms
from caparse.check.audit import audit_result
from caparse.check.duplicates import rows_are_distinct
from caparse.model.action import CorporateAction
from caparse.model.report import Finding

_RULES = (
    completeness.required_fields,
    completeness.required_terms,
    completeness.required_consequence,
    completeness.required_steps,
    isins.check_digits,
    isins.table_matches_header,
    isins.table_is_whole,
    dates.date_order,
    dates.exchange_day,
    terms.currencies,
    terms.positive_amounts,
    terms.split_direction,
    terms.isin_differs,
    terms.method_fits_event,
    terms.announced_factor,
    terms.basket_fits_spin_off,
    terms.standing,
    procedure.formula_is_the_engines,
    procedure.steps_are_the_engines,
    procedure.successors_have_a_size,
    procedure.products_are_listed,
    rows_are_distinct,
    result_shape.missing_parts,
    result_shape.close_in_its_unit,
    audit_result,
)
_CLASS_RULES = (terms.positive_amounts, rows_are_distinct, result_shape.close_in_its_unit, audit_result)


def check_action(action: CorporateAction) -> list[Finding]:
    """The findings of every rule on the record."""
    with localcontext(Context()):
        findings = [finding for rule in _RULES for finding in rule(action)]
        return findings + [
            f for other in _other_classes(action) for rule in _CLASS_RULES for f in rule(other)
        ]


def _other_classes(action: CorporateAction) -> Iterator[CorporateAction]:
    """The record as it reads for each share class after the first."""
    for at, entry in enumerate(action.share_classes[1:], 1):
        prefix = f"share_classes.{at}."
        sources = action.sources | {
            path.removeprefix(prefix): place
            for path, place in action.sources.items()
            if path.startswith(prefix)
        }
        yield action.model_copy(
            update={"events": entry.events or action.events, "result": entry.result, "sources": sources}
        )
