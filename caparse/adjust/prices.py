"""The market figures that a notice's terms need, and amounts in the currency of the close."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from caparse.adjust.arithmetic import divide, multiply
from caparse.adjust.errors import AdjustmentError, MissingInputError, UnclearPriceError
from caparse.model.action import ExchangeRate
from caparse.model.base import Money, plain
from caparse.model.events import CashBasis

STERLING = frozenset({"GBP", "GBX"})
PENCE_TO_THE_POUND = Decimal(100)


@dataclass(frozen=True)
class Prices:
    """What the user knows beyond the notice. Each value takes precedence over the notice's own."""

    close: Money | None = None
    second_closes: tuple[Money, ...] = ()
    """The acquirer's close, or that of each company distributed, in the notice's order."""
    exchange_rate: ExchangeRate | None = None
    dividend_disadvantage: Money | None = None
    regular_dividend: Money | None = None
    paid_per: CashBasis | None = None


def with_currency(close: Money, terms: Iterable[Money], rate: ExchangeRate | None, keyword: str) -> Money:
    """Gives a bare close the currency of the terms, where that leaves no doubt."""
    currencies = {term.currency for term in terms if term.currency}
    if close.currency or not currencies:
        return close
    figure = plain(close.value)
    if currencies & STERLING:
        raise UnclearPriceError(
            f"The closing price {figure} could be pounds or pence. "
            f'Give `{keyword}` "GBX {figure}" for pence or `{keyword}` "GBP {figure}" for pounds.'
        )
    if rate or len(currencies) > 1:
        raise UnclearPriceError(
            f"More than one currency is involved, so the closing price {figure} needs its own: "
            f'for example `{keyword}` "EUR {figure}".'
        )
    return Money(value=close.value, currency=currencies.pop())


def converted(amount: Money, close: Money, rate: ExchangeRate | None, what: str, keyword: str) -> Decimal:
    """`amount` in the unit of `close`; `keyword` is how the user can state the amount anew."""
    source, target = amount.currency, close.currency
    if source is None and target in STERLING:
        raise AdjustmentError(f"The {what} {amount} could be pounds or pence. Settle it with `{keyword}`.")
    if source is None or target is None or source == target:
        return amount.value
    value = divide(amount.value, PENCE_TO_THE_POUND) if source == "GBX" else amount.value
    if _major(source) != _major(target):
        value = _exchanged(value, _major(source), _major(target), rate, what)
    return multiply(value, PENCE_TO_THE_POUND) if target == "GBX" else value


def both_directions(rate: ExchangeRate, currencies: Iterable[str | None]) -> list[ExchangeRate]:
    """The two things that a rate without a direction can mean between these currencies."""
    pair = sorted({_major(currency) for currency in currencies if currency})
    if rate.base or len(pair) != 2:
        return [rate]
    return [ExchangeRate(rate=rate.rate, base=base, quote=quote) for base, quote in (pair, pair[::-1])]


def _major(currency: str) -> str:
    return "GBP" if currency == "GBX" else currency


def _exchanged(value: Decimal, source: str, target: str, rate: ExchangeRate | None, what: str) -> Decimal:
    if rate and rate.base and rate.quote and rate.rate > 0:
        price = divide(rate.rate, PENCE_TO_THE_POUND) if rate.quote == "GBX" else rate.rate
        price = multiply(price, PENCE_TO_THE_POUND) if rate.base == "GBX" else price
        pair = (_major(rate.base), _major(rate.quote))
        if pair == (source, target):
            return multiply(value, price)
        if pair == (target, source):
            return divide(value, price)
    undirected = f" The rate {plain(rate.rate)} has no direction." if rate and not rate.base else ""
    raise MissingInputError(
        "exchange_rate",
        f"The {what} is in {source} and the closing price in {target}.{undirected} "
        f'Give `exchange_rate` "{target}/{source} RATE", where one {target} costs RATE {source}.',
    )
