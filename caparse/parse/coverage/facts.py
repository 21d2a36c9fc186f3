"""What holds of a record, and of a clause's place in it. A kind of sentence may ask for such a fact."""

from collections.abc import Callable
from datetime import date
from enum import Enum
from functools import cached_property

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction
from caparse.model.events import CashEvent, ShareExchange, ShareIssue
from caparse.parse.claims.identifiers import kind_of
from caparse.parse.claims.ratios import ALLOTMENT
from caparse.parse.coverage.objections import written_on
from caparse.parse.coverage.roles import Roles
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.event_table import DATA_EVENTS, OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import codes_of, of_type


class Fact(Enum):
    """A grammar names one in small letters, behind `->`. The value is its wording in a finding."""

    ADJUSTED = "the contracts are adjusted"
    UNADJUSTED = "nothing is adjusted"
    BY_FACTOR = "the R-factor method applies"
    WITHOUT_FACTOR = "no R-factor applies"
    BY_BASKET = "the basket method applies"
    CLOSED_OUT = "the contracts are closed out"
    AT_INTRINSIC_VALUE = "options are settled at their intrinsic value"
    WITHDRAWN = "the event is withdrawn"
    UNDATED = "the effective date is still open"
    DATED = "the effective date is known"
    ONE_DAY = "no other day to come is named"
    ONE_EVENT = "one event changes the share"
    SEVERAL_EVENTS = "there are several events"
    PAID_BEFORE = "cash is paid on the old shares"
    PAID_AFTER = "cash is paid on the shares that a consolidation leaves"
    EXCHANGES = "old shares become new ones"
    ISSUES = "new shares come on top of the old ones"
    OWN_SHARES = "holders get shares of the same company"
    FOR_NOTHING = "holders need not pay for new shares"
    OFFERS_RIGHTS = "holders may buy new shares"
    SPINS_OFF = "shares of another company are distributed"
    MERGES = "the shares are exchanged for another company's"
    LEAVES_THE_MARKET = "the share is bid for, merged or delisted"
    RENAMES = "the company's name changes"
    CHANGES_ISIN = "the share's ISIN changes"
    KEEPS_ISIN = "the share keeps its ISIN"
    KEEPS_CODES = "the products keep their codes"
    LISTS_CHANGES = "a table lists the old and new values"
    ONE_STANDARD = "the new series have one size"
    FEW_NEW = "the second count cannot be the total"
    ALL_PRODUCTS = "it is about all the products that are adjusted, and for all events"
    IN_FORCE = "no withdrawal stands before it"
    NEW_AMOUNTS = "its amounts have not been announced before"
    FULL_SENTENCE = "it is a full sentence"
    STATES_RATIO = "it gives the holders' ratio"
    PAYS_NOTHING = "it names no payment"
    ONE_PARTY = "it names no other company"
    ASIDE = "it only points somewhere, is polite or limits liability"
    REPORTS = "it says when something was announced or decided"
    ABOVE_THE_PROCEDURE = "it stands above the procedure"
    ABOVE_THE_STEPS = "it stands above the steps for options and futures"
    AFTER_STRIKES = "the sentence before it is about the listed strikes"
    AFTER_SIZES = "the sentence before it is about contract sizes"
    AFTER_FACTOR = "the sentence before it is about the R-factor alone"
    AFTER_ISSUER = "the sentence before it names no other company"
    NEWS = "it adds to the terms, and does not repeat them"


_SIZES = (T.SIZE, T.NEW_SIZE, T.OLD_SIZE, T.SIZES_HEADING)
_STRIKES = (T.STRIKES, T.STRIKES_HEADING)
_FLEX = (T.FLEX, T.FLEX_STRIKES)
_MARKS_AN_ASIDE = (T.POINTER, T.URL, T.COURTESY, T.CONTACT, T.PHONE, T.DISCLAIMER, T.CIRCULAR)
_NEVER_IN_AN_ASIDE = (*Group.HARD_FIGURE.terms, *Group.PRODUCTS.terms, T.CODES, T.DATE, T.ADJUST)
_OF_A_CLAUSE: dict[Fact, Callable[[Clause], bool]] = {
    Fact.FULL_SENTENCE: lambda clause: (
        clause.has(T.STOP, T.SEMICOLON, T.COURTESY, T.AUXILIARY, T.AS_FOLLOWS)
        or clause.terms[-1].text[-1] == "."
    ),
    Fact.PAYS_NOTHING: lambda clause: not clause.has(T.CASH_EVENT, T.REGULAR_DIVIDEND),
    Fact.ASIDE: lambda clause: clause.has(*_MARKS_AN_ASIDE) and not clause.has(*_NEVER_IN_AN_ASIDE),
    Fact.REPORTS: lambda clause: clause.has(T.PUBLISHED, T.APPROVED),
    Fact.ABOVE_THE_PROCEDURE: lambda clause: clause.part is Part.ANNOUNCEMENT,
    Fact.ABOVE_THE_STEPS: lambda clause: clause.part not in (Part.OPTIONS, Part.FUTURES),
}


