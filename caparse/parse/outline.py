"""The parts of a notice, whatever its kind: the head, the body, and the site or page around them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice

from caparse.model.action import DocumentKind
from caparse.parse.header import Header, find_header
from caparse.parse.reading import Reading
from caparse.parse.terms import Term, find, lines_of, mark_read, of_type
from caparse.parse.title import Title, find_title

_HEAD_LENGTH = 60
_HEAD_LINES = 8


@dataclass
class Outline:
    kind: DocumentKind
    before: Sequence[Term]
    heading: Sequence[Term]
    """The words that name the event."""
    company: Sequence[Term]
    body: Sequence[Term]
    after: Sequence[Term]
    header: Header | None = None
    title: Title | None = None

    @property
    def has_eurex_head(self) -> bool:
        if self.header:
            return "RULES" in self.header.values or bool(self.header.product_rows)
        return self.title is not None and any(
            term.opens_line for term in of_type(self.before, "CORPORATE_ACTION")
        )


@dataclass
class Dateline:
    circular_number: str | None = None
    part: int | None = None
    issue_date: date | None = None
    page_date: date | None = None
    update_date: date | None = None


def outline_of(terms: Sequence[Term]) -> Outline:
    terms, after = _without_site_footer(terms)
    if header := find_header(terms):
        heading, company = (header.values.get(label, ()) for label in ("CORPORATE_ACTION", "COMPANY"))
        return Outline("circular", header.before, heading, company, header.body, after, header=header)
    if title := find_title(terms):
        head = [*title.before, *title.terms, *_first_lines(title.body)]
        return Outline(
            _kind(head), title.before, title.heading, title.company, title.body, after, title=title
        )
    return Outline(_kind(_first_lines(terms)), (), (), (), terms, after)


def read_dateline(outline: Outline, reading: Reading) -> Dateline:
    """The dates and numbers around a title."""
    dateline = Dateline()
    title = outline.title.terms if outline.title else ()
    for line in lines_of([*outline.before, *title, *outline.body[: _HEAD_LENGTH if title else 4]]):
        if of_type(line, "STOP"):
            break
        if [term.type for term in line if term.type != "TIME"] == [
            "DATE"
        ] and outline.kind != "numbered_circular":
            reading.cite("page_date", line)
            dateline.page_date = reading.date(line[0])
            break
    for phrase in find("updates", [*outline.before, *outline.body[:_HEAD_LENGTH]], reach=2):
        if phrase.terms[0].opens_line or phrase.span[0].type == "CIRCULAR":
            if phrase.name == "issued" and dateline.issue_date is None:
                reading.cite("issue_date", phrase.terms[-1:])
                dateline.issue_date = reading.date(phrase.terms[-1])
                mark_read(phrase.terms)
            elif (
                phrase.name == "numbered"
                and outline.kind == "numbered_circular"
                and not dateline.circular_number
            ):
                reading.cite("circular_number", phrase.terms)
                dateline.circular_number = phrase.terms[-1].text
    for phrase in find("updates", title, reach=3):
        if phrase.name == "update" and (dated := phrase.first("DATE")):
            dateline.update_date = reading.date(dated)
    for term in of_type(title, "PART_NUMBER"):
        reading.cite("part", [term])
        dateline.part = int(term.lexeme.parts[1].text)
    return dateline


def _without_site_footer(terms: Sequence[Term]) -> tuple[Sequence[Term], Sequence[Term]]:
    """The site's menu may name the market status too, so the footer is the one below some text."""
    in_text = False
    for at, term in enumerate(terms):
        in_text = in_text or term.type in ("STOP", "ARROW", "MONEY", "EXPIRY")
        if in_text and term.type == "SITE_FOOTER" and term.opens_line:
            return terms[:at], terms[at:]
    return terms, ()


def _first_lines(terms: Sequence[Term]) -> list[Term]:
    return [term for line in islice(lines_of(terms), _HEAD_LINES) for term in line]


def _kind(head: Sequence[Term]) -> DocumentKind:
    if of_type(head, "NEWSBOARD"):
        return "newsboard"
    for line in lines_of(head):
        types = [term.type for term in line if term.type not in ("EUREX", "DASH", "NUMBERED")]
        if types[:2] == ["CIRCULAR", "REFERENCE"] and "STOP" not in types and "WORD" not in types:
            return "numbered_circular"
    return "web_page"
