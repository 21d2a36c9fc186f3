"""In a circular, a clause of known words also has to be a known kind of sentence, and true of the record.

Pages are free prose. Most of them would fail this test, so it is not put to them.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.facts import Fact, Facts
from caparse.parse.coverage.roles import Role, Roles, plain_symbol
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE
from caparse.parse.syntax.sentences import Symbol, recogniser
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import source_of, text_of

_LINES = (Part.TITLE, Part.QUOTE, Part.ROW)
_ROWS = (T.ISSUE_DATE, T.EFFECTIVE_DATE, T.CONTACT, T.CORPORATE_ACTION, T.ISIN_LABEL)
_QUOTED = 3
_Fault = tuple[Code, str]


def unknown_sentences(scene: Scene, action: CorporateAction, clauses: Iterable[Clause]) -> Iterator[Finding]:
    """Flags each of the clauses, and each row of the header, that is no such sentence."""
    if (header := scene.notice.outline.header) is None:
        return
    forms = _Forms(scene, action)
    for clause in clauses:
        if clause.part not in _LINES and (fault := forms.fault(clause)):
            yield Finding.at(source_of(clause.terms), *fault)
    for label, value in header.values.items():
        if value and label in _ROWS and (fault := forms.fault(Clause(value, Part.HEADER), label)):
            yield Finding.at(source_of(value), *fault)


class _Forms:
    """The sentences that one notice may have."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._language = scene.notice.language
        self._roles = Roles(scene, action)
        self._facts = Facts(scene, action, self._roles)

    def fault(self, clause: Clause, label: T | None = None) -> _Fault | None:
        """Why the clause, or the value of this label, is no sentence of the notice's language nor of English."""
        fault = self._fault_in(self._language, clause, label)
        return fault and self._fault_in(FALLBACK_LANGUAGE, clause, label) and fault

    def _fault_in(self, language: str, clause: Clause, label: T | None) -> _Fault | None:
        terms = clause.terms
        opening: list[Symbol] = [(Role.HEADER_ROW, ""), (label, "")] if label else []
        symbol = plain_symbol if label is T.CORPORATE_ACTION else self._roles.symbol
        count, readings = recogniser(language).reach(chain(opening, map(symbol, terms)))
        count -= len(opening)
        if readings:
            unmet = min((self._unmet(reading, clause) for reading in readings), key=len)
            return _mismatch(f"This sentence fits only where {unmet[0].value}.") if unmet else None
        for term in terms[count : count + 1]:
            if self._roles.symbol(term)[0] in (Role.FOREIGN, Role.TEMPLATE_SLIP):
                return _mismatch(f'This sentence names "{term.text}", which the record does not have.')
            if self._roles.symbol(term)[0] == Role.SECOND:
                return _mismatch(f'This "{term.text}" may be a second one, and the record has only one.')
            if term.type in (T.NAME, T.MONEY, T.DATE, T.RATIO, T.ISIN, T.NUMBER_WORD):
                return _mismatch(f'"{term.text}" is not what the record has for this place in the sentence.')
        rest = terms[count : count + _QUOTED] or clause.terms[-_QUOTED:]
        cause = f'From "{text_of(rest)}" on, this is no known sentence.'
        return Code.UNKNOWN_WORDING, f"{cause} Check that it changes nothing in the record."

    def _unmet(self, reading: tuple[str, ...], clause: Clause) -> list[Fact]:
        facts = (Fact[name.upper()] for name in reading)
        return [fact for fact in facts if not self._facts.holds(fact, clause)]


def _mismatch(cause: str) -> _Fault:
    return Code.SENTENCE_MISMATCH, f"{cause} Check the record against it."
