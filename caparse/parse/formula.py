"""How the procedure determines the R-factor."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from caparse.model.base import plain
from caparse.model.procedure import Formula
from caparse.parse.reading import Reading
from caparse.parse.statements import Statement, Statements
from caparse.parse.terms import Phrase, Term, find, lines_of, mark_read, of_type, split_at

_SYMBOLS = {
    "R_FACTOR": "R",
    "CLOSING_PRICE": "close",
    "REGULAR_DIVIDEND": "regular_dividend",
    "SPECIAL_DIVIDEND": "special_dividend",
    "CAPITAL_REPAYMENT": "capital_repayment",
    "SUBSCRIPTION_PRICE": "subscription_price",
    "DIVIDEND_DISADVANTAGE": "dividend_disadvantage",
    "OLD_COUNT": "old_shares",
    "NEW_COUNT": "new_shares",
    "ISSUED_COUNT": "additional_shares",
    "MINUS": "-",
    "DASH": "-",
    "SLASH": "/",
    "DIVIDED": "/",
    "STAR": "*",
    "MULTIPLIED": "*",
    "PLUS": "+",
    "OPEN": "(",
    "CLOSE": ")",
}
_PATH = "procedure.formula"
_REACH = 5


class Determination(NamedTuple):
    formula: Formula | None
    r_factor: Decimal | None


def read_formula(terms: Sequence[Term], reading: Reading) -> Determination:
    definitions: Statements[str] = Statements(reading)
    figures: Statements[Decimal] = Statements(reading)
    _mark_variables(terms)
    rows = split_at(terms, [at for at, term in enumerate(terms) if _opens_a_row(term)])
    for phrase in (phrase for row in rows for phrase in find("formula", row, _REACH)):
        if phrase.name == "definition":
            # "The R-factor rests on the closing price" is prose.
            if (
                phrase.terms[0].type == "R_FACTOR"
                and len(phrase.terms) == 2
                and phrase.terms[1].type != "VARIABLE"
            ):
                continue
            name, *expression = (_symbol(term, reading) for term in phrase.terms)
            definitions.add(name, Statement(" ".join(expression), phrase.span))
        elif _is_a_table_entry(phrase) and (value := reading.number(phrase.terms[-1])) is not None:
            figures.add(phrase.name, Statement(value, phrase.terms[-1:]))
        else:
            continue
        mark_read(phrase.terms)
    formula = Formula(
        definitions={
            name: definitions.governing(name, f"{_PATH}.definitions.{name}") or ""
            for name in definitions.fields()
        },
        old_shares=figures.governing("old_shares", f"{_PATH}.old_shares"),
        new_shares=figures.governing("new_shares", f"{_PATH}.new_shares"),
    )
    return Determination(
        formula if formula != Formula() else None, figures.governing("announced", "r_factor")
    )


def _mark_variables(terms: Sequence[Term]) -> None:
    """A legend may name its variables freely ("No: number of old shares"); elsewhere these are words."""
    lines = list(lines_of(terms))
    legend = [line for line in lines if _is_a_legend_entry(line)]
    names = {line[0].text for line in legend}
    for line in lines:
        if line[0].type in ("R_FACTOR", "VARIABLE") or line in legend:
            for term in line:
                term.type = "VARIABLE" if term.text in names else term.type


def _is_a_legend_entry(line: Sequence[Term]) -> bool:
    name, *rest = (term for term in line if term.type not in ("COLON", "EQUALS") or term is line[0])
    is_short = (
        len(name.text) <= 2 and name.text[0].isupper() and name.text.isalnum() and name.type != "R_FACTOR"
    )
    return is_short and bool(rest) and _SYMBOLS.get(rest[0].type, "").islower() and line[-1].type != "STOP"


def _opens_a_row(term: Term) -> bool:
    return term.opens_block and (term.column is not None or term.type in ("OLD_COUNT", "NEW_COUNT"))


def _is_a_table_entry(phrase: Phrase) -> bool:
    """Not "the R-factor" at the end of one step and the "2" of the next."""
    return not phrase.terms[-1].text.isdecimal() or not of_type(
        phrase.span, "WORD", "CAPITALISED", "DEFINITE"
    )


def _symbol(term: Term, reading: Reading) -> str:
    if term.type == "NUMBER":
        return plain(reading.number(term) or Decimal(0))
    return _SYMBOLS.get(term.type, term.text)
