"""The tables of old and new ISINs and product codes. Their columns come in any order."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from caparse.parse.syntax.phrases import Phrase, find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, cells_of, of_type, places_of, split_at

_SUBJECTS = {
    T.PRODUCT_CODE: "code",
    T.PRODUCTS: "code",
    T.UNDERLYING_ISIN: "underlying_isin",
    T.ISIN_LABEL: "underlying_isin",
    T.PRODUCT_ISIN: "product_isin",
    T.PRODUCT_NAME: "name",
    T.NAME_LABEL: "name",
}
_AGES = {T.OLD: ("old",), T.NEW: ("new",), T.OLD_AND_NEW: ("old", "new")}
_HEADING_WORDS = frozenset({*_SUBJECTS, *_AGES})
PLACEHOLDERS = (T.DASH, T.UNCHANGED, T.NOT_APPLICABLE)
_NOT_IN_A_NAME = frozenset({T.ISIN, T.COLON, T.RESULT, T.PROCEDURE, T.MONEY})
_LEAST_COLUMNS = 3
_LONGEST_HEADER = 40


class ChangeColumn(NamedTuple):
    """What a column holds, and whether the old value, the new one or both."""

    subject: str
    ages: tuple[str, ...]


class ChangeTable(NamedTuple):
    """A table's columns, and the rows that fit them. Any other row stays in the text, unexplained."""

    header: Terms
    columns: list[ChangeColumn]
    rows: list[list[Terms]]


def split_off_tables(terms: Terms) -> tuple[list[ChangeTable], list[Term]]:
    """Every such table, and the terms outside them. A header repeated on the next page starts another."""
    tables: list[ChangeTable] = []
    rest: list[Term] = []
    resume = 0
    for at in places_of(terms, _HEADING_WORDS):
        may_open = at >= resume and among(terms[at : at + 2], _SUBJECTS)
        if not (may_open and (headings := _headings(terms[at : at + _LONGEST_HEADER]))):
            continue
        rest += terms[resume:at]
        resume = at + sum(len(phrase.terms) for phrase in headings)
        columns = [_column(phrase) for phrase in headings]
        tables.append(ChangeTable(terms[at:resume], columns, list(_rows(columns, terms[resume:]))))
        resume += sum(len(cell) for row in tables[-1].rows for cell in row)
    return tables, [*rest, *terms[resume:]]


def _headings(terms: Terms) -> list[Phrase[Term]]:
    """The column headings that follow each other with nothing between them."""
    headings: list[Phrase[Term]] = []
    expected = terms[0].at
    starts = [at for at, term in enumerate(terms) if term.opens_cell and not _completes_a_heading(terms, at)]
    for phrase in (phrase for cell in split_at(terms, starts) for phrase in find("columns", cell, reach=0)):
        if phrase.terms[0].at != expected:
            break
        headings.append(phrase)
        expected = phrase.terms[-1].at + 1
    columns = [_column(phrase) for phrase in headings]
    subjects = {column.subject for column in columns}
    lists_codes = sorted(columns) == [ChangeColumn("code", ("new",)), ChangeColumn("code", ("old",))]
    return (
        headings
        if lists_codes or (len(columns) >= _LEAST_COLUMNS and "code" in subjects and len(subjects) > 1)
        else []
    )


def _completes_a_heading(terms: Terms, at: int) -> bool:
    """A converter may put "old/new" into a paragraph of its own."""
    return terms[at].type in _AGES and all(term.opens_cell for term in terms[at + 1 : at + 2])


def _column(phrase: Phrase[Term]) -> ChangeColumn:
    ages = [_AGES[age.type] for age in phrase.roles.get("age", ())]
    return ChangeColumn(_SUBJECTS[phrase.roles["subject"][0].type], ages[0] if ages else _AGES[T.OLD_AND_NEW])


def _rows(columns: list[ChangeColumn], terms: Terms) -> Iterator[list[Terms]]:
    cells = _cells(terms, len(columns), codes_apart=all(column.subject == "code" for column in columns[:2]))
    for first in cells:
        row = [first, *(cell for _, cell in zip(columns[1:], cells, strict=False))]
        if not first or len(row) < len(columns) or not all(map(_fits, columns, row)):
            return
        yield row


def _cells(terms: Terms, width: int, *, codes_apart: bool) -> Iterator[Terms]:
    """Real rows keep their empty cells. In a flattened table, each code or ISIN is a cell."""
    start = 0
    for end in chain((at for at in range(1, len(terms)) if terms[at].opens_block), [len(terms)]):
        block, start = terms[start:end], end
        flat = [
            part
            for cell in cells_of(block)
            for part in split_at(
                cell, [at for at in range(1, len(cell)) if _opens_flat_cell(cell, at, codes_apart)]
            )
        ]
        # Cells that touch arrive as one, so a row that is full once they are parted is taken that way.
        if not block or block[0].column is None or len(flat) == width:
            yield from flat
        else:
            by_column = {cell[0].column: cell for cell in cells_of(block)}
            yield from (by_column.get(column, ()) for column in range(max(width, len(by_column))))


def _opens_flat_cell(cell: Terms, at: int, codes_apart: bool) -> bool:
    pair = (cell[at - 1].type, cell[at].type)
    if T.SLASH in pair:
        return False
    return cell[at].opens_line or T.ISIN in pair or (codes_apart and pair == (T.CODES, T.CODES))


def _fits(column: ChangeColumn, cell: Terms) -> bool:
    types = [term.type for term in cell if term.type not in (*PLACEHOLDERS, T.SLASH)]
    if column.subject == "name":
        return _NOT_IN_A_NAME.isdisjoint(types) and not of_type(cell, T.AUXILIARY)
    if column.subject == "code":
        return set(types) == {T.CODES} or (not types and column.ages == ("new",))
    return set(types) <= {T.ISIN} and len(types) <= len(column.ages)
