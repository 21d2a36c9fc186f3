"""The record's dates."""

from datetime import date, timedelta

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.events import Instalment
from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.claims.dates import (
    ADJUSTED_ON,
    BOOK_OUT_DATE,
    EX_DATE,
    ISSUE_DATE,
    LAST_CUM_DATE,
    LAST_TRADING_DATE,
    OTHER_DAY,
    REGULAR_EX_DATE,
    TAKES_EFFECT,
)
from caparse.parse.claims.head import PAGE_DATE, UPDATE_DATE
from caparse.parse.resolve.instalments import instalment_meant
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Part
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

_LONGEST_CLOSURE = timedelta(days=5)
"""From the last cum day to the ex day, over Easter."""
_DATED_EVENTS = (T.ADJUST, T.DATA_EVENT, T.ISIN, T.SHARE_EVENT)


def settle_dates(scene: Scene, instalments: tuple[Instalment, ...]) -> dict[str, date | None]:
    """The dates by their fields in the record."""
    ledger = scene.ledger
    ledger.take(OTHER_DAY)
    page_date = ledger.governing(ledger.of(PAGE_DATE), "page_date")
    updates = [
        *(claim.value for claim in ledger.take(UPDATE_DATE)),
        *(c.edition.dated for c in scene.notice.clauses),
    ]
    updated = max(updates, default=date.min)
    effective = _instalment_day(scene, instalments, page_date) if instalments else _effective_date(scene)
    if effective and not _has_steps(scene):
        for claim in ledger.of(ADJUSTED_ON):
            if not timedelta(0) <= effective - claim.value <= _LONGEST_CLOSURE:
                message = f"This dates the adjustment {claim.value}, but the effective date is {effective}."
                ledger.flag(claim.clause.terms, Code.CONFLICTING_VALUES, message)
    if effective and _has_steps(scene):
        for clause in (
            c for c in scene.notice.clauses if c.has(T.OFFER_EVENT) and c.has(T.WITH_EFFECT, T.COMPLETED)
        ):
            later = [
                day
                for term in of_type(clause.terms, T.DATE)
                for day in term.value.days
                if day > effective + _LONGEST_CLOSURE
            ]
            if later:
                message = f"This dates the event {later[0]}, but the effective date is {effective}."
                ledger.flag(clause.terms, Code.CONFLICTING_VALUES, message)
    if not effective and (claims := ledger.of(LAST_CUM_DATE)):
        message = "The notice gives the last cum day, and no ex date. Add the ex date."
        ledger.flag(claims[0].clause.terms, Code.UNREAD_DATE, message)
    return {
        "issue_date": ledger.governing(ledger.of(ISSUE_DATE), "issue_date"),
        "effective_date": effective,
        "last_cum_date": ledger.governing(ledger.of(LAST_CUM_DATE), "last_cum_date"),
        "last_trading_date": _sole(scene, LAST_TRADING_DATE, "last_trading_date"),
        "book_out_date": _sole(scene, BOOK_OUT_DATE, "book_out_date"),
        "page_date": page_date,
        "update_date": updated if updated != date.min else None,
    }


def regular_goes_ex_apart(scene: Scene, effective: date | None) -> bool:
    """Whether the regular dividend has another ex day, so that it plays no part in the R-factor."""
    claims = [claim for claim in scene.ledger.of(REGULAR_EX_DATE) if not _is_for_both(scene, claim)]
    if not claims or effective is None:
        return False
    scene.ledger.accept(*claims)
    apart = [claim for claim in claims if claim.value != effective]
    for claim in apart[:1]:
        message = f"The regular dividend goes ex on {claim.value}, so it plays no part in this adjustment."
        scene.ledger.flag(claim.clause.terms, Code.OTHER_EX_DAY, message, "info")
    return bool(apart)


def written_on(action: CorporateAction) -> date | None:
    """The latest day that the notice gives for itself."""
    return max(filter(None, (action.issue_date, action.page_date, action.update_date)), default=None)


def _has_steps(scene: Scene) -> bool:
    """Offers and delistings take effect in several steps, none of which is an ex date."""
    return scene.naming.anywhere(*OFFER_EVENTS, "delisting")


def _effective_date(scene: Scene) -> date | None:
    ledger = scene.ledger
    # "Booked out with effective date ..." dates a step of the settlement.
    of_a_settlement = [
        claim
        for claim in ledger.of(EX_DATE)
        if claim.clause.has(T.SETTLED, T.BOOKED_OUT) and _has_steps(scene)
    ]
    claims = [claim for claim in ledger.of(EX_DATE) if claim not in of_a_settlement]
    claims += [claim for claim in ledger.of(REGULAR_EX_DATE) if _is_for_both(scene, claim)]
    ledger.accept(*of_a_settlement)
    for claim in ledger.of(TAKES_EFFECT):
        is_elsewhere = _has_steps(scene) or claim.clause.has(
            T.WITHDRAWN, T.SETTLED, T.SPECIFICATIONS, T.DIVIDEND_RIGHT, T.RESULT
        )
        if not is_elsewhere and (claim.clause.has(*_DATED_EVENTS) or claim.clause.part in PROCEDURE):
            claims.append(claim)
    return ledger.governing(claims, "effective_date")


def _is_for_both(scene: Scene, claim: Claim[date]) -> bool:
    """Whether the only ex date of a clause that names both dividends stands behind the regular one."""
    others = [
        other
        for other in scene.ledger.of(EX_DATE)
        if other.clause is claim.clause or other.value != claim.value
    ]
    return claim.clause.has(T.CASH_EVENT) and not others


def _instalment_day(scene: Scene, instalments: tuple[Instalment, ...], page_date: date | None) -> date | None:
    claims = scene.ledger.take(EX_DATE)
    headed = next((claim.value for claim in claims if claim.clause.part is Part.HEADER), None)
    day = instalment_meant(instalments, headed, page_date).ex_date
    scene.ledger.cite("effective_date", next(claim.cited for claim in claims if claim.value == day))
    return day


def _sole(scene: Scene, subject: Subject[date], path: str) -> date | None:
    """The date, if the contracts have just one such day."""
    claims = [
        c
        for c in scene.ledger.of(subject)
        if c.clause.has_any(Group.PRODUCTS) or c.clause.has(T.POSITIONS, T.BOOKED_OUT)
    ]
    is_sole = _has_steps(scene) and len({claim.value for claim in claims}) == 1
    return scene.ledger.governing(claims, path) if is_sole else None
