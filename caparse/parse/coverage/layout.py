"""Checks on the document as a whole: its header, its surroundings, its end, and a second notice in it."""

from collections.abc import Iterator
from itertools import pairwise

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.ending import check_ending
from caparse.parse.coverage.head import check_head
from caparse.parse.coverage.surroundings import check_surroundings
from caparse.parse.coverage.unexplained import Accounts
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections import Notice
from caparse.parse.sections.title import company_in_title
from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.name_forms import may_be_the_same
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, lines_of, of_type, source_of, text_of


def check_layout(scene: Scene, action: CorporateAction, accounts: Accounts) -> Iterator[Finding]:
    """The findings on what stands outside the clauses."""
    notice = scene.notice
    yield from check_head(notice, accounts)
    yield from check_surroundings(notice, accounts)
    yield from _check_single_notice(notice, action.company)
    yield from check_ending(scene)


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
