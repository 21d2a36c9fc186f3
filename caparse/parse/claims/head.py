"""The values in a circular's header, around a page's title, and in the tables of old and new ISINs."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from caparse.model.products import ProductChange
from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.claims.dates import EX_DATE, ISSUE_DATE
from caparse.parse.claims.identifiers import Listed, kind_of, read_sections
from caparse.parse.claims.lots import share_class_of
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.sections.header import Header
from caparse.parse.sections.outline import Outline
from caparse.parse.sections.tables import PLACEHOLDERS, ChangeColumn, ChangeTable
from caparse.parse.syntax.phrases import find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, codes_of, lines_of, of_type, text_of

HEADER_ISIN: Subject[str] = Subject()
HEADER_PRODUCTS: Subject[Listed] = Subject()
PAGE_DATE: Subject[date] = Subject()
UPDATE_DATE: Subject[date] = Subject()
CIRCULAR_NUMBER: Subject[str] = Subject()
PART: Subject[int] = Subject()
TITLED_CLASS: Subject[str] = Subject()
PRODUCT_CHANGE: Subject[ProductChange] = Subject()

_Claims = Iterator[Claim[Any]]
_HEAD_LENGTH = 60
_CODE_FIELDS = {"code_old": "code", "code_new": "new_code"}


def read_header(header: Header) -> _Claims:
    """The dates, ISINs, sections and products of a circular."""
    for label, subject in ((T.ISSUE_DATE, ISSUE_DATE), (T.EFFECTIVE_DATE, EX_DATE)):
        value = header.values.get(label, ())
        for term in of_type(value, T.DATE):
            if len(term.value.days) == 1:
                yield subject.claim(term.value.days[0], Clause(value, Part.HEADER), [term])
    isins = Clause(header.values.get(T.ISIN_LABEL, ()), Part.HEADER)
    yield from (HEADER_ISIN.claim(term.text.upper(), isins, [term]) for term in of_type(isins.terms, T.ISIN))
    yield from read_sections(Clause(header.values.get(T.RULES, ()), Part.HEADER))
    for kind, value in header.product_rows:
        for codes in of_type(value, T.CODES):
            yield HEADER_PRODUCTS.claim(
                Listed(codes.value.labels, kind_of(kind)), Clause(value, Part.HEADER), [codes]
            )


def read_page_head(outline: Outline) -> _Claims:
    """The dates and numbers around a title."""
    title = outline.title.terms if outline.title else ()
    head = Clause([*outline.before, *title, *outline.body[: _HEAD_LENGTH if title else 4]], Part.HEADER)
    for line in lines_of(head.terms):
        if of_type(line, T.STOP) or outline.kind == "numbered_circular":
            break
        if [term.type for term in line if term.type is not T.TIME] == [T.DATE]:
            yield from _dated(PAGE_DATE, head, line)
            break
    for phrase in find("datelines", [*outline.before, *outline.body[:_HEAD_LENGTH]], reach=2):
        if phrase.rule == "issued" and phrase.terms[0].opens_line:
            yield from _dated(ISSUE_DATE, head, phrase.terms)
        elif phrase.rule == "numbered" and outline.kind == "numbered_circular":
            yield CIRCULAR_NUMBER.claim(phrase.terms[-1].text, head, phrase.terms)
    for phrase in find("datelines", title, reach=3):
        if phrase.rule == "update":
            yield from _dated(UPDATE_DATE, head, phrase.terms)
    yield from _part(head, title, outline)
    for term in of_type(title, T.CLASS_SHARES):
        yield TITLED_CLASS.claim(share_class_of(term) or "", head, [term])


def read_table(table: ChangeTable) -> _Claims:
    """A change for each product in each row."""
    for row in table.rows:
        clause = Clause([term for cell in row for term in cell], Part.HEADER)
        yield from (
            PRODUCT_CHANGE.claim(change, clause, clause.terms) for change in _changes(table.columns, row)
        )


def _dated(subject: Subject[date], clause: Clause, terms: Terms) -> _Claims:
    for term in of_type(terms, T.DATE):
        if len(term.value.days) == 1:
            yield subject.claim(term.value.days[0], clause, terms, [term])


def _part(head: Clause, title: Terms, outline: Outline) -> _Claims:
    """A post's part is "Part 2", or "(2)" or "(2/3)" at the end of its title."""
    numbered = of_type(title, T.PART_NUMBER)
    for shape in ([T.OPEN, T.NUMBER, T.CLOSE], [T.OPEN, T.NUMBER, T.SLASH, T.NUMBER, T.CLOSE]):
        if outline.kind == "newsboard" and [term.type for term in title[-len(shape) :]] == shape:
            numbered = of_type(title[-len(shape) :], T.NUMBER)
    if numbered and numbered[0].value.numbers[0].text.isdecimal():
        yield PART.claim(int(numbered[0].value.numbers[0].text), head, numbered)


def _changes(columns: list[ChangeColumn], row: list[Terms]) -> Iterator[ProductChange]:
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


def _printed(column: ChangeColumn, cell: Terms) -> list[str]:
    if column.subject == "code":
        return codes_of(cell)
    if column.subject == "name":
        return [text_of(cell)] if any(term.type not in PLACEHOLDERS for term in cell) else []
    return [term.text.upper() for term in of_type(cell, T.ISIN)]
