"""The head of a web page, a newsboard post or a numbered circular: its date line and `Company: Event`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from caparse.parse.grammar import term_class
from caparse.parse.names import is_name_word
from caparse.parse.terms import Term, lines_of, of_type

_PREFIXES = ("NEWSBOARD", "RESULT", "UPDATE", "EUREX", "CIRCULAR", "REFERENCE", "COLON", "DASH", "DATE")
_IN_A_NAME = (
    "PARTICLE",
    "OF",
    "AMPERSAND",
    "DASH",
    "PLUS",
    "NUMBER",
    "STOP",
    "COMMA",
    "GARBLED",
    "PUT_CALL",
    "AND",
)
_NO_COMPANY = ("TRANSACTION", "CORPORATE_ACTION", "HOUSEKEEPING", "OPENER", "PROCEDURE")
_LONGEST_TITLE = 45


@dataclass
class Title:
    before: Sequence[Term]
    terms: Sequence[Term]
    company: Sequence[Term]
    body: Sequence[Term]

    @property
    def heading(self) -> list[Term]:
        return [term for term in self.terms if term not in self.company]


def find_title(terms: Sequence[Term]) -> Title | None:
    """The first line that names a company and an event, above the first figure of the text."""
    start = 0
    for line in _with_posts_unwrapped(terms):
        if company := company_in_title(line):
            end = _end_of_title(terms, start + len(line))
            return Title(terms[:start], terms[start:end], company, terms[end:])
        if of_type(line, "MONEY", "RATIO", "ARROW", "HOUSEKEEPING"):
            return None
        start += len(line)
    return None


def _with_posts_unwrapped(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    """The lines, with a post's title as one however it wraps."""
    pending: list[Term] = []
    for line in lines_of(terms):
        if pending and line[0].opens_block:
            yield pending
            pending = []
        pending += line
        if pending[0].type != "NEWSBOARD" or len(pending) == 1 or of_type(pending, *term_class("heading")):
            yield pending
            pending = []
    if pending:
        yield pending


def company_in_title(line: Sequence[Term]) -> Sequence[Term]:
    """The company, if this line is a title."""
    if len(line) > _LONGEST_TITLE or line[-1].type == "STOP" or of_type(line, "MONEY"):
        return ()
    prefix = len(list(takewhile(lambda term: term.type in _PREFIXES, line)))
    rest = line[prefix:]
    events = [at for at, term in enumerate(rest) if term.type in term_class("heading")]
    separator = next((at for at, term in enumerate(rest) if _separates(rest, at)), len(rest))
    # The tail of a name that began on the line above.
    if separator and all(term.type in ("LEGAL_FORM", "HOLDING") for term in rest[:separator]):
        return ()
    if not events:
        # "Alpha AG: Conversion" is a title even though its event is unknown.
        name, words = rest[:separator], rest[separator:]
        is_titled = of_type(name[-1:], "LEGAL_FORM") and of_type(words[:1], "COLON") and len(words) > 1
        is_plain = all(map(is_name_word, name[1:])) and not of_type(words, *term_class("figure"), "CODES")
        return name if is_titled and is_plain and line[0].opens_block else ()
    # A name may itself hold a term of art, so a separator counts for more than the first event.
    if 0 < separator < events[-1] and (events[0] > separator or of_type(rest[:separator], "LEGAL_FORM")):
        name = rest[:separator]
        has_colon = bool(of_type(rest[separator : events[-1]], "COLON")) or rest[separator].type == "DASH"
        is_label = (len(name) == 1 and name[0].type in _NO_COMPANY) or _names_products(name)
        return name if has_colon and not is_label and not _has_verb(name) else ()
    if events[0] == 0:
        # "Tender Offer Alpha", or "Exchange Offer of Beta for Alpha".
        start = max([events[-1], *(at for at, term in enumerate(rest) if term.type == "FOR")]) + 1
        name = list(takewhile(is_name_word, _without_separator(rest[start:])))
        return name if of_type(line[:prefix], "NEWSBOARD", "RESULT") else ()
    return _unseparated_name(rest[: events[0]], rest[events[0] :])


def _names_products(name: Sequence[Term]) -> bool:
    return bool(of_type(name, *term_class("product_kind"))) and not of_type(name, "LEGAL_FORM")


def _separates(terms: Sequence[Term], at: int) -> bool:
    term = terms[at]
    is_dash = term.type == "DASH" and at + 1 < len(terms) and terms[at + 1].spaced
    return term.type in ("COLON", "OPEN") or is_dash


def _without_separator(terms: Sequence[Term]) -> Sequence[Term]:
    return terms[1:] if terms and terms[0].type in ("COLON", "DASH") else terms


def _has_verb(name: Sequence[Term]) -> bool:
    """A name may start in lower case and have a particle or two; a sentence has more such words."""
    lower = [term for term in name[1:] if term.spaced and term.text.islower()]
    return sum(term.type not in ("PARTICLE", "OF", "AND", "FOR", "LEGAL_FORM") for term in lower) > 1


def _unseparated_name(name: Sequence[Term], heading: Sequence[Term]) -> Sequence[Term]:
    """ "Alpha SA Merger": without a colon, only a line with no other words at all is a title."""
    words = [term for term in heading if term.type == "WORD"]
    fits = all(is_name_word(term) or term.type in _IN_A_NAME or not term.spaced for term in name[1:])
    return name if fits and not words and (is_name_word(name[0]) or name[0].type == "WORD") else ()


def _end_of_title(terms: Sequence[Term], end: int) -> int:
    """A title runs on over a line that completes it."""
    line = next(lines_of(terms[end : end + _LONGEST_TITLE]), ())
    if not line or line[0].opens_block or of_type(line, "STOP", "COLON", "MONEY"):
        return end
    only_events = all(term.type in term_class("heading") or not term.text[0].isalnum() for term in line)
    runs_on = terms[end - 1].type in ("COMMA", "AND", "OF", "SLASH") or line[0].type in ("OF", "AND")
    return end + len(line) if only_events or runs_on else end
