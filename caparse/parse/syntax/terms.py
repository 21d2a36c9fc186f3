"""The document as one sequence of terms, each with its value and its place."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, pairwise, repeat
from typing import Any, NamedTuple

from caparse.model.base import Source
from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.stream import join_lines
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.values import Value
from caparse.read.document import Block, Cell, Line

_LONGEST_QUOTE = 600
_MOST_CACHED_LINES = 12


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
            place = column if len(block.cells) > 1 else None
            terms += _cell_terms(cell, place, len(terms), len(terms) == first, language)
    return terms


def _cell_terms(cell: Cell, column: int | None, at: int, opens_block: bool, language: str) -> Iterable[Term]:
    fields = (_fields_cached if len(cell) <= _MOST_CACHED_LINES else _fields)(
        tuple([line.text for line in cell]), column is None, opens_block, language
    )
    if not fields:
        return ()
    types, texts, values, lines, spaced, *openings = fields
    rows = zip(
        types, texts, values, map(cell.__getitem__, lines), count(at), spaced, repeat(column), *openings
    )
    # This spares a call of Python code for each term.
    return map(tuple.__new__, repeat(Term), rows)


def _fields(
    lines: tuple[str, ...], is_prose: bool, opens_block: bool, language: str
) -> list[tuple[Any, ...]]:
    """What a cell's words alone say of its terms, field by field. Lines are counted from the cell's first."""
    text, starts = join_lines(lines, language)
    limits = (*starts[1:], len(text))
    rows: list[tuple[Any, ...]] = []
    line, end = 0, -1
    for term_type, start, stop, printed, value in lex(language, text):
        opens_line = opens_block
        while limits[line] <= start:
            opens_line = opens_block or (is_prose and end <= limits[line])
            line += 1
        rows.append((term_type, printed, value, line, start != end, opens_line, not rows, opens_block))
        end, opens_block = stop, False
    return list(zip(*rows, strict=True))


# Most of a circular is the same text as in the one before.
_fields_cached = lru_cache(maxsize=4096)(_fields)


def of_type(terms: Iterable[Term], *types: T) -> list[Term]:
    """The terms of any of these types."""
    return [term for term in terms if term.type in types]


def among(terms: Iterable[Term], types: Collection[T]) -> list[Term]:
    """The terms whose type is in a group."""
    return [term for term in terms if term.type in types]


def places_of(terms: Terms, types: Collection[T]) -> list[int]:
    """The indexes of the terms whose type is in a group."""
    return [at for at, term in enumerate(terms) if term.type in types]


def merged(terms: Terms, term_type: T) -> Term:
    """One term in the place of several."""
    return terms[0]._replace(type=term_type, text=text_of(terms), value=Value())


def text_of(terms: Iterable[Term]) -> str:
    """The words as printed, with single spaces."""
    return "".join([f" {term.text}" if term.spaced else term.text for term in terms]).strip()


def source_of(terms: Terms) -> Source:
    """The place and the words of these terms."""
    line = terms[0].line
    text = terms[0].text if len(terms) == 1 else text_of(terms[:_LONGEST_QUOTE])
    return Source(page=line.page, line=line.number, text=text[:_LONGEST_QUOTE])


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
