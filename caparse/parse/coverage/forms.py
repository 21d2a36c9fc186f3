"""In a circular, a clause of known words also has to be a known kind of sentence.

Pages are free prose. Most of them would fail this test, so it is not put to them.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from enum import StrEnum

from caparse.adjust.calendar import last_cum_day
from caparse.model.action import CorporateAction, Method
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.coverage.objections import written_on
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE
from caparse.parse.syntax.name_forms import core, may_be_the_same
from caparse.parse.syntax.sentences import Symbol, recogniser
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, source_of, text_of

_RULES: dict[Method | None, str] = {
    "r_factor": "by_factor",
    "basket": "by_basket",
    "fair_value": "closed_out",
    "intrinsic_value": "closed_out",
}
_LINES = (Part.TITLE, Part.QUOTE, Part.ROW)
_QUOTED = 3
_NAMES = frozenset({T.NAME, T.LOOSE_NAME, T.CODES})
# Their text differs from notice to notice, and no rule looks at it.
_FIGURES = frozenset({T.MONEY, T.RATIO, T.ISIN, T.URL, T.NUMBER, T.PERCENT, T.SECTION, T.DATE, T.NAME})


class Role(StrEnum):
    """What a name or a date is to the record. The sentence grammars use these beside the types of term."""

    OWN_NAME = "OWN_NAME"
    OTHER_NAME = "OTHER_NAME"
    PAST_DAY = "PAST_DAY"
    EX_DAY = "EX_DAY"
    CUM_DAY = "CUM_DAY"


def unknown_sentences(
    scene: Scene, action: CorporateAction, clauses: Mapping[Clause, Terms]
) -> Iterator[Finding]:
    """Flags each of the clauses that is no such sentence. Each comes with the words that R vouches for."""
    if scene.notice.outline.header is None:
        return
    forms = Forms(scene, action)
    for clause, vouched in clauses.items():
        if clause.part not in _LINES and (rest := forms.unknown_from(clause, vouched)):
            message = (
                f'This is no kind of sentence that caparse knows, from "{text_of(rest[:_QUOTED])}" on. '
                "Check that it changes nothing in the record."
            )
            yield Finding.at(source_of(clause.terms), Code.UNKNOWN_WORDING, message)


class Forms:
    """The kinds of sentence that one notice may have."""

    def __init__(self, scene: Scene, action: CorporateAction) -> None:
        self._company = scene.company
        self._recogniser = recogniser(scene.notice.language)
        self._rule = _RULES.get(action.method, "unadjusted")
        self._today = written_on(action) or date.max
        self._ex_day = action.effective_date

    def unknown_from(self, clause: Clause, without: Terms = ()) -> Terms:
        """The clause's terms from where it fits no kind of sentence, or none. `without` is passed over."""
        terms = [term for term in clause.terms if term not in without] if without else clause.terms
        symbols = [self._symbol(term) for term in terms]
        count, is_whole = self._recogniser.reach(self._rule, symbols)
        if is_whole or recogniser(FALLBACK_LANGUAGE).reach(self._rule, symbols)[1]:
            return ()
        return terms[count:] or terms[-1:]

    def _symbol(self, term: Term) -> Symbol:
        kind, variant = term.type, term.value.variant
        labels: str = f"{kind} {kind}__{variant}" if variant else kind
        if kind in _NAMES:
            labels = " ".join([labels, *self._roles_of_name(term.text)])
        elif kind is T.DATE:
            labels = " ".join([labels, *self._roles_of_day(term.value.days)])
        return labels, "" if kind in _FIGURES else term.text

    def _roles_of_name(self, name: str) -> list[Role]:
        """A subsidiary's name may be both."""
        company = self._company or name
        is_its_own = is_own(name, company) or may_be_the_same(name, company)
        is_anothers = not (self._company and set(core(name)) <= set(core(company)))
        return [*[Role.OWN_NAME] * is_its_own, *[Role.OTHER_NAME] * is_anothers]

    def _roles_of_day(self, days: tuple[date, ...]) -> list[Role]:
        roles = [Role.PAST_DAY] if any(day <= self._today for day in days) else []
        if self._ex_day in days:
            roles.append(Role.EX_DAY)
        elif self._ex_day and last_cum_day(self._ex_day) in days:
            roles.append(Role.CUM_DAY)
        return roles
