"""The document as one sequence of terms, each with its value and its place."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from caparse.model.base import Source
from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.stream import join_lines
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.values import Value
from caparse.read.document import Block, Cell, Line

_LONGEST_QUOTE = 600


class Term(NamedTuple):
    """A word, a figure or a term of art in its place."""

    type: T
    text: str
    value: Value
    line: Line
    at: int
    """Its position among the document's terms."""
    spaced: bool
    """A space or a break stands before it."""
    column: int | None
    """Its cell, in a table row."""
    opens_line: bool
    """A table row counts as one line, however its cells wrap."""
    opens_cell: bool
    opens_block: bool


Terms = Sequence[Term]


def terms_in(blocks: Iterable[Block], language: str) -> list[Term]:
    """The terms of these paragraphs and rows."""
    terms: list[Term] = []
    for block in blocks:
        first = len(terms)
        for column, cell in enumerate(block.cells):
            _add_cell(terms, cell, column if len(block.cells) > 1 else None, first, language)
    return terms


def _add_cell(terms: list[Term], cell: Cell, column: int | None, block_start: int, language: str) -> None:
    text, starts = join_lines(cell, language)
    limits = (*starts[1:], len(text))
    first, line, end = len(terms), 0, -1
    for at, (term_type, start, stop, printed, value) in enumerate(lex(language, text), first):
        opens_line = opens_block = at == block_start
        while limits[line] <= start:
            opens_line = opens_block or (column is None and end <= limits[line])
            line += 1
        terms.append(
            Term(
                term_type,
                printed,
                value,
                cell[line],
                at,
                start != end,
                column,
                opens_line,
                at == first,
                opens_block,
            )
        )
        end = stop


def of_type(terms: Iterable[Term], *types: T) -> list[Term]:
    """The terms of any of these types."""
    return [term for term in terms if term.type in types]


def among(terms: Iterable[Term], types: Collection[T]) -> list[Term]:
    """The terms whose type is in a group."""
    return [term for term in terms if term.type in types]


def merged(terms: Terms, term_type: T) -> Term:
    """One term in the place of several."""
    return terms[0]._replace(type=term_type, text=text_of(terms), value=Value())


def text_of(terms: Iterable[Term]) -> str:
    """The words as printed, with single spaces."""
    return "".join([f" {term.text}" if term.spaced else term.text for term in terms]).strip()


def source_of(terms: Terms) -> Source:
    """The place and the words of these terms."""
    line = terms[0].line
    return Source(page=line.page, line=line.number, text=text_of(terms[:_LONGEST_QUOTE])[:_LONGEST_QUOTE])


def codes_of(terms: Iterable[Term]) -> list[str]:
    """The product codes in the lists among these terms."""
    return [code for term in terms if term.type is T.CODES for code in term.value.labels]


def as_code(term: Term) -> Term:
    """A product code in the place of a term that only looks like something else, as DEC or SE may."""
    return term._replace(type=T.CODES, value=Value(labels=(term.text,)))


def lines_of(terms: Terms) -> Iterator[Terms]:
    """The terms line by line."""
    return split_at(terms, [at for at, term in enumerate(terms) if term.opens_line])


def cells_of(terms: Terms) -> Iterator[Terms]:
    """The terms cell by cell; a paragraph is one cell."""
    return split_at(terms, [at for at, term in enumerate(terms) if term.opens_cell])


def split_at(terms: Terms, starts: Iterable[int]) -> Iterator[Terms]:
    """The pieces that begin at these positions."""
    return (terms[start:end] for start, end in pairwise([0, *starts, len(terms)]) if start < end)
