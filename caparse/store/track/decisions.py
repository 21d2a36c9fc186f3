"""Analysts' decisions. Each is tied to the documents that the analyst had, and to no id."""

from collections.abc import Sequence
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.paths import flatten
from caparse.model.tracked import Decision
from caparse.store.track.corrections import CorrectionError, corrected, relocated, states
from caparse.store.track.statement import Statement

# What twins may differ in without either bringing news.
_NO_NEWS = ("language", "company", "conditions", "page_date", "document_kind", "circular_number")


class Recorded(NamedTuple):
    decision: Decision
    event_type: str | None
    """For a correction inside an event, that event's type."""
    seen: frozenset[str]
    """The keys of the statements that the analyst had: the action's, and its doubtful matches'."""

    def news(self, statements: Sequence[Statement]) -> list[Statement]:
        """The statements that came after the decision, but for older ones and twins that add nothing."""
        seen = [statement for statement in statements if statement.key in self.seen]
        return [
            statement
            for statement in statements
            if statement.key not in self.seen and not any(_covers(old, statement) for old in seen)
        ]


class Corrected(NamedTuple):
    action: CorporateAction
    fields: dict[int, str]
    """The path that each correction still in force has set, by its position among the decisions."""
    unplaced: tuple[Decision, ...]
    """Corrections that no longer fit the record."""


def apply_corrections(
    action: CorporateAction, statements: Sequence[Statement], decisions: Sequence[Recorded]
) -> Corrected:
    """A correction holds until a newer document states that very field."""
    fields: dict[int, str] = {}
    unplaced: list[Decision] = []
    for position, recorded in enumerate(decisions):
        field, value = recorded.decision.field, recorded.decision.value
        if field is None or value is None:
            continue
        newer = (statement.action for statement in recorded.news(statements))
        if any(states(other, relocated(other, field, recorded.event_type)) for other in newer):
            continue
        try:
            if (path := relocated(action, field, recorded.event_type)) is None:
                raise CorrectionError(field)
            action = corrected(action, path, value)
        except CorrectionError:
            unplaced.append(recorded.decision)
        else:
            fields = {at: earlier for at, earlier in fields.items() if earlier != path} | {position: path}
    return Corrected(action, fields, tuple(unplaced))


def _covers(old: Statement, new: Statement) -> bool:
    if old.is_circular and old.supersedes(new) and new.action.result is None:
        return True
    if not new.is_sound or new.supersedes(old):
        return False
    known = flatten(old.action)
    return all(
        known.get(path) == value
        for path, value in flatten(new.action).items()
        if not path.startswith(_NO_NEWS)
    )
