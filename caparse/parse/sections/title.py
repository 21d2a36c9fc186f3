"""The head of a web page, a newsboard post or a numbered circular: its date line and `Company: Event`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.names import is_name_word
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, lines_of, of_type

_PREFIXES = (T.NEWSBOARD, T.RESULT, T.UPDATE, T.EUREX, T.CIRCULAR, T.REFERENCE, T.COLON, T.DASH, T.DATE)
_IN_A_NAME = (
    T.PARTICLE,
    T.OF,
    T.AMPERSAND,
    T.DASH,
    T.PLUS,
    T.NUMBER,
    T.STOP,
    T.COMMA,
    T.GARBLED,
    T.PUT_CALL,
    T.AND,
)
_NO_COMPANY = (
    T.TRANSACTION,
    T.CORPORATE_ACTION,
    T.HOUSEKEEPING,
    T.OPENER,
    T.PROCEDURE,
    T.POINTER,
    T.COURTESY,
)
_LONGEST_TITLE = 45


@dataclass(frozen=True)
class Title:
    """A title line, with the text before and behind it."""

    before: Terms
    terms: Terms
    company: Terms
    body: Terms

    @property
    def heading(self) -> list[Term]:
        """The title without the company."""
        return list(
            _without_separator(
                [t for t in self.terms if not self.company[0].at <= t.at <= self.company[-1].at]
            )
        )


def find_title(terms: Terms) -> Title | None:
    """The first line that names a company and an event, above the first figure of the text."""
    start = 0
    for line in _with_posts_unwrapped(terms):
        if company := company_in_title(line):
            end = _end_of_title(terms, start + len(line))
            return Title(terms[:start], terms[start:end], company, terms[end:])
        if of_type(line, T.MONEY, T.RATIO, T.ARROW, T.HOUSEKEEPING):
            return None
        start += len(line)
    return None


def _with_posts_unwrapped(terms: Terms) -> Iterator[Terms]:
    """The lines, with a post's title as one however it wraps."""
    pending: list[Term] = []
    for line in lines_of(terms):
        if pending and line[0].opens_block:
            yield pending
            pending = []
        pending += line
        if pending[0].type != T.NEWSBOARD or len(pending) == 1 or of_type(pending, *Group.HEADING.terms):
            yield pending
            pending = []
    if pending:
        yield pending


def company_in_title(line: Terms) -> Terms:
    """The company, if this line is a title."""
    if len(line) > _LONGEST_TITLE or line[-1].type == T.STOP or of_type(line, T.MONEY):
        return ()
    prefix = len(list(takewhile(lambda term: term.type in _PREFIXES, line)))
    rest = line[prefix:]
    events = [at for at, term in enumerate(rest) if term.type in Group.HEADING.terms]
    separator = next((at for at, term in enumerate(rest) if _separates(rest, at)), len(rest))
    # The tail of a name that began on the line above.
    if separator and all(term.type in (T.LEGAL_FORM, T.HOLDING) for term in rest[:separator]):
        return ()
    if not events:
        # "Alpha AG: Conversion" is a title even though its event is unknown.
        name, words = rest[:separator], rest[separator:]
        is_titled = of_type(name[-1:], T.LEGAL_FORM) and of_type(words[:1], T.COLON) and len(words) > 1
        is_plain = all(map(is_name_word, name[1:])) and not of_type(words, *Group.FIGURE.terms, T.CODES)
        return name if is_titled and is_plain and line[0].opens_block else ()
    # A name may itself hold a term of art, so a separator counts for more than the first event.
    if 0 < separator < events[-1] and (events[0] > separator or of_type(rest[:separator], T.LEGAL_FORM)):
        name = rest[:separator]
        has_colon = bool(of_type(rest[separator : events[-1]], T.COLON)) or rest[separator].type == T.DASH
        is_label = (len(name) == 1 and name[0].type in _NO_COMPANY) or _names_products(name)
        return name if has_colon and not is_label and not _has_verb(name) else ()
    if events[0] == 0:
        # "Tender Offer Alpha", or "Exchange Offer of Beta for Alpha".
        start = max([events[-1], *(at for at, term in enumerate(rest) if term.type is T.FOR)]) + 1
        name = list(takewhile(is_name_word, _without_separator(rest[start:])))
        return name if of_type(line[:prefix], T.NEWSBOARD, T.RESULT) else ()
    return _unseparated_name(rest[: events[0]], rest[events[0] :])


def _names_products(name: Terms) -> bool:
    return bool(of_type(name, T.KIND)) and not of_type(name, T.LEGAL_FORM)


def _separates(terms: Terms, at: int) -> bool:
    term = terms[at]
    is_dash = term.type is T.DASH and at + 1 < len(terms) and terms[at + 1].spaced
    return term.type in (T.COLON, T.OPEN) or is_dash


def _without_separator(terms: Terms) -> Terms:
    return terms[1:] if terms and terms[0].type in (T.COLON, T.DASH) else terms


def _has_verb(name: Terms) -> bool:
    """A name may start in lower case and have a particle or two; a sentence has more such words."""
    lower = [term for term in name[1:] if term.spaced and term.text.islower()]
    return sum(term.type not in (T.PARTICLE, T.OF, T.AND, T.FOR, T.LEGAL_FORM) for term in lower) > 1


def _unseparated_name(name: Terms, heading: Terms) -> Terms:
    """Without a colon, as in "Alpha SA Merger", only a line with no other words at all is a title."""
    words = [
        term for term in heading if term.type is T.AUXILIARY or (term.type is T.WORD and term.text.islower())
    ]
    fits = all(is_name_word(term) or term.type in _IN_A_NAME or not term.spaced for term in name[1:])
    return name if fits and not words and (is_name_word(name[0]) or name[0].type == T.WORD) else ()


def _end_of_title(terms: Terms, end: int) -> int:
    """A title runs on over a line that completes it."""
    line = next(lines_of(terms[end : end + _LONGEST_TITLE]), ())
    if not line or line[0].opens_block or of_type(line, T.STOP, T.COLON, T.MONEY):
        return end
    only_events = all(term.type in Group.HEADING.terms or not term.text[0].isalnum() for term in line)
    runs_on = terms[end - 1].type in (T.COMMA, T.AND, T.OF, T.SLASH) or line[0].type in (T.OF, T.AND)
    return end + len(line) if only_events or runs_on else end
