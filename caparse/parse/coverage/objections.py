"""Known words in a place where they make a value somebody else's, an earlier one, or a second one.

These stay unexplained even where a claim or a group has them.
"""

from collections.abc import Iterator
from itertools import pairwise

from caparse.model.action import CorporateAction
from caparse.parse.claims.amounts import AMOUNT
from caparse.parse.claims.mentions import event_of
from caparse.parse.claims.outcome import METHOD
from caparse.parse.claims.ratios import ALLOTMENT
from caparse.parse.coverage.echoes import is_a_year
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.dates import written_on
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, of_type

_REPORTING = (T.PUBLISHED, T.MEETING, T.APPROVED, T.GOVERNING_BODY, T.POINTER, T.OTHER_DATE, T.EX_DATE)
_FILLERS = (T.WORD, T.DEFINITE, T.INDEFINITE)
_ANOTHER = (T.ALSO, T.SAME_DAY)


def objections(clause: Clause, scene: Scene, action: CorporateAction) -> list[Term]:
    """Such words in this clause."""
    if clause.part is not Part.ANNOUNCEMENT:
        return []
    subjects = scene.ledger.subjects_in(clause)
    found = list(_another_of_the_kind(clause, scene, is_stated=not subjects.isdisjoint({AMOUNT, ALLOTMENT})))
    if AMOUNT in subjects:
        found += [
            *_past_deeds(clause, action),
            *_other_receivers(clause),
            *_sums(clause),
            *_demands(clause, scene),
            *_second_labels(clause),
        ]
    if METHOD in subjects:
        found += _chosen_by_others(clause)
    if ALLOTMENT in subjects:
        found += [*_given_by_holders(clause), *_paid_by_holders(clause, action)]
    if AMOUNT in subjects or ALLOTMENT in subjects:
        found += _other_years(clause, action)
    return [*found, *_other_businesses(clause, scene)]


def _past_deeds(clause: Clause, action: CorporateAction) -> Iterator[Term]:
    """The verbs that put a payment or a purchase in the past: "was paid", "had proposed", "was EUR 2"."""
    for segment in clause.segments():
        for verb in of_type(segment, T.PAY, T.RECEIVE, T.BUY):
            is_the_offer = verb.type is T.BUY and of_type(segment, T.OFFER, T.OFFER_EVENT)
            if verb.value.variant == "DONE" and _is_past(verb, segment, clause) and not is_the_offer:
                yield verb
    for verb in of_type(clause.terms, T.AUXILIARY):
        was_so = verb.value.variant == "PAST" and of_type(clause.behind(verb)[:1], T.MONEY)
        is_reported = of_type(clause.before(verb), T.PUBLISHED) or clause.has(T.OFFER, T.OFFER_PRICE)
        if was_so or (verb.value.variant == "PLUPERFECT" and not (is_reported or action.withdrawn)):
            yield verb


def _is_past(participle: Term, segment: Terms, clause: Clause) -> bool:
    helpers = of_type(segment, T.AUXILIARY)
    nearest = min(helpers, key=lambda helper: abs(helper.at - participle.at), default=None)
    if nearest is None:
        # "Alpha paid", and not "to be paid".
        return participle.type is T.PAY and not clause.has(T.AUXILIARY)
    return bool(nearest.value.variant)


def _other_receivers(clause: Clause) -> Iterator[Term]:
    """In "Alpha will receive a special dividend", it is not Alpha that pays."""
    for verb in of_type(clause.terms, T.RECEIVE) if not clause.has(T.HOLDERS, T.SHARE_EVENT) else ():
        subject = [term for term in clause.before(verb) if term.type is not T.AUXILIARY][-1:]
        if verb.value.variant == "GETS" and of_type(subject, T.NAME, T.LOOSE_NAME, T.COMPANY):
            yield verb


def _sums(clause: Clause) -> Iterator[Term]:
    """One amount for several things: "dividends of EUR 1 each", "EUR 26 for both"."""
    amounts = of_type(clause.terms, T.MONEY)
    events = of_type(clause.terms, T.CASH_EVENT)
    behind = clause.behind(amounts[-1]) if amounts else []
    is_plural = len(events) > 1 or any(term.text.endswith(("dends", "denden")) for term in events)
    if is_plural:
        yield from of_type(clause.terms, T.EACH)
    for term in of_type(behind, T.OPENER, T.IDIOM):
        if of_type([t for t in clause.before(term) if t.type is not T.DEFINITE][-1:], T.FOR) and not of_type(
            clause.behind(term)[:2], T.SHARES, T.CLASS_SHARES, T.OLD, T.FINANCIAL_YEAR
        ):
            yield term


def _second_labels(clause: Clause) -> Iterator[Term]:
    """A regular dividend that is named again in other words may be paid in parts."""
    named = of_type(clause.terms, T.REGULAR_DIVIDEND)
    yield from (term for term in named[1:] if " " in term.text and term.text.lower() != named[0].text.lower())


