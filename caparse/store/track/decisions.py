"""Analysts' decisions. Each is tied to the documents that the analyst had, and to no id."""

from collections.abc import Sequence
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.paths import flatten
from caparse.model.tracked import Decision
from caparse.store.track.corrections import (
    CorrectionError,
    corrected,
    is_event,
    is_item_added_or_removed,
    relocated,
    states,
)
from caparse.store.track.fields import NEW
from caparse.store.track.statement import Statement

# What twins may differ in without either bringing news.
_NO_NEWS = ("language", "company", "conditions", "page_date", "document_kind", "circular_number")


class Recorded(NamedTuple):
    """A decision with what the analyst had before them."""

    decision: Decision
    event_type: str | None
    """For a correction of an event or inside one, that event's type."""
    seen: frozenset[str]
    """The keys of the statements that the analyst had: the action's, and its doubtful matches'."""
    own: frozenset[str]
    """Those of the action alone."""
    spared: frozenset[str]
    """The clauses that an acceptance did not waive, as they were marked harmless at the time."""

    def news(self, statements: Sequence[Statement]) -> list[Statement]:
        """The statements that came after the decision, but for older ones and twins that add nothing."""
        seen = [statement for statement in statements if statement.key in self.seen]
        return [
            statement
            for statement in statements
            if statement.key not in self.seen and not any(_covers(old, statement) for old in seen)
        ]


class Corrected(NamedTuple):
    """A record with the corrections that still hold."""

    action: CorporateAction
    fields: dict[int | None, str]
    """The path in `action` that each correction has set, by its number; empty for a removed event."""
    replaced: frozenset[int | None]
    """The numbers of those whose field a later correction has set again."""
    unplaced: tuple[Decision, ...]
    """Corrections that no longer fit the record."""


def verdicts(decisions: Sequence[Recorded]) -> list[Recorded]:
    """The acceptances, corrections and settlements that were not undone.

    Whoever decided before two actions were declared the same has judged only one of them.
    """
    standing = [each for each in decisions if each.decision.undone_by is None]
    joined_at = max((at for at, each in enumerate(standing) if each.decision.kind == "same"), default=0)
    return [
        each._replace(seen=each.own) if at < joined_at else each
        for at, each in enumerate(standing)
        if each.decision.kind in ("accept", "correct", "settle")
    ]


def apply_corrections(
    action: CorporateAction, statements: Sequence[Statement], decisions: Sequence[Recorded]
) -> Corrected:
    """Applies each correction in turn, unless a newer document states that very field."""
    applied: dict[int | None, tuple[str, str | None]] = {}
    replaced: set[int | None] = set()
    unplaced: list[Decision] = []
    for recorded in decisions:
        decision, event_type = recorded.decision, recorded.event_type
        field, value = decision.field, decision.value
        if field is None or value is None:
            continue
        newer = (statement.action for statement in recorded.news(statements))
        if any(states(other, relocated(other, field, event_type)) for other in newer):
            continue
        try:
            action, path = _applied(action, field, value, event_type)
        except CorrectionError:
            unplaced.append(decision)
            continue
        if not is_item_added_or_removed(field, value):
            replaced |= {number for number, earlier in applied.items() if earlier == (path, event_type)}
        applied[decision.number] = (path, event_type)
    fields = {number: relocated(action, *place) or "" for number, place in applied.items()}
    return Corrected(action, fields, frozenset(replaced), tuple(unplaced))


def _applied(
    action: CorporateAction, field: str, value: str, event_type: str | None
) -> tuple[CorporateAction, str]:
    """A new reading of the documents may already have the event that was added, or lack the one removed."""
    path = relocated(action, field, event_type)
    if field == f"events.{NEW}":
        return action if path else corrected(action, field, value), field
    if path is None and is_event(field) and value == "null":
        return action, field
    if path is None:
        raise CorrectionError(field)
    return corrected(action, path, value), path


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
