"""Why a product or a series of the affected share is left alone."""

from caparse.adjust.holdings import Holdings, last_day
from caparse.adjust.plan import Plan
from caparse.adjust.series import Outcome, Series
from caparse.model.products import ProductChange, ProductKind


class Scope:
    """What the notice and the book say of the products of one share class."""

    def __init__(self, plan: Plan, holdings: Holdings, products: frozenset[str]) -> None:
        listed = plan.action.products if plan.action else ()
        changes = plan.action.product_changes if plan.action else ()
        self.holdings = holdings
        self.kinds: dict[str, ProductKind | None] = {each.code.upper(): each.kind for each in listed}
        self.changes: dict[str, ProductChange] = {each.code.upper(): each for each in changes}
        self._ex_date = plan.ex_date
        self._exempt = {code.upper() for code in plan.result.not_adjusted}
        skips = plan.procedure.skip_without_open_interest is not False
        self.idle = {
            code for code in products - self._exempt if skips and holdings[code].is_idle(plan.ex_date)
        }

    def exemption(self, code: str) -> Outcome | None:
        """Why a product is left alone, if it is."""
        if code in self._exempt:
            return "not_adjusted"
        return "no_open_interest" if code in self.idle else None

    def has_expired(self, row: Series) -> bool:
        """Whether the series is gone before the ex day."""
        return self._ex_date is not None and last_day(row.expiry) < self._ex_date