def _demands(clause: Clause, scene: Scene) -> Iterator[Term]:
    """Only the bidder sets a price. One that the target's board names may be its wish."""
    names = of_type(clause.terms, T.NAME)
    is_the_targets = bool(names) and all(is_own(name.text, scene.company) for name in names)
    if is_the_targets and clause.has(T.OFFER_PRICE) and not clause.has(T.BIDDER):
        yield from of_type(clause.terms, T.GOVERNING_BODY)


def _chosen_by_others(clause: Clause) -> list[Term]:
    """Only Eurex chooses a method, unlike "participants have proposed the basket method"."""
    helpers = of_type(clause.terms, T.AUXILIARY)
    is_active = len(helpers) == 1 and helpers[0].value.variant == "PERFECT"
    is_anothers = (
        is_active and not clause.has(T.EUREX) and not among(clause.before(helpers[0]), Group.PRODUCTS.terms)
    )
    return of_type(clause.terms, T.WORD) if is_anothers else []


def _given_by_holders(clause: Clause) -> Iterator[Term]:
    """In "holders deliver five shares", the five are not what they get."""
    if not clause.has(T.NEW, T.NAME, T.LOOSE_NAME, T.INTO, T.RATIO, T.AGAINST, T.RECEIVE):
        yield from of_type(clause.terms, T.SURRENDER)
    for verb in of_type(clause.terms, T.RECEIVE):
        subject = [term for term in clause.before(verb) if term.type not in (T.AUXILIARY, T.CAN, T.TO)][-1:]
        if verb.value.variant == "GIVES" and of_type(subject, T.HOLDERS):
            yield verb


def _paid_by_holders(clause: Clause, action: CorporateAction) -> Iterator[Term]:
    """Cash that holders get has the same verb as their shares, unlike "get a share and pay EUR 2"."""
    amounts, verbs = of_type(clause.terms, T.MONEY), of_type(clause.terms, T.RECEIVE)
    if amounts and verbs and any(getattr(event, "cash", None) for event in action.events):
        lots = of_type(clause.before(amounts[0]), T.SHARES, T.CLASS_SHARES)
        between = [term for term in clause.before(amounts[0]) if lots and term.at > lots[-1].at]
        for before, term in pairwise(between):
            is_a_verb = before.type is T.AND and term.type in (T.WORD, T.PAY, T.AUXILIARY)
            if is_a_verb and not of_type(between, T.RECEIVE):
                yield term
        yield from of_type(between, T.AGAINST)


def _other_years(clause: Clause, action: CorporateAction) -> Iterator[Term]:
    """A year that is far off, or an earlier day that no report or meeting has, dates other terms."""
    today = written_on(action)
    if today is None or clause.has(T.DIVIDEND_RIGHT, T.OFFER, T.OFFER_EVENT):
        return
    for term in clause.terms:
        if is_a_year(term) and abs(int(term.text) - today.year) > 1:
            yield term
        is_inside = (
            term.type is T.DATE
            and term not in clause.marker
            and (term not in clause.terms[:4] or clause.terms[0].type is T.IN_ADDITION)
        )
        if is_inside and not clause.has(*_REPORTING) and any(day < today for day in term.value.days):
            yield term


def _other_businesses(clause: Clause, scene: Scene) -> Iterator[Term]:
    """In "one new share in its subsidiary", the shares are not the company's."""
    if not clause.has(T.BUSINESS) or scene.naming.anywhere("spin_off", "merger", "takeover_offer"):
        return
    for term in of_type(clause.terms, T.BUSINESS):
        leading = [other.type for other in clause.before(term) if other.type not in _FILLERS]
        if T.SHARES in leading[-2:] and leading[-1] in (T.SHARES, T.IN, T.OF, T.FROM):
            yield term


def _another_of_the_kind(clause: Clause, scene: Scene, *, is_stated: bool) -> Iterator[Term]:
    """Words that may announce a second payment or issue, even on the same terms as the first."""
    for term in of_type(clause.terms, T.CASH_EVENT):
        mentions = scene.naming.in_body.get("special_dividend", ())
        if (
            term.value.variant == "ADDITIONAL_DIVIDEND"
            and mentions
            and mentions[0].value.wording != term.value.variant
        ):
            yield term
    if not clause.has(*_ANOTHER) or clause.has(T.REGULAR_DIVIDEND, T.DIVIDEND, T.ADJUST):
        return
    named = [
        term
        for term in among(clause.terms, {*Group.EVENT.terms, T.FREE_SHARES})
        if term.type is not T.OFFER_EVENT
    ]
    for term in named:
        earlier = scene.naming.in_body.get(event_of(term) or "bonus_issue", ())
        is_new = is_stated or of_type(clause.before(term)[-2:], T.INDEFINITE)
        if (
            is_new
            and any(claim.at < clause.terms[0].at for claim in earlier)
            and term.type is not T.DATA_EVENT
        ):
            yield from of_type(clause.terms, *_ANOTHER)
