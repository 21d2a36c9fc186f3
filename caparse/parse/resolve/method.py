"""The method of adjustment, a withdrawal and open conditions, out of all that the text says and publishes."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from caparse.model.action import Method
from caparse.model.codes import Code
from caparse.model.events import EventType
from caparse.parse.claims.amounts import AMOUNT, AmountRole
from caparse.parse.claims.claim import Claim, Force
from caparse.parse.claims.outcome import (
    ADJUSTED,
    CONDITION,
    CONDITIONAL_METHOD,
    METHOD,
    METHOD_DENIED,
    METHOD_NAMED,
    NOT_ADJUSTED,
    UNCHANGED,
    Kept,
    is_conditional,
)
from caparse.parse.claims.withdrawal import POSSIBLE_WITHDRAWAL, WITHDRAWAL
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import latest, valued
from caparse.parse.resolve.procedure import is_a_step
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Clause
from caparse.parse.syntax.event_table import DATA_EVENTS, EVENT_KINDS, OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import core
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, of_type

_NONE: Method = "none"
_OF_A_BASKET = (
    T.UNDERLYING,
    T.ISIN,
    T.ISIN_LABEL,
    T.DUMMY,
    T.COMPONENTS,
    T.NUMBER,
    T.NUMBER_WORD,
    T.ADJUST,
    T.CODES,
)


class MethodChoice(NamedTuple):
    """What becomes of the contracts."""

    method: Method | None
    is_withdrawn: bool


def has_a_factor_procedure(scene: Scene) -> bool:
    """Whether the procedure is that of the R-factor method, by its heading or else by its words."""
    clauses = [clause for clause in scene.notice.clauses if clause.part in PROCEDURE]
    headed = [claim.value for claim in scene.ledger.of(METHOD) if claim.clause in clauses[:3]]
    return (
        "r_factor" in headed
        if headed
        else any(clause.has(T.FACTOR_HEADING, T.R_FACTOR) for clause in clauses)
    )


def settle_method(
    scene: Scene, types: Collection[EventType], *, has_factor: bool, by_factor: bool
) -> MethodChoice:
    """The method that governs, and whether the event is called off."""
    ledger = scene.ledger
    withdrawals = [
        valued(claim, _NONE) for claim in ledger.of(WITHDRAWAL) if _ends_the_action(scene, claim, types)
    ]
    stated = [*ledger.of(METHOD), *withdrawals, *_general_denials(scene)]
    stated += _weigh_denials(scene, stated, has_factor or by_factor)
    method = ledger.governing(stated, "method")
    is_withdrawn = bool(withdrawals) and method == "none"
    _flag_rival_outcomes(scene, stated, withdrawals)
    if (has_factor or by_factor) and not is_withdrawn:
        if method not in (None, "r_factor"):
            message = f"The text lays down the method {method}, and yet gives an R-factor."
            ledger.flag(stated[-1].cited, Code.CONFLICTING_VALUES, message)
        method = "r_factor"
    ledger.take(POSSIBLE_WITHDRAWAL)
    conditional = ledger.take(CONDITIONAL_METHOD)
    known = {method, *(claim.value for claim in conditional)}
    ledger.accept(*(claim for claim in ledger.of(METHOD_NAMED) if claim.value in known))
    if method is None and conditional and _seems_decided(scene, conditional):
        message = "This reads as a condition, but the text also speaks as if it had been met."
        ledger.flag(conditional[-1].clause.terms, Code.OUTCOME_UNCLEAR, message)
    return MethodChoice(_with_unchanged(scene, method or _basket(scene), types), is_withdrawn)


def open_conditions(scene: Scene, outcome: MethodChoice, *, is_published: bool) -> list[str]:
    """The conditions on which the adjustment still depends. A circular's method only says what will apply."""
    ledger = scene.ledger
    claims = [
        claim
        for claim in ledger.of(CONDITION)
        if not is_a_step(ledger, claim.clause) or claim.clause.has(T.METHOD, T.BIDDER)
    ]
    ledger.accept(*claims)
    is_settled = (
        outcome.method in ("fair_value", "intrinsic_value", "none") and not scene.notice.outline.header
    )
    if is_settled or outcome.is_withdrawn or is_published:
        return []
    for at, claim in enumerate(claims):
        ledger.cite(f"conditions.{at}", claim.cited)
    return [claim.value for claim in claims]


