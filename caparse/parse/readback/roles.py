"""What each name, amount, date and event of a text is to the record. The sentence grammars see only that."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction
from caparse.model.base import Money
from caparse.model.events import EventType, IsinChange, NameChange
from caparse.parse.claims.claim import Setting
from caparse.parse.claims.lots import share_class_of
from caparse.parse.claims.mentions import event_of
from caparse.parse.readback.labels import Role, plain_symbol, plain_symbols
from caparse.parse.readback.values import amounts_of, parties_of, pays_in_kind, ratios_of
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.dates import written_on
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import abbreviates, core, has_legal_form, legal_form_of
from caparse.parse.syntax.sentences import Symbol
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type, places_of
from caparse.parse.syntax.values import Numeral

_NAMES = frozenset({T.NAME, T.LOOSE_NAME, T.CODES})
_EVENTS = Group.EVENT.terms | {T.FREE_SHARES}
_COUNTS = frozenset({T.NUMBER, T.NUMBER_WORD})
_WITH_A_ROLE = _NAMES | _EVENTS | _COUNTS | {T.MONEY, T.DATE, T.ISIN, T.RATIO, T.METHOD, T.CLASS_SHARES}
_NEAR, _SOON = timedelta(days=5), timedelta(days=60)


class Roles:
    """The terms of one notice, as its record sees them."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._scene, self._action = scene, action
        self._types = {event.type for event in action.events}
        self._parties = self._other_parties()
        self._amounts: defaultdict[Money | None, list[str]] = defaultdict(list)
        for field, amount in amounts_of(action):
            self._amounts[amount].append(f"{T.MONEY}__{field.upper()}")
        self._classes = {share_class_of(term) for term in of_type(scene.notice.terms, T.CLASS_SHARES)}
        self._ratios = tuple(ratios_of(action))
        self._seconds = self._announced_again()
        self._turned = set(self._the_wrong_way_round())

    def symbols(self, clause: Clause) -> tuple[Symbol, ...]:
        """Its terms with their roles."""
        plain = plain_symbols(clause)
        if clause.types.isdisjoint(_WITH_A_ROLE):
            return plain
        symbols = list(plain)
        for at in places_of(clause.terms, _WITH_A_ROLE):
            symbols[at] = self.symbol(clause.terms[at])
        return tuple(symbols)

    def symbol(self, term: Term) -> Symbol:
        """The term with its roles."""
        kind, variant = term.type, term.value.variant
        labels, text = plain_symbol(kind, variant, term.text)
        if term.at in self._turned:
            return T.NAME, ""
        if term.at in self._seconds:
            return Role.SECOND, ""
        if not self._is_foreign(term):
            return " ".join([labels, *self._roles(term)]), text
        if variant == "BONUS_ISSUE" and not self._types.isdisjoint({"stock_split", "reverse_split"}):
            return Role.TEMPLATE_SLIP, ""
        # Contracts are "renamed" in events that leave the company's name alone.
        return Role.FOREIGN, text if kind is T.DATA_EVENT else ""

    def names_the_other_party(self, term: Term) -> bool:
        """Whether the term is a name of the bidder, or of a company that is spun off."""
        return term.type in _NAMES and Role.OTHER_NAME in self._roles(term)

    def uses_of(self, amount: Term) -> int:
        """How many fields of the record hold this amount, or 1."""
        return len(self._roles(amount)) or 1

    def _is_foreign(self, term: Term) -> bool:
        if term.type is T.METHOD:
            return self._action.method not in (None, term.value.variant.lower())
        if term.type is T.CLASS_SHARES:
            return not self._is_own_class(share_class_of(term))
        return term.type in _EVENTS and not self._is_own_event(term)

    def _is_own_class(self, name: str | None) -> bool:
        if name in [share_class.name for share_class in self._action.share_classes]:
            return True
        converts = self._types == {"isin_change"} and self._classes == {"registered", "bearer"}
        return self._scene.is_the_underlying(name) and (len(self._classes) == 1 or converts)

    def _is_own_event(self, term: Term) -> bool:
        wording = term.value.variant
        event = self._scene.naming.event_at(term.at) or event_of(term)
        if term.type is T.FREE_SHARES:
            return "bonus_issue" in self._types
        if event in OFFER_EVENTS:
            leads_to_it = {"delisting", *["spin_off"] * (wording == "SCHEME")}
            return not self._types.isdisjoint({*OFFER_EVENTS, *leads_to_it})
        if wording in ("SPIN_OFF", "DIVIDEND_IN_KIND"):
            return "spin_off" in self._types or pays_in_kind(self._action)
        # "A capital increase that excludes the holders" is the reason for a delisting.
        return event in self._types or (wording == "CAPITAL_INCREASE" and "delisting" in self._types)

    def _roles(self, term: Term) -> list[str]:
        if term.type is T.MONEY:
            return self._amounts[Setting(self._action.language).money(term.value)]
        if term.type is T.DATE:
            return [role for day in term.value.days for role in self._roles_of_day(day)]
        if term.type is T.ISIN:
            isin, events = term.text.upper(), self._action.events
            changes = {(event.old_isin, event.new_isin) for event in events if isinstance(event, IsinChange)}
            is_new = any((own, isin) in changes for own in self._action.isins)
            return [*[Role.OWN_ISIN] * (isin in self._action.isins), *[Role.NEW_ISIN] * is_new]
        if term.type is T.RATIO or term.type in _COUNTS:
            return [*_roles_of_counts(term.value.numbers, self._ratios)]
        if term.type not in _NAMES:
            return []
        exempt = self._action.result.not_adjusted if self._action.result else ()
        is_exempt = term.type is T.CODES and set(term.value.labels) <= set(exempt)
        is_own_name = _spells(term.text, self._action.company or term.text)
        is_the_other = not is_own_name and any(_spells(term.text, party) for party in self._parties)
        return [
            *[Role.EXEMPT_CODES] * is_exempt,
            *[Role.OWN_NAME] * is_own_name,
            *[Role.OTHER_NAME] * is_the_other,
        ]

    def _announced_again(self) -> set[int]:
        """Where "a bonus issue" follows another clause's "a stock dividend"."""
        first: dict[EventType | None, Clause] = {}
        return {
            term.at
            for clause in self._scene.notice.clauses
            if clause.has(T.INDEFINITE) and clause.has(T.CASH_EVENT, T.SHARE_EVENT)
            for article, term in pairwise(clause.terms)
            if article.type is T.INDEFINITE and term.type in (T.CASH_EVENT, T.SHARE_EVENT)
            # "On a split basis"
            if not of_type(clause.before(article)[-1:], T.ON)
            if first.setdefault(self._scene.naming.event_at(term.at), clause) is not clause
        }

    def _the_wrong_way_round(self) -> Iterator[int]:
        """Where the company is the one merged into, or the other is the one bid for."""
        for clause in (clause for clause in self._scene.notice.clauses if clause.has(T.OFFER_EVENT)):
            terms = [term for term in clause.terms if term.type not in (T.DEFINITE, T.COMPANY)]
            for link, name in pairwise(terms):
                roles = self._roles(name) if name.type is T.NAME else []
                is_bid_for = link.type is T.FOR and Role.OTHER_NAME in roles and "merger" not in self._types
                if is_bid_for or (
                    link.type in (T.INTO, T.ON) and Role.OWN_NAME in roles and "merger" in self._types
                ):
                    yield name.at

    def _roles_of_day(self, day: date) -> list[Role]:
        action, ex_day = self._action, self._action.effective_date
        cum_day = last_cum_day(ex_day) if ex_day else action.last_cum_date
        is_near = ex_day is None or abs(day - ex_day) <= _NEAR
        is_soon = cum_day is None or cum_day <= day <= cum_day + _SOON
        has = {
            Role.PAST_DAY: day <= (written_on(action) or date.max),
            Role.EX_DAY: day == ex_day,
            Role.CUM_DAY: day == cum_day,
            Role.CLOSING_DAY: is_near
            and day in (ex_day, cum_day, action.last_trading_date, action.book_out_date),
            Role.NEAR_DAY: is_near,
            Role.LATER_DAY: is_soon or not self._types.isdisjoint(OFFER_EVENTS),
        }
        return [role for role, holds in has.items() if holds]

    def _other_parties(self) -> list[str]:
        """The record may hold just a short form, and never a bidder for cash, who is named first."""
        action, recorded = self._action, list(parties_of(self._action))
        known = [
            event.new_name for event in action.events if isinstance(event, NameChange) and event.new_name
        ]
        if not (action.company and (recorded or self._scene.naming.has_other_party())):
            return known
        terms = (term for clause in self._scene.notice.clauses for term in of_type(clause.terms, T.NAME))
        names = [t.text for t in terms if not any(_spells(t.text, own) for own in (action.company, *known))]
        in_full = [next((name for name in names if _spells(short, name)), short) for short in recorded]
        return [*known, *(in_full or names[:1])]


