"""The R-factor that follows from the terms, with every step of its working."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import islice, permutations, product
from typing import Literal, NamedTuple, get_args

from caparse.adjust.arithmetic import R_DECIMALS, ZERO, decimals_of, exact, rounded, shown
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.event_rules import effects_of
from caparse.adjust.prices import Prices, both_directions
from caparse.adjust.terms import (
    Distribution,
    FactorTerms,
    MixedOffer,
    Recount,
    Rights,
    amounts_of,
    factor_terms,
)
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money

Basis = Literal["stated", "fits", "inferred"]
_FEWEST_PRINTED_DECIMALS = 6
_MOST_ORDERS_OF_CLOSES = 24


class Step(NamedTuple):
    """One line of the working: S2 = S1 - regular dividend = 101.40 - 4.60 = 96.80."""

    name: str
    formula: str
    figures: str
    value: Decimal


class Factor(NamedTuple):
    """An R with the steps that lead to it, and how sure their formula is."""

    steps: tuple[Step, ...]
    basis: Basis

    @property
    def value(self) -> Decimal:
        """R itself, which is the last step."""
        return self.steps[-1].value


@exact
def factor_of(terms: FactorTerms, decimals: int = R_DECIMALS) -> Factor:
    """Works out R from the terms."""
    (*steps, last), basis = _unrounded(terms)
    return Factor((*steps, last._replace(value=rounded(last.value, decimals))), basis)


@exact
def value_distributed(terms: Distribution) -> Decimal:
    """The cash and the worth of the shares that one share pays out."""
    cash = sum((amount for _, amount in terms.cash), ZERO)
    return cash + sum(count * price for count, price in terms.shares)


@exact
def is_worthless(terms: FactorTerms) -> bool:
    """Whether this is a right to buy at or above the market price, for which nothing is adjusted."""
    return isinstance(terms, Rights) and terms.price + terms.dividend_disadvantage >= terms.close


@exact
def agrees(computed: Decimal, printed: Decimal) -> bool:
    """Whether a computed R is the printed one, which Eurex now and then rounds to six or seven decimals."""
    return rounded(computed, max(decimals_of(printed), _FEWEST_PRINTED_DECIMALS)) == printed


def published_r(action: CorporateAction) -> Decimal | None:
    """The R of the result, else the one announced."""
    if action.result and action.result.r_factor is not None:
        return action.result.r_factor
    return action.r_factor


def printed_prices(action: CorporateAction) -> Prices:
    """The closes that the published result prints."""
    if action.result is None:
        return Prices()
    return Prices(action.result.closing_price, tuple(close.price for close in action.result.other_closes))


def readings(action: CorporateAction, prices: Prices) -> list[FactorTerms]:
    """Every way to fill what the notice leaves open, for a known R to choose among.

    Open may be the direction of a rate, the share that cash is paid for, and whose close is which.
    Raises the AdjustmentError of the plainest reading where none can be worked out.
    """
    found: list[FactorTerms] = []
    for candidate in _candidates(action, prices):
        with suppress(AdjustmentError):
            found.append(factor_terms(action, candidate))
    return list(dict.fromkeys(found)) or [factor_terms(action, prices)]


def reproduces_published_r(action: CorporateAction) -> bool | None:
    """Whether the terms and the printed prices give the published R; None where they do not suffice."""
    printed = published_r(action)
    if printed is None:
        return None
    try:
        return any(
            agrees(factor_of(terms).value, printed) for terms in readings(action, printed_prices(action))
        )
    except AdjustmentError:
        return None


def _candidates(action: CorporateAction, prices: Prices) -> Iterator[Prices]:
    closes = [close for close in (prices.close, *prices.second_closes) if close]
    rate = prices.exchange_rate or action.exchange_rate
    currencies = [amount.currency for amount in (*closes, *amounts_of(action))]
    rates = both_directions(rate, currencies) if rate else [None]
    stated = prices.paid_per or any(effect.paid_per for effect in effects_of(action))
    bases = [prices.paid_per] if stated else get_args(events.CashBasis)
    orders: list[tuple[Money, ...]] = list(islice(permutations(prices.second_closes), _MOST_ORDERS_OF_CLOSES))
    if effects_of(action, "offer") and prices.close and not _close_is_the_targets(action):
        orders.append((prices.close,))
    for each_rate, basis, order in product(rates, bases, orders):
        yield replace(prices, exchange_rate=each_rate, paid_per=basis, second_closes=order)


def _close_is_the_targets(action: CorporateAction) -> bool:
    owner = action.result.closing_price_of if action.result else None
    if not (owner and action.company):
        return False
    shorter, longer = sorted((owner.casefold(), action.company.casefold()), key=len)
    return longer.startswith(shorter)


def _unrounded(terms: FactorTerms) -> Factor:
    match terms:
        case Recount(ratio, bonus):
            formula = "held / (held + additional)" if bonus else "old shares / new shares"
            step = Step("R", formula, f"{shown(ratio.old)} / {shown(ratio.new)}", ratio.old / ratio.new)
            return Factor((step,), "fits" if bonus else "stated")
        case Distribution():
            return _distribution(terms)
        case Rights():
            return _rights(terms)
        case MixedOffer(ratio, cash, close):
            shares, cash = ratio.new / ratio.old, cash / ratio.old
            figures = f"1 / ({shown(shares)} + {shown(cash)} / {shown(close)})"
            step = Step("R", "1 / (shares + cash / S1)", figures, 1 / (shares + cash / close))
            return Factor((Step("S1", "the acquirer's closing price", "", close), step), "fits")


def _distribution(terms: Distribution) -> Factor:
    s1, paid = terms.close, value_distributed(terms)
    s2 = s1 - terms.regular_dividend
    if s2 <= 0:
        raise AdjustmentError(
            f"The regular dividend {shown(terms.regular_dividend)} is not below the closing price "
            f"{shown(s1)}, so R is not positive. Check `close` and its currency."
        )
    names = ["shares distributed x their close"] * len(terms.shares)
    names += ["cash" if kind == "spin_off" else kind.replace("_", " ") for kind, _ in terms.cash]
    figures = [f"{shown(count)} x {shown(price)}" for count, price in terms.shares]
    figures += [shown(amount) for _, amount in terms.cash]
    s3 = s2 - paid
    steps = [
        Step("S1", "closing price", "", s1),
        Step("S2", "S1 - regular dividend", f"{shown(s1)} - {shown(terms.regular_dividend)}", s2),
        Step("S3", " - ".join(["S2", *names]), " - ".join([shown(s2), *figures]), s3),
    ]
    quotient, ratio = f"{shown(s3)} / {shown(s2)}", terms.ratio
    if ratio is None:
        steps.append(Step("R", "S3 / S2", quotient, s3 / s2))
    elif terms.paid_per == "old_share":
        counts = f"{quotient} x {shown(ratio.old)} / {shown(ratio.new)}"
        steps.append(
            Step("R", "S3 / S2 x old shares / new shares", counts, s3 * ratio.old / (s2 * ratio.new))
        )
    else:
        counts = f"{shown(ratio.old)} / {shown(ratio.new)} - {shown(paid)} / {shown(s2)}"
        steps[-1] = Step(
            "R", "old shares / new shares - payment / S2", counts, ratio.old / ratio.new - paid / s2
        )
    return Factor(tuple(steps), _distribution_basis(terms))


def _distribution_basis(terms: Distribution) -> Basis:
    if terms.ratio is None and not terms.shares:
        return "stated"
    # Published figures exist for shares distributed alone, and for cash with a consolidation alone.
    seen = terms.ratio is None or (terms.ratio.old > terms.ratio.new and not terms.shares)
    return "fits" if seen and not terms.regular_dividend else "inferred"


def _rights(terms: Rights) -> Factor:
    close, held, additional = terms.close, terms.held, terms.additional
    price = terms.price + terms.dividend_disadvantage
    cost = Step("P", "subscription price", "", price)
    if terms.dividend_disadvantage:
        parts = f"{shown(terms.price)} + {shown(terms.dividend_disadvantage)}"
        cost = Step("P", "subscription price + dividend disadvantage", parts, price)
    step = Step(
        "R",
        "(held x S1 + additional x P) / ((held + additional) x S1)",
        f"({shown(held)} x {shown(close)} + {shown(additional)} x {shown(price)})"
        f" / ({shown(held + additional)} x {shown(close)})",
        (held * close + additional * price) / ((held + additional) * close),
    )
    steps = (Step("S1", "closing price", "", close), cost, step)
    return Factor(steps, "inferred" if terms.dividend_disadvantage else "stated")
