"""Turns a document into a `CorporateAction`, and says what in it was not understood.

The stages are `syntax`, `sections`, `claims`, `resolve` and `coverage`; each uses only those before it.
"""

from collections.abc import Mapping
from decimal import Context, localcontext
from itertools import product

from caparse.adjust.factor import reproduces_published_r
from caparse.model.action import CorporateAction
from caparse.model.base import Source
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims import read_claims
from caparse.parse.claims.claim import Setting
from caparse.parse.coverage import uncovered
from caparse.parse.coverage.figures import ambiguous_figures
from caparse.parse.resolve import resolve
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections import Notice, divide
from caparse.parse.sections.origin import NotANoticeError
from caparse.parse.syntax.grammar import FAMILIES
from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.lexicon import detect_language, load_lexicons
from caparse.parse.syntax.phrases import automaton
from caparse.parse.syntax.sentences import recogniser
from caparse.read.document import Document, Doubt

__all__ = ["NotANoticeError", "load_grammars", "parse_document"]

_MOST_CHOICES = 3
_LANGUAGE_SAMPLE = 3000


def parse_document(document: Document) -> tuple[CorporateAction, list[Finding]]:
    """The record and what was unclear in reading it. Raises `NotANoticeError` for any other text."""
    text = " ".join(
        line.text for b in document.blocks if b.kind != "aside" for cell in b.cells for line in cell
    )
    with localcontext(Context()):
        action, scene, picks = _best_reading(divide(document, detect_language(text[:_LANGUAGE_SAMPLE])))
        findings = [*scene.ledger.findings, *uncovered(scene, action, picks)]
    if text.isupper() or text.islower():
        message = (
            "The text is all in one letter case, so product codes and GBp cannot be told from other words."
        )
        findings.insert(0, Finding.at(None, Code.LETTER_CASE, message))
    return action, [*map(_finding, document.doubts), *dict.fromkeys(findings)]


def load_grammars() -> None:
    """Loads now what parsing would load bit by bit, for the benefit of worker processes."""
    load_lexicons()
    for family in FAMILIES:
        automaton(family)
    for language in LANGUAGES:
        recogniser(language)


def _best_reading(notice: Notice) -> tuple[CorporateAction, Scene, Mapping[str, int]]:
    """An ambiguous figure is settled if exactly one of its readings gives the published R-factor."""
    first = action, scene, _ = _reading(notice, {})
    if not (action.r_factor or action.result):
        return first
    choices = [*ambiguous_figures(scene.ledger.accepted), *scene.ledger.open_choices]
    if not 0 < len(choices) <= _MOST_CHOICES:
        return first
    trials = (
        _reading(notice, dict(zip(choices, picks, strict=True)))
        for picks in product((0, 1), repeat=len(choices))
    )
    fitting = [trial for trial in trials if reproduces_published_r(trial[0])]
    return fitting[0] if len(fitting) == 1 else first


def _reading(notice: Notice, picks: Mapping[str, int]) -> tuple[CorporateAction, Scene, Mapping[str, int]]:
    return (*resolve(notice, read_claims(notice, Setting(notice.language, picks)), picks), picks)


def _finding(doubt: Doubt) -> Finding:
    line = doubt.line
    source = Source(page=line.page, line=line.number, text=line.text) if line else None
    return Finding.at(source, doubt.code, doubt.message)
