"""Closing prices and R-factors, and the rows of a basket's table."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from caparse.model.result import NamedClose
from caparse.parse.claims.claim import Claim, Setting, Subject
from caparse.parse.claims.lots import Piece, share_class_of
from caparse.parse.claims.ratios import BASKET_ROW
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, codes_of, of_type, text_of


class Close(NamedTuple):
    """A closing price, with the share class that its label names."""

    close: NamedClose
    share_class: str | None


class StatedFactor(NamedTuple):
    """An R-factor, with the products that its label names."""

    value: Decimal
    products: tuple[str, ...]


CLOSE: Subject[Close] = Subject(Group.BESIDE_RESULT, is_exact=True)
FACTOR: Subject[StatedFactor] = Subject(Group.BESIDE_FACTOR, is_exact=True)

_Claims = Iterator[Claim[Any]]
_NOT_OF_THE_NAME = frozenset(
    {
        T.COLON,
        T.EQUALS,
        T.DATE,
        T.OF,
        T.ON,
        T.DEFINITE,
        T.SHARES,
        T.LAST_CUM_DAY,
        T.OPEN,
        T.CLOSE,
        T.AT,
        T.IN,
        T.AUXILIARY,
        T.DASH,
    }
)


class QuoteReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `published.lark`."""

    family = "published"
    reach = 16

    def __init__(self, clause: Clause, setting: Setting) -> None:
        self._clause, self._setting = clause, setting

    def close(self, phrase: Phrase[Term], figure: Terms, par_value: Terms = ()) -> _Claims:
        """Reads a closing price."""
        is_a_quote = self._clause.part is Part.QUOTE
        if not (is_a_quote or figure[0].type is T.MONEY) or not (
            price := self._setting.money(figure[0].value)
        ):
            return
        between = phrase.span[1:-1]
        # An exchange's short name has words of any kind in capitals: "ALPHA AG VINK. NAMENS-AKTIEN O.N.".
        label = [
            term
            for term in between
            if not term.text.islower() and term.type not in Group.DOUBT_ON_OUTCOME.terms
        ]
        label = [term for term in label if is_a_quote and term.type not in Group.HARD_FIGURE.terms]
        kept = [
            at
            for at, term in enumerate(between)
            if term.type not in _NOT_OF_THE_NAME and not _is_a_word(term)
        ]
        name = text_of(between[kept[0] : kept[-1] + 1]) if kept else None
        classes = [share_class_of(term) for term in of_type(between, T.CLASS_SHARES)]
        value = Close(NamedClose(name=name, price=price), classes[0] if classes else None)
        yield CLOSE.claim(value, self._clause, [*phrase.terms, *label], phrase.span)

    def factor(self, phrase: Phrase[Term], value: Terms) -> _Claims:
        """Reads a published R-factor."""
        between = phrase.span[1:-1]
        number = self._setting.number(value[0].value.numbers[0])
        if number is not None and not (value[0].text.isdecimal() and among(between, {T.WORD, T.DEFINITE})):
            lists = of_type(between, T.CODES)
            yield FACTOR.claim(
                StatedFactor(number, tuple(codes_of(lists))), self._clause, [*phrase.terms, *lists], value
            )

    def calculation(self, phrase: Phrase[Term]) -> _Claims:
        """Reads an R-factor that is printed with its working."""
        yield from ()


class BasketRowReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `basket_rows.lark`."""

    family = "basket_rows"
    reach = 0

    def __init__(self, clause: Clause, setting: Setting) -> None:
        self._clause, self._setting = clause, setting

    def component(self, phrase: Phrase[Term], name: Terms, count: Terms, isin: Terms = ()) -> _Claims:
        """Reads one row of a basket's table."""
        shares = self._setting.number(count[0].value.numbers[0])
        if shares and len(phrase.terms) == len(self._clause.terms):
            lot = Piece(T.LOT, phrase.terms, shares, owner=name[0])
            yield BASKET_ROW.claim((lot,), self._clause, phrase.terms)


def _is_a_word(term: Term) -> bool:
    return term.type is T.WORD and term.text.islower()
