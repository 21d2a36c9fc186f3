"""The engine as one function."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Protocol, runtime_checkable

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.fields import checked
from caparse.adjust.holdings import holdings_of
from caparse.adjust.inputs import Closes, Inputs, Price, read_inputs
from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.model.action import CorporateAction
from caparse.model.events import CashBasis
from caparse.model.procedure import SizeRule
from caparse.model.report import Report
from caparse.model.tracked import TrackedAction


@dataclass(frozen=True)
class Adjustment(Summary):
    """The adjusted series, with all that is said about them as a whole."""

    series: tuple[AdjustedSeries, ...]
    """One for each series given, in order."""


@runtime_checkable
class _SeriesFromAFile(Protocol):
    def remarks_for(self, ex_date: date | None) -> list[str]: ...


def adjust_series(
    action: Report | TrackedAction | CorporateAction | None,
    series: Iterable[Series],
    *,
    close: Closes | None = None,
    r_factor: Decimal | str | None = None,
    size_rule: SizeRule | None = None,
    ex_date: date | None = None,
    second_close: Price | Sequence[Price] = (),
    exchange_rate: str | None = None,
    regular_dividend: Price | None = None,
    dividend_disadvantage: Price | None = None,
    paid_per: CashBasis | None = None,
    products: str | Iterable[str] = (),
    prices: Mapping[str, Inputs] | None = None,
    accept_review: bool = False,
) -> Adjustment:
    """Adjusts `series` for `action`, or for `r_factor` alone where `action` is None.

    A Report or a stored action that needs review is refused, unless `accept_review`; a bare
    CorporateAction is taken on trust. A price is Money or a string like "EUR 43.99". `close` may map
    each share class's ISIN to its close, and `prices` is what `read_prices` gives. `products` names the
    affected codes where the notice lists none, or pairs them with a class: "ISIN=CODE".
    Raises AdjustmentError where an input is missing, ambiguous or impossible.
    """
    inputs = read_inputs(
        close=close,
        r_factor=r_factor,
        size_rule=size_rule,
        ex_date=ex_date,
        second_close=second_close,
        exchange_rate=exchange_rate,
        regular_dividend=regular_dividend,
        dividend_disadvantage=dividend_disadvantage,
        paid_per=paid_per,
        products=products,
        prices=prices,
    )
    record = _trusted(action, accept_review)
    rows, adjusted = [], []
    for index, row in enumerate(series):
        with _naming(index):
            rows.append(checked(row))
    adjuster = Adjuster(record, inputs, holdings_of(rows))
    for index, row in enumerate(rows):
        with _naming(index):
            adjusted.append(adjuster.adjust(row))
    summary = adjuster.summary()
    if isinstance(series, _SeriesFromAFile):
        summary = replace(summary, warnings=(*summary.warnings, *series.remarks_for(summary.ex_date)))
    return Adjustment(**vars(summary), series=tuple(adjusted))


def _trusted(
    source: Report | TrackedAction | CorporateAction | None, accept_review: bool
) -> CorporateAction | None:
    if not isinstance(source, Report | TrackedAction):
        return source
    name = source.file if isinstance(source, Report) else source.id
    doubts = [finding.message for finding in source.findings if finding.severity != "info"]
    if source.action is None:
        raise AdjustmentError(" ".join([f"{name} is rejected, so nothing is adjusted.", *doubts[:1]]))
    needs_review = source.status == "review" if isinstance(source, Report) else source.needs_review
    if needs_review and not accept_review:
        advice = "To use it as it was read, give `accept_review`."
        raise AdjustmentError(" ".join([f"{name} needs review.", *doubts[:1], advice]))
    return source.action


@contextmanager
def _naming(index: int) -> Iterator[None]:
    try:
        yield
    except FieldError as error:
        raise AdjustmentError(f"series[{index}].{error}") from None
