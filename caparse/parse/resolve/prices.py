"""The amounts that go with shares: subscription and offer prices, and cash beside a ratio."""

from collections import defaultdict
from dataclasses import replace

from caparse.model.base import Money, plain
from caparse.model.codes import Code
from caparse.model.events import EventType
from caparse.parse.claims.amounts import AMOUNT, PRICE_SUM, Amount, AmountRole
from caparse.parse.claims.claim import Claim, Force
from caparse.parse.claims.links import LINK
from caparse.parse.claims.outcome import is_conditional
from caparse.parse.resolve.cash import accept_links
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.resolve.shares import Allotments
from caparse.parse.syntax.event_table import CASH_EVENTS, OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

PriceClaims = dict[tuple[EventType, str], list[Claim[Money]]]
"""By event and field."""

_OFFER_PRICE: tuple[EventType, str] = ("takeover_offer", "offer_price")
_SUBSCRIPTION_PRICE: tuple[EventType, str] = ("rights_issue", "subscription_price")
_OF_A_DEAL = (
    T.OFFER,
    T.OFFER_EVENT,
    T.BUY,
    T.METHOD,
    T.SUBSCRIBE,
    T.SHARE_EVENT,
    T.RIGHTS,
    T.BIDDER,
    T.TENDERED,
    T.HOLDERS,
    T.NEW,
)
_WITH_CASH: tuple[EventType, ...] = ("merger", "spin_off")


def assign_prices(scene: Scene, allotments: Allotments) -> PriceClaims:
    """Each such amount under its event and field."""
    found: PriceClaims = defaultdict(list)
    within_ratios = set()
    for event, claims in allotments.items():
        for claim in claims:
            if claim.value.cash:
                within_ratios |= {term.at for term in claim.terms}
                cash = valued(claim, claim.value.cash)
                found[event, "cash"].append(cash)
                _check_basis(
                    scene,
                    event,
                    cash,
                    claim.value.held.count == 1 or (event == "spin_off" and claim.value.is_cash_for_each),
                )
    for amount in scene.ledger.of(AMOUNT):
        if amount.at in within_ratios:
            scene.ledger.accept(amount)
        elif field := _field(scene, amount, allotments):
            # The price that a settlement rests on is the last word, whatever was offered before.
            settles = (
                amount.clause.has(T.METHOD)
                and not is_conditional(amount.clause)
                and amount.force is Force.PLAIN
            )
            # A legal minimum takes the place of no price.
            if found[field] and amount.terms[0].value.variant == "LEAST":
                continue
            found[field].append(valued(amount, amount.value.money, Force.REVISING if settles else None))
            if field[1] == "cash":
                counts = {claim.value.held.count for claim in allotments[field[0]]}
                _check_basis(scene, field[0], found[field][-1], counts == {1} or field[0] == "spin_off")
                accept_links(scene.ledger, [amount])
    _add_sums(scene, found)
    if _OFFER_PRICE in found:
        _accept_dividends(scene)
    return dict(found)


