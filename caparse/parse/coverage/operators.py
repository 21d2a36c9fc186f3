"""Words that can turn a statement round, and so need a phrase of their own."""

from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term

_HARMLESS_VARIANTS = ("NOW", "EARLIER")
_REACH = {
    "deferred_notice": 8,
    "amended_papers": 12,
    "time_limit": 11,
    "lapse": 12,
    "next_day": 4,
    "new_thing": 4,
    "ranked": 2,
    "contrast": 0,
    "amended_offer": 0,
}
_NEAR = 5
_WIDTH = 14
_FARTHEST_VERB = 50


def is_a_stray_operator(term: Term, clause: Clause) -> bool:
    """Whether the term is such a word, and stands in no phrase of `operators.lark`."""
    if term.type not in Group.OPERATOR.terms or term.value.variant in _HARMLESS_VARIANTS:
        return False
    width = _FARTHEST_VERB if term.type is T.FINAL_PARTICLE else _WIDTH
    sides = [*clause.before(term)[-width:], term], [term, *clause.behind(term)[:_WIDTH]]
    return not any(
        term in phrase.terms and _holds(phrase)
        for side in sides
        for phrase in find("operators", side, apart=True)
    )


def _holds(phrase: Phrase[Term]) -> bool:
    """Whether the phrase's terms are near enough. A particle belongs to "spaltet", not to "Abspaltung"."""
    if phrase.rule == "particle":
        return any(verb.type is T.IF or verb.text[0].islower() for verb in phrase.terms[:-1])
    return len(phrase.span) - len(phrase.terms) <= _REACH.get(phrase.rule, _NEAR)
