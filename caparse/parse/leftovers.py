"""Everything is accounted for: what no rule has read is either harmless or a finding."""

from collections.abc import Iterable, Sequence

from caparse.parse.header import Header
from caparse.parse.mentions import EVENT_BY_TERM, OFFERS
from caparse.parse.names import with_names
from caparse.parse.outcome import METHOD_BY_TERM, PRODUCT_TERMS
from caparse.parse.prose import Prose
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Term, codes_of, lines_of, of_type, text_of, unread

_NOUN_BY_TYPE = {
    "MONEY": "amount",
    "MINOR_MONEY": "amount",
    "RATIO": "ratio",
    "ISIN": "ISIN",
    "NUMBER": "figure",
    "GARBLED": "figure",
    "PERCENT": "percentage",
}
_HARD_FIGURES = ("MONEY", "MINOR_MONEY", "RATIO", "ISIN")
# With one of these in its sentence, a negation could take the notice back.
_AT_STAKE = (
    *EVENT_BY_TERM,
    *METHOD_BY_TERM,
    *_NOUN_BY_TYPE,
    "ADJUST",
    "PAY",
    "DIVIDEND",
    "TRANSACTION",
    "OFFER",
)
_AT_STAKE += (
    "EX_DATE",
    "EFFECTIVE_DATE",
    "R_FACTOR",
    "CLOSING_PRICE",
    "CAPITAL_INCREASE",
    "SETTLED",
    "SHARES",
)
_AT_STAKE += (
    "REGULAR_DIVIDEND",
    "TOTAL_DIVIDEND",
    "THESE_CONTRACTS",
    "STRIKES",
    "SIZE",
    "WITHDRAWN",
    "ISIN_LABEL",
)
_YEARS = range(1980, 2100)


def check_sentences(prose: Prose, sentences: Iterable[Sentence], known_isins: set[str]) -> None:
    reading = prose.reading
    for sentence in sentences:
        left = unread(sentence.terms)
        figures = [
            term
            for term in of_type(left, *_NOUN_BY_TYPE)
            if not _is_harmless(prose, sentence, term, known_isins)
        ]
        flag_figures(reading, figures, sentence.terms)
        if _denials(left) and sentence.has(*_AT_STAKE):
            message = "This sentence denies something, and it is not clear whether the terms still hold."
            reading.flag(sentence.terms, "outcome-unclear", message)
        elif upsets := of_type(left, "WITHDRAWN", "UPSET", "DEVIATION"):
            if sentence.has(*_AT_STAKE, *PRODUCT_TERMS, "POSITIONS") or len(sentence.terms) < 8:
                message = f'"{upsets[0].text}" may change the event or the adjustment; read this sentence.'
                reading.flag(sentence.terms, "outcome-unclear", message)
        elif sentence.has("MULTIPLIED", "DIVIDED") and of_type(left, "STRIKES", "SIZE", "POSITIONS"):
            reading.flag(
                sentence.terms, "unknown-step", "This sentence lays down a step outside any procedure."
            )


def flag_figures(reading: Reading, figures: Sequence[Term], context: Sequence[Term]) -> None:
    """One finding for all the figures of a sentence or a line."""
    if figures:
        nouns = [f"the {_NOUN_BY_TYPE[term.type]} {term.text}" for term in figures[:4]]
        more = f" and {len(figures) - len(nouns)} more" if len(figures) > len(nouns) else ""
        place = [term for term in context if term.line.number >= figures[0].line.number] or figures
        reading.flag(place, "unread-figure", f"The record has no place for {', '.join(nouns)}{more}.")


def check_lines(reading: Reading, lines: Iterable[Sequence[Term]]) -> None:
    """In a table or a result, every figure counts."""
    for line in lines:
        flag_figures(reading, of_type(unread(line), *_NOUN_BY_TYPE), line)


