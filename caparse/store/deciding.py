"""Decisions on one action: settling its flags, correcting it, accepting it, and undoing any of these.

Each function is one short transaction, so it can run beside an ingest, and returns the action as it
then is. `version` is that of the action as the person saw it: if it has changed since,
ActionChangedError is raised. Any other refusal is a DecisionError. Neither leaves a trace.
`caparse.store.pairing` declares two actions the same or different, and `caparse.store.harmless` marks
a clause harmless.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from caparse.check import check_action
from caparse.model.action import CorporateAction
from caparse.model.report import Finding
from caparse.model.tracked import Flag, TrackedAction
from caparse.store import decision_log
from caparse.store.catalog import Catalog
from caparse.store.codes import StoreCode
from caparse.store.database import transaction
from caparse.store.errors import ActionChangedError, DecisionError
from caparse.store.reading import StoreConnection
from caparse.store.track.corrections import CorrectionError, corrected, event_type_at, is_event
from caparse.store.track.fields import NEW, field_at
from caparse.store.track.findings import rechecked
from caparse.store.track.isins import invalid_isins, is_isin_field
from caparse.store.track.spelling import stored_spelling


class CheckedValue(NamedTuple):
    """What a correction would do."""

    value: str
    """As it would be stored and shown: `SEK 9.50` for `SEK 9,50`."""
    action: CorporateAction
    findings: tuple[Finding, ...]
    """The flags that it would raise, such as for an ex date on a Sunday."""


def check_value(tracked: TrackedAction, field: str, value: str) -> CheckedValue:
    """Reads a typed value as `correct` would, without saving it. Raises DecisionError with the cause."""
    action = tracked.action
    if known := field_at(action, field):
        has_english = any(document.language == "en" for document in tracked.documents)
        with _refusing():
            value = stored_spelling(value, known, "en" if has_english else action.language)
    if is_isin_field(field) and value != "null" and not value.startswith("["):
        value = value.upper()
    after = _corrected(action, field, value)
    if field == f"events.{NEW}" and after.events[-1].type in {event.type for event in action.events}:
        raise DecisionError(f"the action already has a {after.events[-1].type}; correct that event")
    raised = (finding for finding in rechecked([], [action], after) if finding.severity != "info")
    return CheckedValue(value, after, tuple(raised))


def settle(
    store: StoreConnection, action_id: str, key: str, by: str, note: str = "", *, version: str | None = None
) -> TrackedAction:
    """Settles one flag as it stands: the record is right in spite of it. With none open, it is `accepted`."""
    with deciding_on(store, action_id, version) as tracked:
        findings = [open_flag(tracked, key).finding]
        return _conclude(store, tracked, decision_log.record(store.db, "settle", by, note, findings=findings))


def accept(
    store: StoreConnection, action_id: str, by: str, note: str, *, version: str | None = None
) -> TrackedAction:
    """Waives all open flags at once, which needs a note. The new decision's `findings` lists them."""
    _require(note)
    with deciding_on(store, action_id, version) as tracked:
        waived = [flag.finding for flag in tracked.open_flags]
        spared = [each.text or "" for each in tracked.findings if each.code == StoreCode.HARMLESS_WORDING]
        number = decision_log.record(store.db, "accept", by, note, findings=waived, spared=spared)
        return _conclude(store, tracked, number)


def correct(
    store: StoreConnection,
    action_id: str,
    field: str,
    value: str,
    by: str,
    note: str = "",
    *,
    settles: str | None = None,
    version: str | None = None,
) -> TrackedAction:
    """Sets or adds one field, from a value as the notice spells it; `null` removes it.

    `events.new` with an event type adds an event, and `events.1` with `null` removes one. The record is
    checked again, so a flag that the value mends goes by itself. `settles` is the key of a flag that
    the value answers; it is settled too, unless the checks still raise it.
    """
    with deciding_on(store, action_id, version) as tracked:
        checked = check_value(tracked, field, value)
        answered = [] if settles is None else [open_flag(tracked, settles).finding]
        return _record_correction(store, tracked, field, checked, answered, by, note)


def take(
    store: StoreConnection,
    action_id: str,
    field: str,
    sha256: str,
    by: str,
    note: str = "",
    *,
    version: str | None = None,
) -> TrackedAction:
    """Settles the disagreement on `field` with the value of the document whose checksum begins so."""
    with deciding_on(store, action_id, version) as tracked:
        values = [value for each in tracked.disagreements if each.field == field for value in each.values]
        if not values:
            raise DecisionError(f"the documents of {tracked.id} do not disagree on {field}")
        chosen = [value for value in values if sha256 and value.sha256.startswith(sha256.lower())]
        if len(chosen) != 1:
            choices = ", ".join(f"{value.sha256[:12]} ({value.value})" for value in values)
            raise DecisionError(f"name one of the documents that state {field}: {choices}")
        if (value := chosen[0].correction) is None:
            raise DecisionError(f"{chosen[0].value} cannot be taken: it holds an invalid ISIN")
        checked = CheckedValue(value, _corrected(tracked.action, field, value), ())
        return _record_correction(store, tracked, field, checked, [], by, note)