def _ends_the_action(scene: Scene, claim: Claim[Terms], types: Collection[EventType]) -> bool:
    """Whether what is called off is all that the notice announces, and not a part or something else."""
    named = {event for term in claim.value if (event := scene.naming.event_at(term.at))}
    named |= {other for event in named for other in EVENT_KINDS[event].stands_for}
    main = set(types) - set(DATA_EVENTS) or set(types)
    if named:
        return main <= named or not types
    if of_type(claim.value, T.DIVIDEND, T.DISTRIBUTION):
        has_regular = any(amount.value.role is AmountRole.REGULAR for amount in scene.ledger.of(AMOUNT))
        return (
            len(main) == 1
            and ("special_dividend" in main or not of_type(claim.value, T.DIVIDEND))
            and main.isdisjoint(OFFER_EVENTS)
            and not (has_regular and of_type(claim.value, T.DIVIDEND))
        )
    # A sale that fell through is not the dividend that was to follow it.
    is_an_offer = bool(of_type(claim.value, T.OFFER))
    return not claim.clause.has(T.BUSINESS) and (
        not is_an_offer or scene.naming.anywhere(*OFFER_EVENTS, "rights_issue")
    )


def _general_denials(scene: Scene) -> list[Claim[Method]]:
    """Statements that nothing at all is adjusted."""
    return [
        valued(claim, _NONE)
        for claim in scene.ledger.of(NOT_ADJUSTED)
        if not (claim.value.codes or claim.value.lacks_interest or claim.value.is_for_some_kinds)
        and not is_a_step(scene.ledger, claim.clause)
        and not _is_about_another_company(scene, claim.clause)
    ]


def _weigh_denials(scene: Scene, stated: Sequence[Claim[Method]], has_factor: bool) -> list[Claim[Method]]:
    """To rule out one method is to say that nothing is done, unless the text lays down another."""
    denials = scene.ledger.take(METHOD_DENIED)
    chosen = {claim.value for claim in stated} | ({"r_factor"} if has_factor else set())
    has_alternative = chosen - {claim.value for claim in denials} - {"none"} or scene.naming.anywhere(
        "spin_off"
    )
    return [valued(denial, _NONE) for denial in denials if denial.value in chosen or not has_alternative]


def _flag_rival_outcomes(
    scene: Scene, stated: Sequence[Claim[Method]], withdrawals: Sequence[Claim[Method]]
) -> None:
    """One bidder may withdraw while another's offer is settled."""
    settled = {claim.clause.edition: claim for claim in stated if claim.value == "fair_value"}
    for claim in withdrawals:
        edition = claim.clause.edition
        if claim.force is Force.FINAL and edition in settled and not edition.on_top:
            scene.ledger.flag_conflict("method", claim, settled[edition])
    if not withdrawals:
        return
    last = latest(withdrawals)
    clauses = scene.notice.clauses
    names = {core(name.text)[:1] for clause in clauses for name in of_type(clause.terms, T.NAME)}
    withdrawing = of_type(last.clause.terms[:2], T.NAME) if last.clause.has(T.OFFER) else []
    is_the_target = any(is_own(name.text, scene.company) for name in withdrawing) and not last.clause.has(
        T.PUBLISHED, T.COLON
    )
    if (len(names) > 2 or is_the_target) and scene.naming.anywhere(*OFFER_EVENTS):
        message = "There may be more than one offer. Check that none is left."
        scene.ledger.flag(last.clause.terms, Code.OUTCOME_UNCLEAR, message)
    for clause in clauses:
        is_later = clause.edition > last.clause.edition
        if clause.edition == last.clause.edition and clause is not last.clause:
            is_later = _goes_ahead(scene, clause, last)
        if is_later and (clause.has_any(Group.EVENT) or clause.has(T.OFFER, T.MONEY, T.TRANSACTION)):
            message = "This speaks of the event after it was called off. Check that it is not live again."
            scene.ledger.flag(clause.terms, Code.OUTCOME_UNCLEAR, message)