def _field(scene: Scene, claim: Claim[Amount], allotments: Allotments) -> tuple[EventType, str] | None:
    role, clause, naming = claim.value.role, claim.clause, scene.naming
    is_foreign = claim.value.owner is not None and not is_own(claim.value.owner, scene.company)
    if (
        clause.has(T.RIGHTS_EXCLUDED, T.CLOSING_PRICE, T.FINAL_PRICES)
        or is_foreign
        or not scene.is_the_underlying(claim.value.share_class)
    ):
        return None
    if (
        claim.value.paid_per == "old_share"
        and naming.anywhere("rights_issue")
        and role is not AmountRole.DISADVANTAGE
    ):
        return None
    if role is AmountRole.SUBSCRIPTION_PRICE:
        return _SUBSCRIPTION_PRICE
    if role is AmountRole.DISADVANTAGE:
        return naming.event_for(
            claim.at, clause, ("rights_issue", "bonus_issue")
        ) or "rights_issue", "dividend_disadvantage"
    event = naming.event_for(claim.at, clause, (*OFFER_EVENTS, "rights_issue", "spin_off"))
    with_ratio = next((other for other in _WITH_CASH if other in allotments), None)
    is_cash = role is AmountRole.CASH or (
        role is AmountRole.EVENT and naming.event_at(claim.terms[0].at) is None
    )
    if with_ratio and is_cash:
        # Cash in a clause of its own has to say that it comes on top, or it could be the alternative.
        is_added = clause.has(T.CASH_COMPONENT, T.IN_ADDITION, T.ALSO, T.PLUS) or any(
            c.clause is clause for c in allotments[with_ratio]
        )
        is_got = clause.has(T.RECEIVE) or not clause.has(T.HOLDERS)
        return (with_ratio, "cash") if is_added and is_got and not clause.has(T.CAN) else None
    # Cash that holders "also" get comes on top of the price.
    if (
        role is AmountRole.CASH
        and clause.has(T.ALSO, T.IN_ADDITION)
        and not clause.has(T.OFFER, T.OFFER_PRICE)
    ):
        return None
    # A price without a name is the event's only in a clause that speaks of the event.
    if (
        role is not AmountRole.OFFER_PRICE
        and not clause.has(*_OF_A_DEAL)
        and not any(c.clause is clause for c in allotments.get("rights_issue", ()))
    ):
        return None
    if (
        clause.has(T.TRADING, T.MARKET)
        or (clause.has(T.BUSINESS) and not clause.has(T.OFFER, T.OFFER_EVENT, T.SHARE_EVENT))
    ) and role is not AmountRole.OFFER_PRICE:
        return None
    if event == "rights_issue":
        return _SUBSCRIPTION_PRICE if role in (AmountRole.PRICE, AmountRole.OFFER_PRICE) else None
    is_for_a_share = bool(of_type(claim.terms, T.PER, T.EACH)) and not naming.anywhere(*CASH_EVENTS)
    is_a_price = role in (AmountRole.PRICE, AmountRole.CASH) or (
        role in (AmountRole.PAYMENT, AmountRole.BARE) and is_for_a_share
    )
    return _OFFER_PRICE if role is AmountRole.OFFER_PRICE or (event in OFFER_EVENTS and is_a_price) else None


def _check_basis(scene: Scene, event: EventType, cash: Claim[Money], is_clear: bool) -> None:
    if not is_clear:
        message = (
            f"The cash of {cash.value} could be paid for each share, or for each lot of shares in the ratio."
        )
        scene.ledger.flag(cash.cited, Code.AMBIGUOUS_RATIO, message)


def _add_sums(scene: Scene, found: PriceClaims) -> None:
    for claim in scene.ledger.of(PRICE_SUM):
        total, parts = claim.value
        if (
            any(part.currency != total.currency for part in parts)
            or sum(part.value for part in parts) != total.value
        ):
            message = f"The parts ({' and '.join(plain(part.value) for part in parts)}) do not make {total}."
            scene.ledger.flag(claim.cited, Code.TOTAL_MISMATCH, message)
        found[_OFFER_PRICE].append(valued(claim, total, Force.REVISING))


def _accept_dividends(scene: Scene) -> None:
    """A dividend that an offer's price includes, or that holders keep beside it, changes no contract."""
    for link in scene.ledger.of(LINK):
        roles = {part.value.role for part in link.value.amounts}
        if roles & {AmountRole.REGULAR, AmountRole.DIVIDEND} and roles <= {
            AmountRole.REGULAR,
            AmountRole.DIVIDEND,
            AmountRole.PRICE,
            AmountRole.OFFER_PRICE,
            AmountRole.CASH,
        }:
            dividends = [
                part
                for part in link.value.amounts
                if part.value.role in (AmountRole.REGULAR, AmountRole.DIVIDEND)
            ]
            scene.ledger.accept(
                link,
                *(
                    replace(part, terms=[*part.terms, *of_type(part.clause.terms, T.TENTATIVE)])
                    for part in dividends
                ),
            )
