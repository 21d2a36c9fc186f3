"""The document as one sequence of terms, each with its place and a mark once a rule has read it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from caparse.model.base import Source
from caparse.parse.lexing import Lexeme, lex
from caparse.parse.phrases import ANYWHERE, match_phrases, opening_terms
from caparse.parse.stream import join_lines
from caparse.read.document import Block, Cell, Line

_LONGEST_QUOTE = 300


@dataclass(slots=True, eq=False)
class Term:
    type: str
    text: str
    lexeme: Lexeme
    line: Line
    index: int
    spaced: bool
    """A space or a break stands before it."""
    column: int | None
    """Its cell, in a table row."""
    opens_line: bool
    """A table row counts as one line, however its cells wrap."""
    opens_cell: bool = False
    opens_block: bool = False
    read: bool = False


class Phrase(NamedTuple):
    name: str
    terms: list[Term]
    span: Sequence[Term]
    """The terms and whatever stands between them."""

    def all(self, *types: str) -> list[Term]:
        return of_type(self.terms, *types)

    def first(self, *types: str) -> Term | None:
        return next(iter(self.all(*types)), None)

    def one(self, *types: str) -> Term:
        """A term that the phrase's rule requires."""
        return self.all(*types)[0]


def terms_of(blocks: Iterable[Block], language: str) -> list[Term]:
    terms: list[Term] = []
    for block in blocks:
        first = len(terms)
        for column, cell in enumerate(block.cells):
            _add_cell(terms, cell, column if len(block.cells) > 1 else None, language)
        if first < len(terms):
            terms[first].opens_block = terms[first].opens_line = True
    return terms


def _add_cell(terms: list[Term], cell: Cell, column: int | None, language: str) -> None:
    text, starts = join_lines(cell, language)
    limits = (*starts[1:], len(text))
    first, line, end = len(terms), 0, -1
    for index, lexeme in enumerate(lex(language, text), first):
        wrapped = False
        while limits[line] <= lexeme.start:
            wrapped = column is None and end <= limits[line]
            line += 1
        terms.append(
            Term(lexeme.type, lexeme.text, lexeme, cell[line], index, lexeme.start != end, column, wrapped)
        )
        end = lexeme.end
    if first < len(terms):
        terms[first].opens_cell = True


def find(family: str, terms: Sequence[Term], reach: int = ANYWHERE) -> list[Phrase]:
    """The family's phrases. None of them spans a term that another rule has read."""
    types = [None if term.read else term.type for term in terms]
    if opening_terms(family).isdisjoint(types):
        return []
    return [
        Phrase(name, [terms[position] for position in positions], terms[positions[0] : positions[-1] + 1])
        for name, positions in match_phrases(family, types, reach)
    ]


def of_type(terms: Iterable[Term], *types: str) -> list[Term]:
    return [term for term in terms if term.type in types]


def unread(terms: Iterable[Term]) -> list[Term]:
    return [term for term in terms if not term.read]


def mark_read(terms: Iterable[Term]) -> None:
    for term in terms:
        term.read = True


def merged(terms: Sequence[Term], term_type: str) -> Term:
    return replace(terms[0], type=term_type, text=text_of(terms))


def text_of(terms: Iterable[Term]) -> str:
    return "".join(f" {term.text}" if term.spaced else term.text for term in terms).strip()


def source_of(terms: Sequence[Term]) -> Source:
    line = terms[0].line
    return Source(page=line.page, line=line.number, text=text_of(terms[:_LONGEST_QUOTE])[:_LONGEST_QUOTE])


def codes_of(terms: Iterable[Term]) -> list[str]:
    """The product codes in the lists among these terms."""
    return [
        part.text for term in of_type(terms, "CODES") for part in term.lexeme.parts if part.type == "CODE"
    ]


def as_code(term: Term) -> None:
    """Makes a product code of a term that only looks like something else, as DEC or SE may."""
    term.type, term.lexeme = "CODES", term.lexeme._replace(parts=(term.lexeme._replace(type="CODE"),))


def lines_of(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    return split_at(terms, [at for at, term in enumerate(terms) if term.opens_line])


def cells_of(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    return split_at(terms, [at for at, term in enumerate(terms) if term.opens_cell])


def split_at(terms: Sequence[Term], starts: Iterable[int]) -> Iterator[Sequence[Term]]:
    return (terms[start:end] for start, end in pairwise([0, *starts, len(terms)]) if start < end)
