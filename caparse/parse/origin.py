"""Whether a document is one Eurex corporate-action notice. No single phrase marks it as such."""

from collections.abc import Sequence

from caparse.parse.names import same_first_word
from caparse.parse.reading import Reading
from caparse.parse.terms import Term, lines_of, of_type, text_of
from caparse.parse.title import company_in_title

_NAMES_EUREX = ("EUREX", "NEWSBOARD")
_EUREX_WORDING = (
    "THESE_CONTRACTS",
    "EARLIER_NOTICE",
    "R_FACTOR",
    "R_FACTOR_METHOD",
    "RESULT",
    "CIRCULAR_TITLE",
)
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
    if venues and (not eurex or (venues[0].index < min(eurex[0].index, _OPENING) and not has_eurex_head)):
        if not (has_eurex_head and of_type(terms, "THESE_CONTRACTS")):
            raise NotANoticeError(
                "other-venue", f"This is a notice of another venue ({venues[0].text}), not of Eurex."
            )
    if not (eurex or has_eurex_head or of_type(terms, *_EUREX_WORDING)):
        raise NotANoticeError(
            "not-a-notice", "Nothing in the text marks it as a Eurex corporate-action notice."
        )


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
