"""Known words that make an exception which the record cannot hold: for some products, series or holders."""

from collections.abc import Iterator

from caparse.model.action import CorporateAction
from caparse.parse.claims.formula import DEFINITION
from caparse.parse.claims.outcome import ADJUSTED
from caparse.parse.claims.steps import ARITHMETIC, FLEX, PRICES, ROUNDING
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among, of_type

_COMPUTING = frozenset({ARITHMETIC, ROUNDING, PRICES, FLEX, DEFINITION})
_SIZES = Group.SIZES.terms
_ON_THE_TREATMENT = (T.ADJUST, T.METHOD, T.NO_ADJUSTMENT, T.NO_OPEN_INTEREST)
_LOOK_BACK = 40


def exceptions(clause: Clause, scene: Scene, action: CorporateAction) -> list[Term]:
    """Such words in this clause."""
    subjects = scene.ledger.subjects_in(clause)
    if clause.part in PROCEDURE and not _COMPUTING.isdisjoint(subjects):
        return list(_in_a_step(clause, scene))
    found = list(_on_other_terms(clause)) if ADJUSTED in subjects and clause.has(T.ADJUST) else []
    if clause.part is not Part.ANNOUNCEMENT:
        return found
    return [*found, *_for_some_contracts(clause, action), *_for_some_events(clause, action)]


def _on_other_terms(clause: Clause) -> Iterator[Term]:
    """An adjustment with a day or a factor of its own, or for the positions of some time."""
    if clause.has(T.KIND):
        yield from _provisos(clause)
    for phrase in find("exceptions", clause.terms, reach=4):
        yield from phrase.roles["word"]


def _provisos(clause: Clause) -> list[Term]:
    return [term for term in of_type(clause.terms, T.IDIOM) if term.value.variant == "PROVISO"]


def _in_a_step(clause: Clause, scene: Scene) -> Iterator[Term]:
    """A step holds for all, and works on one thing."""
    yield from among(clause.terms, Group.NEVER_IN_A_STEP.terms)
    yield from _provisos(clause)
    for term in of_type(clause.terms, T.POSITIONS, T.OPEN_INTEREST, T.FINAL_PRICES):
        if clause.has(T.MULTIPLIED, T.DIVIDED) and of_type(clause.before(term)[-2:], T.AND):
            yield term
    for term in of_type(clause.terms, T.WHOLE_SHARE):
        # "The following whole number" need not be the nearest.
        yield from of_type(clause.before(term)[-1:], T.WORD) + of_type(clause.behind(term)[:1], T.OPENER)
        # It rounds whatever was named last.
        named = of_type(
            scene.notice.terms[max(term.at - _LOOK_BACK, 0) : term.at], T.STRIKES, T.STRIKES_HEADING, *_SIZES
        )
        if named and named[-1].type not in _SIZES and not of_type(clause.behind(term), *_SIZES):
            yield term


def _for_some_events(clause: Clause, action: CorporateAction) -> Iterator[Term]:
    """A contract is adjusted for all the events or for none, and never for the regular dividend."""
    if not clause.has(T.ADJUST, T.NO_ADJUSTMENT):
        return
    yield from of_type(clause.terms, T.NOT_APPLICABLE)
    if clause.has(T.NO_ADJUSTMENT):
        yield from of_type(clause.terms, T.BEFORE)
    elif not clause.has(T.MONEY, T.NOT, T.R_FACTOR) and clause.has(T.ALSO, T.AND):
        yield from of_type(clause.terms, T.REGULAR_DIVIDEND)
    is_limited = clause.has(T.ONLY) or (clause.has(T.NO_ADJUSTMENT) and clause.has(T.CODES, T.KIND))
    if is_limited and len(action.events) > 1:
        yield from among(clause.terms, Group.EVENT.terms)


def _for_some_contracts(clause: Clause, action: CorporateAction) -> Iterator[Term]:
    """The record can exempt a product, but not some of its series, and it has one method for all."""
    if clause.has(*_ON_THE_TREATMENT) and clause.has(T.SERIES, T.EXPIRIES):
        yield from of_type(clause.terms, T.EXPIRY, T.MONTH_AND_YEAR, T.MONTH)
    if clause.has(T.NO_OPEN_INTEREST) and clause.has(T.CODES):
        yield from of_type(clause.terms, T.NEW_SERIES, T.NEW_EXPIRIES)
    if action.effective_date and clause.has(T.EX_DATE, T.EFFECTIVE_DATE):
        yield from of_type(clause.terms, T.TO_BE_ANNOUNCED)
        is_its_subject = of_type(clause.terms[:8], T.EX_DATE) and not of_type(clause.terms[:1], T.ON, T.AT)
        if (
            is_its_subject
            and clause.has(T.POINTER)
            and not clause.has(T.DATE)
            and action.document_kind != "circular"
        ):
            yield from of_type(clause.terms, T.PUBLISHED)
    if clause.has(T.NO_ADJUSTMENT) and clause.has(T.CODES):
        yield from of_type(clause.terms, T.IF)
    for share in of_type(clause.terms, T.PERCENT):
        # An offer for a part of the shares is no takeover.
        leading = clause.before(share)[-4:]
        is_offered_for = of_type(leading, T.OFFER, T.OFFER_EVENT) and of_type(leading[-2:], T.FOR, T.ON)
        if is_offered_for and not share.text.startswith("100") and not clause.has(T.TENDERED, T.BIDDER, T.IF):
            yield share
    if not clause.has(T.KIND, T.CODES, T.SERIES):
        return
    if action.method in ("r_factor", "basket") and not clause.has(T.FRACTIONS, T.IF, T.METHOD, T.OFFER):
        yield from of_type(clause.terms, T.SETTLED, T.BOOKED_OUT)
    is_changed = action.method not in (None, "none") or clause.has(T.OLD)
    if is_changed and clause.has(T.TRADING, T.UNDERLYING) and not clause.has(T.TENDERED, T.UNCHANGED):
        yield from of_type(clause.terms, T.STAYS)
