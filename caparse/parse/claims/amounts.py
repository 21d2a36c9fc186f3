"""Amounts in running text, each with the role that the words beside it name."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple

from caparse.model.action import ExchangeRate
from caparse.model.base import Money
from caparse.model.events import CashBasis
from caparse.parse.claims.claim import Claim, Force, Setting, Subject
from caparse.parse.claims.labels import gives_the_new_amount, is_the_labels
from caparse.parse.claims.lots import Piece, Pieces, terms_in_pieces
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type


class AmountRole(Enum):
    """What an amount is, as far as its own label says."""

    EVENT = auto()
    """The amount of a special dividend or a repayment."""
    REGULAR = auto()
    TOTAL = auto()
    DIVIDEND = auto()
    """A dividend that is called neither regular nor special."""
    INSTALMENT = auto()
    DISADVANTAGE = auto()
    SUBSCRIPTION_PRICE = auto()
    OFFER_PRICE = auto()
    PRICE = auto()
    CASH = auto()
    PAYMENT = auto()
    BARE = auto()


class Amount(NamedTuple):
    """An amount with all that its phrase says of it."""

    role: AmountRole
    money: Money
    paid_per: CashBasis | None = None
    share_class: str | None = None
    owner: str | None = None
    """The company for whose share it is paid, where the phrase names one."""
    is_introduced: bool = False
    """It comes with "a", as something new, and not with "the"."""


class PriceSum(NamedTuple):
    """An offer price with the parts that it is built from."""

    total: Money
    parts: tuple[Money, ...]


AMOUNT: Subject[Amount] = Subject(Group.BESIDE_AMOUNT, is_exact=True)
PRICE_SUM: Subject[PriceSum] = Subject(Group.BESIDE_AMOUNT)
RATE: Subject[ExchangeRate] = Subject(Group.BESIDE_CONVERSION, is_exact=True)
FACE_VALUE: Subject[None] = Subject(Group.BESIDE_EVENT)
REFERENCE_PRICE: Subject[Money] = Subject()

_ROLES = {
    T.CASH_EVENT: AmountRole.EVENT,
    T.REGULAR_DIVIDEND: AmountRole.REGULAR,
    T.TOTAL_DIVIDEND: AmountRole.TOTAL,
    T.DIVIDEND: AmountRole.DIVIDEND,
    T.INSTALMENT: AmountRole.INSTALMENT,
    T.DIVIDEND_DISADVANTAGE: AmountRole.DISADVANTAGE,
    T.SUBSCRIPTION_PRICE: AmountRole.SUBSCRIPTION_PRICE,
    T.OFFER_PRICE: AmountRole.OFFER_PRICE,
    T.PRICE: AmountRole.PRICE,
    T.OFFER_EVENT: AmountRole.PRICE,
    T.OFFER: AmountRole.PRICE,
    T.CASH: AmountRole.CASH,
    T.CASH_COMPONENT: AmountRole.CASH,
    T.DISTRIBUTION: AmountRole.PAYMENT,
    T.PAY: AmountRole.PAYMENT,
}
# These give way to a telling label before them: "a special dividend will be paid of EUR 2".
_VAGUE = (T.DISTRIBUTION, T.PAY, T.OFFER)
_MOST_FOR_A_SHARE = Decimal(100_000)
_Claims = Iterator[Claim[Any]]


class AmountReader(PhraseReader[Piece, Claim[Any]]):
    """Reads the phrases of `amounts.lark`."""

    family = "amounts"
    reach = 14

    def __init__(self, clause: Clause, pieces: Sequence[Piece], setting: Setting) -> None:
        self._clause, self._pieces, self._setting = clause, pieces, setting

    def amount(
        self,
        phrase: Phrase[Piece],
        label: Pieces = (),
        revision: Pieces = (),
        figure: Pieces = (),
        number: Pieces = (),
        unit: Pieces = (),
        late_revision: Pieces = (),
        trailing_label: Pieces = (),
    ) -> _Claims:
        """Reads "a special dividend of EUR 2 per share"."""
        term = (figure + number)[0].terms[0]
        before = self._clause.before(term)
        if of_type(before[-1:], T.HEDGE) or (number and term.text.isdecimal()):
            return
        if label and not is_the_labels(
            terms_in_pieces(label), _telling(label)[0].terms[0], term, self._clause
        ):
            return
        if not unit and term.value.numbers[0].readings[:1] >= (_MOST_FOR_A_SHARE,):
            return
        name = _telling(label) or (trailing_label if _is_near(phrase) else ())
        # "The dividend of EUR 2 was raised" leaves the new amount unsaid; "auf EUR 2 erhöht" gives it.
        is_target = bool(term.value.replaces or term.value.variant or of_type(before[-1:], T.ON, T.TO))
        if not gives_the_new_amount(terms_in_pieces(revision), term, self._clause):
            return
        revising = revision + (late_revision if is_target else ())
        # "The final price is from EUR 6 to EUR 8" is a range.
        changes = of_type(self._clause.terms, T.REVISED, T.UPDATE, T.INCREASED, T.DECREASED)
        if term.value.variant and all(change.value.variant == "NOW" for change in changes):
            return
        units = [piece for piece in unit if _is_its_unit(piece, term)]
        others = self._other_classes(phrase)
        former = of_type(self._clause.before(name[0].terms[0])[-1:], T.OLD, T.INSTEAD_OF) if label else []
        explained = [*terms_in_pieces((*name, *revising, *units, *others)), term, *former]
        # "A reduced price" may be somebody else's, or somebody's wish.
        is_indefinite = revision and of_type(self._clause.before(revision[0].terms[0])[-1:], T.INDEFINITE)
        is_another = is_indefinite and not self._clause.has(T.OFFER, T.OFFER_EVENT, T.OFFER_PRICE)
        revises = (revising and not is_another) or term.value.replaces
        force = Force.REPLACED if former else Force.REVISING if revises else Force.PLAIN
        for value, weight in ((term.value.replaces, Force.REPLACED), (term.value, force)):
            if value and (money := self._setting.money(value)):
                amount = self._amount(money, name, () if others else units, term)
                yield AMOUNT.claim(amount, self._clause, explained, [term], weight)

    def price_sum(
        self,
        phrase: Phrase[Piece],
        part: Pieces,
        total: Pieces,
        unit: Pieces = (),
        trailing_label: Pieces = (),
    ) -> _Claims:
        """Reads an offer price that is given as a sum."""
        whole, *parts = (self._setting.money(term.value) for term in terms_in_pieces(total + part))
        if whole and all(parts):
            known = [term for term in terms_in_pieces(phrase.span) if term.type in (T.CHANGE, T.INTO)]
            value = PriceSum(whole, tuple(filter(None, parts)))
            yield PRICE_SUM.claim(
                value, self._clause, [*terms_in_pieces(phrase.terms), *known], total[0].terms
            )

    def rate(
        self, phrase: Phrase[Piece], base: Pieces = (), quote: Pieces = (), number: Pieces = ()
    ) -> _Claims:
        """Reads "1 EUR = 1.08 USD"."""
        figures = terms_in_pieces(base + quote + number)
        amounts = [self._setting.money(t.value) if t.value.numbers else _one(t) for t in figures]
        if not all(amounts) or (number and figures[0].text.isdecimal()):
            return
        unit, price = amounts if base else (None, amounts[0])
        if unit and unit.value != 1:
            unit, price = price, unit
        if price and (unit is None or (unit.value == 1 and unit.currency != price.currency)):
            rate = ExchangeRate(rate=price.value, base=unit and unit.currency, quote=unit and price.currency)
            force = Force.REVISING if self._clause.has(T.REVISED, T.UPDATE) else Force.PLAIN
            yield RATE.claim(
                rate, self._clause, terms_in_pieces(phrase.terms), terms_in_pieces(phrase.span), force
            )

    def background(
        self, phrase: Phrase[Piece], revision: Pieces = (), unit: Pieces = (), late_revision: Pieces = ()
    ) -> _Claims:
        """Reads a par value, which is no term of the event."""
        # "The par value falls, and CHF 2 are paid" may well be the repayment itself.
        money = of_type(terms_in_pieces(phrase.terms), T.MONEY)[0]
        if money.value.replaces or not of_type(terms_in_pieces(phrase.span), T.COMMA, T.AUXILIARY, T.BY):
            changes = of_type(self._clause.terms, T.DECREASED, T.CHANGE) if money.value.replaces else []
            yield FACE_VALUE.claim(None, self._clause, [*terms_in_pieces(phrase.terms), *changes])

    def reference_price(self, phrase: Phrase[Piece], figure: Pieces = (), number: Pieces = ()) -> _Claims:
        """Reads the share price that a settlement rests on."""
        if money := self._setting.money((figure + number)[0].terms[0].value):
            yield REFERENCE_PRICE.claim(money, self._clause, terms_in_pieces(phrase.terms))

    def _amount(self, money: Money, name: Pieces, units: Sequence[Piece], figure: Term) -> Amount:
        label = name[0].terms[0] if name else None
        role = _ROLES[label.type] if label else AmountRole.BARE
        if label and label.value.variant == "BOTH_DIVIDENDS":
            role = AmountRole.TOTAL
        if role is AmountRole.BARE and of_type(self._clause.before(figure)[-1:], T.AT, T.TO, T.FOR):
            role = AmountRole.PRICE
        unit = units[-1] if units else Piece(T.UNIT_LOT, ())
        articles = of_type(self._clause.before(label)[-3:], T.INDEFINITE, T.DEFINITE) if label else []
        return Amount(
            role,
            money,
            "remaining_share" if unit.is_new else "old_share" if unit.marks - {T.HELD} else None,
            unit.share_class,
            unit.owner.text if unit.owner else None,
            is_introduced=bool(articles) and articles[-1].type is T.INDEFINITE,
        )

    def _other_classes(self, phrase: Phrase[Piece]) -> Sequence[Piece]:
        """The rest of "per share and per participation certificate", which makes the amount every class's."""
        end = phrase.start + len(phrase.span)
        following = self._pieces[end : end + 3]
        types = [piece.type for piece in following]
        is_listed = (
            types[:1] == [T.AND] and types[1:2] in ([T.UNIT_LOT], [T.CLASS_SHARES]) and types[2:] != [T.MONEY]
        )
        return following[:2] if is_listed and phrase.terms[-1].type is T.UNIT_LOT else ()


def _telling(labels: Pieces) -> Pieces:
    """The label nearest to the amount, passing over vague ones."""
    return tuple(label for label in labels if label.type not in _VAGUE)[-1:] or labels[-1:]


def _is_near(phrase: Phrase[Piece]) -> bool:
    """A label behind its amount has to follow in the same breath."""
    between = terms_in_pieces(phrase.span)
    # "EUR 1 of the special dividend" is a part of it.
    is_a_part = of_type(between, T.OF) and of_type(between, T.DEFINITE)
    return not (of_type(between, T.COMMA, T.OPEN, T.CLOSE) or is_a_part) and len(phrase.span) <= 6


def _is_its_unit(unit: Piece, figure: Term) -> bool:
    """A bare "each" counts only right beside the amount."""
    return unit.type is T.UNIT_LOT or abs(unit.terms[0].at - figure.at) == 1


def _one(currency: Term) -> Money:
    """The EUR of "EUR/USD 1.08"."""
    return Money(value=1, currency=currency.value.variant or currency.text.upper())
