"""What a book holds of each product: all that must be known before its first row is adjusted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from caparse.adjust.calendar import expiry_day
from caparse.adjust.rules import LEPO_STRIKE
from caparse.adjust.series import Series

_MOST_SAMPLES = 100


def is_index(isin: str) -> bool:
    """Whether this is the ISIN of a dividend future's index, and so of no share."""
    return isin.startswith("XC")


@dataclass
class Holding:
    """The rows of one product."""

    shares: set[str] = field(default_factory=set)
    """The ISINs of the underlying share that its rows name, or the one that the user paired it with."""
    rows: Counter[date] = field(default_factory=Counter)
    """The number of rows for each expiry day; `date.max` stands for none."""
    held_until: date | None = None
    """The last expiry that has, or may have, open interest."""
    samples: list[Series] = field(default_factory=list)
    """The first rows, and one of each sort that the engine treats in its own way."""
    _sorts: set[tuple[object, ...]] = field(default_factory=set)

    @property
    def wants_samples(self) -> bool:
        """Whether an ordinary further row would still be kept."""
        return len(self.samples) < _MOST_SAMPLES

    @property
    def strikes(self) -> list[Decimal]:
        """The sampled strikes of listed options, LEPOs aside."""
        return [r.strike for r in self.samples if r.strike and not (r.flex or is_lepo(r))]

    def live_rows(self, ex_date: date | None) -> int:
        """How many rows have not expired before the ex day."""
        return sum(count for day, count in self.rows.items() if day >= (ex_date or date.min))

    def is_idle(self, ex_date: date | None) -> bool:
        """Whether every live row shows no open interest. A blank is not a zero."""
        is_held = self.held_until is not None and self.held_until >= (ex_date or date.min)
        return not is_held and bool(self.samples) and self.live_rows(ex_date) > 0

    def observe(self, row: Series) -> bool:
        """Learns from a row without counting it, and tells whether it may have open interest."""
        if row.underlying_isin and not is_index(row.underlying_isin):
            self.shares.add(row.underlying_isin)
        day = last_day(row.expiry)
        is_held = row.open_interest != 0 or bool(row.quantity)
        is_latest = is_held and (self.held_until is None or day > self.held_until)
        if is_latest:
            self.held_until = day
        sort = (row.kind, row.flex, is_lepo(row))
        if self.wants_samples or is_latest or sort not in self._sorts:
            self._sorts.add(sort)
            self.samples.append(row)
        return is_held


Holdings = dict[str, Holding]
"""By product code, in capitals."""


def holdings_of(series: Iterable[Series]) -> Holdings:
    """Surveys rows that are at hand."""
    holdings: Holdings = {}
    for row in series:
        code = row.product.upper()
        holding = holdings.get(code) or holdings.setdefault(code, Holding())
        holding.observe(row)
        holding.rows[last_day(row.expiry)] += 1
    return holdings


def last_day(expiry: date | str | None) -> date:
    """The day on which a row expires; never, where it does not say."""
    return expiry_day(expiry) if expiry else date.max


def is_lepo(row: Series) -> bool:
    """A stated kind governs, as an ordinary call can also reach the strike 0.01."""
    if row.kind:
        return row.kind == "lepo"
    return row.strike == LEPO_STRIKE and row.put_call != "P" and not row.flex
