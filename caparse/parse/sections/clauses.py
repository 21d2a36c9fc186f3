"""Clauses, and the edition of the text (the original, or one of its updates) that each belongs to."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum, auto
from itertools import pairwise
from typing import Final, NamedTuple

from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.names import with_company, with_loose_names, with_names
from caparse.parse.syntax.phrases import find, shape_of
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type, places_of, split_at

STEP_HEADINGS = (T.OPTIONS_HEADING, T.FUTURES_HEADING, T.SUCCESSOR_HEADING, T.FACTOR_HEADING)
_PRODUCT_HEADINGS = frozenset({T.OPTIONS_HEADING, T.FUTURES_HEADING})
_OPENS_A_SENTENCE = (
    T.DEFINITE,
    T.OPENER,
    T.FOR,
    T.IN,
    T.ON,
    T.AT,
    T.IF,
    T.WHEN,
    T.HOLDERS,
    T.WORD,
    T.EUREX,
    T.POINTER,
    T.SAME_DAY,
    T.ALSO,
    T.THEREFORE,
)
_MARKER_LENGTH = 8
_WORDS_OF_A_SENTENCE = 3
# No real sentence is as long. The limit keeps the time linear on text without full stops.
_LONGEST_CLAUSE = 300


class Part(StrEnum):
    """Where in a notice a clause stands."""

    HEADER = auto()
    TITLE = auto()
    ANNOUNCEMENT = auto()
    METHOD = auto()
    """The procedure above its first heading for a kind of product."""
    OPTIONS = auto()
    FUTURES = auto()
    QUOTE = auto()
    """A result's line with a closing price or an R-factor."""
    ROW = auto()
    """Any other line of a result."""


PROCEDURE = (Part.METHOD, Part.OPTIONS, Part.FUTURES)


class Edition(NamedTuple):
    """Later editions sort higher, wherever they stand on the page."""

    dated: date = date.min
    number: int = 0
    on_top: bool = False
    """It opens the page, so the original text may follow it with nothing to mark the change."""

    @property
    def is_a_later_update(self) -> bool:
        """Whether it is an update that stands below other text."""
        return self.number > 0 and not self.on_top


ORIGINAL = Edition()


class Clause:
    """A sentence, its part up to a semicolon, or a line of a head or a result."""

    __slots__ = ("edition", "marker", "part", "shape", "terms", "types")

    def __init__(self, terms: Terms, part: Part, edition: Edition = ORIGINAL, marker: Terms = ()) -> None:
        self.terms: Final = terms
        self.part: Final = part
        self.edition: Final = edition
        self.marker: Final = marker
        """The words that open a new edition: "Update 4 June 2026"."""
        self.shape: Final = shape_of(terms)
        self.types: Final = frozenset(self.shape)

    def has(self, *types: T) -> bool:
        """Whether it holds a term of any of these types."""
        return not self.types.isdisjoint(types)

    def has_any(self, group: Group) -> bool:
        """Whether it holds a term of the group."""
        return not self.types.isdisjoint(group.terms)

    def segments(self) -> list[Terms]:
        """Its stretches between commas."""
        return list(
            split_at(self.terms, [at + 1 for at, term in enumerate(self.terms) if term.type is T.COMMA])
        )

    def segment_of(self, term: Term) -> Terms:
        """The stretch between commas that this term stands in."""
        return next(segment for segment in self.segments() if segment[0].at <= term.at <= segment[-1].at)

    def before(self, term: Term) -> Terms:
        """Its terms before this one."""
        return [other for other in self.terms if other.at < term.at]

    def behind(self, term: Term) -> Terms:
        """Its terms behind this one."""
        return [other for other in self.terms if other.at > term.at]


def clauses_of(terms: Terms, part: Part, company: str | None, language: str) -> list[Clause]:
    """The running text as clauses, with its names folded."""
    terms = with_company(_without_list_numbers(terms), company)
    clauses: list[Clause] = []
    edition = ORIGINAL
    any_text = False
    for words in split_at(terms, _starts(terms)):
        marker = _marker(words)
        if marker:
            days = [day for term in marker if len(term.value.days) == 1 for day in term.value.days]
            edition = Edition(days[0] if days else edition.dated, edition.number + 1, not any_text)
        clauses.append(Clause(with_loose_names(with_names(words, language), language), part, edition, marker))
        any_text = any_text or words[-1].type is T.STOP
    return clauses


