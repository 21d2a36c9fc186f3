"""Checks on the document as a whole: its header, its surroundings, its end, and a second notice in it."""

from collections.abc import Iterator
from itertools import pairwise

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.ending import check_ending
from caparse.parse.coverage.unexplained import Accounts
from caparse.parse.coverage.wording import figure_names
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections import Notice
from caparse.parse.sections.header import LIST_MARKS, Header
from caparse.parse.sections.title import company_in_title
from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.name_forms import may_be_the_same
from caparse.parse.syntax.neutral import is_neutral
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, lines_of, of_type, source_of, text_of

_NEVER_IN_FREE_TEXT = frozenset(
    {*Group.HARD_FIGURE.terms, *Group.DOUBT_ON_OUTCOME.terms, T.DATE, T.NOT, T.ONLY}
)
# A menu or a letterhead names things, and says nothing about them.
_SAYS_SOMETHING = frozenset(
    {T.AUXILIARY, T.NOT, T.ONLY, T.NO_ADJUSTMENT, T.EX_DATE, T.EFFECTIVE_DATE, T.DEVIATION}
)
_OF_THE_NOTICE = frozenset({*Group.TOUCHING.terms, T.SETTLED, T.CIRCULAR} - {T.NUMBER, T.NUMBER_WORD})
_BEHIND_A_NAME = frozenset({T.OPEN, T.CLOSE, T.STOP, T.COMMA, T.DASH, T.CLASS_SHARES, T.HOLDING, T.CODES})
_IN_A_NAME_CELL = frozenset(
    {*Group.GLUE.terms, *Group.PRODUCTS.terms, T.BASKET, T.CODES, T.CLASS_SHARES, T.SHARES, T.UNCHANGED}
)
_LONGEST_STAMP = 6
_IN_A_DATE_LINE = (T.DATE, T.DATE_LABEL, T.PLACE, T.COLON, T.COMMA, T.TIME)
_IN_ANY_VALUE = frozenset({*Group.GLUE.terms, T.TO_BE_ANNOUNCED, T.CLASS_SHARES, T.SHARES})


def check_layout(scene: Scene, action: CorporateAction, accounts: Accounts) -> Iterator[Finding]:
    """The findings on what stands outside the clauses."""
    notice = scene.notice
    if notice.outline.header:
        yield from _check_header(notice.outline.header, notice.language, accounts)
    yield from _check_name_cells(notice)
    yield from _check_head_dates(notice)
    yield from _check_surroundings(notice, accounts)
    yield from _check_single_notice(notice, action.company)
    yield from check_ending(scene)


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


def _check_surroundings(notice: Notice, accounts: Accounts) -> Iterator[Finding]:
    """Menus, footers and margins have numbers of their own, but no amounts, ratios or ISINs."""
    read = (
        {term.at for clause in notice.clauses[:20] for term in clause.terms}
        if notice.outline.before
        else set()
    )
    around = [term for term in (*notice.outline.before, *notice.outline.after) if term.at not in read]
    for line in (line for line in lines_of([*around, *notice.asides]) if not _is_a_teaser(line, notice)):
        figures = [
            term
            for term in among(line, Group.HARD_FIGURE.terms)
            if term.type is not T.ISIN or not accounts.echoes.repeats(term)
        ]
        if figures:
            yield Finding.at(
                source_of(line), Code.UNREAD_FIGURE, f"The record has no place for {figure_names(figures)}."
            )
        elif (doubts := among(line, Group.DOUBT_ON_OUTCOME.terms)) and (
            len(line) <= 3 or among(line, Group.EVENT.terms)
        ):
            yield _outside(doubts[0], line)
        elif notice.outline.header and (says := among(line, _SAYS_SOMETHING)):
            is_a_stamp = len(line) <= _LONGEST_STAMP and of_type(says, T.NOT)
            if is_a_stamp or among(line, _OF_THE_NOTICE):
                yield _outside(says[0], line)


def _outside(term: Term, line: Terms) -> Finding:
    message = f'"{term.text}" stands outside the text, and may be about this notice.'
    return Finding.at(source_of(line), Code.OUTCOME_UNCLEAR, message)


def _is_a_teaser(line: Terms, notice: Notice) -> bool:
    """Whether the line is the title of another company's notice, as in a list of links."""
    other = company_in_title([term for term in line if term.type not in Group.FIGURE.terms] or line)
    return bool(other and notice.headed_company) and not may_be_the_same(
        text_of(other), notice.headed_company or ""
    )


def _check_single_notice(notice: Notice, company: str | None) -> Iterator[Finding]:
    """Flags a second notice, or the same one in another language."""
    outline = notice.outline
    rest = [*outline.body, *outline.after]
    lines = [
        *lines_of(rest if outline.title or outline.header else rest[1:]),
        *(lines_of(outline.before) if outline.header else ()),
    ]
    for line in [
        line for line, following in pairwise([*lines, ()]) if _opens_a_notice(line, following, company)
    ][:1]:
        message = "Another notice seems to start here. Save each notice as a file of its own."
        yield Finding.at(source_of(line), Code.SEVERAL_NOTICES, message)


def _opens_a_notice(line: Terms, following: Terms, company: str | None) -> bool:
    if len(line) == 1 and following:
        is_titled = line[0].type in (T.CIRCULAR_TITLE, T.CORPORATE_ACTION) and following[0].type in (
            T.ISSUE_DATE,
            T.DATE,
        )
        return is_titled or _is_a_foreign_title(line[0], following)
    if not (line[0].opens_block and of_type(line, T.COLON)):
        return False
    other = company_in_title(line)
    is_named = bool(of_type(other, T.LEGAL_FORM)) or (bool(other) and line[0].type is T.NEWSBOARD)
    return is_named and company is not None and not may_be_the_same(text_of(other), company)


def _is_a_foreign_title(word: Term, following: Terms) -> bool:
    """Whether this is a circular's title in a language that the text was not read in, above a label."""
    if word.type is not T.WORD or not of_type(following[1:2], T.COLON):
        return False
    return any(lexeme.type is T.CIRCULAR_TITLE for code in LANGUAGES for lexeme in lex(code, word.text))
