"""What each document of an action brought, in the order in which they were written."""

from collections.abc import Sequence
from datetime import date

from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record
from caparse.model.paths import as_text
from caparse.model.tracked import Decision, DecisionKind, HistoryEntry, HistoryKind
from caparse.model.wording import describe_event, event_name
from caparse.store.join.values import same_value
from caparse.store.track.statement import Statement, by_authority
from caparse.store.track.withdrawal import overturned

_LANGUAGES = {"en": "English", "de": "German"}
_KINDS: dict[DecisionKind, HistoryKind] = {
    "accept": "accepted",
    "correct": "corrected",
    "settle": "settled",
    "same": "joined",
    "different": "separated",
    "undo": "undone",
    "dismiss": "dismissed",
}
_NO_TERMS = frozenset({"type", "acquirer", "old_name", "new_name"})


def document_history(statements: Sequence[Statement]) -> list[HistoryEntry]:
    """An entry for each statement, oldest first, that says what it announced or changed."""
    if len(statements) == 1:
        return [_entry(statements[0], [], is_first=True)]
    entries: list[HistoryEntry] = []
    known: dict[str, tuple[Statement, object]] = {}
    revivals = {
        min(later, key=lambda each: each.dated or date.max) for later in overturned(statements).values()
    }
    for statement in sorted(by_authority(statements), key=lambda statement: statement.dated or date.max):
        changes = ["announced again"] if statement in revivals else []
        for label, value in _labelled_values(statement).items():
            earlier, old = known.setdefault(label, (statement, value))
            if statement.supersedes(earlier):
                known[label] = (statement, value)
                if not same_value(old, value):
                    changes.append(f"{label} {as_text(old)} -> {as_text(value)}")
        entries.append(_entry(statement, changes, is_first=not entries))
    return entries


def decision_entry(decision: Decision, decisions: Sequence[Decision]) -> HistoryEntry:
    """The entry for one of an action's `decisions`."""
    undone = next((each for each in decisions if decision.undoes and each.number == decision.undoes), None)
    what = f"undid decision {undone.number} ({_deed(undone)})" if undone else _deed(decision)
    summary = f"{decision.by} {what}: {decision.note}" if decision.note else f"{decision.by} {what}"
    return HistoryEntry(kind=_KINDS[decision.kind], dated=decision.at.date(), summary=summary)


def _deed(decision: Decision) -> str:
    if decision.kind == "correct":
        return f"set {decision.field} to {decision.value}"
    if decision.kind == "settle":
        return f"settled {', '.join(finding.code for finding in decision.findings)}"
    if decision.kind in ("same", "different"):
        return f"declared {decision.value} {'the same' if decision.kind == 'same' else 'different'}"
    return f"{_KINDS[decision.kind]} it"


def _entry(statement: Statement, changes: list[str], is_first: bool) -> HistoryEntry:
    action = statement.action
    entry = HistoryEntry(
        kind="announced",
        dated=statement.dated,
        summary="; ".join(map(describe_event, action.events)) or "no event was read",
        sha256=statement.sha256,
    )
    if action.withdrawn:
        return entry.model_copy(update={"kind": "withdrawn"})
    if changes:
        return entry.model_copy(update={"kind": "updated", "summary": "; ".join(changes)})
    if action.result:
        return entry.model_copy(update={"kind": "result", "summary": _result_summary(action)})
    if is_first:
        return entry
    kind = (action.document_kind or "document").replace("_", " ")
    summary = f"{_LANGUAGES.get(action.language, action.language)} {kind}: {entry.summary}"
    return entry.model_copy(update={"kind": "confirmed", "summary": summary})


def _result_summary(action: CorporateAction) -> str:
    parts = [f"{action.share_class} shares"] if action.share_class else []
    parts += [f"part {action.part}"] if action.part else []
    if result := action.result:
        parts += [f"R-factor {as_text(result.r_factor)}"] if result.r_factor else []
        parts += [f"close {result.closing_price}"] if result.closing_price else []
        rows = sum(map(len, (result.sizes, result.strikes, result.settlement_prices, result.equalization)))
        parts += [f"{rows} row(s)"] if rows else []
    return ", ".join(parts) or "published"


def _labelled_values(statement: Statement) -> dict[str, object]:
    """The values whose change makes an update, by the label that a person reads."""
    action = statement.action
    terms: dict[str, object] = {
        "ex date": action.effective_date,
        "last trading day": action.last_trading_date,
        "book-out day": action.book_out_date,
        "R-factor": action.r_factor,
        "method": None if action.withdrawn else action.method,
    }
    if statement.is_circular:
        terms["ISINs"] = ", ".join(sorted(action.isins)) or None
        terms["products"] = ", ".join(sorted(product.code for product in action.products)) or None
    whose = f" ({action.share_class})" if action.share_class else ""
    for event in action.events:
        for name, value in event:
            if name not in _NO_TERMS and (isinstance(value, Money) or not isinstance(value, Record | tuple)):
                terms[f"{event_name(event.type)}: {name.replace('_', ' ')}{whose}"] = value
        if (
            statement.is_circular
            and not statement.is_further_instalment
            and getattr(event, "amount", None)
            and not getattr(event, "regular_dividend", 1)
        ):
            terms[f"{event_name(event.type)}: regular dividend"] = "none"
    return {label: value for label, value in terms.items() if value is not None}
