"""Figures and codes that only repeat what the record holds."""

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.parse.claims.claim import Setting
from caparse.parse.sections.clauses import PROCEDURE, Clause
from caparse.parse.syntax.dates import YEARS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term

_ON_THE_LAST_CUM_DAY = (T.AFTER_CLOSE, T.LAST_CUM_DAY, T.SETTLEMENT_PRICES, T.CLOSING_PRICE)


class Echoes:
    """The amounts, dates, ISINs and codes of a record."""

    def __init__(self, action: CorporateAction) -> None:
        self._action = action
        values = [value for event in action.events for _, value in event]
        values += [value for change in action.product_changes for _, value in change]
        self._amounts = {value for value in values if isinstance(value, Money)}
        self._names = {*action.isins, *(value for value in values if isinstance(value, str))}
        self._names |= {product.code for product in action.products}
        if result := action.result:
            self._names |= {
                *result.not_adjusted,
                *result.products,
                *(row.product or "" for row in result.option_prices),
            }

    def repeats(self, term: Term, clause: Clause | None = None) -> bool:
        """Whether the record has this term's value."""
        if term.type is T.ISIN:
            return term.text.upper() in self._names
        if term.type is T.CODES:
            return self._names.issuperset(term.value.labels)
        if term.type is T.MONEY:
            return (
                not term.value.replaces and Setting(self._action.language).money(term.value) in self._amounts
            )
        if term.type is not T.DATE or len(term.value.days) != 1 or not self._action.effective_date:
            return False
        # A step may date the last cum day, which the record need not hold.
        day, ex_day = term.value.days[0], self._action.effective_date
        if clause and clause.part in PROCEDURE and clause.has(*_ON_THE_LAST_CUM_DAY):
            return day == last_cum_day(ex_day)
        return day == ex_day


def is_a_year(term: Term) -> bool:
    """Whether a bare number is a year, which dates something as a date does."""
    return term.type is T.NUMBER and len(term.text) == 4 and term.text.isdecimal() and int(term.text) in YEARS
