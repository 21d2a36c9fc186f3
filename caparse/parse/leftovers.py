"""Everything is accounted for: what no rule has read is either harmless or a finding."""

from collections.abc import Iterable, Sequence

from caparse.parse.dates import YEARS
from caparse.parse.grammar import term_class
from caparse.parse.mentions import OFFERS
from caparse.parse.prose import Prose
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Term, lines_of, of_type, unread

_NOUN_BY_FIGURE = {
    "MONEY": "amount",
    "LOOSE_AMOUNT": "amount",
    "RATIO": "ratio",
    "ISIN": "ISIN",
    "NUMBER": "figure",
    "GARBLED": "figure",
    "PERCENT": "percentage",
}


def check_sentences(prose: Prose, sentences: Iterable[Sentence], known_isins: set[str]) -> None:
    reading = prose.reading
    for sentence in sentences:
        left = unread(sentence.terms)
        figures = [
            term
            for term in of_type(left, *term_class("figure"))
            if not _is_harmless(prose, sentence, term, known_isins)
        ]
        flag_figures(reading, figures, sentence.terms)
        # New shares that do "not" rank for a dividend are what a dividend disadvantage is.
        if (
            _denials(left)
            and sentence.has(*term_class("at_stake"))
            and not sentence.has("DIVIDEND_DISADVANTAGE")
        ):
            message = "This sentence denies something, and it is not clear whether the terms still hold."
            reading.flag(sentence.terms, "outcome-unclear", message)
        elif upsets := of_type(left, "WITHDRAWN", "NOT_DONE", "UPSET", "DEVIATION"):
            if (
                sentence.has(*term_class("at_stake"), *term_class("product_kind"), "POSITIONS")
                or len(sentence.terms) < 8
            ):
                message = f'"{upsets[0].text}" may change the event or the adjustment; read this sentence.'
                reading.flag(sentence.terms, "outcome-unclear", message)
        elif sentence.has("MULTIPLIED", "DIVIDED") and of_type(left, "STRIKES", "SIZE", "POSITIONS"):
            reading.flag(
                sentence.terms, "unknown-step", "This sentence lays down a step outside any procedure."
            )


def flag_figures(reading: Reading, figures: Sequence[Term], context: Sequence[Term]) -> None:
    """One finding for all the figures of a sentence or a line."""
    if figures:
        nouns = [f"the {_NOUN_BY_FIGURE[term.type]} {term.text}" for term in figures[:4]]
        more = f" and {len(figures) - len(nouns)} more" if len(figures) > len(nouns) else ""
        place = [term for term in context if term.line.number >= figures[0].line.number] or figures
        reading.flag(place, "unread-figure", f"The record has no place for {', '.join(nouns)}{more}.")


def check_lines(reading: Reading, lines: Iterable[Sequence[Term]]) -> None:
    """In a table or a result, every figure counts."""
    for line in lines:
        flag_figures(reading, of_type(unread(line), *term_class("figure")), line)


def check_surroundings(reading: Reading, terms: Sequence[Term], known_isins: set[str]) -> None:
    """Menus, footers and margins have numbers of their own, but no amounts, ratios or ISINs."""
    for line in lines_of(terms):
        figures = [
            term for term in of_type(unread(line), *term_class("hard_figure")) if term.text not in known_isins
        ]
        flag_figures(reading, figures, line)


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
    is_page_number = len(term.text) <= 2 and sentence.types <= {"NUMBER", "SLASH", "DASH"}
    return is_page_number or (len(term.text) == 4 and int(term.text) in YEARS)


def _repeats_an_amount(prose: Prose, term: Term) -> bool:
    if term.lexeme.replaces:
        return False
    amount = Reading(prose.reading.language).money(term)
    stated = (prose.amounts.all(field) for field in prose.amounts.fields())
    return any(max(statements, key=lambda statement: statement.rank).value == amount for statements in stated)
