"""An update is written because something has changed, so it has to say what."""

from collections.abc import Iterable, Iterator

from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims.identifiers import NEW_ISIN, RENAMING
from caparse.parse.claims.outcome import CONDITIONAL_METHOD, METHOD, METHOD_DENIED, NO_INTEREST, NOT_ADJUSTED
from caparse.parse.claims.withdrawal import WITHDRAWAL
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Edition, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type, source_of

_OUTCOMES = frozenset(
    {METHOD, METHOD_DENIED, CONDITIONAL_METHOD, NOT_ADJUSTED, NO_INTEREST, WITHDRAWAL, NEW_ISIN, RENAMING}
)


def tells_news(clause: Clause) -> bool:
    """Whether the clause says that somebody has done something."""
    is_perfect = any(term.value.variant == "PERFECT" for term in of_type(clause.terms, T.AUXILIARY))
    return is_perfect and (clause.has_any(Group.ACTOR) or clause.has_any(Group.EVENT))


def silent_updates(scene: Scene) -> Iterator[Finding]:
    """Flags an update of which the record holds nothing, unless it is routine news on a page."""
    updates: dict[Edition, list[Clause]] = {}
    for clause in scene.notice.clauses:
        if clause.edition.is_a_later_update and clause.part is Part.ANNOUNCEMENT:
            updates.setdefault(clause.edition, []).append(clause)
    for clauses in updates.values():
        text = [clause for clause in clauses if len(clause.terms) > len(clause.marker) + 1]
        is_an_update = clauses[0].has(T.UPDATE) or any(map(tells_news, text))
        if text and is_an_update and not any(_says_what(clause, scene) for clause in text):
            message = "The record holds nothing of this update. Check that it changes nothing."
            yield Finding.at(source_of(text[0].terms), Code.OUTCOME_UNCLEAR, message)


def unread_news(scene: Scene, clauses: Iterable[Clause]) -> Iterator[Finding]:
    """Flags a deed that is told in neutral words alone, as in "the company has put it on file"."""
    for clause in clauses:
        is_unread = clause.part is Part.ANNOUNCEMENT and not scene.ledger.subjects_in(clause)
        if is_unread and tells_news(clause):
            message = "The record holds nothing of this news. Check that it changes nothing."
            yield Finding.at(source_of(clause.terms), Code.OUTCOME_UNCLEAR, message)


def _says_what(clause: Clause, scene: Scene) -> bool:
    ledger = scene.ledger
    is_routine = scene.notice.outline.header is None and clause.has_any(Group.NEWS)
    return is_routine or ledger.states_a_value(clause) or not _OUTCOMES.isdisjoint(ledger.subjects_in(clause))
