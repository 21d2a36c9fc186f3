"""Validation: one small function for each rule. Every rule needs the record alone."""

from decimal import Context, localcontext

from caparse.check import completeness, dates, isins, procedure, terms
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
    terms.method_fits_event,
    terms.announced_factor,
    terms.basket_fits_spin_off,
    terms.standing,
    procedure.formula_is_the_engines,
    procedure.steps_are_the_engines,
    procedure.successors_have_a_size,
    procedure.products_are_listed,
    rows_are_distinct,
    audit_result,
)


def check_action(action: CorporateAction) -> list[Finding]:
    with localcontext(Context()):
        return [finding for rule in _RULES for finding in rule(action)]
