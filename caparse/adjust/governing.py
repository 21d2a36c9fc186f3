"""Which R is applied: the one given, else the one published, else the one that the terms give."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from caparse.adjust.arithmetic import R_DECIMALS, exact, rounded
from caparse.adjust.errors import AdjustmentError, UnclearPriceError
from caparse.adjust.factor import (
    Factor,
    agrees,
    factor_of,
    is_worthless,
    printed_prices,
    published_r,
    readings,
)
from caparse.adjust.formula import definitions_of, evaluate, matches_engine
from caparse.adjust.prices import Prices
from caparse.adjust.terms import GIVE_R, FactorTerms, MixedOffer, Recount, factor_terms, price_events
from caparse.model.action import CorporateAction
from caparse.model.base import plain

Origin = Literal["given", "published", "terms"]
_MOST_CASH_IN_AN_OFFER = Decimal("0.67")


@dataclass(frozen=True)
class GoverningFactor:
    """The R that is applied, and where it comes from."""

    value: Decimal
    origin: Origin
    working: Factor | None = None
    """What the terms give, where they can be worked out."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def follows_from_terms(self) -> bool:
        """Whether the terms give this very R."""
        return self.working is not None and self.working.value == self.value

    @property
    def inferred(self) -> bool:
        """Whether R rests on a formula that Eurex has not confirmed."""
        return self.origin == "terms" and self.working is not None and self.working.basis == "inferred"


@exact
def governing_factor(
    action: CorporateAction | None, prices: Prices, given: Decimal | None
) -> GoverningFactor | None:
    """Chooses the R to apply; None for a rights issue whose right has no value."""
    published = published_r(action) if action else None
    if given is not None:
        factor = GoverningFactor(positive(given, "Check `r_factor`."), "given")
        if factor.value != given:
            factor = replace(factor, notes=(f"The given R was rounded to {R_DECIMALS} decimals.",))
        if published is not None and published != factor.value:
            warning = f"The given R {plain(factor.value)} is applied, but Eurex published {plain(published)}."
            factor = replace(factor, warnings=(warning,))
        return _compared(factor, action, prices) if action else factor
    if action is None:
        raise AdjustmentError("Give a notice, or the R-factor with `r_factor`.")
    if published is not None:
        return _compared(GoverningFactor(positive(published, GIVE_R), "published"), action, prices)
    return _from_terms(action, prices)


def positive(r: Decimal, advice: str) -> Decimal:
    """Rounds R as it is applied, and refuses one that is not above zero."""
    applied = rounded(r, R_DECIMALS)
    if applied <= 0:
        raise AdjustmentError(f"R is {plain(applied)}, and an R-factor must be positive. {advice}")
    return applied


def _compared(factor: GoverningFactor, action: CorporateAction, prices: Prices) -> GoverningFactor:
    if not price_events(action):
        return factor
    try:
        workings = [factor_of(terms) for terms in readings(action, prices)]
    except AdjustmentError as error:
        if isinstance(error, UnclearPriceError) and prices.close != printed_prices(action).close:
            raise
        cause = str(error).removesuffix(GIVE_R).strip()
        return replace(factor, notes=(*factor.notes, f"R was not compared with the terms. {cause}"))
    working = min(workings, key=lambda each: abs(each.value - factor.value))
    stated = published_r(action) if factor.origin == "published" else None
    if agrees(working.value, stated or factor.value):
        return replace(factor, working=working)
    warning = (
        f"The {factor.origin} R {plain(factor.value)} is applied, but the terms give {plain(working.value)}."
    )
    return replace(factor, working=working, warnings=(*factor.warnings, warning))


def _from_terms(action: CorporateAction, prices: Prices) -> GoverningFactor | None:
    terms = factor_terms(action, prices)
    if is_worthless(terms):
        return None
    usual = working = factor_of(terms)
    formula = action.procedure.formula if action.procedure else None
    decimals = formula.decimals if formula and formula.decimals is not None else R_DECIMALS
    if decimals > R_DECIMALS:
        raise AdjustmentError(f"The notice rounds R to {decimals} decimals, which is not supported.")
    if formula and formula.old_shares and formula.new_shares and isinstance(terms, Recount):
        counted = rounded(formula.old_shares / formula.new_shares, R_DECIMALS)
        if counted != usual.value:
            raise AdjustmentError(
                f"The notice's ratio gives R {plain(usual.value)}, but its share counts give "
                f"{plain(counted)}. {GIVE_R}"
            )
    if definitions_of(action) and not matches_engine(action):
        working = evaluate(definitions_of(action), terms, decimals)
    elif decimals != R_DECIMALS:
        working = factor_of(terms, decimals)
    value = positive(working.value, "Check `close` and its currency against the notice's terms.")
    if value == usual.value:
        return GoverningFactor(value, "terms", usual, warnings=_remarks_on_offer(terms))
    warning = f"The notice's own formula is applied. Eurex's usual one gives R {plain(usual.value)}."
    return GoverningFactor(value, "terms", working, warnings=(warning,))


def _remarks_on_offer(terms: FactorTerms) -> tuple[str, ...]:
    if not isinstance(terms, MixedOffer):
        return ()
    part = terms.cash / (terms.cash + terms.ratio.new * terms.acquirer_close)
    warning = (
        f"Cash is {part:.0%} of the offer. Above about {_MOST_CASH_IN_AN_OFFER:.0%} (unverified), Eurex "
        "settles at fair value and there is no R. Confirm the method."
    )
    return (warning,) if part > _MOST_CASH_IN_AN_OFFER else ()
