"""Sentences, and the edition of the text (the original, or one of its updates) that each belongs to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from caparse.parse.grammar import term_class
from caparse.parse.names import with_company, with_names
from caparse.parse.reading import Reading
from caparse.parse.terms import Term, find, mark_read, split_at

_HEADINGS = ("OPTIONS_HEADING", "FUTURES_HEADING", "SUCCESSOR_HEADING", "FACTOR_HEADING")
_MARKER_LENGTH = 8
# No real sentence is as long. The limit keeps the time linear on text without full stops.
_LONGEST_SENTENCE = 300


class Edition(NamedTuple):
    """Later editions sort higher, wherever they stand on the page."""

    dated: date = date.min
    number: int = 0
    on_top: bool = False
    """It opens the page, so the original text may follow it with nothing to mark the change."""


ORIGINAL = Edition()


@dataclass
class Sentence:
    terms: list[Term]
    edition: Edition

    @cached_property
    def types(self) -> frozenset[str]:
        return frozenset(term.type for term in self.terms)

    def has(self, *types: str) -> bool:
        return not self.types.isdisjoint(types)

    @property
    def revises(self) -> bool:
        return not self.types.isdisjoint(term_class("revising"))


def sentences_of(terms: Sequence[Term], reading: Reading, company: str | None) -> list[Sentence]:
    terms = with_company(list(_without_list_numbers(terms)), company)
    sentences: list[Sentence] = []
    edition = ORIGINAL
    any_text = False
    for part in split_at(terms, _sentence_starts(terms)):
        edition = _new_edition(part, edition, not any_text, reading) or edition
        sentences.append(Sentence(with_names(part), edition))
        any_text = any_text or part[-1].type == "STOP"
    return sentences


def _without_list_numbers(terms: Sequence[Term]) -> Iterator[Term]:
    skip_to = 0
    for at, term in enumerate(terms):
        if term.type == "NUMBER" and _numbers_an_item(terms, at):
            skip_to = at + 2
            item = terms[skip_to]
            item.opens_block, item.opens_line = True, True
        if at >= skip_to:
            yield term


def _numbers_an_item(terms: Sequence[Term], at: int) -> bool:
    if at + 2 >= len(terms) or len(terms[at].text) > 2 or terms[at + 1].type != "STOP":
        return False
    number, item = terms[at], terms[at + 2]
    after_a_sentence = number.opens_block or terms[at - 1].type in ("STOP", "COLON", "OPTIONS", "FUTURES")
    return item.type in _HEADINGS or (number.opens_line and after_a_sentence and not item.opens_line)


def _sentence_starts(terms: Sequence[Term]) -> Iterator[int]:
    start = 0
    for at in range(1, len(terms)):
        may_open = terms[at].opens_line or terms[at - 1].text[-1] in ".!?"
        if (may_open and _opens_sentence(terms, at)) or at - start >= _LONGEST_SENTENCE:
            start = at
            yield at


def _opens_sentence(terms: Sequence[Term], at: int) -> bool:
    before, term = terms[at - 1], terms[at]
    if before.type == "STOP":
        return True
    if (
        before.type in ("LEGAL_FORM", "NAME")
        and before.text.endswith(".")
        and term.type in ("DEFINITE", "OPENER")
    ):
        return term.text[0].isupper()
    if not term.opens_line:
        return False
    # A table or a result stood between the two.
    if term.index - before.index > 3 and before.type != "NAME":
        return True
    if before.type == "NO_OPEN_INTEREST" and term.text[0].isupper():
        return True
    is_label = at + 1 < len(terms) and terms[at + 1].type == "COLON" and term.text[0].isupper()
    if is_label or (term.type == "UPDATE" and (term.opens_block or term.text[0].isupper())):
        return True
    if before.type == "DATE" and any(t.type == "UPDATE" and t.opens_line for t in terms[max(at - 5, 0) : at]):
        return True
    return term.opens_block and not (
        term.text[0].islower() or before.type in ("COLON", *term_class("leads_on"))
    )


def _new_edition(terms: Sequence[Term], current: Edition, on_top: bool, reading: Reading) -> Edition | None:
    if not terms[0].opens_line or terms[0].type not in ("UPDATE", "PLACE"):
        return None
    marker = next(iter(find("updates", terms[:_MARKER_LENGTH], reach=3)), None)
    if marker is None or marker.name not in ("update", "dateline"):
        return None
    dated = marker.first("DATE")
    day = reading.date(dated) if dated else None
    if dated and day:
        mark_read([dated])
    return Edition(day or current.dated, current.number + 1, on_top)
