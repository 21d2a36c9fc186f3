"""An event that is called off."""

from collections.abc import Iterator

from caparse.parse.claims.claim import Claim, Force, Setting, Subject
from caparse.parse.claims.lots import is_an_adjective
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type

WITHDRAWAL: Subject[Terms] = Subject(Group.BESIDE_WITHDRAWAL)
"""Its value is the words for what is called off."""
POSSIBLE_WITHDRAWAL: Subject[Terms] = Subject(Group.BESIDE_WITHDRAWAL)

_PREPOSITIONS = (
    T.OF,
    T.FOR,
    T.FROM,
    T.BY,
    T.TO,
    T.AT,
    T.ON,
    T.IN,
    T.WITH,
    T.AFTER,
    T.BEFORE,
    T.CONTEXT,
    T.AGAINST,
)
_ENDS_AN_OBJECT = frozenset(
    {
        *_PREPOSITIONS,
        T.STOP,
        T.COMMA,
        T.SEMICOLON,
        T.COLON,
        T.DASH,
        T.OPEN,
        T.CLOSE,
        T.AND,
        T.OPENER,
        T.THEREFORE,
        T.WITH_EFFECT,
        T.PUBLISHED,
        T.IF,
        T.MONEY,
        T.AUXILIARY,
        T.IDIOM,
        T.TRANSACTION,
        T.DISTRIBUTION,
        T.INSTEAD_OF,
    }
)
_DETERMINERS = (
    T.DEFINITE,
    T.INDEFINITE,
    T.ADJECTIVE,
    T.VOLUNTARY,
    T.PUBLISHED,
    T.POSSESSIVE,
    T.NAME,
    T.COMPANY,
    T.INSTEAD_OF,
)


def read_withdrawal(clause: Clause, setting: Setting) -> list[Claim[Terms]]:
    """The events that the clause calls off, or would under a condition."""
    terms = [
        term._replace(type=T.ADJECTIVE) if is_an_adjective(term, setting) else term for term in clause.terms
    ]
    return _Withdrawals(clause, terms).read(terms)


class _Withdrawals(PhraseReader[Term, Claim[Terms]]):
    family = "withdrawal"
    reach = 0

    def __init__(self, clause: Clause, terms: Terms) -> None:
        self._clause, self._terms = clause, terms

    def called_off(self, phrase: Phrase[Term], subject: Terms) -> Iterator[Claim[Terms]]:
        before, behind = self._terms[: phrase.start], self._terms[phrase.start + len(phrase.span) :]
        segment = self._clause.segment_of(phrase.terms[0])
        leading = [term for term in before if term.at >= segment[0].at]
        is_subject_first = phrase.terms[0].at == subject[0].at
        if of_type(leading, T.NOT, T.NOT_YET) or (is_subject_first and _follows_a_preposition(before)):
            return
        if not is_subject_first and behind[:1] and behind[0].type not in _ENDS_AN_OBJECT:
            return
        # "Wants to cancel" and "asked for the withdrawal" call nothing off.
        if of_type(segment, T.CAN) or (
            of_type(leading[-3:], T.WORD)
            and of_type(leading[-1:], T.TO, T.WORD, T.DEFINITE)
            and not is_subject_first
        ):
            return
        if self._is_only_an_idea(phrase, before):
            return
        if of_type(leading, T.IF, T.POSSIBLY):
            yield POSSIBLE_WITHDRAWAL.claim(subject, self._clause, phrase.terms)
        elif not self._clause.has(T.IF, T.POSSIBLY) or self._clause.part is Part.TITLE:
            yield WITHDRAWAL.claim(subject, self._clause, phrase.terms, force=Force.FINAL)

    def _is_only_an_idea(self, phrase: Phrase[Term], before: Terms) -> bool:
        """Whether it is "to withdraw" or "a withdrawal", and nobody is said to have decided it."""
        is_a_noun = phrase.terms[0].type is T.WITHDRAWN and of_type(before[-1:], T.DEFINITE, T.INDEFINITE)
        if not (is_a_noun or self._is_an_infinitive(phrase)) or self._clause.part is Part.TITLE:
            return False
        leading = [term for term in before if term.type not in (T.DEFINITE, T.TO, T.COMMA, T.AUXILIARY)]
        behind = self._terms[phrase.start + len(phrase.span) :]
        is_the_object = is_a_noun and not of_type(leading[-1:], *_PREPOSITIONS, T.INDEFINITE)
        return not (
            of_type(leading[-1:], T.PUBLISHED, T.APPROVED)
            or (is_the_object and of_type(behind[:2], T.PUBLISHED, T.APPROVED))
        )

    def _is_an_infinitive(self, phrase: Phrase[Term]) -> bool:
        """Whether the verb is "to withdraw"."""
        verb = of_type(phrase.terms, T.WITHDRAWN)[:1]
        around = [*self._clause.before(verb[0])[-1:], *self._clause.behind(verb[0])[:1]] if verb else []
        has_to = any(term.type is T.TO for term in around[:1]) or any(term.text == "zu" for term in around)
        return has_to or any(term.value.variant == "INFINITIVE" for term in verb)


def _follows_a_preposition(before: Terms) -> bool:
    """Whether the event only describes the real subject: "fractions from the split"."""
    if before and before[-1].type not in (
        *_DETERMINERS,
        *_PREPOSITIONS,
        *Group.GLUE.terms,
        T.WORD,
        T.DATE,
        T.UPDATE,
        T.LOOSE_NAME,
    ):
        return True
    leading = [term for term in before if term.type not in _DETERMINERS]
    # A German subject's own article is also the word for "of the".
    if (
        len(leading) > 1
        and leading[-1].text.lower() == "der"
        and leading[-2].type in (T.OPENER, T.AUXILIARY, T.COMMA)
    ):
        return False
    return (
        bool(leading)
        and leading[-1].type in _PREPOSITIONS
        and (len(leading) > 1 or leading[-1].text != "Der")
    )
