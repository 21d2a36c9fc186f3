"""What the user adds to a notice, read and checked once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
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
Closes = Price | Sequence[Price] | Mapping[str, Price]
"""One close, or one for each share class: by ISIN, or written like "CH0024638212=CHF 275"."""


@dataclass(frozen=True)
class Inputs:
    """What the user knows beyond the notice, in checked form."""

    prices: Prices = field(default_factory=Prices)
    r_factor: Decimal | None = None
    size_rule: SizeRule | None = None
    ex_date: date | None = None
    products: Mapping[str, str | None] = field(default_factory=dict)
    """The codes that the user named, each with the share class that it was paired with."""
    by_share: Mapping[str, "Inputs"] = field(default_factory=dict)
    """What holds for one share only, by its ISIN, the name of its class or a product code."""
    isin: str | None = None
    """The share that the user means, where the only close was given with an ISIN."""

    def for_share(self, *names: str | None) -> "Inputs":
        """These inputs, completed by those of the first of `names` that has its own."""
        own = next((self.by_share[n.upper()] for n in names if n and n.upper() in self.by_share), None)
        if own is None:
            return self
        stated = {name: value for name, value in vars(self.prices).items() if value}
        r_factor = own.r_factor if self.r_factor is None else self.r_factor
        return replace(self, prices=replace(own.prices, **stated), r_factor=r_factor)


def read_inputs(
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
) -> Inputs:
    """Reads and checks the keywords of `adjust_series`. Raises AdjustmentError, naming the one at fault."""
    for keyword, value, choices in (("size_rule", size_rule, SizeRule), ("paid_per", paid_per, CashBasis)):
        if value not in (None, *get_args(choices)):
            raise AdjustmentError(f"`{keyword}` is {' or '.join(get_args(choices))}, not {value}.")
    if ex_date is not None and not (isinstance(ex_date, date) and ex_date.year > date.min.year):
        raise AdjustmentError(f"`ex_date` {ex_date} is not a usable date.")
    seconds = [second_close] if isinstance(second_close, Price | int | float) else second_close
    rate = None if exchange_rate is None else typed_figures.rate(exchange_rate, "exchange_rate")
    if rate and rate.rate <= 0:
        raise AdjustmentError("`exchange_rate` must be positive.")
    closes = _closes(close)
    general = Prices(
        close=closes.pop(None, None),
        second_closes=tuple(_price(each, "second_close") for each in seconds),
        exchange_rate=rate,
        regular_dividend=_amount(regular_dividend, "regular_dividend"),
        dividend_disadvantage=_amount(dividend_disadvantage, "dividend_disadvantage"),
        paid_per=paid_per,
    )
    given_r = None if r_factor is None else typed_figures.typed_figure(r_factor, "r_factor")
    by_share = dict(prices or {})
    for share, price in closes.items():
        own = by_share.get(str(share), Inputs())
        by_share[str(share)] = replace(own, prices=replace(own.prices, close=price))
    day = ex_date.date() if isinstance(ex_date, datetime) else ex_date
    isin = next(iter(closes)) if len(closes) == 1 else None
    return Inputs(general, given_r, size_rule, day, read_products(products), by_share, isin)


def read_products(products: str | Iterable[str]) -> dict[str, str | None]:
    """Reads entries like "NWK" or "ISIN=NWK,NWKF" into codes, each with what it is paired with."""
    found: dict[str, str | None] = {}
    for entry in [products] if isinstance(products, str) else products:
        share, _, codes = (part.strip().upper() for part in entry.rpartition("="))
        for code in map(str.strip, codes.split(",")):
            if not code.isalnum():
                raise AdjustmentError(f'`products` "{entry}" is neither a code nor a pair like "ISIN=CODE".')
            if share and found.get(code) not in (None, share):
                raise AdjustmentError(f"`products` pairs {code} with both {found[code]} and {share}.")
            found[code] = share or found.get(code)
    return found


def _closes(close: Closes | None) -> dict[str | None, Money]:
    pairs: list[tuple[str, Price]] = []
    if isinstance(close, Mapping):
        pairs += close.items()
    elif close is not None:
        for each in [close] if isinstance(close, Price | int | float) else close:
            pairs.append(each.rpartition("=")[::2] if isinstance(each, str) else ("", each))
    closes: dict[str | None, Money] = {}
    for name, value in pairs:
        share, price = name.strip().upper() or None, _price(value, "close")
        if closes.setdefault(share, price) != price or (None in closes and len(closes) > 1):
            raise AdjustmentError(
                "`close` is given more than once. For several share classes, give each close once and with "
                'its ISIN, like "CH0024638212=CHF 275".'
            )
    return closes


def _price(value: Price, keyword: str) -> Money:
    price = typed_figures.money(value, keyword)
    if price.value <= 0:
        raise AdjustmentError(f"`{keyword}` must be positive, not {price}.")
    return price


def _amount(value: Price | None, keyword: str) -> Money | None:
    amount = None if value is None else typed_figures.money(value, keyword)
    if amount and amount.value < 0:
        raise AdjustmentError(f"`{keyword}` cannot be negative.")
    return amount