def check_surroundings(reading: Reading, terms: Sequence[Term], known_isins: set[str]) -> None:
    """Menus, footers and margins have numbers of their own, but no amounts, ratios or ISINs."""
    for line in lines_of(terms):
        figures = [term for term in of_type(unread(line), *_HARD_FIGURES) if term.text not in known_isins]
        flag_figures(reading, figures, line)


def check_stray_rows(reading: Reading, terms: Sequence[Term], known_codes: set[str]) -> None:
    """A row of a circular's table under a label that the grammar does not know."""
    for line in lines_of(terms):
        left = unread(line)
        is_row = line[0].column is not None or line[0].type in PRODUCT_TERMS
        if left and is_row and left[-1].type == "CODES" and set(codes_of(left[-1:])) - known_codes:
            reading.flag(line, "unread-row", "This row seems to list products, but its label is not known.")


def _denials(terms: Sequence[Term]) -> list[Term]:
    """ "None" on a line of its own fills in a form, as under "Attachments"."""
    return [term for line in lines_of(terms) if len(line) > 1 for term in of_type(line, "NOT")]


def _is_harmless(prose: Prose, sentence: Sentence, term: Term, known_isins: set[str]) -> bool:
    if term.type == "ISIN":
        return term.text.upper() in known_isins
    if term.type == "PERCENT":
        return prose.mentions.anywhere(*OFFERS, "spin_off", "delisting") and not sentence.has("OTHER_AMOUNT")
    if term.type == "MONEY":
        return not sentence.has("OTHER_AMOUNT") and _repeats_an_amount(prose, term)
    if term.type != "NUMBER" or not term.text.isdecimal():
        return False
    behind = sentence.terms[sentence.terms.index(term) + 1 :][:1]
    is_footnote = len(term.text) == 1 and bool(of_type(behind, "CLOSE")) and not sentence.has("OPEN")
    is_page_number = len(term.text) <= 2 and sentence.types <= {"NUMBER", "SLASH", "DASH"}
    return is_footnote or is_page_number or (len(term.text) == 4 and int(term.text) in _YEARS)


def _repeats_an_amount(prose: Prose, term: Term) -> bool:
    if term.lexeme.replaces:
        return False
    amount = Reading(prose.reading.language).money(term)
    stated = (prose.amounts.all(field) for field in prose.amounts.fields())
    return any(max(statements, key=lambda statement: statement.rank).value == amount for statements in stated)


def check_header(reading: Reading, header: Header) -> None:
    for _, value in header.product_rows:
        if left := unread(value):
            reading.flag(left, "unread-row", "This cell should hold product codes only.")
    for label, value in header.values.items():
        if label == "COMPANY":
            value = with_names(value, text_of(value)) if not of_type(value, *_HARD_FIGURES) else value
        figures = of_type(unread(value), *(_HARD_FIGURES if label == "CONTACT" else _NOUN_BY_TYPE))
        flag_figures(reading, figures, value)
        if label != "COMPANY" and (strays := of_type(unread(value), "NOT", "WITHDRAWN", "UPSET")):
            reading.flag(
                strays, "outcome-unclear", f'"{strays[0].text}" in the header may change the notice.'
            )


def check_ending(reading: Reading, body: Sequence[Term], sentences: Sequence[Sentence]) -> None:
    """A text that stops in the middle of a sentence may have lost a digit, or all that followed."""
    if not body or not sentences or body[-1].type in ("STOP", "URL", "DATE", "CODES", "CLOSE", "LEGAL_FORM"):
        return
    last = next((sentence for sentence in sentences if body[-1] in sentence.terms), None)
    dangles = body[-1].type in ("COMMA", "OF", "FROM", "TO", "FOR", "AND", "DEFINITE", "INDEFINITE", "ARROW")
    states_terms = (
        last is not None and last.has("MONEY", "RATIO", "NUMBER", "NUMBER_WORD") and last.has("WORD")
    )
    if dangles or states_terms:
        reading.flag(body[-8:], "cut-off", "The text ends in the middle of a sentence. Download it again.")
