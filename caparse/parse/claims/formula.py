"""How the procedure determines the R-factor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from caparse.parse.claims.claim import Claim, Setting, Subject
from caparse.parse.claims.mentions import event_of
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type, split_at


class Definition(NamedTuple):
    """A name and the symbols and figures of its expression."""

    name: str
    expression: tuple[str | Decimal, ...]


DEFINITION: Subject[Definition] = Subject(Group.BESIDE_FORMULA, is_exact=True)
OLD_COUNT: Subject[Decimal] = Subject(Group.BESIDE_FORMULA, is_exact=True)
NEW_COUNT: Subject[Decimal] = Subject(Group.BESIDE_FORMULA, is_exact=True)
ANNOUNCED_FACTOR: Subject[Decimal] = Subject(Group.BESIDE_FORMULA, is_exact=True)

_SYMBOLS = {
    T.R_FACTOR: "R",
    T.CLOSING_PRICE: "close",
    T.REGULAR_DIVIDEND: "regular_dividend",
    T.SUBSCRIPTION_PRICE: "subscription_price",
    T.DIVIDEND_DISADVANTAGE: "dividend_disadvantage",
    T.OLD_COUNT: "old_shares",
    T.NEW_COUNT: "new_shares",
    T.ISSUED_COUNT: "additional_shares",
    T.MINUS: "-",
    T.DASH: "-",
    T.SLASH: "/",
    T.DIVIDED: "/",
    T.STAR: "*",
    T.MULTIPLIED: "*",
    T.PLUS: "+",
    T.OPEN: "(",
    T.CLOSE: ")",
}
_BEFORE_A_FACTOR = (T.MINUS, T.DASH, T.SLASH, T.DIVIDED, T.STAR, T.MULTIPLIED, T.PLUS, T.OPEN)
_Claims = Iterator[Claim[Any]]


def read_formula(clauses: Sequence[Clause], setting: Setting) -> list[Claim[Any]]:
    """The definitions and counts in these clauses. A converter may cut them anywhere but in a row."""
    terms = [term for clause in clauses for term in clause.terms]
    reader = _Formula({term.at: clause for clause in clauses for term in clause.terms}, setting)
    rows = split_at(terms, [at for at, term in enumerate(terms) if _opens_a_row(term)])
    return [claim for row in rows for claim in reader.read(row)]


def _opens_a_row(term: Term) -> bool:
    return term.opens_block and (term.column is not None or term.type in (T.OLD_COUNT, T.NEW_COUNT))


class _Formula(PhraseReader[Term, Claim[Any]]):
    family = "formula"
    reach = 8

    def __init__(self, clauses: dict[int, Clause], setting: Setting) -> None:
        self._clauses, self._setting = clauses, setting

    def definition(self, phrase: Phrase[Term], name: Terms, expression: Terms, figure: Terms = ()) -> _Claims:
        # "The R-factor rests on the closing price" is prose.
        if name[0].type is T.R_FACTOR and len(expression) == 1 and expression[0].type is not T.VARIABLE:
            return
        signs = [sign.at for sign in of_type(phrase.terms, T.EQUALS)]
        starts = [
            at
            for at, pair in enumerate(pairwise(expression), 1)
            if any(pair[0].at < s < pair[1].at for s in signs)
        ]
        for terms in split_at(expression, starts):
            symbols = [self._symbol(term) for term in _with_products(terms)]
            if None not in symbols:
                value = Definition(
                    _SYMBOLS.get(name[0].type, name[0].text), tuple(s for s in symbols if s is not None)
                )
                words = [term for term in phrase.terms if term not in figure]
                yield DEFINITION.claim(value, self._clauses[name[0].at], words, phrase.span)
        if figure and name[0].type is T.R_FACTOR:
            yield from self.announced(phrase._replace(terms=tuple(figure), span=figure), figure)

    def old_shares(self, phrase: Phrase[Term], figure: Terms) -> _Claims:
        yield from self._entry(OLD_COUNT, phrase, figure)

    def new_shares(self, phrase: Phrase[Term], figure: Terms) -> _Claims:
        yield from self._entry(NEW_COUNT, phrase, figure)

    def announced(self, phrase: Phrase[Term], figure: Terms) -> _Claims:
        yield from self._entry(ANNOUNCED_FACTOR, phrase, figure)

    def _entry(self, subject: Subject[Decimal], phrase: Phrase[Term], figure: Terms) -> _Claims:
        # Not "the R-factor" at the end of one step and the "2" of the next.
        is_an_entry = not figure[0].text.isdecimal() or not of_type(phrase.span, T.WORD, T.DEFINITE)
        if is_an_entry and (number := self._setting.number(figure[0].value.numbers[0])) is not None:
            yield subject.claim(number, self._clauses[figure[0].at], phrase.terms, figure)

    def _symbol(self, term: Term) -> str | Decimal | None:
        if term.value.numbers:
            return self._setting.number(term.value.numbers[0])
        return event_of(term) or _SYMBOLS.get(term.type, term.text)


def _with_products(terms: Terms) -> Iterator[Term]:
    """The terms with the multiplication sign that a formula may leave out before a bracket."""
    yield terms[0]
    for before, term in pairwise(terms):
        if term.type is T.OPEN and before.type not in _BEFORE_A_FACTOR:
            yield term._replace(type=T.STAR)
        yield term
