"""Which harmless forms fit this notice. The end of trading is routine in a takeover, and not in a split."""

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.routine import HEADING, ROUTINE, Form
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.procedure import is_a_step
from caparse.parse.sections.clauses import ORIGINAL
from caparse.parse.syntax.event_table import CASH_EVENTS, DATA_EVENTS, OFFER_EVENTS, SHARE_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import among, codes_of, of_type

_EVERYWHERE = (
    Form.POINTER,
    Form.COURTESY,
    Form.APPROVAL,
    Form.UPDATE,
    Form.BACKGROUND,
    Form.RESULT_HEADING,
)
_TRADED = (
    *Group.PRODUCTS.terms,
    T.TRADING,
    T.CODES,
    T.SHARES,
    T.CLASS_SHARES,
    T.POSITIONS,
    T.EXERCISE,
    T.SERIES,
)
_CALLED_OFF = frozenset({*Group.EVENT.terms, T.OFFER, T.TRANSACTION, T.ADJUST, T.REDESIGNATION})


def accept_routine(ledger: Ledger, action: CorporateAction) -> None:
    """Accepts each harmless form that fits the notice's events and method."""
    ledger.take(HEADING)
    types = {event.type for event in action.events}
    is_an_offer = not types.isdisjoint((*OFFER_EVENTS, "delisting"))
    closes_out = is_an_offer and action.method not in ("r_factor", "basket")
    fits = dict.fromkeys(_EVERYWHERE, True) | {
        Form.OFFER_NEWS: is_an_offer,
        Form.STAKE: is_an_offer or not types.isdisjoint((*DATA_EVENTS, "spin_off")),
        Form.CLASS_CONVERSION: "isin_change" in types and types <= set(DATA_EVENTS),
        Form.SHARE_OFFER: "merger" in types,
        Form.IN_KIND: any(getattr(event, "in_kind", None) for event in action.events)
        or not types.isdisjoint(("bonus_issue", "spin_off")),
        Form.LISTING_GOES_ON: action.method == "none",
        Form.FINAL_PRICE_NOTE: bool(
            action.result and action.result.settlement_prices and action.result.r_factor
        ),
        Form.FIRST_LISTING: not types.isdisjoint(SHARE_EVENTS),
        Form.EXERCISE_BAN: is_an_offer,
        Form.FAILURE: action.method == "none",
        Form.SETTLEMENT: closes_out,
        Form.END_OF_TRADING: is_an_offer,
        Form.REDESIGNATION: is_an_offer or not types.isdisjoint((*DATA_EVENTS, "spin_off")),
        Form.BASKET_HANDLING: action.method == "basket",
        Form.FRACTIONS: not types <= set(CASH_EVENTS),
        Form.CONVERSION: action.exchange_rate is not None,
        Form.FACTOR_BASIS: action.method == "r_factor" or is_an_offer,
        Form.OPEN_DATE: action.effective_date is None or is_an_offer,
        Form.RIGHTS_VALUE: "rights_issue" in types,
        Form.DIVIDEND_RIGHT: not types.isdisjoint(("rights_issue", "bonus_issue", "merger")),
    }
    for form, subject in ROUTINE.items():
        for claim in ledger.of(subject):
            if _is_harmless(ledger, claim, action, fits[form]):
                ledger.accept(claim)
    if "merger" not in types and any(getattr(event, "offer_price", None) for event in action.events):
        for claim in ledger.of(ROUTINE[Form.SHARE_OFFER]):
            if len(claim.terms) == claim.terms[-1].at - claim.terms[0].at + 1 and not claim.clause.has(
                T.PERCENT
            ):
                message = (
                    "This speaks of shares as part of the offer, and the record holds only its cash price."
                )
                ledger.flag(claim.clause.terms, Code.MISSING_TERMS, message)


def _is_harmless(ledger: Ledger, claim: Claim[Form], action: CorporateAction, fits: bool) -> bool:
    clause = claim.clause
    if claim.value is Form.END_OF_TRADING and not fits:
        # A product that is not adjusted has no positions left, and so may go.
        codes = codes_of(clause.terms)
        return bool(codes) and action.result is not None and set(codes) <= set(action.result.not_adjusted)
    if claim.value is Form.END_OF_TRADING and " " not in claim.terms[0].text and len(claim.terms) == 1:
        # "Suspended" alone has to be said of something that is traded.
        segment = clause.segment_of(claim.terms[0])
        nouns = among(segment, {*_TRADED, *_CALLED_OFF})
        is_of_an_event = among([*nouns[:1], *clause.behind(claim.terms[0])[:2]], _CALLED_OFF)
        return clause.has(*_TRADED) and not is_of_an_event
    if (
        claim.terms[0].type is T.DATE
        and action.effective_date
        and (clause.edition != ORIGINAL or clause.has(T.ADJUST, T.REDESIGNATION))
    ):
        return claim.terms[0] in clause.marker
    if claim.value is Form.UPDATE and clause.has(T.AUXILIARY) and claim.terms[0] not in clause.marker:
        # "The result will be corrected" leaves the figures above in doubt.
        return not clause.has(
            T.RESULT, T.R_FACTOR, T.SIZE, T.STRIKES, T.EX_DATE, T.EFFECTIVE_DATE
        ) or ledger.states_a_value(clause)
    if (
        claim.value is Form.BASKET_HANDLING
        and clause.has(T.CASH, T.SETTLED)
        and not clause.has(T.FRACTIONS, T.FINAL_PRICES, T.KIND)
    ):
        return False
    if claim.value is Form.OPEN_DATE and clause.has(T.EX_DATE, T.EFFECTIVE_DATE):
        return action.effective_date is None
    if claim.value is Form.REDESIGNATION and (dates := of_type(claim.terms, T.DATE)):
        return fits and dates[0].value.days == (action.effective_date,)
    if claim.value is Form.EXERCISE_BAN:
        return fits or clause.has(T.DATE, T.LAST_CUM_DAY)
    if claim.value is Form.DIVIDEND_RIGHT and clause.has(T.NOT):
        return any(getattr(event, "dividend_disadvantage", None) for event in action.events)
    if action.method == "r_factor" and claim.value in (Form.OFFER_NEWS, Form.FRACTIONS, Form.REDESIGNATION):
        return fits and not is_a_step(ledger, clause)
    return fits