def _goes_ahead(scene: Scene, clause: Clause, withdrawal: Claim[Method]) -> bool:
    """Whether a clause of the withdrawal's own update brings new terms, or news of a live event."""
    is_new = clause.has(T.NEW, T.REVISED, T.INCREASED) and scene.ledger.states_a_value(clause)
    if clause.terms[0].at > withdrawal.at:
        return is_new
    names_the_event = withdrawal.clause.has_any(Group.EVENT) or withdrawal.clause.has(T.OFFER)
    return not names_the_event and (is_new or clause.has(T.APPROVED))


def _seems_decided(scene: Scene, conditional: Sequence[Claim[Method]]) -> bool:
    concluded = any(claim.clause.has(T.THEREFORE) and claim.value != "none" for claim in conditional)
    dated = (
        c
        for c in scene.notice.clauses
        if c.has(T.SETTLED) and c.has(T.DATE) and not c.has(T.IF, T.WHEN, T.POSSIBLY)
    )
    return concluded or any(clause.has(T.POSITIONS, T.KIND, T.CASH) for clause in dated)


def _basket(scene: Scene) -> Method | None:
    if not scene.naming.anywhere("spin_off"):
        return None
    named = [
        term
        for c in scene.notice.clauses
        if not c.has(T.IF, T.POSSIBLY, T.NOT_YET) and (c.has_any(Group.PRODUCTS) or c.has(*_OF_A_BASKET))
        for term in of_type(c.terms, T.BASKET)
    ]
    if named:
        scene.ledger.cite("method", named[:1])
    return "basket" if named else None


def _with_unchanged(scene: Scene, method: Method | None, types: Collection[EventType]) -> Method | None:
    """Contracts that stay as they are contradict an R-factor, and otherwise mean that nothing is adjusted."""
    ledger = scene.ledger
    claims = [
        c for c in ledger.of(UNCHANGED) if c.terms[0].type is not T.STAYS or not is_a_step(ledger, c.clause)
    ]
    ledger.accept(*claims)
    kept = [
        c
        for c in claims
        if c.value is not Kept.REFERENCE_DATA
        and not _is_about_another_company(scene, c.clause)
        and not (c.clause.has(T.NO_OPEN_INTEREST) and c.clause.has(T.CODES))
    ]
    changes_the_price = any(
        EVENT_KINDS[event].term in (T.CASH_EVENT, T.SHARE_EVENT) and event != "spin_off" for event in types
    )
    is_adjusted = any(
        claim.terms[0].type is T.ADJUST and not is_conditional(claim.clause) for claim in ledger.of(ADJUSTED)
    )
    spared = [
        c
        for c in kept
        if c.value is Kept.CONTRACTS and c.clause.has(T.KIND, T.CODES) and not c.clause.has(T.BEFORE, T.IF)
    ]
    if spared and method in ("fair_value", "intrinsic_value", "basket"):
        message = "This says that some contracts stay as they are. Check which ones the method applies to."
        ledger.flag(spared[0].clause.terms, Code.OUTCOME_UNCLEAR, message)
    if kept and (method == "r_factor" or (method is None and changes_the_price and is_adjusted)):
        message = "This says that contracts stay as they are, although they are adjusted."
        ledger.flag(kept[0].clause.terms, Code.CONFLICTING_VALUES, message)
    elif (
        kept
        and method is None
        and not is_conditional(kept[0].clause)
        and not scene.naming.anywhere(*OFFER_EVENTS, "spin_off")
    ):
        ledger.cite("method", kept[0].cited)
        return "none"
    return method


def _is_about_another_company(scene: Scene, clause: Clause) -> bool:
    names = of_type(clause.terms, T.NAME)
    return bool(names) and not any(is_own(name.text, scene.company) for name in names)