class Facts:
    """The facts of one notice."""

    def __init__(self, scene: Scene, action: CorporateAction, roles: Roles) -> None:
        self._scene, self._roles = scene, roles
        self._of_record = _of_outcome(action) | _of_events(action) | _of_days(scene, action)
        self._places = {clause: at for at, clause in enumerate(scene.notice.clauses)}
        self._action = action

    def holds(self, fact: Fact, clause: Clause) -> bool:
        """Whether the fact holds where this clause stands."""
        if fact in self._of_record:
            return self._of_record[fact]
        if fact in (Fact.NEWS, Fact.NEW_AMOUNTS):
            repeated = self._repeated[clause]
            return not (repeated if fact is Fact.NEWS else repeated - {ALLOTMENT})
        if fact is Fact.ALL_PRODUCTS:
            return self._names_all_products(clause)
        if fact is Fact.IN_FORCE:
            withdrawals = of_type(self._scene.notice.terms, T.WITHDRAWN) if self._action.withdrawn else []
            return all(term.at > clause.terms[-1].at for term in withdrawals[-1:])
        if fact is Fact.STATES_RATIO:
            gets = any(term.value.variant == "GETS" for term in of_type(clause.terms, T.RECEIVE))
            return ALLOTMENT in self._scene.ledger.subjects_in(clause) and (clause.has(T.HOLDERS) or not gets)
        if fact is Fact.ONE_PARTY:
            return not any(map(self._roles.names_the_other_party, clause.terms))
        if fact in _OF_A_CLAUSE:
            return _OF_A_CLAUSE[fact](clause)
        before = self._scene.notice.clauses[max(self._places[clause] - 1, 0)]
        if fact is Fact.AFTER_ISSUER:
            return not any(map(self._roles.names_the_other_party, before.terms))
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


def _of_outcome(action: CorporateAction) -> dict[Fact, bool]:
    """Without a method, a notice may still say what would happen."""
    method, options = action.method, action.procedure and action.procedure.options
    standards = (
        {series.contract_size for series in options.new_series if not series.products} if options else ()
    )
    return {
        Fact.ADJUSTED: method in ("r_factor", "basket", None),
        Fact.UNADJUSTED: method in ("none", None),
        Fact.BY_FACTOR: method == "r_factor",
        Fact.WITHOUT_FACTOR: method != "r_factor",
        Fact.BY_BASKET: method == "basket",
        Fact.CLOSED_OUT: method in ("fair_value", "intrinsic_value"),
        Fact.AT_INTRINSIC_VALUE: method == "intrinsic_value",
        Fact.WITHDRAWN: action.withdrawn,
        Fact.LISTS_CHANGES: bool(action.product_changes),
        Fact.ONE_STANDARD: len(standards) <= 1,
        Fact.KEEPS_CODES: all(change.new_code in (None, change.code) for change in action.product_changes),
    }


def _of_events(action: CorporateAction) -> dict[Fact, bool]:
    events, types = action.events, {event.type for event in action.events}
    paid_after = any(isinstance(event, CashEvent) and event.paid_per == "remaining_share" for event in events)
    moves_isin = "isin_change" in types or any(
        change.underlying_isin_new not in (None, change.underlying_isin_old)
        for change in action.product_changes
    )
    in_kind = any(getattr(event, "in_kind", None) for event in events)
    return {
        Fact.ONE_EVENT: sum(event.type not in DATA_EVENTS for event in events) <= 1,
        Fact.SEVERAL_EVENTS: len(events) > 1,
        Fact.PAID_BEFORE: not paid_after,
        Fact.PAID_AFTER: paid_after and "reverse_split" in types,
        Fact.FEW_NEW: all(
            (event.additional_shares or 0) <= (event.held_shares or 0)
            for event in events
            if isinstance(event, ShareIssue)
        ),
        Fact.EXCHANGES: any(isinstance(event, ShareExchange) for event in events),
        Fact.ISSUES: in_kind or any(isinstance(event, ShareIssue) for event in events),
        Fact.OWN_SHARES: not types.isdisjoint(
            {"stock_split", "reverse_split", "bonus_issue", "rights_issue"}
        ),
        Fact.FOR_NOTHING: "rights_issue" not in types,
        Fact.OFFERS_RIGHTS: "rights_issue" in types,
        Fact.SPINS_OFF: in_kind or "spin_off" in types,
        Fact.MERGES: "merger" in types,
        Fact.LEAVES_THE_MARKET: not types.isdisjoint({*OFFER_EVENTS, "delisting"}),
        Fact.RENAMES: "name_change" in types,
        Fact.CHANGES_ISIN: "isin_change" in types or (moves_isin and "spin_off" not in types),
        Fact.KEEPS_ISIN: not moves_isin,
    }


def _of_days(scene: Scene, action: CorporateAction) -> dict[Fact, bool]:
    ex_day, today = action.effective_date, written_on(action) or date.min
    named = {day for term in of_type(scene.notice.terms, T.DATE) for day in term.value.days if day > today}
    return {
        Fact.UNDATED: ex_day is None,
        Fact.DATED: ex_day is not None,
        Fact.ONE_DAY: ex_day is not None and named <= {ex_day, last_cum_day(ex_day)},
    }
