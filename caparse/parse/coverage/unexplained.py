"""Finds the terms of a clause that nothing explains.

A term is explained by an accepted claim, by the group of terms that may stand beside such a claim, by being
a name where one can stand, by repeating the record, or by being a neutral word. Nothing else explains it.
"""

from collections import defaultdict
from datetime import date
from functools import lru_cache
from itertools import dropwhile
from typing import Any

from caparse.model.action import CorporateAction
from caparse.parse.claims.claim import Subject
from caparse.parse.claims.lots import share_class_of
from caparse.parse.coverage.echoes import Echoes, is_a_year
from caparse.parse.coverage.exceptions import exceptions
from caparse.parse.coverage.figures import unusable_dates
from caparse.parse.coverage.names import Names
from caparse.parse.coverage.objections import objections
from caparse.parse.coverage.operators import is_a_stray_operator
from caparse.parse.coverage.places import Places
from caparse.parse.coverage.updates import tells_news
from caparse.parse.resolve.dates import written_on
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import ORIGINAL, PROCEDURE, Clause
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.neutral import WordPlace, is_neutral
from caparse.parse.syntax.slips import is_a_slip, is_a_slip_in_a_term
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type

_NAMES = (T.NAME, T.LOOSE_NAME)
_POLITE = (T.COURTESY, T.DISCLAIMER, T.CONTACT, T.PHONE)
_EX_DAY = (T.EX_DATE, T.EFFECTIVE_DATE)
_MOST_SLIPS = 5
_LONGEST_TRADE = 3
_NEXT_CLAUSES = 60
_DATES = (T.DATE, T.PARTIAL_DATE, T.MONTH_AND_YEAR, T.EXPIRY)


