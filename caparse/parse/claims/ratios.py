"""Share ratios in running text: "2 new shares for every 15 held", or a bare 1:10."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple

from caparse.model.base import Money
from caparse.parse.claims.claim import Claim, Force, Setting, Subject
from caparse.parse.claims.lots import Piece, Pieces, terms_in_pieces
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type
from caparse.parse.syntax.values import Value


class Direction(Enum):
    """How firmly the words say which count is held."""

    NONE = auto()
    """A bare 1:10."""
    ORDER = auto()
    """Only by the order of "5-for-1", which splits are printed in either way."""
    WORDS = auto()


class Allotment(NamedTuple):
    """The lots received for one held lot."""

    held: Piece
    received: Pieces
    direction: Direction = Direction.WORDS
    is_total: bool = False
    """The held lot becomes the received one."""
    cash: Money | None = None
    is_cash_for_each: bool = False
    """The cash is paid for each share, whatever the size of the held lot."""
    is_additional: bool = False
    """The received lot comes on top of the held one."""


ALLOTMENT: Subject[Allotment] = Subject(Group.BESIDE_RATIO, is_exact=True)
QUOTED_RATIO: Subject[Decimal] = Subject(Group.BESIDE_RATIO, is_exact=True)
RIGHTS_PER_SHARE: Subject[Allotment] = Subject(Group.BESIDE_RATIO, is_exact=True)
SHARES_FOR_RIGHTS: Subject[Allotment] = Subject(Group.BESIDE_RATIO, is_exact=True)
BASKET: Subject[Pieces] = Subject(Group.BESIDE_BASKET_HANDLING)
BASKET_ROW: Subject[Pieces] = Subject()
"""One component on a line of its own."""
STANDARD_SIZE: Subject[Decimal] = Subject(Group.BESIDE_STANDARD_SIZE)

_LOTS = (T.LOT, T.NEW_LOT)
_NEXT_EVENT = 4
_IN_AN_ITEM = frozenset({*Group.GLUE.terms, T.ISIN, T.ISIN_LABEL, T.PLUS})
_Claims = Iterator[Claim[Any]]


class RatioReader(PhraseReader[Piece, Claim[Any]]):
    """Reads the phrases of `ratios.lark`."""

    family = "ratios"
    reach = 12

    def __init__(self, clause: Clause, setting: Setting) -> None:
        self._clause, self._setting = clause, setting

    def read_lots(self, terms: Sequence[Piece]) -> list[Claim[Any]]:
        """The clause's ratios. Beside a dividend or an issue, an amount is theirs and no part of a ratio."""
        variants = {term.value.variant for term in of_type(self._clause.terms, T.CASH_EVENT, T.SHARE_EVENT)}
        has_own_amounts = bool(variants - {"SPIN_OFF", "CASH_DISTRIBUTION"})
        if not has_own_amounts:
            return self.read(terms)
        # Where another lot is marked as held, the "per share" behind an amount goes with that amount.
        is_held_named = any(piece.type is T.HELD_LOT for piece in terms)
        kept = (
            piece
            for before, piece in zip([None, *terms], terms, strict=False)
            if not (is_held_named and piece.type is T.UNIT_LOT and before and before.type is T.MONEY)
        )
        return self.read([piece for piece in kept if piece.type is not T.MONEY])

    def exchange(
        self,
        phrase: Phrase[Piece],
        held: Pieces = (),
        held_lot: Pieces = (),
        marked_lot: Pieces = (),
        received: Pieces = (),
        single: Pieces = (),
        new_lot: Pieces = (),
        received_count: Pieces = (),
        becomes: Pieces = (),
        cash: Pieces = (),
        cash_unit: Pieces = (),
    ) -> _Claims:
        """Reads "two new shares for every five held"."""
        old = (held + held_lot + marked_lot)[0]
        new = tuple(piece for piece in received + single + new_lot if piece.type in _LOTS) or self._bare(
            received_count
        )
        money = self._setting.money(cash[0].terms[0].value) if cash else None
        if old.is_new or not new or (cash and not money) or _is_only_an_article(old, new):
            return
        if of_type(self._clause.before(new[0].terms[0])[-1:], T.SURRENDER):
            return
        leading = self._clause.before(old.terms[0])[-1:]
        # "One in every eleven" and "of every eight, one goes" count a part of the holding.
        if of_type(leading, T.IN, T.FROM) and not (becomes or T.NEW in new[0].marks):
            return
        if not (becomes or new[0].marks or new[0].owner or old.marks or old.owner) and of_type(
            self._clause.before(new[0].terms[0])[-1:], T.WORD
        ):
            return
        # "Holders keep their shares and get ...", "2 shares are added to each"
        keeps = [t for t in of_type(self._clause.terms, T.STAYS) if _is_about_shares(t, self._clause)]
        adds = [t for t in of_type(terms_in_pieces(phrase.span), T.ADDITIONAL, T.IN_ADDITION) if not cash]
        behind = self._clause.behind(phrase.terms[-1].terms[-1])
        # In "together with a capital repayment" it is another event that is added.
        if not of_type(behind[:_NEXT_EVENT], T.CASH_EVENT, T.REGULAR_DIVIDEND, T.DATA_EVENT):
            adds += of_type(behind[:2], T.ADDITIONAL, T.IN_ADDITION)
        adds += of_type(leading, T.IN_ADDITION) if old.terms[0].at < new[0].terms[0].at else []
        # "Attached to each share"
        only_compares = self._clause.has(T.RECEIVE, T.SUBSCRIBE, T.RATIO_WORD)
        if of_type(leading, T.TO) and old.type is T.UNIT_LOT and not only_compares:
            adds += leading
            becomes = ()
        is_additional = bool(keeps or adds or T.FREE_SHARES in new[0].marks)
        near = (
            terms_in_pieces(phrase.span)
            if self._clause.has(T.ISIN_LABEL, T.NAME_LABEL)
            else self._clause.terms
        )
        replaces = of_type(near, T.CHANGE)
        # Without "for", the held lot turns into the other: "ten old shares result in eleven new ones".
        is_turned = (
            bool(new_lot or received)
            and not (only_compares or self._clause.has(T.FOR, T.PER, T.EACH, T.BUY))
            and not is_additional
        )
        is_total = bool(becomes or replaces or is_turned or of_type(leading, T.FROM)) or (
            self._clause.has(T.AGAINST, T.SURRENDER) and not self._clause.has(T.MONEY, T.CASH)
        )
        value = Allotment(old, new, Direction.WORDS, is_total, money, bool(cash_unit), is_additional)
        words = [*terms_in_pieces(phrase.terms), *keeps, *adds, *replaces]
        yield ALLOTMENT.claim(value, self._clause, words, terms_in_pieces(phrase.span), self._force(phrase))

    def worded(self, phrase: Phrase[Piece], received_count: Pieces, held_count: Pieces) -> _Claims:
        """Reads "a 5-for-1 split"."""
        held, received = self._bare(held_count), self._bare(received_count)
        if (
            held
            and received
            and all(piece.type is T.DASH for piece in phrase.span if piece not in phrase.terms)
        ):
            value = Allotment(held[0], received, Direction.ORDER)
            yield ALLOTMENT.claim(
                value, self._clause, terms_in_pieces(phrase.span), force=self._force(phrase)
            )

    def bare(self, phrase: Phrase[Piece], ratio: Pieces, legend: Pieces = ()) -> _Claims:
        """Reads "1:10", with its legend if it has one."""
        term = ratio[0].terms[0]
        force = Force.REVISING if term.value.replaces else self._force(phrase)
        for value, weight in ((term.value.replaces, Force.REPLACED), (term.value, force)):
            lots = self._lots(term, value) if value else ()
            if len(lots) == 2:
                held, received = lots[::-1] if legend and legend[0].type is T.NEW_AND_OLD else lots
                allotment = Allotment(held, (received,), Direction.WORDS if legend else Direction.NONE)
                yield ALLOTMENT.claim(allotment, self._clause, terms_in_pieces(phrase.terms), [term], weight)

    def quoted(self, phrase: Phrase[Piece], received_count: Pieces) -> _Claims:
        """Reads "an exchange ratio of 1.6"."""
        for lot in self._bare(received_count):
            yield QUOTED_RATIO.claim(lot.count, self._clause, terms_in_pieces(phrase.terms))

    def rights_per_share(self, phrase: Phrase[Piece], held: Pieces, rights: Pieces) -> _Claims:
        """Reads "one right for each share"."""
        yield RIGHTS_PER_SHARE.claim(Allotment(held[0], rights), self._clause, terms_in_pieces(phrase.terms))

    def shares_for_rights(self, phrase: Phrase[Piece], received: Pieces, rights: Pieces) -> _Claims:
        """Reads "two new shares for five rights"."""
        if len(received) == 1:
            yield SHARES_FOR_RIGHTS.claim(
                Allotment(rights[0], received), self._clause, terms_in_pieces(phrase.terms)
            )

    def basket(self, phrase: Phrase[Piece], received: Pieces) -> _Claims:
        """Reads a list of lots, or one lot on a line of its own."""
        lots = tuple(piece for piece in received if piece.type in _LOTS)
        others = [
            term
            for term in self._clause.terms
            if term not in terms_in_pieces(lots) and term.type not in _IN_AN_ITEM
        ]
        if len(lots) > 1:
            yield BASKET.claim(
                lots, self._clause, terms_in_pieces(phrase.terms), terms_in_pieces(phrase.span)
            )
        elif lots[0].owner and not others:
            yield BASKET_ROW.claim(
                lots, self._clause, [*terms_in_pieces(lots), *of_type(self._clause.terms, T.PLUS)]
            )

    def standard_size(self, phrase: Phrase[Piece], size: Pieces) -> _Claims:
        """Reads the size of a standard contract."""
        for lot in self._bare(size):
            yield STANDARD_SIZE.claim(lot.count, self._clause, terms_in_pieces(phrase.terms), lot.terms)

    def _bare(self, counts: Pieces) -> Pieces:
        return tuple(lot for piece in counts for lot in self._lots(piece.terms[0], piece.terms[0].value))

    def _lots(self, term: Term, value: Value) -> Pieces:
        numbers = [self._setting.number(numeral) for numeral in value.numbers]
        return tuple(Piece(T.LOT, (term,), number) for number in numbers if number)

    def _force(self, phrase: Phrase[Piece]) -> Force:
        before = self._clause.before(phrase.terms[0].terms[0])
        return (
            Force.REVISING if of_type(before, T.REVISED, T.UPDATE, T.INCREASED, T.DECREASED) else Force.PLAIN
        )


def _is_about_shares(keeps: Term, clause: Clause) -> bool:
    """Whether it is shares that holders keep, and not something else that goes on."""
    near = [*clause.before(keeps)[-1:], *clause.behind(keeps)[:3]]
    return bool(of_type(near, T.SHARES, T.CLASS_SHARES, T.OLD)) and not clause.has(T.TRADING, T.MARKET)


def _is_only_an_article(held: Piece, received: Pieces) -> bool:
    """In "a share" the "a" is an article more often than a count."""
    return any(
        lot.terms[0].text.lower() == "a" and not lot.marks and not lot.owner for lot in (held, *received)
    )
