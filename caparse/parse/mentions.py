"""Which events a notice names, and which of them a figure belongs to."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from caparse.parse.sentences import Sentence
from caparse.parse.terms import Term

EVENT_BY_TERM = {
    "SPECIAL_DIVIDEND": "special_dividend",
    "BOTH_DIVIDENDS": "special_dividend",
    "CAPITAL_REPAYMENT": "capital_repayment",
    "STOCK_SPLIT": "stock_split",
    "REVERSE_SPLIT": "reverse_split",
    "BONUS_ISSUE": "bonus_issue",
    "FREE_SHARES": "bonus_issue",
    "RIGHTS_ISSUE": "rights_issue",
    "SUBSCRIPTION_PRICE": "rights_issue",
    "SUBSCRIPTION_RATIO": "rights_issue",
    "SPIN_OFF": "spin_off",
    "MERGER": "merger",
    "EXCHANGE_RATIO": "merger",
    "ACQUISITION": "takeover_offer",
    "TAKEOVER": "takeover_offer",
    "OFFER_PRICE": "takeover_offer",
    "ISIN_CHANGE": "isin_change",
    "NAME_CHANGE": "name_change",
    "DELISTING": "delisting",
}
SHARE_EVENTS = ("stock_split", "reverse_split", "bonus_issue", "rights_issue", "spin_off", "merger")
CASH_EVENTS = ("special_dividend", "capital_repayment")
OFFERS = ("merger", "takeover_offer")


class Mentions:
    def __init__(self, heading: Sequence[Term], sentences: Sequence[Sentence]) -> None:
        body = [term for sentence in sentences for term in sentence.terms]
        types = {term.type for term in (*heading, *body)}
        self._event_by_term = dict(EVENT_BY_TERM)
        # A capital increase is a rights issue, unless the new shares are free or holders get no rights.
        if types & {"BONUS_ISSUE", "FREE_SHARES"} and "SUBSCRIPTION_PRICE" not in types:
            self._event_by_term["CAPITAL_INCREASE"] = "bonus_issue"
        elif "RIGHTS_EXCLUDED" not in types:
            self._event_by_term["CAPITAL_INCREASE"] = self._event_by_term["SUBSCRIPTION_RIGHT"] = (
                "rights_issue"
            )
        self.in_heading = self._by_event(heading)
        self.in_body = self._by_event(body)

    def _by_event(self, terms: Iterable[Term]) -> dict[str, list[Term]]:
        found = defaultdict(list)
        for term in terms:
            if term.type in self._event_by_term:
                found[self._event_by_term[term.type]].append(term)
        return dict(found)

    def anywhere(self, *events: str) -> bool:
        return any(event in self.in_heading or event in self.in_body for event in events)

    def event_for(self, term: Term, sentence: Sentence, events: Collection[str]) -> str | None:
        """The event that the term's sentence names nearest before it, else after it, else the text above."""
        named = [
            (t.index, event) for t in sentence.terms if (event := self._event_by_term.get(t.type)) in events
        ]
        before = [event for index, event in named if index < term.index]
        if named:
            return before[-1] if before else named[0][1]
        earlier = [
            (terms[count - 1].index, event)
            for event, terms in self.in_body.items()
            if event in events and (count := bisect_left(terms, term.index, key=lambda t: t.index))
        ]
        if earlier:
            return max(earlier)[1]
        headed = [event for event in self.in_heading or self.in_body if event in events]
        return headed[0] if len(headed) == 1 or set(headed) == set(OFFERS) else None
