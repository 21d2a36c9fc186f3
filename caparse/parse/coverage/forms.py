"""In a circular, a clause of known words also has to be a known kind of sentence, and true of the record.

Pages are free prose. Most of them would fail this test, so it is not put to them.
"""

from collections.abc import Iterator, Mapping

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.facts import Fact, Facts
from caparse.parse.coverage.roles import Role, Roles
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE
from caparse.parse.syntax.sentences import recogniser
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, source_of, text_of

_LINES = (Part.TITLE, Part.QUOTE, Part.ROW)
_QUOTED = 3
_Fault = tuple[Code, str]


def unknown_sentences(
    scene: Scene, action: CorporateAction, clauses: Mapping[Clause, Terms]
) -> Iterator[Finding]:
    """Flags each of the clauses that is no such sentence. Each comes with the words that R vouches for."""
    if scene.notice.outline.header is None:
        return
    forms = _Forms(scene, action)
    for clause, vouched in clauses.items():
        if clause.part not in _LINES and (fault := forms.fault(clause, vouched)):
            yield Finding.at(source_of(clause.terms), *fault)


class _Forms:
    """The sentences that one notice may have."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._language = scene.notice.language
        self._roles = Roles(scene, action)
        self._facts = Facts(scene, action, self._roles)

    def fault(self, clause: Clause, passed_over: Terms) -> _Fault | None:
        """Why the clause is no sentence of the notice's language, nor of English."""
        terms = [term for term in clause.terms if term not in passed_over] if passed_over else clause.terms
        fault = self._fault_in(self._language, clause, terms)
        return fault and self._fault_in(FALLBACK_LANGUAGE, clause, terms) and fault

    def _fault_in(self, language: str, clause: Clause, terms: Terms) -> _Fault | None:
        count, readings = recogniser(language).reach(map(self._roles.symbol, terms))
        if readings:
            unmet = min((self._unmet(reading, clause) for reading in readings), key=len)
            return _mismatch(f"This sentence fits only where {unmet[0].value}.") if unmet else None
        for term in terms[count : count + 1]:
            if self._roles.symbol(term)[0] in (Role.FOREIGN, Role.TEMPLATE_SLIP):
                return _mismatch(f'This sentence names "{term.text}", which the record does not have.')
            if term.type in (T.NAME, T.MONEY, T.DATE):
                return _mismatch(f'"{term.text}" is not what the record has for this place in the sentence.')
        rest = terms[count : count + _QUOTED] or clause.terms[-_QUOTED:]
        cause = f'From "{text_of(rest)}" on, this is no known sentence.'
        return Code.UNKNOWN_WORDING, f"{cause} Check that it changes nothing in the record."

    def _unmet(self, reading: tuple[str, ...], clause: Clause) -> list[Fact]:
        facts = (Fact[name.upper()] for name in reading)
        return [fact for fact in facts if not self._facts.holds(fact, clause)]


def _mismatch(cause: str) -> _Fault:
    return Code.SENTENCE_MISMATCH, f"{cause} Check the record against it."
