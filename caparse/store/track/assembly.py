"""An action as users see it: the merged record with its corrections, findings, history and status."""

from collections.abc import Iterable, Sequence

from caparse.check import check_action
from caparse.model.action import CorporateAction
from caparse.model.report import Finding, status_of
from caparse.model.tracked import ActionStatus, Decision, Disagreement, TrackedAction
from caparse.store.join.grouping import Doubt, Joined
from caparse.store.track.decisions import Corrected, Recorded, apply_corrections
from caparse.store.track.history import decision_entry, document_history
from caparse.store.track.merging import Merged, merge
from caparse.store.track.statement import Statement, by_authority


def assemble(
    joined: Joined, statements: Sequence[Statement], decisions: Sequence[Recorded]
) -> tuple[TrackedAction, frozenset[str]]:
    """The action, still without its list of documents, and the keys of its superseded statements."""
    statements = by_authority(statements)
    merged = merge(statements)
    outcome = apply_corrections(merged.action, statements, decisions)
    disagreements = [d for d in merged.disagreements if not _is_settled(d.field, outcome.fields.values())]
    decided = _decided_ambiguities(statements, outcome)
    still_open = [finding for finding in _document_findings(statements, merged) if finding not in decided]
    findings = [
        *_rechecked(still_open, merged.action, outcome.action),
        *map(_disagreement_finding, disagreements),
        *map(_doubt_finding, joined.doubts),
        *map(_unplaced_finding, outcome.unplaced),
    ]
    is_current = [_is_current(recorded, joined, statements, merged) for recorded in decisions]
    if decisions and not is_current[-1]:
        findings.append(_reopened_finding(decisions[-1].decision))
    shown = [
        recorded.decision.model_copy(
            update={
                "in_force": is_current[at] if recorded.decision.kind == "accept" else at in outcome.fields
            }
        )
        for at, recorded in enumerate(decisions)
    ]
    history = [*document_history(statements), *map(decision_entry, shown)]
    tracked = TrackedAction(
        id=joined.id,
        status=_status(outcome, findings, shown, statements, merged, decisions),
        action=outcome.action,
        findings=tuple(findings),
        disagreements=tuple(disagreements),
        history=tuple(history),
        decisions=tuple(shown),
        revision=sum(entry.kind in ("updated", "withdrawn", "corrected") for entry in history[1:]),
    )
    return tracked, merged.superseded


def _status(
    outcome: Corrected,
    findings: list[Finding],
    shown: list[Decision],
    statements: Sequence[Statement],
    merged: Merged,
    decisions: Sequence[Recorded],
) -> ActionStatus:
    if outcome.action.withdrawn:
        return "cancelled"
    if status_of(findings) == "ok":
        return "accepted" if shown else "ok"
    acceptances = [at for at, decision in enumerate(shown) if decision.kind == "accept" and decision.in_force]
    if not acceptances:
        return "review"
    # An acceptance does not cover what a later correction has broken.
    accepted = apply_corrections(merged.action, statements, decisions[: acceptances[-1]]).action
    return "accepted" if status_of(_rechecked([], accepted, outcome.action)) == "ok" else "review"


def _is_current(recorded: Recorded, joined: Joined, statements: Sequence[Statement], merged: Merged) -> bool:
    new_doubt = any(d.needs_a_person and recorded.seen.isdisjoint(d.other_members) for d in joined.doubts)
    disputing = {value.sha256 for disagreement in merged.disagreements for value in disagreement.values}
    new_dispute = any(s.sha256 in disputing and s.key not in recorded.seen for s in statements)
    return not (new_doubt or new_dispute or recorded.news(statements))


def _document_findings(statements: Sequence[Statement], merged: Merged) -> list[Finding]:
    """Those of the documents that still count, and what shows only once they are put together."""
    if len(statements) == 1:
        return list(statements[0].findings)
    findings = [f for s in statements if s.key not in merged.superseded for f in _lasting_findings(s)]
    known = {(finding.code, finding.severity) for finding in findings}
    findings += [f for f in check_action(merged.action) if (f.code, f.severity) not in known]
    return list(dict.fromkeys(findings))


def _lasting_findings(statement: Statement) -> Iterable[Finding]:
    """Without the checks' remarks on what it lacks alone, such as the terms to recompute a result from."""
    if all(finding.severity != "info" for finding in statement.findings):
        return statement.findings
    remarks = {finding for finding in check_action(statement.action) if finding.severity == "info"}
    return [finding for finding in statement.findings if finding not in remarks]


def _decided_ambiguities(statements: Sequence[Statement], outcome: Corrected) -> set[Finding]:
    """The doubts about how to read a figure, where the analyst has since typed that figure."""
    fields = [field.removesuffix(".value") for field in outcome.fields.values()]
    return {
        finding
        for statement in statements
        if _event_types(statement.action) == _event_types(outcome.action)  # else the paths differ
        for field in fields
        if (place := statement.action.sources.get(field))
        for finding in statement.findings
        if finding == Finding.at(place, "ambiguous-number", finding.message)
        and list(statement.action.sources.values()).count(place) == 1
    }


def _event_types(action: CorporateAction) -> list[str]:
    return [event.type for event in action.events]


def _rechecked(findings: list[Finding], before: CorporateAction, after: CorporateAction) -> list[Finding]:
    """The findings without those that the corrections have mended, and with those that they cause."""
    if before == after:
        return findings
    old, new = ({(f.code, f.message): f for f in check_action(action)} for action in (before, after))
    kept = [f for f in findings if (f.code, f.message) in new or (f.code, f.message) not in old]
    return kept + [finding for key, finding in new.items() if key not in old]


def _is_settled(field: str, corrected_fields: Iterable[str]) -> bool:
    return any(f"{field}.".startswith(f"{path}.") or path == f"{field}.value" for path in corrected_fields)


def _disagreement_finding(disagreement: Disagreement) -> Finding:
    values = " against ".join(dict.fromkeys(stated.value for stated in disagreement.values))
    message = (
        f"The documents disagree on {disagreement.field}: {values}. Correct the field to the right value."
    )
    return Finding.at(None, "documents-disagree", message)


def _doubt_finding(doubt: Doubt) -> Finding:
    message = (
        f"This may be the same action as {doubt.other_id}. The evidence is too thin, so they are kept apart."
    )
    return Finding.at(None, "doubtful-match", message, "warning" if doubt.needs_a_person else "info")


def _unplaced_finding(decision: Decision) -> Finding:
    message = f"The correction of {decision.field} to {decision.value} no longer fits, and is not applied."
    return Finding.at(None, "correction-lapsed", message, "warning")


def _reopened_finding(decision: Decision) -> Finding:
    message = f"A document has come in since {decision.by} decided on {decision.at.date()}. Look again."
    return Finding.at(None, "decision-reopened", message, "warning")
