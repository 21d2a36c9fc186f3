"""How near each word stands to what the record holds, which decides the list that it has to be in."""

from caparse.model.action import CorporateAction
from caparse.parse.claims.identifiers import NEW_ISIN
from caparse.parse.claims.outcome import METHOD
from caparse.parse.claims.steps import NEW_SERIES, NO_NEW_SERIES, SUCCESSOR
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import ORIGINAL, PROCEDURE, Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.neutral import WordPlace
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type

_DECISIVE = (METHOD, NEW_ISIN)
_LISTING = (NEW_SERIES, NO_NEW_SERIES, SUCCESSOR)
_ACTORS = (
    T.NAME,
    T.LOOSE_NAME,
    T.COMPANY,
    T.GOVERNING_BODY,
    T.MEETING,
    T.HOLDERS,
    T.EUREX,
    T.BIDDER,
    T.OFFER,
    T.OFFER_PRICE,
)
_POINTING = (T.POINTER, T.URL, T.COURTESY, T.DISCLAIMER)


class Places:
    """The places of a notice's words."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._computes = action.method in (None, "r_factor")
        self._terms_from: dict[Clause, int] = {}
        for claim in scene.ledger.accepted:
            is_a_value = claim.subject.is_exact and claim.subject not in _LISTING
            if claim.terms and (
                is_a_value or (claim.subject in _DECISIVE and claim.clause.part not in PROCEDURE)
            ):
                start = min([term.at for term in claim.terms])
                self._terms_from[claim.clause] = min(start, self._terms_from.get(claim.clause, start))

    def of(self, word: Term, clause: Clause) -> WordPlace:
        """The place of a word in its clause."""
        if clause in self._terms_from:
            return WordPlace.TERMS if self._is_in_the_terms(word, clause) else WordPlace.EVENT
        if clause.edition != ORIGINAL:
            return WordPlace.EVENT if clause.has(T.AUXILIARY) or _bears(clause) else WordPlace.BACKGROUND
        # A pointer lays nothing down, and a procedure without an R-factor computes nothing.
        only_points = clause.has(*_POINTING) and not clause.has(T.RESULT, T.MEETING, T.METHOD)
        is_routine = clause.part in PROCEDURE and not self._computes
        return WordPlace.EVENT if _bears(clause) and not (only_points or is_routine) else WordPlace.BACKGROUND

    def _is_in_the_terms(self, word: Term, clause: Clause) -> bool:
        if of_type(clause.behind(word)[:2], T.BUSINESS, T.COMPANY, T.NAME):
            return False
        # Only a sentence about somebody has a verb of its own before the terms.
        has_no_lead_in = clause.has(T.MULTIPLIED, T.DIVIDED) or (
            clause.has(T.MONEY) and not clause.has(*_ACTORS)
        )
        revises = clause.edition != ORIGINAL and clause.has(T.MONEY, T.RATIO)
        return word.at > self._terms_from[clause] or has_no_lead_in or revises


def _bears(clause: Clause) -> bool:
    return clause.has_any(Group.TOUCHING) or clause.has_any(Group.BEARING)
