"""Whether a document is one Eurex corporate-action notice. No single phrase marks it as such."""

from collections.abc import Sequence
from itertools import pairwise

from caparse.parse.grammar import LANGUAGES, term_class
from caparse.parse.lexing import lex
from caparse.parse.names import same_first_word
from caparse.parse.outline import Outline
from caparse.parse.reading import Reading
from caparse.parse.terms import Term, lines_of, of_type, text_of
from caparse.parse.title import company_in_title

_NAMES_EUREX = ("EUREX", "NEWSBOARD")
_OPENING = 60
_SEVERAL = "Another notice seems to start here. Save each notice as a file of its own."


class NotANoticeError(Exception):
    """The text was read, and is no Eurex corporate-action notice; `code` is the finding's code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message


def require_eurex(terms: Sequence[Term], has_eurex_head: bool) -> None:
    eurex = of_type(terms, *_NAMES_EUREX) or [t for t in of_type(terms, "URL") if "eurex" in t.text.lower()]
    venues = of_type(terms, "OTHER_VENUE")
    # Eurex may name a share's home market, and another venue may name Eurex further down.
    venue_first = venues and (not eurex or venues[0].index < min(eurex[0].index, _OPENING))
    if venue_first and not has_eurex_head:
        message = f"This is a notice of another venue ({venues[0].text}), not of Eurex."
        raise NotANoticeError("other-venue", message)
    is_marked = (eurex or of_type(terms, *term_class("eurex_wording"))) and _is_about_contracts(terms)
    if not (has_eurex_head or is_marked):
        message = "Nothing in the text marks it as a Eurex corporate-action notice."
        raise NotANoticeError("not-a-notice", message)


def _is_about_contracts(terms: Sequence[Term]) -> bool:
    has_codes = any(before.type == "OPEN" and term.type == "CODES" for before, term in pairwise(terms))
    return has_codes or bool(of_type(terms, *term_class("about_contracts")))


def check_single_notice(reading: Reading, outline: Outline, company: str | None) -> None:
    """Flags a second notice, or the same one in another language."""
    rest = [*outline.body, *outline.after]
    lines = [
        *lines_of(rest if outline.title or outline.header else rest[1:]),
        *(lines_of(outline.before) if outline.header else ()),
    ]
    starts = [line for line, following in pairwise([*lines, ()]) if _opens_a_notice(line, following, company)]
    if starts:
        reading.flag(starts[0], "several-notices", _SEVERAL)


def _opens_a_notice(line: Sequence[Term], following: Sequence[Term], company: str | None) -> bool:
    if _is_a_foreign_title(line, following):
        return True
    if following and following[0].type in ("ISSUE_DATE", "DATE") and len(line) == 1:
        return line[0].type in ("CIRCULAR_TITLE", "CORPORATE_ACTION")
    other = company_in_title(line) if of_type(line, "COLON") and line[0].opens_block else ()
    is_named = bool(of_type(other, "LEGAL_FORM")) or (bool(other) and line[0].type == "NEWSBOARD")
    return is_named and company is not None and not same_first_word(text_of(other), company)


def _is_a_foreign_title(line: Sequence[Term], following: Sequence[Term]) -> bool:
    """A circular's title in a language that the text was not read in, above a label."""
    if [term.type for term in line] != ["CAPITALISED"] or not of_type(following[1:2], "COLON"):
        return False
    return any(lexeme.type == "CIRCULAR_TITLE" for code in LANGUAGES for lexeme in lex(code, line[0].text))
