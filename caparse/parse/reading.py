"""The state of one pass over a notice: its findings, its sources, and the choices it had to make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TypeVar

from caparse.model.action import Superseded
from caparse.model.base import Money, Source, plain
from caparse.model.report import Finding, Severity
from caparse.parse import dates, numbers
from caparse.parse.lexing import Lexeme
from caparse.parse.terms import Term, source_of

_T = TypeVar("_T")
_DIGIT_TYPES = ("NUMBER", "SMALL", "YEAR", "FOUR_DIGITS")
_NUMBER_WORD = "N_"
_CURRENCY_BY_TYPE = {
    "PENCE": "GBX",
    "EURO_SIGN": "EUR",
    "POUND_SIGN": "GBP",
    "FRANCS": "CHF",
    "DOLLARS": "USD",
}

_CURRENCY_BY_CENTS = {"EURO_CENTS": "EUR", "US_CENTS": "USD"}

ChoiceKey = tuple[int, str]
"""The position of an ambiguous term, and the words in question."""


@dataclass
class Reading:
    language: str
    picks: Mapping[ChoiceKey, int] = field(default_factory=dict)
    """Which reading to take of each ambiguous figure, when arithmetic is trying them out."""
    open_choices: list[ChoiceKey] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    sources: dict[str, Source] = field(default_factory=dict)
    superseded: list[Superseded] = field(default_factory=list)

    def flag(self, terms: Sequence[Term], code: str, message: str, severity: Severity = "error") -> None:
        self.findings.append(Finding.at(source_of(terms) if terms else None, code, message, severity))

    def cite(self, path: str, terms: Sequence[Term]) -> None:
        self.sources[path] = source_of(terms)

    def choose(self, term: Term, words: str, options: Sequence[_T], code: str, doubt: str) -> _T:
        """One of two readings: the one being tried out, else the likelier, which is flagged."""
        key = (term.index, words)
        if key in self.picks:
            self.flag([term], "settled-by-r-factor", f"{doubt} The R-factor settles it.", "info")
            return options[self.picks[key]]
        if key not in self.open_choices:
            self.open_choices.append(key)
            self.flag([term], code, f"{doubt} The record holds the first reading; confirm or correct it.")
        return options[0]

    def number(self, term: Term, lexeme: Lexeme | None = None) -> Decimal | None:
        """The number that the term is or holds, in digits or in words."""
        lexeme = lexeme or term.lexeme
        figure = next(part for part in lexeme.parts or (lexeme,) if _is_number(part))
        if figure.type not in _DIGIT_TYPES:
            count = figure.type.removeprefix(_NUMBER_WORD) if figure.type != "INDEFINITE" else "1"
            if any(part.type == "SMALL" and part.text != count for part in lexeme.parts):
                self.flag([term], "conflicting-values", f"The word and the digits of {term.text} differ.")
            return Decimal(count)
        values = numbers.readings(figure.text, self.language)
        if len(values) > 1:
            doubt = f"{figure.text} can mean {plain(values[0])} or {plain(values[1])}."
            return self.choose(term, figure.text, values, "ambiguous-number", doubt)
        if not values:
            self.flag([term], "malformed-number", f"{figure.text} is no well-formed number.")
        return next(iter(values), None)

    def pair(self, term: Term, lexeme: Lexeme | None = None) -> tuple[Decimal, Decimal] | None:
        """Both numbers of a ratio, in the printed order."""
        first, second = (
            self.number(term, part) for part in (lexeme or term.lexeme).parts if _is_number(part)
        )
        return None if first is None or second is None else (first, second)

    def money(self, term: Term, lexeme: Lexeme | None = None) -> Money | None:
        lexeme = lexeme or term.lexeme
        value = self.number(term, lexeme)
        if value is None:
            return None
        in_cents = _CURRENCY_BY_CENTS.get(lexeme.parts[-1].type) if lexeme.parts else None
        return Money(value=value.scaleb(-2) if in_cents else value, currency=in_cents or _currency(lexeme))

    def date(self, term: Term, lexeme: Lexeme | None = None) -> date | None:
        days = dates.readings(lexeme or term.lexeme)
        if len(days) == 1:
            return days[0]
        if days:
            self.flag([term], "ambiguous-date", f"{term.text} can mean {days[0]} or {days[1]}.")
        else:
            self.flag([term], "malformed-date", f"{term.text} is no plausible day of the calendar.")
        return None


def _is_number(lexeme: Lexeme) -> bool:
    return lexeme.type in (*_DIGIT_TYPES, "INDEFINITE") or lexeme.type.startswith(_NUMBER_WORD)


def _currency(lexeme: Lexeme) -> str | None:
    for part in lexeme.parts:
        if part.type == "CURRENCY":
            return part.text.upper()
        if part.type in _CURRENCY_BY_TYPE:
            return _CURRENCY_BY_TYPE[part.type]
    return None
