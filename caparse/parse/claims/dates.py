"""Dates in running text, and what each is the date of."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from caparse.parse.claims.claim import Claim, Force, Subject
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type

ISSUE_DATE: Subject[date] = Subject()
EX_DATE: Subject[date] = Subject(Group.BESIDE_DATE, is_exact=True)
REGULAR_EX_DATE: Subject[date] = Subject(Group.BESIDE_DATE, is_exact=True)
LAST_CUM_DATE: Subject[date] = Subject(Group.BESIDE_DATE, is_exact=True)
TAKES_EFFECT: Subject[date] = Subject(Group.BESIDE_DATE)
ADJUSTED_ON: Subject[date] = Subject()
LAST_TRADING_DATE: Subject[date] = Subject()
BOOK_OUT_DATE: Subject[date] = Subject()
OTHER_DAY: Subject[None] = Subject(Group.BESIDE_OTHER_DAY, beside_exact=Group.BESIDE_NOTHING)

_Claims = Iterator[Claim[Any]]
_DIVIDENDS = (T.REGULAR_DIVIDEND, T.CASH_EVENT, T.SHARE_EVENT)


class DateReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `dates.lark`."""

    family = "dates"
    reach = 9

    def __init__(self, clause: Clause) -> None:
        self._clause = clause

    def effective(self, phrase: Phrase[Term], label: Terms, day: Terms = (), earlier: Terms = ()) -> _Claims:
        """Reads the ex date, of the event or of the regular dividend."""
        named = of_type(self._clause.before(label[0]), *_DIVIDENDS)
        behind = of_type(phrase.span, *_DIVIDENDS)
        is_regular = [term.type for term in behind or named][-1:] == [T.REGULAR_DIVIDEND]
        if day and (self._dates_a_decision(label[0], day[0]) or self._dates_something_else(label[0], day[0])):
            return
        yield from self._dated(
            REGULAR_EX_DATE if is_regular else EX_DATE, label, self._own(label, earlier, day)
        )

    def last_cum(
        self, phrase: Phrase[Term], cum_label: Terms, day: Terms = (), earlier: Terms = ()
    ) -> _Claims:
        """Reads the last cum day."""
        yield from self._dated(LAST_CUM_DATE, cum_label, self._own(cum_label, earlier, day))

    def issued(self, phrase: Phrase[Term], day: Terms) -> _Claims:
        """Reads the issue date."""
        if not of_type(phrase.span, T.SHARES, T.CLASS_SHARES, T.FREE_SHARES, T.RIGHTS):
            yield from self._dated(ISSUE_DATE, phrase.terms, day)

    def takes_effect(self, phrase: Phrase[Term], day: Terms) -> _Claims:
        """Reads "with effect from 5 May"."""
        # "This information is as of 11 March" dates no event.
        is_a_state = phrase.terms[0].text.lower().startswith("as ") and of_type(
            self._clause.before(phrase.terms[0])[-1:], T.AUXILIARY
        )
        if (
            len(phrase.span) <= 3
            and not is_a_state
            and not self._clause.marker
            and not self._clause.has(T.UPDATE)
        ):
            yield from self._dated(TAKES_EFFECT, phrase.terms, day)

    def adjusted_on(self, phrase: Phrase[Term], day: Terms) -> _Claims:
        """Reads "will be adjusted on 5 May"."""
        if len(phrase.span) <= 3:
            yield from self._dated(ADJUSTED_ON, (), day)

    def other_day(self, phrase: Phrase[Term]) -> _Claims:
        """Reads a meeting, deadline or payment day, which the record does not hold."""
        yield OTHER_DAY.claim(None, self._clause, phrase.terms)

    def last_trading(self, phrase: Phrase[Term], day: Terms) -> _Claims:
        """Reads the last trading day."""
        yield from self._dated(LAST_TRADING_DATE, (), day)

    def booked_out(self, phrase: Phrase[Term], day: Terms) -> _Claims:
        """Reads the day on which positions are booked out."""
        yield from self._dated(BOOK_OUT_DATE, (), day)

    def _dates_something_else(self, label: Term, day: Term) -> bool:
        """As in "will be set by 28 April" and "is given in the notice of 10 March"."""
        between = [term for term in self._clause.behind(label) if term.at < day.at]
        is_a_papers = of_type(between[-1:], T.OF, T.FROM) and of_type(between[-2:-1], T.WORD, T.TRANSACTION)
        return bool(is_a_papers or of_type(between[-1:], T.BY, T.BEFORE))

    def _dates_a_decision(self, label: Term, day: Term) -> bool:
        """In "will set the ex date on 27 May", the day may be that of the verb."""
        clause = self._clause
        segment = clause.segment_of(day)
        is_an_aside = bool(of_type(clause.before(label)[-2:], T.WITH, T.OPEN, T.AND))
        is_a_noun = bool(of_type(clause.before(label)[-1:], T.DEFINITE, T.OF))
        return (
            bool(of_type(clause.before(day)[-1:], T.ON, T.AT))
            and is_a_noun
            and not is_an_aside
            and bool(of_type(segment, T.WORD, T.PUBLISHED))
        )

    def _own(self, label: Terms, earlier: Terms, later: Terms) -> Terms:
        """A date before the label is its own only within one breath; if both could be, neither is."""
        if not earlier or earlier[0] in self._clause.marker:
            return later
        behind = [term for term in self._clause.behind(label[0]) if not later or term.at < later[0].at]
        between = [term for term in self._clause.behind(earlier[0]) if term.at < label[0].at]
        if of_type(between, T.COMMA, T.SLASH, T.CLOSE) or of_type(behind[:1], T.COLON):
            return later
        # "The board met on 16 March to set the ex date" dates the meeting.
        if of_type(self._clause.before(earlier[0])[-1:], T.ON, T.AT, T.OPENER) and len(between) > 1:
            return ()
        return earlier if not later or of_type(behind, T.COMMA) else ()

    def _dated(self, subject: Subject[date], label: Terms, days: Terms) -> _Claims:
        revises = self._clause.has(T.REVISED, T.UPDATE)
        for term in days:
            # "The ex date of 2 June has been moved" leaves the new one unsaid.
            is_led_to = of_type(self._clause.before(term)[-2:], T.TO, T.ON) or term.value.replaces
            verbs = [verb for verb in of_type(self._clause.behind(term), T.REVISED) if not verb.value.variant]
            if verbs and not is_led_to:
                continue
            force = Force.REVISING if revises or term.value.replaces else Force.PLAIN
            for value, weight in ((term.value.replaces, Force.REPLACED), (term.value, force)):
                if value and len(value.days) == 1:
                    yield subject.claim(value.days[0], self._clause, [*label, term], [term], weight)
