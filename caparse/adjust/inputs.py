"""What the user adds to a notice, read and checked once."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import get_args

from caparse.adjust import typed_figures
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.prices import Prices
from caparse.model.base import Money
from caparse.model.events import CashBasis
from caparse.model.procedure import SizeRule

Price = Money | Decimal | str
"""As Money, or written like "EUR 43.99"."""


@dataclass(frozen=True)
class Inputs:
    prices: Prices = field(default_factory=Prices)
    r_factor: Decimal | None = None
    size_rule: SizeRule | None = None
    ex_date: date | None = None


def read_inputs(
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
) -> Inputs:
    for option, value, choices in (("--size-rule", size_rule, SizeRule), ("--paid-per", paid_per, CashBasis)):
        if value not in (None, *get_args(choices)):
            raise AdjustmentError(f"{option} is {' or '.join(get_args(choices))}, not {value}.")
    if ex_date is not None and not (isinstance(ex_date, date) and ex_date.year > date.min.year):
        raise AdjustmentError(f"--ex-date {ex_date} is not a usable date.")
    seconds = [second_close] if isinstance(second_close, Price | int | float) else second_close
    rate = None if exchange_rate is None else typed_figures.rate(exchange_rate, "--exchange-rate")
    if rate and rate.rate <= 0:
        raise AdjustmentError("--exchange-rate must be positive.")
    prices = Prices(
        close=None if close is None else _price(close, "--close"),
        second_closes=tuple(_price(each, "--second-close") for each in seconds),
        exchange_rate=rate,
        regular_dividend=_amount(regular_dividend, "--regular-dividend"),
        dividend_disadvantage=_amount(dividend_disadvantage, "--dividend-disadvantage"),
        paid_per=paid_per,
    )
    given_r = None if r_factor is None else typed_figures.option_figure(r_factor, "--r-factor")
    return Inputs(prices, given_r, size_rule, ex_date.date() if isinstance(ex_date, datetime) else ex_date)


def _price(value: Price, option: str) -> Money:
    price = typed_figures.money(value, option)
    if price.value <= 0:
        raise AdjustmentError(f"{option} must be positive, not {price}.")
    return price


def _amount(value: Price | None, option: str) -> Money | None:
    amount = None if value is None else typed_figures.money(value, option)
    if amount and amount.value < 0:
        raise AdjustmentError(f"{option} cannot be negative.")
    return amount
