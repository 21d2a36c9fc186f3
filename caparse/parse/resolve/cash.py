"""The amounts of special dividends and repayments: which is which, and how they add up."""

from collections import defaultdict
from collections.abc import Sequence

from caparse.model.base import Money
from caparse.model.codes import Code
from caparse.model.events import EventType
from caparse.parse.claims.amounts import AMOUNT, PRICE_SUM, Amount, AmountRole
from caparse.parse.claims.claim import Claim, Force
from caparse.parse.claims.links import LINK, AmountLink
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import Ledger, latest, valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.syntax.event_table import CASH_EVENTS, OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

_Amounts = list[Claim[Amount]]
_UNNAMED = (AmountRole.PAYMENT, AmountRole.BARE, AmountRole.CASH)


class Payments:
    """The cash amounts of a notice, each under the role that its label and its links give it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.by_event: dict[EventType, _Amounts] = defaultdict(list)
        self.by_role: dict[AmountRole, _Amounts] = defaultdict(list)
        self._roles: dict[int, AmountRole] = {}
        self._linked: set[int] = set()
        self._links: list[Claim[AmountLink]] = []
        amounts = [
            c
            for c in scene.ledger.of(AMOUNT)
            if c.value.owner is None or is_own(c.value.owner, scene.company)
        ]
        # In an offer, a dividend that goes with the price is no event.
        if not scene.naming.anywhere(*CASH_EVENTS) or (
            scene.ledger.of(PRICE_SUM) and scene.naming.anywhere(*OFFER_EVENTS)
        ):
            return
        for link in scene.ledger.of(LINK):
            self._follow(link, amounts)
        for claim in amounts:
            role = self._roles.get(claim.at, claim.value.role)
            if event := self._event_of(claim, role):
                self.by_event[event].append(claim)
            else:
                self.by_role[role].append(claim)

    def terms(
        self, event: EventType, path: str, share_class: str | None, *, is_first: bool
    ) -> dict[str, object]:
        """The fields of a cash event for one share class. The regular dividend goes with the first event."""
        ledger = self._scene.ledger
        own = _for_class(self.by_event.get(event, []), share_class)
        self._flag_additions(own)
        bases = [valued(claim, claim.value.paid_per) for claim in own if claim.value.paid_per]
        amounts = {"amount": ledger.governing(monies(own), f"{path}.amount")}
        if is_first:
            regular = _for_class(self.by_role[AmountRole.REGULAR], share_class)
            amounts["regular_dividend"] = ledger.governing(monies(regular), f"{path}.regular_dividend")
            self._split_total(amounts, path, event, share_class)
            ledger.accept(*self._links)
        return {
            **amounts,
            "paid_per": ledger.governing(bases, f"{path}.paid_per", "share that the amount is paid for"),
        }

    def share_classes(self) -> list[str]:
        """The classes that have a special amount of their own, in the order of the text."""
        named = (claim.value.share_class for claims in self.by_event.values() for claim in claims)
        return list(dict.fromkeys(filter(None, named)))

    def is_linked(self, claim: Claim[Amount]) -> bool:
        """Whether words tie this regular dividend to the special amount, or it stands in a list of terms."""
        is_an_entry = bool(of_type(claim.clause.before(claim.cited[0])[-1:], T.COLON))
        return claim.at in self._linked or is_an_entry or claim.clause.has(T.SAME_DAY, T.STAYS, T.UNCHANGED)

    def _follow(self, claim: Claim[AmountLink], amounts: _Amounts) -> None:
        link = claim.value
        roles = [part.value.role for part in link.amounts]
        if not link.are_parts:
            if len(roles) > 1 and set(roles) <= {AmountRole.TOTAL, AmountRole.INSTALMENT, AmountRole.PRICE}:
                return
            special = AmountRole.EVENT in roles or len(roles) == 1 or bool(set(roles) & set(_UNNAMED))
            self._rename(
                link.amounts, {AmountRole.DIVIDEND: AmountRole.REGULAR} if special and len(roles) > 1 else {}
            )
            if set(roles) & {AmountRole.REGULAR, AmountRole.DIVIDEND} and AmountRole.EVENT not in roles:
                self._rename(link.amounts, dict.fromkeys(_UNNAMED, AmountRole.EVENT))
        else:
            earlier = [
                other
                for other in amounts
                if other.at < link.amounts[0].at and other.force is not Force.REPLACED
            ]
            whole = link.whole or (earlier[-1] if earlier else None)
            if whole is None or whole.value.role in (
                AmountRole.REGULAR,
                AmountRole.PRICE,
                AmountRole.OFFER_PRICE,
            ):
                return
            if set(roles) != {AmountRole.INSTALMENT}:
                self._roles[whole.at] = AmountRole.TOTAL
        self._linked |= {part.at for part in link.amounts}
        self._links.append(claim)

    def _rename(self, claims: Sequence[Claim[Amount]], roles: dict[AmountRole, AmountRole]) -> None:
        self._roles |= {claim.at: roles[claim.value.role] for claim in claims if claim.value.role in roles}

    def _event_of(self, claim: Claim[Amount], role: AmountRole) -> EventType | None:
        naming = self._scene.naming
        labelled = [naming.event_at(term.at) for term in of_type(claim.terms, T.CASH_EVENT)]
        if role is AmountRole.EVENT:
            return labelled[0] if labelled else naming.event_for(claim.at, claim.clause, CASH_EVENTS)
        # "Holders get EUR 2 per share in the repayment": the clause names the event, and nothing else.
        named = {naming.event_at(term.at) for term in of_type(claim.clause.terms, T.CASH_EVENT)} - {None}
        is_plain = not claim.clause.has(
            T.REGULAR_DIVIDEND, T.DIVIDEND, T.TOTAL_DIVIDEND, T.INSTALMENT, T.FACE_VALUE
        )
        is_alone = len(of_type(claim.clause.terms, T.MONEY)) == 1
        if role in _UNNAMED and is_plain and is_alone and not claim.clause.has(T.SHARE_EVENT, T.OFFER_EVENT):
            headed = set(naming.in_heading) == {"capital_repayment"} and role is not AmountRole.BARE
            return named.pop() if len(named) == 1 else "capital_repayment" if headed else None
        return None

    def _flag_additions(self, claims: _Amounts) -> None:
        """A payment that is announced beside an earlier one neither repeats nor revises it."""
        added = {part.at for link in self._links if not link.value.are_parts for part in link.value.amounts}
        plain = sorted((c for c in claims if c.force is Force.PLAIN), key=lambda c: (c.clause.edition, c.at))
        for first, claim in zip(plain[:1] * len(plain), plain[1:], strict=False):
            is_beside = claim.at in added and not claim.clause.has(
                T.REGULAR_DIVIDEND, T.DIVIDEND, T.SHARE_EVENT
            )
            is_another = (
                claim.value.is_introduced
                and claim.clause.edition != first.clause.edition
                and claim.value.money != first.value.money
            )
            if is_beside or (is_another and not claim.clause.has(T.REVISED, T.INSTEAD_OF)):
                later, earlier = claim.value.money, first.value.money
                message = f"{later} could be a second payment beside {earlier}, or take its place."
                self._scene.ledger.flag(claim.cited, Code.CONFLICTING_VALUES, message)

    def _split_total(
        self, amounts: dict[str, Money | None], path: str, event: EventType, share_class: str | None
    ) -> None:
        """A total must be its regular and special parts; with one part stated, the other is the rest."""
        ledger = self._scene.ledger
        claims = _for_class(self.by_role[AmountRole.TOTAL] or self.by_role[AmountRole.DIVIDEND], share_class)
        total = ledger.governing(monies(claims), f"{path}.total_dividend")
        if total is None:
            return
        where = latest(claims).cited
        parts = dict(amounts)
        stated = [part for part in parts.values() if part]
        rest = total.value - sum(part.value for part in stated)
        if event == "special_dividend":
            amounts["total_dividend"] = total
        if not self.by_role[AmountRole.TOTAL] and (len(stated) < 2 or rest):
            ledger.flag(
                where, Code.UNREAD_FIGURE, f"The dividend of {total} could be the regular one, or a total."
            )
        elif (
            any(part.currency != total.currency for part in stated) or rest < 0 or (len(stated) == 2 and rest)
        ):
            ledger.flag(
                where,
                Code.TOTAL_MISMATCH,
                f"The parts ({' and '.join(map(str, stated))}) do not make {total}.",
            )
        elif len(stated) == 1 and rest:
            missing = next(name for name, part in parts.items() if part is None)
            amounts[missing] = Money(value=rest, currency=total.currency)
            ledger.cite(f"{path}.{missing}", where)
            ledger.flag(
                where, Code.AMOUNT_DERIVED, f"{amounts[missing]} is the total less {stated[0]}.", "info"
            )
        self._linked |= {claim.at for claim in self.by_role[AmountRole.REGULAR]}


def monies(claims: Sequence[Claim[Amount]]) -> list[Claim[Money]]:
    """The claims with their amounts alone."""
    return [valued(claim, claim.value.money) for claim in claims]


def accept_links(ledger: Ledger, claims: Sequence[Claim[Amount]]) -> None:
    """Accepts the links that join only these amounts."""
    places = {claim.at for claim in claims}
    ledger.accept(*(link for link in ledger.of(LINK) if {part.at for part in link.value.amounts} <= places))


def _for_class(claims: _Amounts, share_class: str | None) -> _Amounts:
    return [
        claim for claim in claims if share_class is None or claim.value.share_class in (None, share_class)
    ]
