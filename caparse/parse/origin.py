"""Whether a document is one Eurex corporate-action notice. No single phrase marks it as such."""

from collections.abc import Sequence
from itertools import pairwise

from caparse.parse.grammar import term_class
from caparse.parse.names import same_first_word
from caparse.parse.reading import Reading
from caparse.parse.terms import Term, lines_of, of_type, text_of
from caparse.parse.title import company_in_title

_NAMES_EUREX = ("EUREX", "NEWSBOARD")
_OPENING = 60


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


def check_single_notice(reading: Reading, body: Sequence[Term], company: str | None) -> None:
    """Flags a second notice, or the same one in another language, behind the first."""
    for line in lines_of(body):
        other = company_in_title(line) if of_type(line, "COLON") else ()
        is_titled = bool(other and company and not same_first_word(text_of(other), company))
        is_headed = (
            len(line) == 1 and line[0].type in ("CIRCULAR_TITLE", "CORPORATE_ACTION") and line[0].opens_block
        )
        if (is_titled and line[0].opens_block and of_type(other, "LEGAL_FORM")) or is_headed:
            message = "A second notice seems to start here. Save each notice as a file of its own."
            reading.flag(line, "several-notices", message)
            return
