"""A payment in instalments: one part for each ex day."""

from datetime import date, timedelta

from caparse.model.base import Money
from caparse.model.codes import Code
from caparse.model.events import Instalment
from caparse.parse.claims.amounts import AmountRole
from caparse.parse.claims.dates import EX_DATE
from caparse.parse.claims.links import INSTALMENTS
from caparse.parse.resolve.cash import Payments
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Part
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

_RESULT_AHEAD = timedelta(days=4)
"""A result comes out on the last cum day, which a long weekend may part from the ex day."""


def settle_instalments(
    scene: Scene, payments: Payments, total: Money | None, path: str
) -> tuple[Instalment, ...]:
    """The parts, if the text gives an amount and an ex day for each and they make the total."""
    ledger = scene.ledger
    claims = ledger.take(INSTALMENTS)
    if not claims:
        return ()
    days = sorted({claim.value for claim in ledger.of(EX_DATE)})
    counts = {claim.value.parts for claim in claims if claim.value.parts} or {len(days)}
    speaking = {claim.clause for claim in claims}
    stated = [
        c
        for role in (AmountRole.INSTALMENT, AmountRole.BARE, AmountRole.PAYMENT)
        for c in payments.by_role[role]
        if c.clause in speaking
    ]
    stated.sort(key=lambda claim: claim.at)
    amounts = [claim.value.money for claim in stated]
    if len(amounts) == 1 and any(claim.clause.has(T.EACH, T.PER, T.EQUAL) for claim in claims):
        amounts *= len(days)
    if total and days and not amounts and any(claim.value.are_equal for claim in claims):
        amounts = [Money(value=total.value / len(days), currency=total.currency)] * len(days)
    ledger.accept(*stated)
    adds_up = total is None or (sum(part.value for part in amounts), {p.currency for p in amounts}) == (
        total.value,
        {total.currency},
    )
    in_order = [claim.value for claim in ledger.of(EX_DATE) if claim.clause.part is not Part.HEADER]
    ordinals = [term for claim in stated for term in of_type(claim.clause.terms, T.ORDINAL)]
    starts_late = bool(ordinals) and ordinals[0].value.variant != "FIRST" and ordinals[0].text[0] != "1"
    if (
        counts != {len(days)}
        or len(days) < 2
        or len(amounts) != len(days)
        or not adds_up
        or ((in_order != sorted(in_order) or starts_late) and len(set(amounts)) > 1)
    ):
        message = "The payment comes in instalments, and the amount and the ex day of each are not clear."
        ledger.flag(claims[0].clause.terms, Code.MISSING_TERMS, message)
        return ()
    ledger.cite(f"{path}.instalments", claims[0].clause.terms)
    return tuple(Instalment(amount=amount, ex_date=day) for amount, day in zip(amounts, days, strict=True))


def instalment_meant(parts: tuple[Instalment, ...], stated: date | None, written: date | None) -> Instalment:
    """The part that the notice is about: that of its header's date, else the last that had come due."""
    due = [part for part in parts if part.ex_date == stated] or [
        part for part in parts if written and part.ex_date and part.ex_date - written <= _RESULT_AHEAD
    ]
    return due[-1] if due else parts[0]
