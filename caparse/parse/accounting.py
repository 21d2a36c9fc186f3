"""The last look at a notice: every part of it is checked for what the record leaves out."""

from collections.abc import Sequence

from caparse.model.action import CorporateAction
from caparse.parse import leftovers
from caparse.parse.amounts import REGULAR_DIVIDEND, TOTAL_DIVIDEND, UNQUALIFIED_DIVIDEND
from caparse.parse.company import check_body_company
from caparse.parse.grammar import term_class
from caparse.parse.header import Header
from caparse.parse.mentions import CASH_EVENTS, OFFERS
from caparse.parse.origin import check_single_notice
from caparse.parse.outline import Outline
from caparse.parse.prose import Prose
from caparse.parse.reading import Reading
from caparse.parse.result import Published, check_complete
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Term, codes_of, lines_of, of_type, unread

_COMPLETE = ("STOP", "URL", "DATE", "CODES", "CLOSE", "LEGAL_FORM")
_QUOTED_ENDING = 8


def account_for_the_rest(
    action: CorporateAction,
    outline: Outline,
    prose: Prose,
    sentences: Sequence[Sentence],
    published: Published,
    asides: Sequence[Term],
) -> None:
    reading = prose.reading
    isins = {*action.isins, *(str(value) for change in action.product_changes for _, value in change)}
    isins |= {statement.value for field in prose.names.fields() for statement in prose.names.all(field)}
    leftovers.check_sentences(prose, sentences, isins)
    leftovers.check_lines(reading, published.lines)
    leftovers.check_surroundings(reading, [*outline.before, *outline.after, *asides], isins)
    check_single_notice(reading, outline, action.company)
    if action.company:
        check_body_company(
            reading, action.company, sentences, prose.mentions, strict=outline.header is not None
        )
    _check_dividends(action, prose, sentences)
    if outline.header:
        _check_header(reading, outline.header)
        _check_rows(reading, sentences, {product.code for product in action.products})
    if outline.body and not outline.after:
        _check_ending(reading, outline, sentences)
        # A cut just behind a decimal point leaves what looks like a full stop.
        end = outline.body[-2:][0] if outline.body[-1].type == "STOP" else outline.body[-1]
        check_complete(published, end, reading)


def _check_dividends(action: CorporateAction, prose: Prose, sentences: Sequence[Sentence]) -> None:
    """A dividend that is no event's term, and a regular dividend that is named without its amount."""
    types = {event.type for event in action.events}
    if not types & {*CASH_EVENTS, *OFFERS}:
        for field in (REGULAR_DIVIDEND, TOTAL_DIVIDEND, UNQUALIFIED_DIVIDEND):
            for statement in prose.amounts.all(field):
                leftovers.flag_figures(prose.reading, statement.terms, statement.terms)
    is_known = action.withdrawn or any(getattr(event, REGULAR_DIVIDEND, None) for event in action.events)
    is_published = action.result is not None and action.result.r_factor is not None
    if types & set(CASH_EVENTS) and not is_known and not is_published:
        for sentence in sentences:
            if sentence.has("REGULAR_DIVIDEND") or (sentence.has("IN_ADDITION") and sentence.has("DIVIDEND")):
                message = "A regular dividend is named without its amount, which the R-factor may need."
                prose.reading.flag(sentence.terms, "missing-terms", message)


def _check_header(reading: Reading, header: Header) -> None:
    for line in lines_of(header.strays):
        reading.flag(line, "unread-row", "This row of the header is not known.")
    heading = header.values.get("CORPORATE_ACTION")
    if heading and not of_type(heading, *term_class("heading")):
        reading.flag(heading, "heading-mismatch", "This is no kind of corporate action that caparse knows.")
    for _, value in header.product_rows:
        if left := unread(value):
            reading.flag(left, "unread-row", "This cell should hold product codes only.")
    for label, value in header.values.items():
        is_free_text = label in ("CONTACT", "COMPANY")
        figures = of_type(
            unread(value), *(term_class("hard_figure") if is_free_text else term_class("figure"))
        )
        leftovers.flag_figures(reading, figures, value)
        if strays := of_type(unread(value), "DATE", "NOT", "WITHDRAWN", "UPSET"):
            reading.flag(strays, "unread-row", f'"{strays[0].text}" has no place in this row of the header.')


def _check_rows(reading: Reading, sentences: Sequence[Sentence], known_codes: set[str]) -> None:
    """Rows of a circular's tables under labels that the grammar does not know."""
    for line in (line for sentence in sentences for line in lines_of(sentence.terms)):
        left = unread(line)
        is_row = len({term.column for term in line}) > 1
        is_a_list = line[0].type in term_class("product_kind") or len(line) == 1
        lists_codes = is_a_list and set(codes_of(left[-1:])) - known_codes
        is_prose = line[-1].type == "STOP" or of_type(
            line, "URL", "PHONE", "COURTESY", "CONTACT", "ISIN_LABEL"
        )
        if lists_codes or (is_row and len(left) == len(line) and not is_prose):
            reading.flag(line, "unread-row", "This row of a table is not understood.")


def _check_ending(reading: Reading, outline: Outline, sentences: Sequence[Sentence]) -> None:
    """A text that stops in the middle of a sentence may have lost a digit, or all that followed."""
    end = outline.body[-1]
    last = next((sentence for sentence in sentences if end in sentence.terms), None)
    if last is None:
        is_open = outline.header is not None and end.type == "WORD"
    else:
        last_line = [*lines_of(last.terms)][-1]
        is_a_pointer = last.has("COURTESY", "CONTACT", "NO_OPEN_INTEREST", "BASKET")
        is_open = bool(of_type(last_line, "WORD", "DEFINITE")) and not is_a_pointer
    if end.type in term_class("leads_on") or (is_open and end.type not in _COMPLETE):
        message = "The text ends in the middle of a sentence. Download it again."
        reading.flag(outline.body[-_QUOTED_ENDING:], "cut-off", message)
