"""Chooses among the claims and builds the record. No other stage chooses."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import takewhile
from typing import Any

from caparse.model.action import CorporateAction, ShareClass
from caparse.model.codes import Code
from caparse.model.events import CashEvent, Event
from caparse.model.result import Result
from caparse.parse.claims.amounts import RATE, AmountRole
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.head import CIRCULAR_NUMBER, PART, TITLED_CLASS
from caparse.parse.claims.identifiers import SECTION
from caparse.parse.resolve.basket import settle_basket
from caparse.parse.resolve.company import settle_company
from caparse.parse.resolve.dates import regular_goes_ex_apart, settle_dates
from caparse.parse.resolve.events import Events, build_events
from caparse.parse.resolve.identifiers import settle_changes, settle_isins
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.method import has_a_factor_procedure, open_conditions, settle_method
from caparse.parse.resolve.naming import Naming
from caparse.parse.resolve.procedure import settle_procedure
from caparse.parse.resolve.products import settle_products
from caparse.parse.resolve.result import settle_published
from caparse.parse.resolve.routine import accept_routine
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections import Notice
from caparse.parse.sections.clauses import Part
from caparse.parse.sections.origin import NotANoticeError
from caparse.parse.syntax.event_table import CASH_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type


def resolve(
    notice: Notice, claims: Iterable[Claim[Any]], picks: Mapping[str, int]
) -> tuple[CorporateAction, Scene]:
    """The record, and the scene whose ledger says which claims it rests on and what was unclear."""
    ledger = Ledger(claims, picks)
    naming = Naming(notice, ledger)
    scene = Scene(notice, ledger, naming, settle_company(notice, ledger, naming))
    changes = settle_changes(scene)
    published = settle_published(scene)
    by_factor = has_a_factor_procedure(scene)
    built = build_events(scene, changes, has_factor=published.has_factor)
    _require_an_event(scene, built.events)
    types = [event.type for event in built.events]
    procedure = settle_procedure(scene, built.events, by_factor=by_factor)
    outcome = settle_method(scene, types, has_factor=published.has_factor, by_factor=by_factor)
    results = [entry.result for entry in published.results if entry.result]
    basket = settle_basket(scene, built.events, outcome.method)
    affected = settle_products(scene, outcome, results)
    method = "none" if affected.leaves_nothing else outcome.method
    dates = settle_dates(scene, built.instalments)
    result = published.results[0].result
    if affected.not_adjusted:
        result = (result or Result()).model_copy(update={"not_adjusted": tuple(affected.not_adjusted)})
    is_published = bool(result and result.r_factor)
    events = _as_of(scene, built, dates["effective_date"])
    action = CorporateAction(
        language=notice.language,
        document_kind=notice.outline.kind,
        circular_number=ledger.governing(ledger.of(CIRCULAR_NUMBER)[:1], "circular_number"),
        part=ledger.governing(ledger.of(PART), "part"),
        company=scene.company,
        share_class=ledger.governing(ledger.of(TITLED_CLASS), "share_class") if scene.titled_class else None,
        isins=settle_isins(scene, types, changes),
        rule_sections=_sections(scene),
        products=affected.products,
        events=events,
        method=method,
        withdrawn=outcome.is_withdrawn,
        conditions=open_conditions(scene, outcome, is_published=is_published),
        r_factor=published.announced,
        exchange_rate=ledger.governing(ledger.of(RATE), "exchange_rate"),
        basket=basket,
        product_changes=changes,
        procedure=procedure,
        result=result,
        share_classes=_share_classes(scene, built, published.results),
        **dates,
        superseded=ledger.superseded,
        sources=ledger.sources,
    )
    accept_routine(ledger, action)
    if not (is_published or outcome.is_withdrawn):
        _check_regular_dividend(scene, built, action)
    return action, scene


def _require_an_event(scene: Scene, events: list[Event]) -> None:
    outline, terms = scene.notice.outline, scene.notice.terms
    if outline.header:
        return
    if (
        of_type(terms, T.HOUSEKEEPING)
        and not of_type(outline.company, T.LEGAL_FORM)
        and not of_type(terms, T.MONEY, T.ARROW)
    ):
        message = "This circular is housekeeping for many products, not the notice of one corporate action."
        raise NotANoticeError(Code.HOUSEKEEPING, message)
    if not events and not (scene.company and outline.title) and not of_type(terms, T.ARROW, T.EXPIRY):
        raise NotANoticeError(Code.NOT_A_NOTICE, "The text announces no corporate action.")


def _as_of(scene: Scene, built: Events, effective: date | None) -> list[Event]:
    """The events with only the cash that goes ex on the effective date."""
    is_apart = regular_goes_ex_apart(scene, effective) or _regular_seems_apart(scene, built)
    update: dict[str, object] = {"regular_dividend": None} if is_apart else {}
    due = [part.amount for part in built.instalments if part.ex_date == effective]
    return [
        event.model_copy(update=update | ({"amount": due[0]} if event.instalments else {}))
        if isinstance(event, CashEvent)
        else event
        for event in built.events
    ]


def _regular_seems_apart(scene: Scene, built: Events) -> bool:
    """Whether the regular dividend has a time of its own and no tie to the special one, which is flagged."""
    stated = built.payments.by_role[AmountRole.REGULAR]
    if len(stated) != 1 or built.payments.is_linked(stated[0]) or stated[0].clause.has(T.EX_DATE):
        return False
    segment = stated[0].clause.segment_of(stated[0].cited[0])
    is_paid = any(term.value.variant == "DONE" for term in of_type(segment, T.PAY)) and not any(
        term.value.variant == "" for term in of_type(segment, T.AUXILIARY)
    )
    if not (is_paid or of_type(segment, T.MONTH, T.MONTH_AND_YEAR, T.LATER, T.ALREADY, T.RANK)):
        return False
    message = "This regular dividend seems to go ex on another day, so the record leaves it out."
    scene.ledger.flag(stated[0].clause.terms, Code.UNREAD_FIGURE, message)
    return True


def _sections(scene: Scene) -> list[str]:
    """A header's sections, else those that the text cites."""
    claims = scene.ledger.take(SECTION)
    first = {
        c.value: c
        for c in reversed(claims)
        if c.clause.part is Part.HEADER or not scene.notice.outline.header
    }
    sections = sorted(first, key=lambda section: first[section].at)
    for at, section in enumerate(sections):
        scene.ledger.cite(f"rule_sections.{at}", first[section].cited)
    return sections


