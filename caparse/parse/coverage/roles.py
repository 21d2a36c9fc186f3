"""What each name, amount, date and event of a text is to the record. The sentence grammars see only that."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from enum import StrEnum

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.model.events import CashEvent, Merger, NameChange, SpecialDividend, SpinOff
from caparse.parse.claims.claim import Setting
from caparse.parse.claims.lots import share_class_of
from caparse.parse.claims.mentions import event_of
from caparse.parse.coverage.objections import written_on
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.scene import Scene
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.name_forms import abbreviates, core
from caparse.parse.syntax.sentences import Symbol
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type

_NAMES = frozenset({T.NAME, T.LOOSE_NAME, T.CODES})
_EVENTS = frozenset({T.CASH_EVENT, T.SHARE_EVENT, T.OFFER_EVENT, T.DATA_EVENT, T.FREE_SHARES})
_COUNTS = frozenset({T.NUMBER, T.NUMBER_WORD})
_WITH_A_ROLE = _NAMES | _EVENTS | _COUNTS | {T.MONEY, T.DATE, T.METHOD, T.CLASS_SHARES}
# Their text differs from notice to notice, and no rule looks at it.
_FIGURES = frozenset({T.MONEY, T.RATIO, T.ISIN, T.URL, T.NUMBER, T.PERCENT, T.SECTION, T.DATE, T.NAME})


class Role(StrEnum):
    """The labels beside the types of term. An amount has its field as its variant: MONEY__OFFER_PRICE."""

    OWN_NAME = "OWN_NAME"
    OTHER_NAME = "OTHER_NAME"
    """The bidder, the company that is spun off, or the new name."""
    EXEMPT_CODES = "EXEMPT_CODES"
    ONE = "ONE"
    PAST_DAY = "PAST_DAY"
    EX_DAY = "EX_DAY"
    CUM_DAY = "CUM_DAY"
    CLOSING_DAY = "CLOSING_DAY"
    """A day on which the record has trading end, or positions closed."""
    LATER_DAY = "LATER_DAY"
    """Any day from the last cum day on. An offer's periods end before that, so there it is any day."""
    TEMPLATE_SLIP = "TEMPLATE_SLIP"
    FOREIGN = "FOREIGN"
    """An event, a method or a class of shares that the record does not have. No sentence has it."""


