"""Tells the lines of a result from sentences that happen to use the same words."""

from collections.abc import Sequence

from caparse.parse.grammar import term_class
from caparse.parse.terms import Phrase, Term, find, of_type

SIZES, STRIKES = "SIZES_HEADING", "STRIKES_HEADING"
LAYOUT = frozenset({"heading", "section", "products", "lepo"})
"""The phrases that say what the rows are about."""

_UNMISTAKABLE = frozenset({"strike", "size", "versions_first", "equalization"})
_PLAIN_LABELS = {
    "SIZE": SIZES,
    "OLD_SIZE": SIZES,
    "NEW_SIZE": SIZES,
    "STRIKES": STRIKES,
    "SETTLEMENT_PRICES": "SETTLEMENTS_HEADING",
}
_OF_A_SENTENCE = ("STOP", "DEFINITE", "VERSIONED", "STANDARD_SIZE")
_VERBS = ("PUBLISHED", "UNCHANGED", "MULTIPLIED", "DIVIDED")
_MOST_OTHER_WORDS = 3


def phrases_of(line: Sequence[Term], *, under_a_heading: bool) -> list[Phrase]:
    """The line's phrases in the order in which they apply; none if it is no part of a result."""
    phrases = find("rows", line)
    if not phrases or not _belongs(line, phrases, under_a_heading):
        return []
    rows = [at for at, phrase in enumerate(phrases) if phrase.name not in LAYOUT]
    # Codes at the end of a row, as in "100 -> 110 (ABCF)", belong to that row.
    if len(rows) == 1 and phrases[-1].name == "products":
        return [*phrases[: rows[0]], phrases[-1], *phrases[rows[0] : -1]]
    return phrases


def plain_heading(line: Sequence[Term]) -> tuple[str, bool] | None:
    """A label without "adjusted", and whether it heads columns of old and new figures."""
    label = next((_PLAIN_LABELS[term.type] for term in line if term.type in _PLAIN_LABELS), None)
    if label is None or not _is_terse(line) or of_type(line, *_OF_A_SENTENCE):
        return None
    has_old = of_type(line, "OLD", "OLD_SIZE", "OLD_AND_NEW")
    has_columns = bool(has_old and of_type(line, "NEW", "NEW_SIZE", "OLD_AND_NEW"))
    return (label, has_columns) if has_columns or of_type(line, "ARROW", "NEW_SIZE") else None


def is_bare(line: Sequence[Term]) -> bool:
    """Nothing on the line suggests that its figure is anything but what the heading says."""
    is_a_formula = of_type(line, "MULTIPLIED", "DIVIDED", "STAR", "PLUS", "PRICE")
    return len(of_type(line, "WORD", "CAPITALISED")) <= 1 and not is_a_formula


def _belongs(line: Sequence[Term], phrases: list[Phrase], under_a_heading: bool) -> bool:
    names = {phrase.name for phrase in phrases}
    if of_type(line, *term_class("not_in_a_row")):
        return False
    if names & _UNMISTAKABLE or ("settlement" in names and _is_terse(line)):
        return True
    if not _is_terse(line) or of_type(line, "MONEY", "DATE", "RATIO", "ISIN", "BASKET", "SHARES"):
        return False
    if "heading" in names:
        return line[0].type != "DEFINITE" and not of_type(line, *_VERBS)
    matched = {term for phrase in phrases for term in phrase.terms}
    has_nothing_else = all(term in matched or term.type == "COLON" for term in line)
    return has_nothing_else or (under_a_heading and bool(names - LAYOUT))


def _is_terse(line: Sequence[Term]) -> bool:
    return len(of_type(line, "WORD", "CAPITALISED", "DEFINITE")) <= _MOST_OTHER_WORDS
