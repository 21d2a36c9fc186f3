"""Whether a negation in a phrase is that phrase's own."""

from itertools import pairwise

from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among

_NEGATIONS = (T.NOT, T.WITHDRAWN)
_REACH_AHEAD = 4


def owns_its_negation(phrase: Phrase[Term]) -> bool:
    """Whether no other verb or noun, which the negation could belong to, stands between it and its term."""
    for one, other in pairwise(phrase.terms):
        if one.type in _NEGATIONS or other.type in _NEGATIONS:
            between = [term for term in phrase.span if one.at < term.at < other.at]
            is_far = one is phrase.terms[0] and one.type is T.NOT and len(between) > _REACH_AHEAD
            if is_far or among(between, Group.TAKES_A_NEGATION.terms):
                return False
    return True
