"""Whether an action stands withdrawn, or has been announced again since."""

from collections.abc import Sequence
from datetime import date

from caparse.store.join.matching import SAME_DAY, TAKEOVERS
from caparse.store.track.statement import Statement


def overturned(statements: Sequence[Statement]) -> dict[Statement, list[Statement]]:
    """Each withdrawal that no longer holds, with the later announcements."""
    return {
        withdrawal: later
        for withdrawal in statements
        if withdrawal.action.withdrawn
        and (later := [each for each in statements if _announces_again(each, withdrawal)])
    }


def doubtful_revival(statements: Sequence[Statement]) -> Statement | None:
    """A page that makes the action live again, although it may well be older than the withdrawal."""
    for withdrawal, later in overturned(statements).items():
        if not any(_is_surely_later(each, withdrawal, statements) for each in later):
            return later[0]
    return None


def _announces_again(statement: Statement, withdrawal: Statement) -> bool:
    action = statement.action
    if action.withdrawn or not action.events or not (statement.dated and withdrawal.dated):
        return False
    if statement.issued:
        return statement.issued > withdrawal.dated
    # A page that is updated with its withdrawal keeps its date line, and so does an earlier copy of it.
    withdrawn_on = max(withdrawal.dated, withdrawal.action.page_date or date.min)
    return action.document_kind != "newsboard" and statement.dated > withdrawn_on


def _is_surely_later(statement: Statement, withdrawal: Statement, statements: Sequence[Statement]) -> bool:
    """A page's bare date line is often the ex date, and then says nothing on when it was written."""
    if statement.issued or statement.dated is None:
        return True
    if withdrawal.is_circular:
        return False
    if ex_days := [day for each in statements if (day := each.action.effective_date)]:
        return all(abs((day - statement.dated).days) > SAME_DAY for day in ex_days)
    has_earlier_page = any(
        not (each.action.withdrawn or each.is_circular or _announces_again(each, withdrawal))
        for each in statements
    )
    return has_earlier_page or any(event.type in TAKEOVERS for event in statement.action.events)
