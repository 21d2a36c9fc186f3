"""The parts of a notice, whatever its kind: the head, the body, and the site or page around them."""

from dataclasses import dataclass
from itertools import islice

from caparse.model.action import DocumentKind
from caparse.parse.sections.header import Header, find_header, with_listed_codes
from caparse.parse.sections.title import Title, find_title
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, lines_of, of_type, places_of

_HEAD_LINES = 8


@dataclass(frozen=True)
class Outline:
    """A document's head, its body, and what stands before and after them."""

    kind: DocumentKind
    before: Terms
    heading: Terms
    """The words that name the event."""
    company: Terms
    body: Terms
    after: Terms
    header: Header | None = None
    title: Title | None = None

    @property
    def has_eurex_head(self) -> bool:
        """Whether the head alone shows that this is a notice of Eurex."""
        if self.header:
            return T.RULES in self.header.values or bool(self.header.product_rows)
        # A page's text opens with its section, or with the label of the site's search field.
        has_search_field = [term.text for term in self.before[:1]] == ["Find"] and bool(self.company)
        has_section = any(term.opens_line for term in of_type(self.before, T.CORPORATE_ACTION))
        return self.title is not None and (has_section or has_search_field)


def outline_of(terms: Terms) -> Outline:
    """Finds the header of a circular, else the title of a page."""
    terms, after = _without_site_footer(terms)
    if header := find_header(terms):
        header = with_listed_codes(header)
        heading, company = (header.values.get(label, ()) for label in (T.CORPORATE_ACTION, T.COMPANY))
        return Outline("circular", header.before, heading, company, header.body, after, header=header)
    if title := find_title(terms):
        head = [*title.before, *title.terms, *_first_lines(title.body)]
        return Outline(
            _kind(head), title.before, title.heading, title.company, title.body, after, title=title
        )
    return Outline(_kind(_first_lines(terms)), (), (), (), terms, after)


def _without_site_footer(terms: Terms) -> tuple[Terms, Terms]:
    """The site's menu may name the market status too, so the footer is the one below some text."""
    for at in places_of(terms, {T.SITE_FOOTER}):
        if terms[at].opens_line and of_type(terms[:at], T.STOP, T.ARROW, T.MONEY, T.EXPIRY):
            return terms[:at], terms[at:]
    return terms, ()


def _first_lines(terms: Terms) -> list[Term]:
    return [term for line in islice(lines_of(terms), _HEAD_LINES) for term in line]


def _kind(head: Terms) -> DocumentKind:
    if of_type(head, T.NEWSBOARD):
        return "newsboard"
    for line in lines_of(head):
        types = [term.type for term in line if term.type not in (T.EUREX, T.DASH, T.NUMBERED)]
        if (
            types[:2] == [T.CIRCULAR, T.REFERENCE]
            and T.STOP not in types
            and not any(term.text.islower() for term in line[2:])
        ):
            return "numbered_circular"
    return "web_page"
