"""Checks what a notice states outside its sentences: the header, the date line and the names in tables."""

from collections.abc import Iterator

from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.unexplained import Accounts
from caparse.parse.sections import Notice
from caparse.parse.sections.header import LIST_MARKS, Header
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.neutral import is_neutral
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among, lines_of, of_type, source_of

_NEVER_IN_FREE_TEXT = frozenset(
    {*Group.HARD_FIGURE.terms, *Group.DOUBT_ON_OUTCOME.terms, T.DATE, T.NOT, T.ONLY}
)
_BEHIND_A_NAME = frozenset({T.OPEN, T.CLOSE, T.STOP, T.COMMA, T.DASH, T.CLASS_SHARES, T.HOLDING, T.CODES})
_IN_A_NAME_CELL = frozenset(
    {*Group.GLUE.terms, *Group.PRODUCTS.terms, T.BASKET, T.CODES, T.CLASS_SHARES, T.SHARES, T.UNCHANGED}
)
_IN_A_DATE_LINE = (T.DATE, T.DATE_LABEL, T.PLACE, T.COLON, T.COMMA, T.TIME)
_IN_ANY_VALUE = frozenset({*Group.GLUE.terms, T.TO_BE_ANNOUNCED, T.CLASS_SHARES, T.SHARES})


def check_head(notice: Notice, accounts: Accounts) -> Iterator[Finding]:
    """The findings on cells and lines that hold more than their value."""
    if notice.outline.header:
        yield from _check_header(notice.outline.header, notice.language, accounts)
    yield from _check_name_cells(notice)
    yield from _check_head_dates(notice)


def _check_header(header: Header, language: str, accounts: Accounts) -> Iterator[Finding]:
    for line in lines_of(header.strays):
        yield Finding.at(source_of(line), Code.UNREAD_ROW, "This row of the header is not known.")
    heading = header.values.get(T.CORPORATE_ACTION)
    if heading and not among(heading, Group.HEADING.terms):
        yield Finding.at(
            source_of(heading),
            Code.HEADING_MISMATCH,
            "This is no kind of corporate action that caparse knows.",
        )
    company = header.values.get(T.COMPANY, ())
    for form in of_type(company, T.LEGAL_FORM)[-1:]:
        if left := [term for term in company if term.at > form.at and term.type not in _BEHIND_A_NAME]:
            yield Finding.at(source_of(company), *_stray(left[0]))
    for _, value in header.product_rows:
        if len(of_type(value, T.CLOSE)) > len(of_type(value, T.OPEN)):
            yield Finding.at(
                source_of(value), Code.UNREAD_ROW, "A footnote's mark may have become part of a code here."
            )
        if left := [
            term for term in value if term.at not in accounts.claimed and term.type not in LIST_MARKS
        ]:
            yield Finding.at(source_of(left), Code.UNREAD_ROW, "This cell should hold product codes only.")
    for label, value in header.values.items():
        left = [
            term for term in value if term.at not in accounts.claimed and not _fits(label, term, language)
        ]
        for term in left[:1] if label is not T.CORPORATE_ACTION else ():
            yield Finding.at(source_of(value), *_stray(term))


def _fits(label: T, term: Term, language: str) -> bool:
    if label in (T.CONTACT, T.COMPANY):
        return term.type not in _NEVER_IN_FREE_TEXT
    if term.type is T.MEETING or (label is T.ISIN_LABEL and term.type is T.WORD and len(term.text) > 1):
        return False
    is_a_word = (
        term.type is T.WORD and (is_neutral(term.text, language) or len(term.text) == 1)
    ) or term.type in _IN_ANY_VALUE
    return is_a_word or (label is T.RULES and term.type in (T.KIND, T.CONTRACTS))


def _stray(term: Term) -> tuple[Code, str]:
    if term.type is T.DATE and len(term.value.days) > 1:
        return Code.AMBIGUOUS_DATE, f"{term.text} can mean {term.value.days[0]} or {term.value.days[1]}."
    if term.type is T.DATE and not term.value.days:
        return Code.MALFORMED_DATE, f"{term.text} is no plausible day of the calendar."
    return Code.UNREAD_ROW, f'"{term.text}" has no place in this row of the header.'


def _check_name_cells(notice: Notice) -> Iterator[Finding]:
    """A product's name has its kind and the words of a company's name, and no prose."""
    for table in notice.tables:
        cells = (
            cell
            for row in table.rows
            for column, cell in zip(table.columns, row, strict=True)
            if column.subject == "name"
        )
        for cell in cells:
            if left := [term for term in cell if term.text.islower() and term.type not in _IN_A_NAME_CELL]:
                yield Finding.at(source_of(cell), Code.UNREAD_ROW, f'"{left[0].text}" is no part of a name.')


def _check_head_dates(notice: Notice) -> Iterator[Finding]:
    """The date line above a title, which is no clause."""
    for line in lines_of(notice.outline.before if notice.outline.title else ()):
        is_a_date_line = all(term.type in _IN_A_DATE_LINE for term in line)
        for term in of_type(line, T.DATE) if is_a_date_line else ():
            if not term.value.days:
                yield Finding.at(source_of(line), *_stray(term))
