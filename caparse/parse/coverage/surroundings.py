"""Checks the menus, footers and margins around a notice."""

from collections.abc import Iterator

from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.unexplained import Accounts
from caparse.parse.coverage.wording import figure_names
from caparse.parse.sections import Notice
from caparse.parse.sections.title import company_in_title
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import may_be_the_same
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, lines_of, of_type, source_of, text_of

# A menu or a letterhead names things, and says nothing about them.
_SAYS_SOMETHING = frozenset(
    {T.AUXILIARY, T.NOT, T.ONLY, T.NO_ADJUSTMENT, T.EX_DATE, T.EFFECTIVE_DATE, T.DEVIATION, T.FINAL_PARTICLE}
)
_OF_THE_NOTICE = frozenset({*Group.TOUCHING.terms, T.SETTLED, T.CIRCULAR} - {T.NUMBER, T.NUMBER_WORD})
_LONGEST_STAMP = 6


def check_surroundings(notice: Notice, accounts: Accounts) -> Iterator[Finding]:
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
            yield _outside(Code.OUTCOME_UNCLEAR, doubts[0], line)
        elif (notice.outline.header or of_type(line, T.ADJUST)) and (says := _statement_in(line, accounts)):
            yield _outside(Code.UNKNOWN_WORDING, says[0], line)


def _statement_in(line: Terms, accounts: Accounts) -> list[Term]:
    """The words by which a line says something about the notice. A running head may repeat its date."""
    says, days = among(line, _SAYS_SOMETHING), of_type(line, T.DATE)
    if days and all(map(accounts.echoes.repeats, days)):
        says = [term for term in says if term.type not in (T.EX_DATE, T.EFFECTIVE_DATE)]
    is_a_stamp = len(line) <= _LONGEST_STAMP and of_type(says, T.NOT)
    is_about_it = among(line, _OF_THE_NOTICE) and not of_type(line, T.DISCLAIMER)
    return says if is_a_stamp or is_about_it else []


def _outside(code: Code, term: Term, line: Terms) -> Finding:
    message = f'"{term.text}" stands outside the text, and may be about this notice.'
    return Finding.at(source_of(line), code, message)


def _is_a_teaser(line: Terms, notice: Notice) -> bool:
    """Whether the line is the title of another company's notice, as in a list of links."""
    other = company_in_title([term for term in line if term.type not in Group.FIGURE.terms] or line)
    return bool(other and notice.headed_company) and not may_be_the_same(
        text_of(other), notice.headed_company or ""
    )
