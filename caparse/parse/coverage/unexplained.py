"""Finds the terms of a clause that nothing explains.

A term is explained by an accepted claim, by the group of terms that may stand beside such a claim, by being
a name where one can stand, by repeating the record, or by being a neutral word. Nothing else explains it.
"""

from collections import defaultdict
from functools import lru_cache
from typing import Any

from caparse.model.action import CorporateAction
from caparse.parse.claims.claim import Subject
from caparse.parse.claims.lots import share_class_of
from caparse.parse.coverage.echoes import Echoes, is_a_year
from caparse.parse.coverage.names import Names
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.neutral import is_a_slip, is_neutral
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among, of_type

_NAMES = (T.NAME, T.LOOSE_NAME)
_POLITE = (T.COURTESY, T.DISCLAIMER, T.CONTACT, T.PHONE)
_EX_DAY = (T.EX_DATE, T.EFFECTIVE_DATE)
_DATES = (T.DATE, T.PARTIAL_DATE, T.MONTH_AND_YEAR, T.EXPIRY)


class Accounts:
    """What the accepted claims of a notice explain."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._scene, self._action = scene, action
        self.claimed: set[int] = set()
        self.echoes = Echoes(action)
        self._subjects_at: defaultdict[int, set[Subject[Any]]] = defaultdict(set)
        for claim in scene.ledger.accepted:
            places = [term.at for term in claim.terms]
            self.claimed.update(places)
            # A formula's claim can reach over several clauses.
            for at in places if places and places[-1] > claim.clause.terms[-1].at else ():
                self._subjects_at[at].add(claim.subject)
        self._names = Names(scene, self.claimed)

    def unexplained(self, clause: Clause) -> list[Term]:
        """The clause's terms for which there is no reason."""
        glue = Group.GLUE.terms
        left = [term for term in clause.terms if term.type not in glue and term.at not in self.claimed]
        if not left:
            return []
        beside = self._beside(clause)
        left = [term for term in left if not self._has_a_reason(term, clause, beside)]
        return [] if left and self._is_beside_the_point(clause, left) else left

    def _beside(self, clause: Clause) -> frozenset[T]:
        subjects = self._scene.ledger.subjects_in(clause).union(
            *(self._subjects_at.get(term.at, ()) for term in clause.terms)
        )
        return _may_stand_beside(frozenset(subjects))

    def _has_a_reason(self, term: Term, clause: Clause, beside: frozenset[T]) -> bool:
        if term.type is T.WORD:
            language = self._scene.notice.language
            return (
                is_neutral(term.text, language)
                or is_a_slip(term.text, language)
                or self._names.opens(term, clause)
            )
        if term.type is T.CLASS_SHARES and T.SHARES in beside and self._is_the_only_class(term):
            return True
        if term.type in _NAMES:
            return self._names.explains(term, clause)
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
            return is_known or (not clause.has(T.KIND, T.PRODUCTS) and self._names.explains(term, clause))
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
        if clause.has_any(Group.TOUCHING):
            return False
        if not clause.has(*_POLITE):
            # The names of people and places in an address block.
            return not clause.has(T.STOP) and all(
                term.type is T.LOOSE_NAME and " " in term.text for term in left
            )
        if clause.has(T.DISCLAIMER) or not clause.has(T.STOP):
            return True
        # Politeness excuses its own stretch of the sentence, and no other.
        polite = {term.at for segment in clause.segments() if among(segment, _POLITE) for term in segment}
        return all(
            term.at in polite or of_type([term], T.OR, T.IF, T.ADDITIONAL, T.LOOSE_NAME) for term in left
        )


@lru_cache(maxsize=1024)
def _may_stand_beside(subjects: frozenset[Subject[Any]]) -> frozenset[T]:
    """The terms that need no other reason in a clause with claims on these subjects."""
    is_exact = any(subject.is_exact for subject in subjects)
    groups = [(is_exact and subject.beside_exact) or subject.beside for subject in subjects]
    return Group.IN_PASSING.terms.union(*(group.terms for group in groups)) if groups else frozenset()
