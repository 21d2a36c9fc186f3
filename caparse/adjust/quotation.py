"""How a product is quoted: its decimals and its currency, which no user's file states."""

from decimal import Decimal
from statistics import median_low
from typing import NamedTuple

from caparse.adjust.arithmetic import decimals_of, exact, rounded, trimmed
from caparse.adjust.event_rules import effects_of
from caparse.adjust.holdings import Holding
from caparse.adjust.plan import Plan
from caparse.adjust.prices import PENCE_TO_THE_POUND, STERLING
from caparse.adjust.series import SeriesKind
from caparse.adjust.terms import amounts_of
from caparse.model.base import Money
from caparse.model.result import Result

USUAL_STRIKE_DECIMALS = 2
_PRICE_DECIMALS, _DIVIDEND_PRICE_DECIMALS = 4, 3
_SCALES = (0, 1, 2, 3)
_NEAR_THE_CLOSE = 3
_SURELY_PENCE = 200
"""No British share costs as many pounds."""
_SHARE_TO_DIVIDEND = 25


class Quotation(NamedTuple):
    """What is known, or has to be assumed, of a product's quotation."""

    strike_decimals: int
    price_decimals: int
    currency: str | None
    warning: str | None = None


@exact
def quotation_of(plan: Plan, code: str, kind: SeriesKind, holding: Holding, r: Decimal) -> Quotation:
    """Takes the decimals from the published result where it shows them, else from the market's habit."""
    result = plan.result
    currency = currency_of(plan, kind, holding)
    usual = 0 if currency == "GBX" else USUAL_STRIKE_DECIMALS
    rows = [row for row in result.strikes if row.product == code]
    rows = rows or [row for row in result.strikes if row.product is None]
    warning = None
    if rows:
        close = None if effects_of(plan.action, "offer") else plan.prices.close
        scale = strike_scale([row.old for row in rows], holding.strikes, close, usual)
        decimals = scale + max(decimals_of(row.new) for row in rows)
    else:
        decimals = usual
        if currency is None and holding.strikes and (plan.share or "").startswith("GB"):
            warning = (
                f"{code}: strikes are rounded to {usual} decimals, but British strikes are whole pence. "
                "If they are in pence, give the close in GBX, or the column currency."
            )
    return Quotation(decimals, _price_decimals(result, code, kind, r), currency, warning)


@exact
def strike_scale(printed: list[Decimal], held: list[Decimal], close: Money | None, usual: int) -> int:
    """The power of ten that turns the book's strikes into those that Eurex prints without a decimal mark."""
    scales: list[int] = list(_SCALES)
    known = set(printed)
    if close and close.currency not in STERLING:
        low, high = close.value / _NEAR_THE_CLOSE, close.value * _NEAR_THE_CLOSE
        near = [s for s in scales if min(known).scaleb(-s) <= high and max(known).scaleb(-s) >= low]
        scales = near or scales
    if any(map(decimals_of, known)):
        usual = 0
    matches = {scale: sum(strike.scaleb(scale) in known for strike in set(held)) for scale in scales}
    return max(scales, key=lambda scale: (matches[scale], -abs(scale - usual)))


@exact
def currency_of(plan: Plan, kind: SeriesKind, holding: Holding) -> str | None:
    """The unit of the product's prices: the book's, else the close's, else that of the terms."""
    stated = next((row.currency for row in holding.samples if row.currency), None)
    if stated and stated != "GBP":  # Position systems write GBP beside prices in pence too.
        return stated
    close = plan.prices.close
    currency = stated or (close.currency if close else None)
    if currency is None and plan.action and not plan.action.exchange_rate:
        named = {amount.currency for amount in amounts_of(plan.action)} - {None}
        currency = named.pop() if len(named) == 1 else None
    if currency not in STERLING:
        return currency
    return "GBX" if _is_in_pence(kind, holding, close) else "GBP"


def _is_in_pence(kind: SeriesKind, holding: Holding, close: Money | None) -> bool:
    figures = holding.strikes or [row.settlement_price for row in holding.samples if row.settlement_price]
    if not figures:
        return True
    level = median_low(figures) * (_SHARE_TO_DIVIDEND if kind == "dividend_future" else 1)
    if close is None or close.currency not in STERLING:
        return level >= _SURELY_PENCE or not any(figure % 1 for figure in figures)
    pence = close.value * (PENCE_TO_THE_POUND if close.currency == "GBP" else 1)
    return level >= _SURELY_PENCE or level * PENCE_TO_THE_POUND.sqrt() > pence


def _price_decimals(result: Result, code: str, kind: SeriesKind, r: Decimal) -> int:
    """Eurex drops trailing zeros, so the decimals are those that reproduce every printed price."""
    usual = _DIVIDEND_PRICE_DECIMALS if kind == "dividend_future" else _PRICE_DECIMALS
    rows = [row for row in result.settlement_prices if row.product == code]
    fewest = max((decimals_of(trimmed(row.new)) for row in rows), default=0)
    for decimals in (usual, 2, 3, 4):
        if decimals >= fewest and all(rounded(e.old * r, decimals) == e.new for e in rows if e.old):
            return decimals
    return usual
