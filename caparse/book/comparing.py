"""Holds the recorded series of one product against a published result."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol, TypeVar

from caparse.adjust.arithmetic import divide, multiply, rounded
from caparse.adjust.factor import agrees
from caparse.adjust.payments import PublishedPayments
from caparse.adjust.prices import PENCE_TO_THE_POUND
from caparse.adjust.quotation import strike_scale
from caparse.adjust.rules import CASH_DECIMALS
from caparse.adjust.series import Series
from caparse.model.result import Result, StrikeRow
from caparse.store.runs_series import RecordedSeries

_SURELY_ANOTHER_UNIT = 30


class Comparison(NamedTuple):
    """One figure of ours, beside Eurex's in the same unit."""

    field: str
    series: str
    ours: Decimal | str
    published: Decimal | str | None
    """None if the result does not give it."""
    agrees: bool = False


class _OfAProduct(Protocol):
    @property
    def product(self) -> str | None: ...


_Row = TypeVar("_Row", bound=_OfAProduct)


class ProductComparer:
    """The part of a result that is about one product. `held` are strikes that show the book's unit."""

    def __init__(self, result: Result, code: str, held: list[Decimal]) -> None:
        self._result, self._code = result, code
        self._sizes, self._prices = self._own(result.sizes), self._own(result.settlement_prices)
        self._payments = PublishedPayments(result, code)
        self._strikes: defaultdict[Decimal, list[StrikeRow]] = defaultdict(list)
        printed = self._own(result.strikes)
        self._scale = strike_scale([row.old for row in printed], held, None, 2) if printed else 0
        for row in printed:
            self._strikes[row.old.scaleb(-self._scale)].append(row)

    def compare(self, series: RecordedSeries) -> Iterator[Comparison]:
        """Each figure that the run gave this series."""
        if self._code in self._result.not_adjusted:
            yield Comparison("outcome", "", "adjusted", "not_adjusted")
            return
        r, published = Decimal(series.r_factor), self._published_r()
        yield Comparison("r_factor", "", r, published, published is not None and agrees(r, published))
        yield self._size(series)
        if series.kind == "option":
            yield from self._strike(series)
        if series.new_settlement_price:
            yield self._price(series)
        if series.equalization:
            yield self._payment(series)

    def _own(self, rows: Sequence[_Row]) -> list[_Row]:
        return [row for row in rows if row.product == self._code] or [r for r in rows if r.product is None]

    def _published_r(self) -> Decimal | None:
        own = (each.r_factor for each in self._result.other_r_factors if self._code in each.products)
        return next(own, self._result.r_factor)

    def _size(self, series: RecordedSeries) -> Comparison:
        is_option, old = series.kind in ("option", "lepo"), Decimal(series.contract_size)
        version = int(series.version) if series.version and is_option else None
        rows = [
            row
            for row in self._sizes
            if row.lepo == (series.kind == "lepo")
            and (row.product or is_option == (row.new_version is not None))
            and (row.old in (None, old) if None in (version, row.old_version) else row.old_version == version)
        ]
        label = " ".join(filter(None, ["LEPO" * (series.kind == "lepo"), _version(series), f"size {old:f}"]))
        return _compared("contract_size", label, Decimal(series.new_contract_size), [row.new for row in rows])

    def _strike(self, series: RecordedSeries) -> Iterator[Comparison]:
        old, version = Decimal(series.strike), int(series.version) if series.version else None
        printed = [] if series.flex else self._strikes.get(old, [])
        rows = [row for row in printed if version is None or row.old_version in (None, version)]
        label = " ".join(filter(None, [f"{old:f}", _version(series), series.flex and "flex"]))
        yield _compared(
            "strike", label, Decimal(series.new_strike), [r.new.scaleb(-self._scale) for r in rows]
        )
        if series.new_version and (versions := [r.new_version for r in rows if r.new_version is not None]):
            yield _compared("version", label, Decimal(series.new_version), [*map(Decimal, versions)])

    def _price(self, series: RecordedSeries) -> Comparison:
        month, old = series.expiry[:7], Decimal(series.settlement_price)
        rows = [] if series.flex else [row for row in self._prices if row.expiry in (month, "")]
        if not (month or series.flex):
            rows = [row for row in self._prices if row.old == old]
        ours = Decimal(series.new_settlement_price)
        published = [_in_unit_of(ours, row.new) for row in rows]
        return _compared("settlement_price", f"{series.expiry} {old:f}".strip(), ours, published)

    def _payment(self, series: RecordedSeries) -> Comparison:
        row = Series(
            self._code,
            "lepo" if series.kind == "lepo" else "option",
            series.expiry or None,
            "P" if series.put_call == "P" else "C" if series.put_call else None,
            Decimal(series.strike) if series.strike else None,
            flex=bool(series.flex),
        )
        label = " ".join(filter(None, [series.expiry, series.put_call, series.strike, _version(series)]))
        ours = rounded(Decimal(series.equalization), CASH_DECIMALS)
        return _compared("equalization", label, ours, self._payments.of(row))


def _compared(field: str, series: str, ours: Decimal, published: list[Decimal]) -> Comparison:
    nearest = min(published, key=lambda each: abs(each - ours), default=None)
    return Comparison(field, series, ours, nearest, nearest == ours)


def _version(series: RecordedSeries) -> str:
    return f"version {series.version}" if series.version and series.kind in ("option", "lepo") else ""


def _in_unit_of(ours: Decimal, published: Decimal) -> Decimal:
    """Eurex prints British prices in pence, and a book may keep them in pounds."""
    if ours > 0 and published > multiply(ours, _SURELY_ANOTHER_UNIT):
        return divide(published, PENCE_TO_THE_POUND)
    return published
