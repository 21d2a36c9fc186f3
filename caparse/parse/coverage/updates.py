"""An update is written because something has changed, so it has to say what."""

from collections.abc import Iterator

from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims.identifiers import NEW_ISIN, RENAMING
from caparse.parse.claims.outcome import CONDITIONAL_METHOD, METHOD, METHOD_DENIED, NO_INTEREST, NOT_ADJUSTED
from caparse.parse.claims.withdrawal import WITHDRAWAL
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Edition, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import source_of

_OUTCOMES = frozenset(
    {METHOD, METHOD_DENIED, CONDITIONAL_METHOD, NOT_ADJUSTED, NO_INTEREST, WITHDRAWAL, NEW_ISIN, RENAMING}
)


def silent_updates(scene: Scene) -> Iterator[Finding]:
    """Flags an update of which the record holds nothing, unless it is routine news on a page."""
    updates: dict[Edition, list[Clause]] = {}
    for clause in scene.notice.clauses:
        if clause.edition.number and clause.part is Part.ANNOUNCEMENT and not clause.edition.on_top:
            updates.setdefault(clause.edition, []).append(clause)
    for clauses in updates.values():
        text = [clause for clause in clauses if len(clause.terms) > len(clause.marker) + 1]
        is_called_an_update = any(clause.has(T.UPDATE) for clause in clauses[:1])
        if text and is_called_an_update and not any(_says_what(clause, scene) for clause in text):
            message = "The record holds nothing of this update. Check that it changes nothing."
            yield Finding.at(source_of(text[0].terms), Code.OUTCOME_UNCLEAR, message)


def _says_what(clause: Clause, scene: Scene) -> bool:
    ledger = scene.ledger
    is_routine = scene.notice.outline.header is None and clause.has_any(Group.NEWS)
    return is_routine or ledger.states_a_value(clause) or not _OUTCOMES.isdisjoint(ledger.subjects_in(clause))
