"""Which products and series an action touches."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from caparse.adjust.calendar import last_cum_day
from caparse.adjust.errors import FieldError
from caparse.adjust.plan import Plan
from caparse.adjust.series import Outcome, Series
from caparse.model.products import ProductChange, ProductKind

_FRIDAY = 4


@lru_cache(maxsize=4096)
def expiry_day(expiry: date | str) -> date:
    """For a month: its third Friday, or the exchange day before it."""
    if isinstance(expiry, date):
        return date(expiry.year, expiry.month, expiry.day)
    try:
        if not re.fullmatch(r"\d{4}-\d\d", expiry):
            return date.fromisoformat(expiry)
        fifteenth = date.fromisoformat(f"{expiry}-15")
    except ValueError:
        raise FieldError("expiry", f'"{expiry}" is neither a date nor a month like 2026-06') from None
    return last_cum_day(fifteenth + timedelta(days=(_FRIDAY - fifteenth.weekday()) % 7 + 1))


class Scope:
    def __init__(self, plan: Plan) -> None:
        action = plan.action
        products = action.products if action else ()
        changes = action.product_changes if action else ()
        self.kinds: dict[str, ProductKind | None] = {each.code.upper(): each.kind for each in products}
        self.changes: dict[str, ProductChange] = {each.code.upper(): each for each in changes}
        self.idle: frozenset[str] = frozenset()
        self.held: set[str] = set()
        self._ex_date = plan.ex_date
        self._exempt = (
            {code.upper() for code in action.result.not_adjusted} if action and action.result else ()
        )
        self._needs_open_interest = plan.procedure.skip_without_open_interest is not False

    def survey(self, series: Iterable[Series]) -> None:
        """Finds the products whose every live row shows no open interest. A blank is not a zero."""
        if not self._needs_open_interest:
            return
        empty: set[str] = set()
        held = self.held
        for row in series:
            if row.product not in held and not self.has_expired(row):
                (empty if row.open_interest == 0 and not row.quantity else held).add(row.product)
        self.idle = frozenset({code.upper() for code in empty} - {code.upper() for code in held})

    def exemption(self, code: str) -> Outcome | None:
        """Why a product is left alone, if it is."""
        if code in self._exempt:
            return "not_adjusted"
        if self.kinds and code not in self.kinds and code not in self.changes:
            return "not_affected"
        return "no_open_interest" if code in self.idle else None

    def has_expired(self, row: Series) -> bool:
        return bool(self._ex_date and row.expiry and expiry_day(row.expiry) < self._ex_date)
