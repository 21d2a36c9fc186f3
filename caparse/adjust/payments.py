"""The equalization payments that Eurex published, which govern where ours would round to another."""

from collections import defaultdict
from decimal import Decimal

from caparse.adjust.calendar import expiry_day
from caparse.adjust.holdings import is_lepo
from caparse.adjust.series import Series
from caparse.model.result import Result


class PublishedPayments:
    """The published payments of one product, for one contract each."""

    def __init__(self, result: Result, code: str) -> None:
        self._values: defaultdict[tuple[str, Decimal, str], list[Decimal]] = defaultdict(list)
        rows = [row for row in result.equalization if row.product == code]
        for row in rows or [row for row in result.equalization if row.product is None]:
            self._values[row.expiry, row.strike, row.put_call].append(row.value)

    def __bool__(self) -> bool:
        return bool(self._values)

    def of(self, row: Series) -> list[Decimal]:
        """The payments printed for this series: several where versions share a strike.

        The table names months only, so flexible and weekly series are not looked up.
        """
        if row.flex or not (row.expiry and row.strike):
            return []
        day = expiry_day(row.expiry)
        month = f"{day:%Y-%m}"
        side = row.put_call or ("C" if is_lepo(row) else "")
        is_weekly = day != expiry_day(month)
        return [] if is_weekly else self._values.get((month, row.strike, side), [])