class Accounts:
    """What the accepted claims of a notice explain."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._scene, self._action = scene, action
        self.claimed = {term.at for claim in scene.ledger.accepted for term in claim.terms}
        self.echoes = Echoes(action)
        self._subjects_at: defaultdict[int, set[Subject[Any]]] = defaultdict(set)
        self._places = Places(scene, action)
        self._slips_left = _MOST_SLIPS
        for claim in scene.ledger.accepted:
            # A formula's claim can reach over several clauses.
            if claim.terms and claim.terms[-1].at > claim.clause.terms[-1].at:
                for term in claim.terms:
                    self._subjects_at[term.at].add(claim.subject)
        self._names = Names(scene, self.claimed)

    def unexplained(self, clause: Clause) -> list[Term]:
        """The clause's terms for which there is no reason."""
        glue = Group.GLUE.terms
        left = [term for term in clause.terms if term.type not in glue and term.at not in self.claimed]
        doubted = [
            *objections(clause, self._scene, self._action),
            *exceptions(clause, self._scene, self._action),
            *unusable_dates(clause),
        ]
        if not left:
            return doubted
        beside = self._beside(clause)
        left = [term for term in left if term in doubted or not self._has_a_reason(term, clause, beside)]
        left += [term for term in doubted if term not in left]
        return (
            []
            if left and (self._is_beside_the_point(clause, left) or self._is_one_slip(left, clause))
            else left
        )

    def _beside(self, clause: Clause) -> frozenset[T]:
        reaching = [self._subjects_at[term.at] for term in clause.terms if term.at in self._subjects_at]
        return _may_stand_beside(frozenset().union(self._scene.ledger.subjects_in(clause), *reaching))

    def _has_a_reason(self, term: Term, clause: Clause, beside: frozenset[T]) -> bool:
        if term.type is T.WORD:
            language = self._scene.notice.language
            return (
                is_neutral(term.text, language, self._places.of(term, clause))
                or (is_a_slip(term.text, language) and _may_be_misspelt(term, clause))
                or self._names.opens(term, clause)
                or self._names_a_trade(term, clause)
            )
        if is_a_stray_operator(term, clause) and not (
            self._leads_to_a_value(term, clause) or self._describes_the_background(term, clause)
        ):
            return False
        if term.type is T.FINAL_PARTICLE:
            return True
        if term.type is T.DATE and self._may_date_the_event(term, clause):
            return False
        if term.type is T.CLASS_SHARES and T.SHARES in beside and self._is_the_only_class(term):
            return True
        if term.type in _NAMES:
            return self._names.explains(term, clause, self._places.of(term, clause))
        if (
            term.type in _DATES
            and clause.has(*_EX_DAY)
            and not self._action.effective_date
            and T.SETTLED not in beside
        ):
            return False
        if term.type is T.CODES:
            # Capitals that no product's noun goes with may be somebody's initials.
            is_known = T.CODES in beside and self.echoes.repeats(term)
            return is_known or (
                not clause.has(T.KIND, T.PRODUCTS)
                and self._names.explains(term, clause, self._places.of(term, clause))
            )
        if term.type is T.DATE and clause.part in PROCEDURE and T.BIDDER not in beside:
            return self.echoes.repeats(term, clause)
        if (
            term.type is T.ADDITIONAL
            and clause.has(T.POINTER, T.URL)
            and of_type(clause.behind(term)[:1], T.WORD, T.LOOSE_NAME)
        ):
            return True
        if term.type in beside or (is_a_year(term) and (T.DATE in beside or clause.has(T.FINANCIAL_YEAR))):
            return True
        return bool(beside) and self.echoes.repeats(term, clause)

    def _names_a_trade(self, word: Term, clause: Clause) -> bool:
        """As in "its drive technology division". Only a page tells such background."""
        behind = list(dropwhile(_is_a_word, clause.behind(word)[:_LONGEST_TRADE]))
        before = list(dropwhile(_is_a_word, reversed(clause.before(word)[-_LONGEST_TRADE:])))
        is_framed = of_type(before[:1], T.DEFINITE, T.POSSESSIVE) and of_type(behind[:1], T.BUSINESS)
        return bool(is_framed) and behind[0].value.variant == "UNIT" and not self._scene.notice.outline.header

    def _is_one_slip(self, left: list[Term], clause: Clause) -> bool:
        """Whether the one unknown word is a misspelt, harmless term. Few are tried, as it is slow."""
        if len(left) > 1 or left[0].type not in (T.WORD, T.LOOSE_NAME) or not self._slips_left:
            return False
        if not _may_be_misspelt(left[0], clause):
            return False
        self._slips_left -= 1
        return is_a_slip_in_a_term(left[0].text, self._scene.notice.language)

    def _leads_to_a_value(self, term: Term, clause: Clause) -> bool:
        """Whether a word such as "amended" has the new value in its clause or the next ones."""
        return term.type is T.REVISED and any(
            other.edition == clause.edition and self._scene.ledger.states_a_value(other)
            for other in self._scene.notice.clauses
            if 0 <= other.terms[0].at - clause.terms[0].at <= _NEXT_CLAUSES
        )

    def _describes_the_background(self, term: Term, clause: Clause) -> bool:
        """As in "more on the new brand"."""
        nouns = of_type(clause.behind(term)[:1], T.WORD)
        is_off_the_event = bool(nouns) and not is_neutral(
            nouns[0].text, self._scene.notice.language, WordPlace.EVENT
        )
        return (
            term.type is T.NEW and is_off_the_event and self._places.of(term, clause) is WordPlace.BACKGROUND
        )

    def _may_date_the_event(self, term: Term, clause: Clause) -> bool:
        """Whether a day to come stands unread in a notice that has just one day on which it takes effect."""
        action = self._action
        is_news = action.effective_date and (
            clause.edition != ORIGINAL or clause.has(T.ADJUST, T.REDESIGNATION)
        )
        has_steps = self._scene.naming.anywhere(*OFFER_EVENTS, "delisting")
        if (has_steps and not is_news) or self.echoes.repeats(term, clause):
            return False
        today = written_on(action) or date.min
        is_anothers = clause.has(T.OTHER_DATE, T.MEETING, T.DIVIDEND_RIGHT, T.EXERCISE, T.RIGHTS) or (
            clause.has(T.TRADING)
            and not clause.has_any(Group.PRODUCTS)
            and self._scene.naming.anywhere("spin_off", "rights_issue", "bonus_issue")
        )
        return any(day > today for day in term.value.days) and not (is_anothers and not clause.has(T.ADJUST))

    def _is_the_only_class(self, term: Term) -> bool:
        named = {share_class_of(other) for other in of_type(self._scene.notice.terms, T.CLASS_SHARES)}
        return len(named) == 1 and self._scene.is_the_underlying(share_class_of(term))

    def _is_beside_the_point(self, clause: Clause, left: list[Term]) -> bool:
        """Whether a clause that touches nothing is a courtesy, a disclaimer, an address or a page number."""
        if len(clause.terms) <= 3 and all(
            len(term.text) == 1 or (term.text.isdecimal() and len(term.text) == 2) for term in clause.terms
        ):
            return True
        if [term.type for term in clause.terms] == [T.POINTER, T.COLON, T.NOT]:
            return True
        if clause.has_any(Group.TOUCHING) or tells_news(clause):
            return False
        if not clause.has(*_POLITE):
            # The names of people and places in an address block.
            return not clause.has(T.STOP) and all(
                term.type is T.LOOSE_NAME and " " in term.text for term in left
            )
        if clause.has(T.DISCLAIMER) or not clause.has(T.STOP):
            return True
        # Politeness excuses its own stretch of the sentence, and no other.
        polite = {term.at for segment in clause.segments() if any(map(_excuses, segment)) for term in segment}
        return all(
            term.at in polite or of_type([term], T.OR, T.IF, T.ADDITIONAL, T.LOOSE_NAME) for term in left
        )


def _is_a_word(term: Term) -> bool:
    return term.type is T.WORD


def _may_be_misspelt(word: Term, clause: Clause) -> bool:
    """False for what is counted and for the words of an update: a slip there may be the very news."""
    leading = [term for term in clause.before(word)[-2:] if term.type not in (T.NEW, T.OLD, T.ADDITIONAL)]
    return clause.edition == ORIGINAL and not of_type(leading[-1:], T.NUMBER, T.NUMBER_WORD)


def _excuses(term: Term) -> bool:
    """A "you" or a "regret" may come with any news."""
    return term.type in _POLITE and term.value.variant != "ADDRESS"


@lru_cache(maxsize=1024)
def _may_stand_beside(subjects: frozenset[Subject[Any]]) -> frozenset[T]:
    """The terms that need no other reason in a clause with claims on these subjects."""
    is_exact = any(subject.is_exact for subject in subjects)
    groups = [(is_exact and subject.beside_exact) or subject.beside for subject in subjects]
    return Group.IN_PASSING.terms.union(*(group.terms for group in groups)) if groups else frozenset()
