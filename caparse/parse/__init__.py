"""Phrases found by the grammars become a `CorporateAction`."""

from collections.abc import Mapping
from decimal import Context, localcontext
from itertools import product

from caparse.adjust.factor import reproduces_published_r
from caparse.model.action import CorporateAction
from caparse.model.base import Source
from caparse.model.report import Finding
from caparse.parse import grammar
from caparse.parse.notice import read_notice
from caparse.parse.origin import NotANoticeError
from caparse.parse.reading import ChoiceKey, Reading
from caparse.parse.terms import terms_of
from caparse.read.document import Document, Doubt

__all__ = ["NotANoticeError", "load_grammars", "parse_document"]

_MOST_CHOICES = 3
_LANGUAGE_SAMPLE = 3000


def parse_document(document: Document) -> tuple[CorporateAction, list[Finding]]:
    """The record and what was unclear in reading it. Raises `NotANoticeError` for any other text."""
    text = " ".join(
        line.text for b in document.blocks if b.kind != "aside" for cell in b.cells for line in cell
    )
    language = grammar.detect_language(text[:_LANGUAGE_SAMPLE])
    with localcontext(Context()):
        action, reading = _read(document, language, {})
        if 0 < len(choices := reading.open_choices) <= _MOST_CHOICES:
            # An ambiguous figure is settled if exactly one of its readings gives the published R-factor.
            trials = (
                _read(document, language, dict(zip(choices, picks, strict=True)))
                for picks in product((0, 1), repeat=len(choices))
            )
            fitting = [trial for trial in trials if reproduces_published_r(trial[0])]
            if len(fitting) == 1:
                action, reading = fitting[0]
    if text.isupper() or text.islower():
        message = (
            "The text is all in one letter case, so product codes and GBp cannot be told from other words."
        )
        reading.findings.insert(0, Finding.at(None, "letter-case", message))
    return action, [*map(_finding, document.doubts), *dict.fromkeys(reading.findings)]


def load_grammars() -> None:
    """Loads now what parsing would load bit by bit, for the benefit of worker processes."""
    for family in grammar.FAMILIES:
        grammar.phrase_parser(family)


def _read(
    document: Document, language: str, picks: Mapping[ChoiceKey, int]
) -> tuple[CorporateAction, Reading]:
    reading = Reading(language, picks)
    body = terms_of((block for block in document.blocks if block.kind != "aside"), language)
    asides = terms_of((block for block in document.blocks if block.kind == "aside"), language)
    return read_notice(body, asides, reading), reading


def _finding(doubt: Doubt) -> Finding:
    line = doubt.line
    source = Source(page=line.page, line=line.number, text=line.text) if line else None
    return Finding.at(source, doubt.code, doubt.message)
