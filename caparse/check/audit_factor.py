"""Whether the published R follows from the terms and, where it does not, which figure it implies."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from caparse.adjust.arithmetic import decimals_of, exact, rounded
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.factor import agrees, factor_of, printed_prices, readings, value_distributed
from caparse.adjust.terms import Distribution, FactorTerms, MixedOffer, Recount, Rights, price_events
from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.model.result import Result
from caparse.model.wording import event_name
from caparse.parse.syntax.event_table import EVENT_KINDS

_LOWER_THE_PRICE = frozenset(kind.type for kind in EVENT_KINDS.values() if kind.lowers_price)
_FEWEST_DECIMALS = 6
_RATE_DECIMALS = 4
_ROUND_DECIMALS = (2, 3, 4)
"""An implied amount is believable when so few decimals reproduce R."""

_Suspect = tuple[str, Decimal, Callable[[Decimal], FactorTerms]]
"""A term's name, the value that R implies for it, and the terms with a value put in its place."""


@exact
def audit_factor(action: CorporateAction, result: Result) -> list[Finding]:
    """Flags a published R that is not the announced one, or that the terms do not give."""
    r, place = result.r_factor, action.source_of("result.r_factor")
    factors = [factor.r_factor for factor in result.other_r_factors] + ([] if r is None else [r])
    if any(factor <= 0 for factor in factors):
        raise AdjustmentError("An R-factor is not positive.")
    if result.closing_price and result.closing_price.value <= 0:
        raise AdjustmentError("The closing price is not positive.")
    if r is None:
        return []
    findings = []
    if action.r_factor is not None and not agrees(r, action.r_factor) and not is_cut_short(action):
        message = (
            f"The result gives R {plain(r)}, but R {plain(action.r_factor)} was announced. "
            "Ask Eurex which holds; an adjustment uses the result's."
        )
        findings.append(Finding.at(place, Code.RESULT_R_NOT_AS_ANNOUNCED, message))
    if mismatch := _mismatch(action, result, r):
        findings.append(Finding.at(place, Code.RESULT_R_MISMATCH, mismatch))
    elif not _readings(action, result, r):
        message = f"R {plain(r)} was not recomputed: the notice lacks a term or a price that it rests on."
        findings.append(Finding.at(place, Code.RESULT_NOT_RECOMPUTED, message, "info"))
    return findings


def is_cut_short(action: CorporateAction) -> bool:
    """Whether the announced R is the published one with its last digit cut off instead of rounded."""
    announced, published = action.r_factor, action.result and action.result.r_factor
    if announced is None or not published or decimals_of(announced) < _FEWEST_DECIMALS:
        return False
    return 0 <= published - announced <= Decimal(1).scaleb(-decimals_of(announced))


def _readings(action: CorporateAction, result: Result, r: Decimal) -> list[FactorTerms]:
    try:
        found = readings(action, printed_prices(action))
    except AdjustmentError:
        return []
    if result.other_r_factors:
        # A further close may belong to the further R-factor, and then proves nothing against this one.
        return [t for t in found if not (isinstance(t, Distribution) and t.shares) or _gives(t, r)]
    return found


def _gives(terms: FactorTerms, r: Decimal) -> bool:
    try:
        return agrees(factor_of(terms).value, r)
    except AdjustmentError:
        return False


def _mismatch(action: CorporateAction, result: Result, r: Decimal) -> str | None:
    candidates = _readings(action, result, r)
    if not candidates:
        return _wrong_side_of_one(action, r)
    if any(_gives(terms, r) for terms in candidates) or _fits_a_rounded_rate(action, result, r):
        return None
    nearest = min(candidates, key=lambda terms: abs(factor_of(terms).value - r))
    return (
        f"The published R {plain(r)} does not follow from the terms, which give "
        f"{plain(factor_of(nearest).value)}. It implies {_implied(nearest, r)}. "
        "Check the terms with the issuer; an adjustment uses the published R."
    )


def _fits_a_rounded_rate(action: CorporateAction, result: Result, r: Decimal) -> bool:
    """Eurex prints an exchange rate with fewer decimals than it computes with."""
    printed = action.exchange_rate
    if printed is None or decimals_of(printed.rate) < _RATE_DECIMALS:
        return False
    half = Decimal(5).scaleb(-decimals_of(printed.rate) - 1)
    bounds = (
        _readings(
            action.model_copy(update={"exchange_rate": printed.model_copy(update={"rate": rate})}), result, r
        )
        for rate in (printed.rate - half, printed.rate + half)
    )
    return any(
        (factor_of(low).value - r) * (factor_of(high).value - r) <= 0
        for low, high in zip(*bounds, strict=False)
    )


def _wrong_side_of_one(action: CorporateAction, r: Decimal) -> str | None:
    types = {event.type for event in price_events(action)}
    if (types and types <= _LOWER_THE_PRICE and r > 1) or (types == {"reverse_split"} and r < 1):
        names = " and ".join(sorted(map(event_name, types)))
        side = "below" if r > 1 else "above"
        return f"The published R is {plain(r)}, but a {names} gives an R {side} 1. Check the event and R."
    return None


def _implied(terms: FactorTerms, r: Decimal) -> str:
    if isinstance(terms, Recount):
        return f"{plain(rounded(1 / r, 6))} new shares for each old one"
    suspects = list(_suspects(terms, r))
    for name, value, put in suspects:
        for figure in (rounded(value, decimals) for decimals in _ROUND_DECIMALS):
            if figure > 0 and _gives(put(figure), r):
                return f"{name} of {plain(figure)}"
    name, value, _ = suspects[-1]
    return f"{name} of about {plain(rounded(value, 4))}"


def _suspects(terms: Distribution | Rights | MixedOffer, r: Decimal) -> Iterator[_Suspect]:
    """Each term that could explain R, the likeliest first and the event's main figure last."""
    if isinstance(terms, Rights):
        cost = ((terms.held + terms.additional) * r - terms.held) * terms.close / terms.additional
        yield "a dividend disadvantage", cost - terms.price, lambda d: replace(terms, dividend_disadvantage=d)
        yield "a subscription price", cost - terms.dividend_disadvantage, lambda p: replace(terms, price=p)
    elif isinstance(terms, MixedOffer):
        cash = (terms.ratio.old / r - terms.ratio.new) * terms.acquirer_close
        yield "a cash component", cash, lambda c: replace(terms, cash=c)
    else:
        ratio = terms.ratio.old / terms.ratio.new if terms.ratio else Decimal(1)
        drop = 1 - r / ratio if terms.paid_per == "old_share" else ratio - r
        if drop > 0:
            dividend = terms.close - value_distributed(terms) / drop
            yield "a regular dividend", dividend, lambda d: replace(terms, regular_dividend=d)
        paid = (terms.close - terms.regular_dividend) * drop
        yield "a distribution", paid, lambda c: replace(terms, cash=(("cash", c),), shares=())
