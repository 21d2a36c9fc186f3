"""Harmless forms: clauses that real notices have and nobody needs to review."""

from enum import StrEnum, auto

from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.claims.negation import owns_its_negation
from caparse.parse.sections.clauses import Clause
from caparse.parse.sections.procedure import is_a_product_heading
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms


class Form(StrEnum):
    """A rule of `routine.lark`. Its group in `groups.lark` has the same name behind `beside_`."""

    POINTER = auto()
    COURTESY = auto()
    OFFER_NEWS = auto()
    FAILURE = auto()
    SETTLEMENT = auto()
    END_OF_TRADING = auto()
    EXERCISE_BAN = auto()
    REDESIGNATION = auto()
    BASKET_HANDLING = auto()
    FRACTIONS = auto()
    CONVERSION = auto()
    FACTOR_BASIS = auto()
    APPROVAL = auto()
    OPEN_DATE = auto()
    UPDATE = auto()
    RIGHTS_VALUE = auto()
    DIVIDEND_RIGHT = auto()
    BACKGROUND = auto()
    RESULT_HEADING = auto()
    STAKE = auto()
    CLASS_CONVERSION = auto()
    SHARE_OFFER = auto()
    IN_KIND = auto()
    FIRST_LISTING = auto()
    LISTING_GOES_ON = auto()
    FINAL_PRICE_NOTE = auto()


# Some forms also accompany the terms themselves: "after the sale of a unit, Alpha pays ...".
_BESIDE_TERMS = {
    Form.OFFER_NEWS: Group.BESIDE_OFFER_TERMS,
    Form.SETTLEMENT: Group.BESIDE_SETTLEMENT,
    Form.BACKGROUND: Group.BESIDE_BACKGROUND,
    Form.DIVIDEND_RIGHT: Group.BESIDE_DIVIDEND_RIGHT,
    Form.CONVERSION: Group.BESIDE_CONVERSION,
}
ROUTINE: dict[Form, Subject[Form]] = {
    form: Subject(Group(f"beside_{form}"), beside_exact=_BESIDE_TERMS.get(form, Group.BESIDE_NOTHING))
    for form in Form
}
_FORMS = {form.value: form for form in Form}
HEADING: Subject[Terms] = Subject(Group.PRODUCTS)
"""The words that only divide the text: "Options", or the date of an update."""


def _is_a_source(phrase: Phrase[Term], clause: Clause) -> bool:
    """Whether a paper is cited for a statement that still has to be read: "according to the prospectus"."""
    first = phrase.terms[0]
    return first.type is T.POINTER and any(
        term.value.variant == "SOURCE" for term in clause.before(first)[-3:]
    )


def read_routine(clause: Clause) -> list[Claim[Form] | Claim[Terms]]:
    """The harmless forms in the clause. Whether one is harmless in this notice is for `resolve` to say."""
    claims: list[Claim[Form] | Claim[Terms]] = [
        ROUTINE[form].claim(form, clause, phrase.terms)
        for phrase in find("routine", clause.terms, reach=12, apart=True, shape=clause.shape)
        if owns_its_negation(phrase) and not _is_a_source(phrase, clause) and (form := _FORMS[phrase.rule])
    ]
    if heading := clause.terms if is_a_product_heading(clause) else clause.marker:
        claims.append(HEADING.claim(heading, clause, heading))
    return claims
