"""The labels by which the sentence grammars name terms."""

from enum import StrEnum
from functools import lru_cache
from operator import attrgetter

from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.sentences import Symbol
from caparse.parse.syntax.term_types import T

# Their text differs from notice to notice, and no rule looks at it.
_FIGURES = frozenset({T.MONEY, T.RATIO, T.ISIN, T.URL, T.NUMBER, T.PERCENT, T.SECTION, T.DATE, T.NAME})
_VARIANT, _TEXT = attrgetter("value.variant"), attrgetter("text")


class Role(StrEnum):
    """The labels beside the types of term. An amount has its field as its variant: MONEY__OFFER_PRICE."""

    OWN_NAME = "OWN_NAME"
    OTHER_NAME = "OTHER_NAME"
    """The bidder, the company that is spun off, or the new name."""
    EXEMPT_CODES = "EXEMPT_CODES"
    OWN_ISIN = "OWN_ISIN"
    NEW_ISIN = "NEW_ISIN"
    OWN_RATIO = "OWN_RATIO"
    ONE = "ONE"
    HELD_COUNT = "HELD_COUNT"
    GOT_COUNT = "GOT_COUNT"
    """The new shares of an exchange, or the additional ones of an issue."""
    PAST_DAY = "PAST_DAY"
    EX_DAY = "EX_DAY"
    CUM_DAY = "CUM_DAY"
    CLOSING_DAY = "CLOSING_DAY"
    """A day on which the record has trading end, or positions closed."""
    NEAR_DAY = "NEAR_DAY"
    """Within a few days of the ex day."""
    LATER_DAY = "LATER_DAY"
    """In the weeks from the last cum day on. An offer's periods end before that, so there it is any day."""
    TEMPLATE_SLIP = "TEMPLATE_SLIP"
    FOREIGN = "FOREIGN"
    """An event, a method or a class of shares that the record does not have. No sentence has it."""
    SECOND = "SECOND"
    """An event that is announced as a new one, though the record has only the one announced before it."""
    HEADER_ROW = "HEADER_ROW"
    """No term's label: it stands before a row of the header."""
    FREE_FORM = "FREE_FORM"
    """No term's label: it stands before a sentence that has no known form."""
    GLUE = "GLUE"


def plain_symbols(clause: Clause) -> tuple[Symbol, ...]:
    """Its terms without their roles."""
    return tuple(map(plain_symbol, clause.shape, map(_VARIANT, clause.terms), map(_TEXT, clause.terms)))


@lru_cache(maxsize=8192)
def plain_symbol(kind: T, variant: str, text: str) -> Symbol:
    """A term's type and variant, and its text where a rule may spell that out."""
    is_glue = kind in Group.GLUE.terms and kind is not T.ALSO and variant != "PROVISO"
    labels = [kind, *[f"{kind}__{variant}"] * bool(variant), *[Role.GLUE] * is_glue]
    return " ".join(labels), "" if kind in _FIGURES else text
