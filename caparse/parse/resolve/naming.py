"""Which events a notice names, and which of them a figure belongs to."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection

from caparse.model.events import EventType
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.mentions import MENTION, TITLE, Mention
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.sections import Notice
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.event_table import EVENT_KINDS, OFFER_EVENTS, SHARE_EVENTS
from caparse.parse.syntax.term_types import T

Mentions = dict[EventType, list[Claim[Mention]]]


class Naming:
    """The events in the heading and in the text. Some wordings depend on the rest of the notice."""

    def __init__(self, notice: Notice, ledger: Ledger) -> None:
        ledger.take(TITLE)
        claims = ledger.take(MENTION)
        self._types = frozenset().union(*(clause.types for clause in notice.clauses))
        self._named = {claim.value.event for claim in claims if claim.value.wording != "CASH_DISTRIBUTION"}
        self._events = {claim.at: event for claim in claims if (event := self._meaning(claim.value))}
        in_title = [claim for claim in claims if claim.clause.part is Part.TITLE]
        self.in_heading = self._by_event(in_title)
        self._is_about_an_offer = not self.in_heading or any(
            event in OFFER_EVENTS for event in self.in_heading
        )
        self.in_body = self._by_event([c for c in claims if c not in in_title and not self._is_background(c)])
        self.has_background = any(map(self._is_background, claims))

    def anywhere(self, *events: EventType) -> bool:
        """Whether the notice names any of these events."""
        return any(event in self.in_heading or event in self.in_body for event in events)

    def has_other_party(self) -> bool:
        """Whether the notice is of a kind that names other companies too."""
        return self.has_background or any(
            EVENT_KINDS[event].has_other_party for event in (*self.in_heading, *self.in_body)
        )

    def event_at(self, at: int) -> EventType | None:
        """The event that the term at this position names."""
        return self._events.get(at)

    def event_for(self, at: int, clause: Clause, events: Collection[EventType]) -> EventType | None:
        """The event that the clause names nearest to a position, else the text above it, else the heading."""
        places = [
            (claim.at, event)
            for event in events
            for claim in self.in_body.get(event, ())
            if claim.clause is clause
        ]
        before = [place for place in places if place[0] < at]
        if places:
            return max(before)[1] if before else min(places)[1]
        headed = [event for event in self.in_heading if event in events]
        if len(headed) == 1:
            return headed[0]
        earlier = [
            (claims[count - 1].at, event)
            for event, claims in self.in_body.items()
            if event in events and (count := bisect_left(claims, at, key=lambda claim: claim.at))
        ]
        if earlier:
            return max(earlier)[1]
        named = headed or [event for event in self.in_body if event in events]
        return named[0] if len(named) == 1 or set(named) == set(OFFER_EVENTS) else None

    def _meaning(self, mention: Mention) -> EventType | None:
        if mention.wording == "CASH_DISTRIBUTION":
            repays = "capital_repayment" in self._named or not self._types.isdisjoint(
                {T.CAPITAL_REDUCTION, T.TOPIC}
            )
            return "capital_repayment" if repays else None if "spin_off" in self._named else mention.event
        if (
            mention.event != "rights_issue"
            or mention.wording == "RIGHTS_ISSUE"
            or T.SUBSCRIPTION_PRICE in self._types
        ):
            return mention.event
        # A capital increase is a rights issue, unless the new shares are free or holders get no rights.
        if "bonus_issue" in self._named:
            return "bonus_issue"
        return None if T.RIGHTS_EXCLUDED in self._types else mention.event

    def _is_background(self, claim: Claim[Mention]) -> bool:
        return claim.value.is_background and not self._is_about_an_offer

    def _by_event(self, claims: list[Claim[Mention]]) -> Mentions:
        found = defaultdict(list)
        for claim in sorted(claims, key=lambda claim: claim.at):
            if claim.at in self._events:
                found[self._events[claim.at]].append(claim)
        return dict(found)


RATIO_EVENTS: tuple[EventType, ...] = (*SHARE_EVENTS, *OFFER_EVENTS)