def _share_classes(scene: Scene, built: Events, results: list[ShareClass]) -> list[ShareClass]:
    """One entry for each class that has terms or a result of its own."""
    with_results = {entry.name: entry for entry in results} if len(results) > 1 else {}
    return [
        with_results.get(name, ShareClass(name=name)).model_copy(
            update={"events": tuple(built.by_class.get(name or "", ()))}
        )
        for name in dict.fromkeys([*with_results, *built.by_class])
    ]


def _check_regular_dividend(scene: Scene, built: Events, action: CorporateAction) -> None:
    """A regular dividend enters the R-factor, so its amount has to be stated and tied to the special one."""
    if not any(event.type in CASH_EVENTS for event in action.events):
        return
    stated = built.payments.by_role[AmountRole.REGULAR]
    for claim in stated:
        own = takewhile(
            lambda term: term.type not in (T.MONEY, T.CASH_EVENT), claim.clause.behind(claim.cited[0])
        )
        dates = of_type(own, T.DATE, T.PARTIAL_DATE)
        days = [day for term in dates for day in term.value.days or (date.min,)]
        if (
            days
            and days[0] < (action.effective_date or date.max)
            and not claim.clause.has(T.EX_DATE, T.MEETING)
        ):
            message = "This regular dividend has a day of its own, and may go ex before the special one."
            scene.ledger.flag(claim.clause.terms, Code.UNREAD_DATE, message)
    for clause in scene.notice.clauses if stated else ():
        is_paid = any(term.value.variant == "PAST" for term in of_type(clause.terms, T.AUXILIARY))
        if (
            is_paid
            and clause.has(T.PAY)
            and clause.has(T.DIVIDEND, T.REGULAR_DIVIDEND)
            and not clause.has(T.MONEY)
        ):
            message = "This dividend was paid before, so the R-factor may have to leave it out."
            scene.ledger.flag(clause.terms, Code.UNREAD_DATE, message)
    formula = action.procedure.formula if action.procedure else None
    in_formula = formula is not None and any(
        "regular_dividend" in text for text in formula.definitions.values()
    )
    if (
        stated
        and not in_formula
        and not any(map(built.payments.is_linked, stated))
        and not stated[0].clause.has(T.EX_DATE)
    ):
        message = "Nothing says that this regular dividend goes ex on the same day as the special one."
        scene.ledger.flag(stated[0].clause.terms, Code.UNREAD_FIGURE, message)
    if not any(getattr(event, "regular_dividend", None) for event in built.events):
        for clause in scene.notice.clauses:
            if clause.has(T.REGULAR_DIVIDEND) or (clause.has(T.IN_ADDITION) and clause.has(T.DIVIDEND)):
                message = "A regular dividend is named without its amount, which the R-factor may need."
                scene.ledger.flag(clause.terms, Code.MISSING_TERMS, message)