@lru_cache(maxsize=1024)
def _roles_of_counts(
    numbers: tuple[Numeral, ...], recorded: tuple[tuple[Decimal, Decimal], ...]
) -> list[Role]:
    """The roles of one count, or of the two in "1:10"."""
    counts = [{Fraction(one) / number.per for one in number.readings} for number in numbers]
    ratios = [(Fraction(held), Fraction(got)) for held, got in recorded]
    if len(counts) > 1:
        printed = {one / other for one in counts[0] for other in counts[-1] if other}
        return [Role.OWN_RATIO] * any(printed & {held / got, got / held} for held, got in ratios)
    has = {
        Role.ONE: {Fraction(1)},
        Role.HELD_COUNT: {held for held, _ in ratios},
        Role.GOT_COUNT: {count for held, got in ratios for count in (got, got / held)},
    }
    return [role for role, values in has.items() if any(values & count for count in counts)]


@lru_cache(maxsize=512)
def _spells(text: str, name: str) -> bool:
    """Whether the text is the name or a short form. Any other with a legal form may be a relative's."""
    missing = len("".join(core(name))) - len("".join(core(text)))
    if has_legal_form(text) and has_legal_form(name):
        is_no_other = abs(missing) <= 1 and legal_form_of(text) == legal_form_of(name)
    else:
        is_no_other = missing >= -1
    return text == name or (is_no_other and is_own(text, name)) or abbreviates(text, name)
