"""The table of old and new ISINs. Its columns come in any order, so the header is read first."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from caparse.model.products import ProductChange
from caparse.parse.reading import Reading
from caparse.parse.terms import Phrase, Term, cells_of, codes_of, find, mark_read, of_type, split_at, text_of

_FIELD_BY_SUBJECT = {
    "PRODUCT_CODE": "code",
    "PRODUCTS": "code",
    "UNDERLYING_ISIN": "underlying_isin",
    "ISIN_LABEL": "underlying_isin",
    "PRODUCT_ISIN": "product_isin",
    "PRODUCT_NAME": "name",
    "NAME_LABEL": "name",
}
_AGES = {"OLD": ("old",), "NEW": ("new",), "OLD_AND_NEW": ("old", "new")}
_CODE_FIELDS = {"code_old": "code", "code_new": "new_code"}
_PLACEHOLDERS = ("DASH", "UNCHANGED", "NOT_APPLICABLE")
_LEAST_COLUMNS = 3
_LONGEST_HEADER = 40

Cell = Sequence[Term]


class Column(NamedTuple):
    subject: str
    ages: tuple[str, ...]


class IsinTable(NamedTuple):
    changes: list[ProductChange]
    headers: list[Sequence[Term]]


def read_isin_tables(terms: Sequence[Term], reading: Reading) -> IsinTable:
    """Reads every such table among the terms; a header repeated on the next page starts another."""
    table = IsinTable([], [])
    for at, term in enumerate(terms):
        if term.read or (term.type not in _FIELD_BY_SUBJECT and term.type not in _AGES):
            continue
        header = _header(terms[at : at + _LONGEST_HEADER])
        if header:
            length = sum(len(phrase.terms) for phrase in header)
            table.headers.append(terms[at : at + length])
            mark_read(table.headers[-1])
            _read_rows([_column(phrase) for phrase in header], terms[at + length :], table.changes, reading)
    return table


def _header(terms: Sequence[Term]) -> list[Phrase]:
    """The column headings that follow each other with nothing between them."""
    header: list[Phrase] = []
    expected = terms[0].index
    starts = [at for at, term in enumerate(terms) if term.opens_cell and not _completes_a_heading(terms, at)]
    for phrase in (phrase for cell in split_at(terms, starts) for phrase in find("columns", cell, reach=0)):
        if phrase.terms[0].index != expected:
            break
        header.append(phrase)
        expected = phrase.terms[-1].index + 1
    subjects = {_column(phrase).subject for phrase in header}
    return header if len(header) >= _LEAST_COLUMNS and "code" in subjects and len(subjects) > 1 else []


def _completes_a_heading(terms: Sequence[Term], at: int) -> bool:
    """A converter may put "old/new" into a paragraph of its own."""
    return terms[at].type in _AGES and all(term.opens_cell for term in terms[at + 1 : at + 2])


def _column(phrase: Phrase) -> Column:
    age = phrase.first(*_AGES)
    return Column(
        _FIELD_BY_SUBJECT[phrase.one(*_FIELD_BY_SUBJECT).type], _AGES[age.type if age else "OLD_AND_NEW"]
    )


def _read_rows(
    columns: list[Column], terms: Sequence[Term], changes: list[ProductChange], reading: Reading
) -> None:
    cells = _cells(terms, len(columns))
    for first in cells:
        row = [first, *(cell for _, cell in zip(columns[1:], cells, strict=False))]
        if not first or not _fits(columns[0], first):
            return
        words = [term for cell in row for term in cell]
        if len(row) < len(columns) or not all(map(_fits, columns, row)):
            if of_type(words, "ISIN"):
                reading.flag(
                    words, "unread-row", "This row of the ISIN table does not fit the table's columns."
                )
            return
        mark_read(words)
        for change in _changes(columns, row):
            reading.cite(f"product_changes.{len(changes)}", words)
            changes.append(change)


def _cells(terms: Sequence[Term], width: int) -> Iterator[Cell]:
    """Real rows keep their empty cells. In a flattened table, each code or ISIN is a cell."""
    start = 0
    for end in chain((at for at in range(1, len(terms)) if terms[at].opens_block), [len(terms)]):
        block, start = terms[start:end], end
        flat = [
            part
            for cell in cells_of(block)
            for part in split_at(cell, [at for at in range(1, len(cell)) if _opens_flat_cell(cell, at)])
        ]
        # Cells that touch arrive as one, so a row that is full once they are parted is taken that way.
        if not block or block[0].column is None or len(flat) == width:
            yield from flat
        else:
            by_column = {cell[0].column: cell for cell in cells_of(block)}
            yield from (by_column.get(column, ()) for column in range(max(width, len(by_column))))


def _opens_flat_cell(cell: Cell, at: int) -> bool:
    before, term = cell[at - 1].type, cell[at].type
    if "SLASH" in (before, term):
        return False
    return cell[at].opens_line or "ISIN" in (before, term)


def _fits(column: Column, cell: Cell) -> bool:
    types = [term.type for term in cell if term.type not in (*_PLACEHOLDERS, "SLASH")]
    if column.subject == "name":
        return not {"ISIN", "COLON", "RESULT", "PROCEDURE", "MONEY"} & set(types)
    if column.subject == "code":
        return set(types) == {"CODES"} or (not types and column.ages == ("new",))
    return set(types) <= {"ISIN"} and len(types) <= len(column.ages)


def _changes(columns: list[Column], row: list[Cell]) -> Iterator[ProductChange]:
    values: dict[str, str] = {}
    codes: list[str] = []
    for column, cell in zip(columns, row, strict=True):
        printed = _printed(column, cell)
        if column.subject == "code" and "old" in column.ages:
            # Under "old/new" a pair is a renaming; any other list shares the row.
            is_pair = len(column.ages) == len(printed) == 2 and "," not in text_of(cell)
            codes = printed[:1] if is_pair else printed
            values |= {"new_code": printed[1]} if is_pair else {}
        elif printed:
            ends = {"old": printed[0], "new": printed[-1]}
            values |= {f"{column.subject}_{age}": ends[age] for age in column.ages}
    fields = {_CODE_FIELDS.get(name, name): value for name, value in values.items()}
    return (ProductChange(code=code, **fields) for code in codes)


def _printed(column: Column, cell: Cell) -> list[str]:
    if column.subject == "code":
        return codes_of(cell)
    if column.subject == "name":
        return [text_of(cell)] if any(term.type not in _PLACEHOLDERS for term in cell) else []
    return [term.text.upper() for term in of_type(cell, "ISIN")]
