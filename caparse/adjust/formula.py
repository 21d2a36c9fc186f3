"""The R-factor formula that a circular prints, evaluated as it stands."""

import ast
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from caparse.adjust.arithmetic import R_DECIMALS, ZERO, exact, rounded, shown
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.factor import Factor, Step, factor_of, readings
from caparse.adjust.prices import Prices
from caparse.adjust.terms import GIVE_R, Distribution, FactorTerms, MixedOffer, Recount, Rights, amounts_of
from caparse.model.action import CorporateAction
from caparse.model.base import Money

_OPERATORS: dict[type[ast.operator], Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_OPERAND = re.compile(r"[A-Za-z_]\w*")
_TRIAL_MULTIPLES = (Decimal("3.7"), Decimal("41.3"))
"""Trial closes, as multiples of all the amounts together, so that R stays positive."""


def definitions_of(action: CorporateAction) -> dict[str, str]:
    """The definitions of the notice's formula; empty unless they arrive at R."""
    formula = action.procedure.formula if action.procedure else None
    return formula.definitions if formula and "R" in formula.definitions else {}


def matches_engine(action: CorporateAction) -> bool | None:
    """Whether the notice's formula gives the engine's R; None without a complete formula or terms."""
    definitions = definitions_of(action)
    if not definitions:
        return None
    try:
        return all(
            any(_r_by(definitions, terms) == factor_of(terms).value for terms in readings(*trial))
            for trial in _trials(action)
        )
    except AdjustmentError:
        return None


@exact
def evaluate(definitions: dict[str, str], terms: FactorTerms, decimals: int = R_DECIMALS) -> Factor:
    """Works out R by the notice's own formula."""
    values = _operands(terms)
    steps = []
    for name, text in _in_order(definitions):
        value = _defined(name, text, values)
        figures = "" if text.isidentifier() else _OPERAND.sub(lambda word: shown(values[word[0]]), text)
        steps.append(
            Step(name, text.replace("_", " "), figures, rounded(value, decimals) if name == "R" else value)
        )
    return Factor(tuple(steps), "stated")


@exact
def _r_by(definitions: dict[str, str], terms: FactorTerms) -> Decimal:
    values = _operands(terms)
    return rounded([_defined(name, text, values) for name, text in _in_order(definitions)][-1], R_DECIMALS)


def _in_order(definitions: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(definitions.items(), key=lambda item: (item[0] == "R", len(item[0]), item[0]))


def _defined(name: str, text: str, values: dict[str, Decimal]) -> Decimal:
    """The value of one definition, which is also added to `values`."""
    try:
        values[name] = _value(_expression(text), values)
    except (SyntaxError, ValueError, KeyError, RecursionError):
        raise AdjustmentError(
            f"The notice's formula {name} = {text} cannot be worked out. {GIVE_R}"
        ) from None
    return values[name]


@lru_cache(maxsize=64)
def _expression(text: str) -> ast.expr:
    return ast.parse(text.strip(), mode="eval").body


def _value(node: ast.expr, values: dict[str, Decimal]) -> Decimal:
    match node:
        case ast.Name(name):
            return values[name]
        case ast.Constant(int(number)):
            return Decimal(number)
        case ast.BinOp(left, operation, right):
            return _OPERATORS[type(operation)](_value(left, values), _value(right, values))
    raise ValueError(node)


def _operands(terms: FactorTerms) -> dict[str, Decimal]:
    match terms:
        case Recount(ratio) | MixedOffer(ratio):
            return {
                "old_shares": ratio.old,
                "additional_shares": ratio.new - ratio.old,
                "new_shares": ratio.new,
            }
        case Rights(close, held, additional, price, disadvantage):
            counts = {"old_shares": held, "additional_shares": additional, "new_shares": held + additional}
            return counts | {
                "close": close,
                "subscription_price": price,
                "dividend_disadvantage": disadvantage,
            }
        case Distribution():
            values = {"close": terms.close, "regular_dividend": terms.regular_dividend}
            for kind in ("special_dividend", "capital_repayment"):
                amounts = [amount for paid_as, amount in terms.cash if paid_as == kind]
                # Eurex's template may call a lone repayment a special dividend, or the other way round.
                values[kind] = terms.cash[0][1] if len(terms.cash) == 1 else sum(amounts, ZERO)
            values["special_dividend"] += sum(count * price for count, price in terms.shares)
            if terms.ratio:
                values |= {"old_shares": terms.ratio.old, "new_shares": terms.ratio.new}
            return values


@exact
def _trials(action: CorporateAction) -> list[tuple[CorporateAction, Prices]]:
    """The action with no currencies, which play no part in a formula, at two closing prices."""
    bare = tuple(
        event.model_copy(update={name: Money(value=v.value) for name, v in event if isinstance(v, Money)})
        for event in action.events
    )
    trial = action.model_copy(update={"events": bare, "exchange_rate": None})
    total = 1 + sum(abs(amount.value) for amount in amounts_of(action))
    second = (Money(value=Decimal("0.31")),) * len(action.events)
    return [(trial, Prices(Money(value=total * multiple), second)) for multiple in _TRIAL_MULTIPLES]
