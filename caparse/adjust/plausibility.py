"""Warnings for inputs that the engine can work with, but that are most likely a slip."""

from collections.abc import Iterator
from fractions import Fraction

from caparse.adjust.event_rules import effects_of
from caparse.adjust.prices import PENCE_TO_THE_POUND, STERLING, Prices
from caparse.adjust.series import Series, SeriesKind
from caparse.model.action import CorporateAction
from caparse.model.base import Money, plain

_FAR_FROM_THE_CLOSE = 2
"""A stock future or a LEPO never trades at twice the share's price, or at half of it."""
_FAR_FROM_A_STRIKE = 6


def remarks_on_prices(action: CorporateAction | None, given: Prices) -> Iterator[str]:
    """The given figures that go unused, or that overrule the notice."""
    found = effects_of(action)
    cash = effects_of(action, "payout")
    rights = next(iter(effects_of(action, "subscription")), None)
    if given.dividend_disadvantage and not rights:
        yield "`dividend_disadvantage` is not used, as no rights issue is named."
    if given.regular_dividend and rights:
        yield "`regular_dividend` does not enter the R of a rights issue; see `dividend_disadvantage`."
    wanted = sum(len(effect.shares_distributed) + (effect.role == "offer") for effect in found)
    if len(given.second_closes) > wanted:
        yield f"`second_close` is given {len(given.second_closes)} time(s), and the terms use {wanted}."
    overruled = [
        *(("regular_dividend", given.regular_dividend, event.regular_dividend) for event in cash),
        *(("paid_per", given.paid_per, event.paid_per) for event in cash),
        ("dividend_disadvantage", given.dividend_disadvantage, rights and rights.dividend_disadvantage),
    ]
    for keyword, own, stated in overruled:
        if own and stated and _differ(own, stated):
            yield f"`{keyword}` {own} is used; the notice says {stated}."


def remarks_on_close(close: Money, row: Series, kind: SeriesKind) -> Iterator[str]:
    """Holds the close against a price or a typical strike, which shows a slipped decimal mark."""
    if kind == "lepo" and close.currency == "GBP":
        yield "LEPO strikes are taken to be in pounds, like the close. If they are in pence, give it as GBX."
    if kind == "option":
        figure, what, reach = row.strike, "strike", _FAR_FROM_A_STRIKE
    else:
        figure, what, reach = row.settlement_price, "settlement price", _FAR_FROM_THE_CLOSE
    if kind not in ("future", "lepo", "option") or not figure or close.value <= 0:
        return
    ratio = Fraction(figure) / Fraction(close.value)
    ratios = [ratio]
    if close.currency in STERLING and kind != "lepo":  # whose figures may be in the other unit
        pence = int(PENCE_TO_THE_POUND)
        ratios.append(ratio / pence if close.currency == "GBP" else ratio * pence)
    if not any(each < reach and each * reach > 1 for each in ratios):
        yield (
            f"The close {close} is far from {row.product}'s {what} {plain(figure)}. "
            "Check `close`, and the file's decimal mark."
        )


def _differ(given: object, stated: object) -> bool:
    if isinstance(given, Money) and isinstance(stated, Money) and given.currency is None:
        return given.value != stated.value
    return given != stated
