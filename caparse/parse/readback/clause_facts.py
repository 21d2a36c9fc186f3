"""Tells whether a fact holds where a clause stands."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from caparse.model.action import CorporateAction
from caparse.parse.claims.identifiers import kind_of
from caparse.parse.claims.ratios import ALLOTMENT
from caparse.parse.readback.facts import Fact
from caparse.parse.readback.record_facts import facts_of
from caparse.parse.readback.roles import Roles
from caparse.parse.resolve.procedure import is_a_step
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import codes_of, of_type

_SIZES = Group.SIZES.terms
_STRIKES = (T.STRIKES, T.STRIKES_HEADING)
_FLEX = (T.FLEX, T.FLEX_STRIKES)
_OF_A_CLAUSE: dict[Fact, Callable[[Clause], bool]] = {
    Fact.RESTATES: lambda clause: _is_a_sentence(clause) and clause.has_any(Group.WORTH_RESTATING),
    Fact.NO_SENTENCE: lambda clause: not clause.has(T.STOP, T.AUXILIARY),
    Fact.STATES_AMOUNT: lambda clause: clause.has(T.MONEY),
    Fact.GIVES_NOTHING: lambda clause: not clause.has(T.RECEIVE, T.PAY),
    Fact.PAYS_NOTHING: lambda clause: not clause.has(T.CASH_EVENT, T.REGULAR_DIVIDEND),
    Fact.ASIDE: lambda clause: clause.has_any(Group.ASIDE) and not clause.has_any(Group.NEVER_IN_AN_ASIDE),
    Fact.REPORTS: lambda clause: clause.has(T.PUBLISHED, T.APPROVED),
    Fact.ABOVE_THE_PROCEDURE: lambda clause: clause.part is Part.ANNOUNCEMENT,
    Fact.ABOVE_THE_STEPS: lambda clause: clause.part not in (Part.OPTIONS, Part.FUTURES),
}


class Facts:
    """The facts of one notice."""

    def __init__(self, scene: Scene, action: CorporateAction, roles: Roles) -> None:
        self._scene, self._roles = scene, roles
        self._of_record = facts_of(scene, action)
        self._action = action

    def holds(self, fact: Fact, clause: Clause) -> bool:
        """Whether the fact holds where this clause stands."""
        if fact in self._of_record:
            return self._of_record[fact]
        if fact in (Fact.NEWS, Fact.NEW_AMOUNTS):
            repeated = self._repeated.get(clause, set())
            return not (repeated if fact is Fact.NEWS else repeated - {ALLOTMENT})
        if fact is Fact.ALL_PRODUCTS:
            return self._names_all_products(clause)
        if fact is Fact.IN_FORCE:
            withdrawals = of_type(self._scene.notice.terms, T.WITHDRAWN) if self._action.withdrawn else []
            return all(term.at > clause.terms[-1].at for term in withdrawals[-1:])
        if fact is Fact.STATES_RATIO:
            gets = any(term.value.variant == "GETS" for term in of_type(clause.terms, T.RECEIVE))
            return ALLOTMENT in self._scene.ledger.subjects_in(clause) and (clause.has(T.HOLDERS) or not gets)
        if fact is Fact.GIVES_A_STEP:
            return is_a_step(self._scene.ledger, clause)
        if fact is Fact.ONE_PARTY:
            return not any(map(self._roles.names_the_other_party, clause.terms))
        if fact in _OF_A_CLAUSE:
            return _OF_A_CLAUSE[fact](clause)
        return self._holds_behind(fact, self._clauses_before.get(clause, clause))

    @cached_property
    def _clauses_before(self) -> dict[Clause, Clause]:
        return {clause: before for before, clause in pairwise(self._scene.notice.clauses)}

    def _holds_behind(self, fact: Fact, before: Clause) -> bool:
        """The facts that say what a pronoun stands for."""
        if fact is Fact.AFTER_ISSUER:
            return not any(map(self._roles.names_the_other_party, before.terms))
        if fact is Fact.OUTSIDE_FLEX:
            return not before.has(*_FLEX)
        last = of_type(before.terms, *_SIZES, *_STRIKES, *_FLEX, T.SETTLEMENT_PRICES)[-1:]
        if fact is Fact.AFTER_FACTOR:
            return not last and before.has(T.R_FACTOR, T.FACTOR_HEADING)
        return bool(of_type(last, *(_SIZES if fact is Fact.AFTER_SIZES else _STRIKES)))

    def _names_all_products(self, clause: Clause) -> bool:
        kinds, codes = {kind_of(term) for term in of_type(clause.terms, T.KIND)}, {*codes_of(clause.terms)}
        if not (kinds or codes) or (
            clause.part is not Part.ANNOUNCEMENT and self._of_record[Fact.CLOSED_OUT]
        ):
            return True
        exempt = self._action.result.not_adjusted if self._action.result else ()
        products = [product for product in self._action.products if product.code not in exempt]
        # "Futures" may stand for all kinds of them.
        names = [{p.code, p.kind, "option" if p.kind == "option" else "future"} for p in products]
        said: set[str | None] = {*kinds, *codes}
        return (
            self._of_record[Fact.ONE_EVENT]
            and all(own & said for own in names)
            and said <= set().union(*names)
        )

    @cached_property
    def _repeated(self) -> dict[Clause, set[object]]:
        """The amounts that each clause gives again, and `ALLOTMENT` if it gives a ratio behind another."""
        repeated, said = {}, set[object]()
        for clause in self._scene.notice.clauses:
            if not (clause.has(T.MONEY) or ALLOTMENT in self._scene.ledger.subjects_in(clause)):
                continue
            amounts = of_type(clause.terms, T.MONEY)
            says: set[object] = {term.value for term in amounts}
            says |= {ALLOTMENT} & self._scene.ledger.subjects_in(clause)
            # Two amounts may be equal, but then each has a field of its own.
            twice = {
                t.value for t in amounts if sum(t.value == o.value for o in amounts) > self._roles.uses_of(t)
            }
            repeated[clause] = says & said | twice
            said |= says
        return repeated


def _is_a_sentence(clause: Clause) -> bool:
    """A name's last full stop may be the sentence's too."""
    return (
        clause.has(T.STOP, T.SEMICOLON, T.COURTESY, T.AUXILIARY, T.AS_FOLLOWS)
        or clause.terms[-1].text[-1] == "."
    )
