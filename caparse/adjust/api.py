"""The engine as one function."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.fields import checked
from caparse.adjust.inputs import Price, read_inputs
from caparse.adjust.series import AdjustedSeries, Series
from caparse.adjust.summary import Summary
from caparse.model.action import CorporateAction
from caparse.model.events import CashBasis
from caparse.model.procedure import SizeRule


@dataclass(frozen=True)
class Adjustment(Summary):
    series: tuple[AdjustedSeries, ...]
    """One for each series given, in order."""


def adjust_series(
    action: CorporateAction | None,
    series: Iterable[Series],
    *,
    close: Price | None = None,
    r_factor: Decimal | str | None = None,
    size_rule: SizeRule | None = None,
    ex_date: date | None = None,
    second_close: Price | Sequence[Price] = (),
    exchange_rate: str | None = None,
    regular_dividend: Price | None = None,
    dividend_disadvantage: Price | None = None,
    paid_per: CashBasis | None = None,
) -> Adjustment:
    """Adjusts `series` for `action`, or for `r_factor` alone where `action` is None.

    The keywords are the options of `caparse adjust`; a price is Money or a string like "EUR 43.99".
    Whether the record deserves trust is the caller's business: check its report's status first.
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
    )
    adjuster = Adjuster(action, inputs)
    rows, adjusted = [], []
    for index, row in enumerate(series):
        with _naming(index):
            rows.append(checked(row))
    adjuster.survey(rows)
    for index, row in enumerate(rows):
        with _naming(index):
            adjusted.append(adjuster.adjust(row))
    return Adjustment(**vars(adjuster.summary()), series=tuple(adjusted))


@contextmanager
def _naming(index: int) -> Iterator[None]:
    try:
        yield
    except FieldError as error:
        raise AdjustmentError(f"series[{index}].{error}") from None