class Roles:
    """The terms of one notice, as its record sees them."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._scene, self._action = scene, action
        self._types = {event.type for event in action.events}
        self._parties = self._other_parties()
        self._amounts: defaultdict[Money | None, list[str]] = defaultdict(list)
        for field, amount in _amounts(action):
            self._amounts[amount].append(f"{T.MONEY}__{field.upper()}")
        self._classes = {share_class_of(term) for term in of_type(scene.notice.terms, T.CLASS_SHARES)}

    def symbol(self, term: Term) -> Symbol:
        """The term's labels, and its text where a rule may spell that out."""
        kind, variant = term.type, term.value.variant
        labels: str = f"{kind} {kind}__{variant}" if variant else kind
        text = "" if kind in _FIGURES else term.text
        if kind not in _WITH_A_ROLE:
            return labels, text
        if not self._is_foreign(term):
            return " ".join([labels, *self._roles(term)]), text
        if variant == "BONUS_ISSUE" and not self._types.isdisjoint({"stock_split", "reverse_split"}):
            return Role.TEMPLATE_SLIP, ""
        # Contracts are "renamed" in events that leave the company's name alone.
        return Role.FOREIGN, text if kind is T.DATA_EVENT else ""

    def names_the_other_party(self, term: Term) -> bool:
        """Whether the term is a name of the bidder, or of a company that is spun off."""
        return term.type in _NAMES and Role.OTHER_NAME in self._roles(term)

    def _is_foreign(self, term: Term) -> bool:
        if term.type is T.METHOD:
            return self._action.method not in (None, term.value.variant.lower())
        if term.type is T.CLASS_SHARES:
            return not self._is_own_class(share_class_of(term))
        return term.type in _EVENTS and not self._is_own_event(term)

    def _is_own_class(self, name: str | None) -> bool:
        if name in [share_class.name for share_class in self._action.share_classes]:
            return True
        # Shares may be ordinary and registered at once, and a change of ISIN may make them so.
        return self._scene.is_the_underlying(name) and (
            len(self._classes) == 1 or self._classes <= {"ordinary", "registered", "bearer"}
        )

    def _is_own_event(self, term: Term) -> bool:
        wording = term.value.variant
        event = self._scene.naming.event_at(term.at) or event_of(term)
        if term.type is T.FREE_SHARES:
            return "bonus_issue" in self._types
        if event in OFFER_EVENTS:
            leads_to_it = {"delisting", *["spin_off"] * (wording == "SCHEME")}
            return not self._types.isdisjoint({*OFFER_EVENTS, *leads_to_it})
        if wording in ("SPIN_OFF", "DIVIDEND_IN_KIND"):
            return "spin_off" in self._types or any(getattr(e, "in_kind", None) for e in self._action.events)
        # "A capital increase that excludes the holders" is the reason for a delisting.
        return event in self._types or (wording == "CAPITAL_INCREASE" and "delisting" in self._types)

    def _roles(self, term: Term) -> list[str]:
        if term.type is T.MONEY:
            return self._amounts[Setting(self._action.language).money(term.value)]
        if term.type is T.DATE:
            return [role for day in term.value.days for role in self._roles_of_day(day)]
        if term.type in _COUNTS:
            return [Role.ONE] * any(
                set(number.readings) == {Decimal(number.per)} for number in term.value.numbers
            )
        if term.type not in _NAMES:
            return []
        exempt = self._action.result.not_adjusted if self._action.result else ()
        is_exempt = term.type is T.CODES and set(term.value.labels) <= set(exempt)
        is_own_name = _spells(term.text, self._action.company or term.text)
        is_the_other = not is_own_name and any(_spells(term.text, party) for party in self._parties)
        is_renamed = is_own_name and any(core(term.text) == core(party) for party in self._parties)
        return [
            *[Role.EXEMPT_CODES] * is_exempt,
            *[Role.OWN_NAME] * is_own_name,
            *[Role.OTHER_NAME] * (is_the_other or is_renamed),
        ]

    def _roles_of_day(self, day: date) -> list[Role]:
        action, ex_day = self._action, self._action.effective_date
        cum_day = last_cum_day(ex_day) if ex_day else action.last_cum_date
        has = {
            Role.PAST_DAY: day <= (written_on(action) or date.max),
            Role.EX_DAY: day == ex_day,
            Role.CUM_DAY: day == cum_day,
            Role.CLOSING_DAY: day in (ex_day, cum_day, action.last_trading_date, action.book_out_date),
            Role.LATER_DAY: day >= (cum_day or date.min) or not self._types.isdisjoint(OFFER_EVENTS),
        }
        return [role for role, holds in has.items() if holds]

    def _other_parties(self) -> list[str]:
        """The record may hold just a short form, and never a bidder for cash, who is named first."""
        action, recorded = self._action, list(_parties(self._action))
        known = [
            event.new_name for event in action.events if isinstance(event, NameChange) and event.new_name
        ]
        if not (action.company and (recorded or self._scene.naming.has_other_party())):
            return known
        terms = (term for clause in self._scene.notice.clauses for term in of_type(clause.terms, T.NAME))
        names = [t.text for t in terms if not any(_spells(t.text, own) for own in (action.company, *known))]
        in_full = [next((name for name in names if _spells(short, name)), short) for short in recorded]
        return [*known, *(in_full or names[:1])]


def _spells(text: str, name: str) -> bool:
    """Whether the text is the name or a short form. A longer one may be a subsidiary's."""
    is_no_longer = len("".join(core(text))) <= len("".join(core(name))) + 1
    return text == name or (is_no_longer and is_own(text, name)) or abbreviates(text, name)


def _parties(action: CorporateAction) -> Iterator[str]:
    for event in action.events:
        match event:
            case Merger(acquirer=str(name)):
                yield name
            case SpinOff():
                yield from (part.name for part in event.components if part.name)
            case SpecialDividend() if event.in_kind and event.in_kind.name:
                yield event.in_kind.name


def _amounts(action: CorporateAction) -> Iterator[tuple[str, Money]]:
    for event in (*action.events, *(event for part in action.share_classes for event in part.events)):
        yield from ((field, value) for field, value in event if isinstance(value, Money))
        if isinstance(event, CashEvent):
            yield from (("instalment", part.amount) for part in event.instalments if part.amount)
