"""Figures with two readings, such as 1.125 in German, or with none."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from caparse.model.base import plain
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.rows import ROWS
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, of_type, source_of
from caparse.parse.syntax.values import Numeral


def ambiguous_figures(accepted: Iterable[Claim[Any]]) -> dict[str, tuple[Numeral, Term]]:
    """The ambiguous numbers that the record rests on, by their spelling. A result's rows settle their own."""
    found: dict[str, tuple[Numeral, Term]] = {}
    for claim in accepted:
        for term in claim.terms if claim.subject not in ROWS else ():
            for numeral in term.value.numbers:
                if len(numeral.readings) > 1:
                    found.setdefault(numeral.text, (numeral, term))
    return found


def doubtful_figures(accepted: Iterable[Claim[Any]], picks: Mapping[str, int]) -> Iterator[Finding]:
    """A finding for each ambiguous number: an `info` where arithmetic has picked its reading."""
    for text, (numeral, term) in ambiguous_figures(accepted).items():
        doubt = f"{text} can mean {plain(numeral.readings[0])} or {plain(numeral.readings[1])}."
        if text in picks:
            yield Finding.at(
                source_of([term]), Code.SETTLED_BY_R_FACTOR, f"{doubt} The R-factor settles it.", "info"
            )
        else:
            message = f"{doubt} The record holds the first reading; confirm or correct it."
            yield Finding.at(source_of([term]), Code.AMBIGUOUS_NUMBER, message)


def unusable_dates(clause: Clause) -> list[Term]:
    """The dates that no claim can explain: those of no day, and an update's date if it can mean two."""
    dates = of_type(clause.terms, T.DATE) if clause.has(T.DATE) else []
    return [term for term in dates if not term.value.days or (term.value.days[1:] and term in clause.marker)]
