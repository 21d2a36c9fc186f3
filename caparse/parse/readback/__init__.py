"""Reads a circular back against its record.

Each clause is a known sentence that is true of the record, or it only restates the record. Pages are free
prose, which the sentence grammars are not written for.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.readback.clause_facts import Facts
from caparse.parse.readback.facts import Fact
from caparse.parse.readback.labels import Role, plain_symbols
from caparse.parse.readback.roles import Roles
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE
from caparse.parse.syntax.sentences import Symbol, recogniser
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import source_of, text_of

_LINES = (Part.TITLE, Part.QUOTE, Part.ROW)
_ROWS = (T.ISSUE_DATE, T.EFFECTIVE_DATE, T.CONTACT, T.CORPORATE_ACTION, T.ISIN_LABEL)
_QUOTED = 3
_MOST_LINES = 6
_Fault = tuple[Code, str]
_Readings = list[list[Fact]]


def read_back(scene: Scene, action: CorporateAction, on_words: Mapping[Clause, Finding]) -> Iterator[Finding]:
    """Flags the header's rows and the clauses that fail, except those that are flagged for their words."""
    if (header := scene.notice.outline.header) is None:
        return
    forms = _Forms(scene, action)
    for label, value in header.values.items():
        if value and label in _ROWS and (fault := forms.fault_of_row(label, Clause(value, Part.HEADER))):
            yield Finding.at(source_of(value), *fault)
    for clause in scene.notice.clauses:
        finding = on_words.get(clause)
        if clause.part in _LINES or (finding and finding.severity != "info"):
            continue
        # Words that only the R-factor vouches for are no restatement.
        if fault := forms.fault(clause, may_restate=finding is None):
            yield Finding.at(source_of(clause.terms), *fault)


class _Forms:
    """The sentences that one notice may have."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._language = scene.notice.language
        self._roles = Roles(scene, action)
        self._facts = Facts(scene, action, self._roles)

    def fault_of_row(self, label: T, row: Clause) -> _Fault | None:
        """What is wrong with the value of a label in the header. A heading may name an event loosely."""
        symbols = plain_symbols(row) if label is T.CORPORATE_ACTION else self._roles.symbols(row)
        opening = (Role.HEADER_ROW, ""), (label, "")
        count, readings = self._read(opening + symbols)
        return None if readings else self._fault_from(row, count - len(opening))

    def fault(self, clause: Clause, *, may_restate: bool) -> _Fault | None:
        """What is wrong with the clause."""
        symbols = self._roles.symbols(clause)
        count, readings = self._read(symbols)
        if readings:
            unmet = self._unmet(readings, clause)
            return _mismatch(f"This sentence fits only where {unmet[0]}.") if unmet else None
        if may_restate:
            plain, readings = _reach(self._language, ((Role.FREE_FORM, ""), *symbols))
            if self._fits(readings, clause):
                return None
            count = count if readings else max(count, plain - 1)
        return None if self._runs_on(clause, symbols) else self._fault_from(clause, count)

    def _read(self, symbols: tuple[Symbol, ...]) -> tuple[int, _Readings]:
        count, readings = _reach(self._language, symbols)
        return count, readings or _reach(FALLBACK_LANGUAGE, symbols)[1]

    def _runs_on(self, clause: Clause, symbols: tuple[Symbol, ...]) -> bool:
        """Whether its lines are known sentences that have lost their bullets and have no full stops."""
        breaks = [
            at for at, term in enumerate(clause.terms) if at and term.opens_line and term.text[0].isupper()
        ]
        starts = [0]
        for end in [*breaks[:_MOST_LINES], len(symbols)]:
            if any(self._fits(self._read(symbols[start:end])[1], clause) for start in starts):
                starts.append(end)
        return starts[-1] == len(symbols)

    def _fits(self, readings: _Readings, clause: Clause) -> bool:
        return bool(readings) and not self._unmet(readings, clause)

    def _unmet(self, readings: _Readings, clause: Clause) -> list[Fact]:
        """The facts that the best reading asks for in vain."""
        unmet = []
        for facts in readings:
            unmet.append([fact for fact in facts if not self._facts.holds(fact, clause)])
            if not unmet[-1]:
                return []
        return min(unmet, key=len)

    def _fault_from(self, clause: Clause, at: int) -> _Fault:
        rest = clause.terms[at:] or clause.terms[-_QUOTED:]
        term, labels = rest[0], self._roles.symbol(rest[0])[0]
        if labels in (Role.FOREIGN, Role.TEMPLATE_SLIP):
            return _mismatch(f'This sentence names "{term.text}", which the record does not have.')
        if labels == Role.SECOND:
            return _mismatch(f'This "{term.text}" may be a second one, and the record has only one.')
        if term.type in (T.NAME, T.MONEY, T.DATE, T.RATIO, T.ISIN, T.NUMBER_WORD):
            return _mismatch(f'"{term.text}" is not what the record has for this place in the sentence.')
        cause = f'From "{text_of(rest[:_QUOTED])}" on, this is no known sentence.'
        return Code.UNKNOWN_WORDING, f"{cause} Check that it changes nothing in the record."


# Most sentences of a circular are those of the one before.
@lru_cache(maxsize=2048)
def _reach(language: str, symbols: tuple[Symbol, ...]) -> tuple[int, _Readings]:
    count, readings = recogniser(language).reach(symbols)
    return count, [[Fact[name.upper()] for name in reading] for reading in readings]


def _mismatch(cause: str) -> _Fault:
    return Code.SENTENCE_MISMATCH, f"{cause} Check the record against it."