def undo(
    store: StoreConnection,
    action_id: str,
    by: str,
    note: str = "",
    *,
    number: int | None = None,
    version: str | None = None,
) -> TrackedAction:
    """Undoes the action's decision of this number, or its latest. Both stay in the history."""
    with deciding_on(store, action_id, version) as tracked:
        numbers = [d.number for d in tracked.decisions if d.number and d.kind != "undo" and not d.undone_by]
        if not numbers:
            raise DecisionError(f"{tracked.id} has no decision to undo")
        if number is not None and number not in numbers:
            raise DecisionError(f"{tracked.id} has no decision {number} to undo; it has {_listed(numbers)}")
        rejoin(store, decision_log.record_undo(store.db, number or numbers[-1], by, note))
        return store.get(action_id)


def dismiss(store: StoreConnection, sha256: str, by: str, note: str) -> None:
    """Takes a rejected file off the list of what needs a person, which needs a note."""
    _require(note)
    with transaction(store.db):
        if store.report(sha256).status != "rejected":
            raise DecisionError(f"{sha256[:12]} is no rejected file")
        number = decision_log.record(store.db, "dismiss", by, note)
        store.db.execute("INSERT INTO decision_document VALUES (?, ?, 1, 0)", (number, sha256))


def undo_dismissal(store: StoreConnection, sha256: str, by: str, note: str = "") -> None:
    """Puts a dismissed file back on the list."""
    with transaction(store.db):
        numbers = [each.number for each in store.dismissals(sha256) if each.number and each.in_force]
        if not numbers:
            raise DecisionError(f"{sha256[:12]} is not dismissed")
        for number in numbers:
            decision_log.record_undo(store.db, number, by, note)


@contextmanager
def deciding_on(store: StoreConnection, action_id: str, version: str | None) -> Iterator[TrackedAction]:
    """A transaction with the action as it now is, which must be at `version` if one is given."""
    with transaction(store.db):
        yield at_version(store.get(action_id), version)


def at_version(tracked: TrackedAction, version: str | None) -> TrackedAction:
    """The action, unless it has moved on from `version`."""
    if version is not None and version != tracked.version:
        raise ActionChangedError(
            f"{tracked.id} has changed since you looked at it, so nothing was decided. Look at it again"
        )
    return tracked


def open_flag(tracked: TrackedAction, key: str) -> Flag:
    """The action's open flag of this key."""
    for flag in tracked.open_flags:
        if flag.key == key.strip().lower():
            return flag
    keys = _listed(flag.key for flag in tracked.open_flags)
    raise DecisionError(f"{tracked.id} has no open finding {key}; it has {keys}")


def rejoin(store: StoreConnection, statements: Iterable[str]) -> None:
    """Brings the actions of these statements up to date with the decisions."""
    catalog = Catalog(store.db)
    catalog.touch(statements)
    catalog.update_actions()


def _corrected(action: CorporateAction, field: str, value: str) -> CorporateAction:
    with _refusing():
        after = corrected(action, field, value)
    if mistyped := invalid_isins("", after) - invalid_isins("", action):
        raise DecisionError(f"{min(mistyped)} is no valid ISIN: a character is mistyped or missing")
    return after


def _record_correction(
    store: StoreConnection,
    tracked: TrackedAction,
    field: str,
    checked: CheckedValue,
    answered: Sequence[Finding],
    by: str,
    note: str,
) -> TrackedAction:
    still_raised = {(each.code, each.message) for each in check_action(checked.action)}
    event_type: str | None = event_type_at(tracked.action, field)
    if field == f"events.{NEW}":
        event_type = checked.action.events[-1].type
    elif is_event(field) and checked.value != "null":
        event_type = None  # it may become an event of another type
    number = decision_log.record(
        store.db,
        "correct",
        by,
        note,
        field=field,
        value=checked.value,
        event_type=event_type,
        findings=[each for each in answered if (each.code, each.message) not in still_raised],
    )
    return _conclude(store, tracked, number)


def _conclude(store: StoreConnection, tracked: TrackedAction, number: int) -> TrackedAction:
    """Ties the decision to the documents that the person had, and applies it."""
    members = store.statements_of(tracked.id)
    decision_log.tie(store.db, number, members, decision_log.OWN)
    for joined in Catalog(store.db).neighbourhood(members[0]):
        for doubt in joined.doubts if members[0] in joined.members else ():
            decision_log.tie(store.db, number, doubt.other_members, decision_log.COMPARED)
    rejoin(store, members)
    return store.get(tracked.id)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except CorrectionError as error:
        raise DecisionError(str(error)) from error


def _require(note: str) -> None:
    if not note.strip():
        raise DecisionError("this decision needs a `note` that says why")


def _listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items)) or "none"
