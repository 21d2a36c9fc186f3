"""Tells the lines of a result from sentences that happen to use the same words."""

from collections.abc import Iterator

from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.names import with_company, with_names
from caparse.parse.syntax.phrases import find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, lines_of, of_type

LAYOUT = frozenset({"heading", "section", "products", "lepo"})
"""The phrases of `rows.lark` that say what the rows are about."""

_UNMISTAKABLE = frozenset({"strike", "size", "equalization", "option_price"})
_PLAIN_LABELS = {
    T.SIZE: T.SIZES_HEADING,
    T.OLD_SIZE: T.SIZES_HEADING,
    T.NEW_SIZE: T.SIZES_HEADING,
    T.STRIKES: T.STRIKES_HEADING,
    T.SETTLEMENT_PRICES: T.SETTLEMENTS_HEADING,
}
_OF_A_SENTENCE = (T.STOP, T.DEFINITE, T.VERSIONED, T.STANDARD_SIZE)
_VERBS = (T.PUBLISHED, T.UNCHANGED, T.MULTIPLIED, T.DIVIDED, T.POINTER, T.RESULT)
_NOT_IN_A_HEADING = (T.MONEY, T.DATE, T.RATIO, T.ISIN)
_FIGURES = (T.MONEY, T.NUMBER)
_SIGNS = frozenset({*Group.MARKS_A_ROW.terms, T.SIZES_HEADING, T.OLD_SIZE, T.CLOSING_PRICE, T.R_FACTOR})
_MOST_OTHER_WORDS = 3


def split_off_result(terms: Terms, company: str | None, language: str) -> tuple[list[Clause], list[Term]]:
    """The lines of a result, and the terms outside them."""
    if not among(terms, _SIGNS):
        return [], list(terms)
    lines = list(_whole_lines(terms))
    # Without a row below them, "Futures" and a code on a line of their own are no headings of a result.
    has_rows = any(map(_has_a_row, lines)) or bool(of_type(terms, T.SIZES_HEADING, T.OLD_SIZE))
    result: list[Clause] = []
    rest: list[Term] = []
    under_a_heading = False
    for line, following in zip(lines, [*lines[1:], ()], strict=False):
        is_candidate = has_rows and among(line, Group.IN_A_RESULT.terms)
        named = with_names(with_company(line, company), language) if is_candidate or _is_a_quote(line) else ()
        if named and _is_a_quote(line):
            result.append(Clause(named, Part.QUOTE))
        elif named and not _goes_on(line, following) and _is_a_row(named, under_a_heading):
            result.append(Clause(named, Part.ROW))
            under_a_heading = (
                under_a_heading or bool(plain_heading(named)) or not {"heading"}.isdisjoint(_rules(named))
            )
        else:
            rest += line
    return result, rest


def plain_heading(line: Terms) -> tuple[T, bool] | None:
    """The heading that a label without "adjusted" stands for, and whether old and new columns follow."""
    label = next((_PLAIN_LABELS[term.type] for term in line if term.type in _PLAIN_LABELS), None)
    if label is None or not _is_terse(line) or of_type(line, *_OF_A_SENTENCE):
        return None
    has_old = of_type(line, T.OLD, T.OLD_SIZE, T.OLD_AND_NEW)
    has_columns = bool(has_old and of_type(line, T.NEW, T.NEW_SIZE, T.OLD_AND_NEW))
    return (label, has_columns) if has_columns or of_type(line, T.ARROW, T.NEW_SIZE) else None


def _whole_lines(terms: Terms) -> Iterator[Terms]:
    """The lines, with those joined that a converter made of one row's cells."""
    row: list[Term] = []
    for line in lines_of(terms):
        if row and not _completes(row, line):
            yield row
            row = []
        row += line
    if row:
        yield row


def _completes(row: Terms, line: Terms) -> bool:
    if line[0].type is T.ARROW or (row[-1].type is T.ARROW and len(line) <= 3):
        return row[-1].type in (T.NUMBER, T.VERSIONED, T.ARROW) and line[0].type in (
            T.ARROW,
            T.NUMBER,
            T.VERSIONED,
        )
    if len(line) > 1 or line[0].type not in _FIGURES:
        return False
    awaits_a_price = row[0].type is T.PUT_CALL and [term.type for term in row[-2:]] == [T.EXPIRY, T.NUMBER]
    return awaits_a_price or (row[0].type in (T.CLOSING_PRICE, T.R_FACTOR) and row[-1].type not in _FIGURES)


def _is_a_quote(line: Terms) -> bool:
    """Whether the line is a label and its figure, as in "Closing price Alpha: EUR 20.00"."""
    last = line[-2] if line[-1].type is T.STOP and len(line) > 1 else line[-1]
    if last.type not in _FIGURES or not of_type(line[:3], T.CLOSING_PRICE, T.R_FACTOR):
        return False
    is_a_sentence = line[0].type in (T.DEFINITE, T.VARIABLE) or of_type(
        line, T.AUXILIARY, T.SLASH, T.VARIABLE
    )
    return (not is_a_sentence or bool(of_type(line[-2:], T.COLON))) and not of_type(line, T.ARROW)


def _goes_on(line: Terms, following: Terms) -> bool:
    """Whether a line without figures is only the start of a wrapped sentence."""
    is_wrapped = bool(following) and not following[0].opens_block and following[0].text.islower()
    return is_wrapped and not of_type([*line, *following], T.NUMBER) and bool(of_type(following, T.AUXILIARY))


def _has_a_row(line: Terms) -> bool:
    return bool(of_type(line, T.NUMBER) and among(line, Group.MARKS_A_ROW.terms))


def _rules(line: Terms) -> set[str]:
    return {phrase.rule for phrase in find("rows", line)}


def _is_a_row(line: Terms, under_a_heading: bool) -> bool:
    if among(line, Group.NOT_IN_A_ROW.terms):
        return False
    rules, plain = _rules(line), plain_heading(line)
    if rules & _UNMISTAKABLE or (plain and (plain[1] or rules - LAYOUT)):
        return True
    if not _is_terse(line) or of_type(line, *_NOT_IN_A_HEADING):
        return False
    if "heading" in rules:
        return line[0].type is not T.DEFINITE and not of_type(line, *_VERBS)
    if "settlement" in rules:
        return under_a_heading or bool(of_type(line, T.ARROW, T.EXPIRY))
    others = [
        term
        for term in line
        if term.type not in (T.KIND, T.CODES, T.LEPO, T.COLON, T.CONTRACTS, T.NUMBER, T.ARROW)
    ]
    is_layout = rules <= LAYOUT and all(term.type is T.ADJUST for term in others)
    return is_layout or (
        under_a_heading and bool(rules - LAYOUT) and not of_type(line, T.SHARES, T.BASKET, T.STAR)
    )


def _is_terse(line: Terms) -> bool:
    return len(of_type(line, T.WORD, T.DEFINITE, T.OPENER)) <= _MOST_OTHER_WORDS