def _without_list_numbers(terms: Terms) -> list[Term]:
    kept = list(terms)
    for at in reversed([at for at in places_of(terms, {T.NUMBER}) if _numbers_an_item(terms, at)]):
        kept[at : at + 3] = [kept[at + 2]._replace(opens_block=True, opens_line=True)]
    return kept


def _numbers_an_item(terms: Terms, at: int) -> bool:
    if at + 2 >= len(terms) or len(terms[at].text) > 2 or terms[at + 1].type is not T.STOP:
        return False
    number, item = terms[at], terms[at + 2]
    after_a_sentence = number.opens_block or terms[at - 1].type in (T.STOP, T.COLON, T.KIND)
    return item.type in STEP_HEADINGS or (number.opens_line and after_a_sentence and not item.opens_line)


def _starts(terms: Terms) -> Iterator[int]:
    headings = {near for at in places_of(terms, _PRODUCT_HEADINGS) for near in (at - 1, at, at + 1)}
    start = 0
    for at, (before, term) in enumerate(pairwise(terms), 1):
        if (
            ((term.opens_line or before.text[-1] in ".!;") and _opens_a_clause(terms, start, at))
            or (at in headings and _is_at_a_heading(terms, at))
            or at - start >= _LONGEST_CLAUSE
        ):
            start = at
            yield at


def _is_at_a_heading(terms: Terms, at: int) -> bool:
    """A converter may run the headings of a procedure into its text."""
    kind = terms[at].type
    if kind is T.KIND and at + 1 < len(terms):
        return terms[at + 1].type in _PRODUCT_HEADINGS and terms[at].text[0].isupper()
    return kind in _PRODUCT_HEADINGS or (
        terms[at - 1].type in _PRODUCT_HEADINGS and terms[at].text[0].isupper()
    )


def _opens_a_clause(terms: Terms, start: int, at: int) -> bool:
    before, term = terms[at - 1], terms[at]
    is_capital = term.text[0].isupper()
    if before.type in (T.STOP, T.SEMICOLON):
        return True
    if (
        before.type in (T.LEGAL_FORM, T.NAME)
        and before.text.endswith(".")
        and term.type in _OPENS_A_SENTENCE
        and is_capital
    ):
        return True
    if not term.opens_line:
        return False
    # A table or a result stood between the two.
    if term.at - before.at > 3 and before.type is not T.NAME:
        return True
    if term.type is T.RESULT and of_type(terms[at + 1 : at + 2], T.COLON):
        return True
    if is_capital and (
        before.type in (T.NO_OPEN_INTEREST, T.URL, T.COURTESY, *STEP_HEADINGS) or term.type is T.RESULT
    ):
        return True
    if (
        is_capital
        and before.type is T.CODES
        and terms[start].type is T.AFFECTED_PRODUCTS
        and term.type is T.WORD
    ):
        return True
    is_label = is_capital and bool(of_type(terms[at + 1 : at + 2], T.COLON))
    if is_label or (term.type is T.UPDATE and (term.opens_block or is_capital)):
        return True
    if before.type is T.DATE and any(t.type is T.UPDATE and t.opens_line for t in terms[max(at - 5, 0) : at]):
        return True
    goes_on = term.text[0].islower() or before.type is T.COLON or before.type in Group.LEADS_ON.terms
    return term.opens_block and not goes_on and not _cuts_a_name(terms[start:at], terms[at : at + 4])


def _cuts_a_name(before: Terms, behind: Terms) -> bool:
    """Whether a paragraph breaks off in mid-sentence at a word that the next one's name goes on from."""
    is_a_sentence = sum(term.text.islower() for term in before) >= _WORDS_OF_A_SENTENCE
    has_legal_form = bool(of_type(behind, T.LEGAL_FORM)) and behind[0].type in (
        T.WORD,
        T.HOLDING,
        T.LEGAL_FORM,
    )
    return is_a_sentence and has_legal_form and before[-1].type is T.WORD and before[-1].text[0].isupper()


def _marker(terms: Terms) -> Terms:
    if [term.type for term in terms] == [T.DATE] and terms[0].opens_block:
        return terms
    if not terms[0].opens_line or terms[0].type not in (T.UPDATE, T.PLACE):
        return ()
    phrase = next(iter(find("datelines", terms[:_MARKER_LENGTH], reach=3)), None)
    return phrase.span if phrase and phrase.rule in ("update", "dateline") else ()
