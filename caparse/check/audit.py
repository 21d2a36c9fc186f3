"""Recomputes the result that Eurex published: the R-factor, then every row."""

from collections.abc import Iterable

from caparse.adjust.errors import AdjustmentError
from caparse.check.audit_factor import audit_factor
from caparse.check.audit_rows import audit_rows
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding


def audit_result(action: CorporateAction) -> Iterable[Finding]:
    """Flags a published R or row that does not follow from the terms."""
    if action.result is None:
        return []
    try:
        return [*audit_factor(action, action.result), *audit_rows(action, action.result)]
    except AdjustmentError as error:
        message = f"The published result cannot be right as it was read. {error} Compare it with the notice."
        return [Finding.at(action.source_of("result.r_factor"), Code.RESULT_IMPOSSIBLE, message)]
