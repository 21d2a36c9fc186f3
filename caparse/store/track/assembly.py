"""An action as users see it: the merged record with its corrections, flags, history and status."""

from collections.abc import Sequence

from caparse.model.report import Finding
from caparse.model.tracked import ActionStatus, Decision, Flag, TrackedAction
from caparse.store.join.grouping import Joined
from caparse.store.track import findings as found
from caparse.store.track.class_merging import merge
from caparse.store.track.decisions import Recorded, apply_corrections, verdicts
from caparse.store.track.flags import flag_of, key_of, settlements
from caparse.store.track.history import decision_entry, document_history
from caparse.store.track.statement import Statement, by_authority
from caparse.store.track.withdrawal import doubtful_revival


def assemble_action(
    joined: Joined, statements: Sequence[Statement], decisions: Sequence[Recorded]
) -> tuple[TrackedAction, frozenset[str]]:
    """The action, still without its documents and version, and the keys of its superseded statements."""
    assembly = _Assembly(joined, by_authority(statements), decisions)
    return assembly.tracked(), assembly.merged.superseded


class _Assembly:
    def __init__(self, joined: Joined, statements: list[Statement], decisions: Sequence[Recorded]) -> None:
        self._joined = joined
        self._statements = statements
        self._decisions = [recorded.decision for recorded in decisions]
        self._verdicts = verdicts(decisions)
        self.merged = merge(statements)
        self._outcome = apply_corrections(self.merged.action, statements, self._verdicts)
        self._disagreements = tuple(found.open_disagreements(self.merged, self._outcome, self._verdicts))

    def tracked(self) -> TrackedAction:
        findings, flags = self._findings()
        flags = self._settled(flags)
        open_flags = [flag for flag in flags if flag.settled_by is None]
        shown = [each.model_copy(update={"in_force": self._is_in_force(each)}) for each in self._decisions]
        history = [*document_history(self._statements), *(decision_entry(each, shown) for each in shown)]
        undone_corrections = sum(each.kind == "correct" and each.undone_by is not None for each in shown)
        changes = sum(entry.kind in ("updated", "withdrawn", "corrected") for entry in history[1:])
        withdrawals = {each.sha256 for each in self._statements if each.action.withdrawn}
        return TrackedAction(
            id=self._joined.id,
            status=self._status(open_flags),
            action=self._outcome.action,
            findings=tuple(findings),
            disagreements=self._disagreements,
            history=tuple(history),
            decisions=tuple(shown),
            revision=changes + undone_corrections,
            flags=tuple(flags),
            doubtful_withdrawal=self._outcome.action.withdrawn
            and any(flag.sha256 in withdrawals for flag in open_flags),
        )

    def _status(self, open_flags: Sequence[Flag]) -> ActionStatus:
        if self._outcome.action.withdrawn:
            return "cancelled"
        if open_flags:
            return "review"
        is_decided = any(each.kind != "undo" and each.undone_by is None for each in self._decisions)
        return "accepted" if is_decided else "ok"

    def _findings(self) -> tuple[list[Finding], list[Flag]]:
        findings = found.record_findings(self._statements, self.merged, self._outcome)
        action = self._outcome.action
        flags = [flag_of(each, self._statements, action) for each in findings if each.severity != "info"]

        def add(finding: Finding, fields: tuple[str, ...] = (), other_id: str | None = None) -> None:
            findings.append(finding)
            if finding.severity != "info":
                flags.append(Flag(key=key_of(finding), finding=finding, fields=fields, other_id=other_id))

        for disagreement in self._disagreements:
            add(found.disagreement_finding(disagreement), fields=(disagreement.field,))
        for doubt in self._joined.doubts:
            add(found.doubt_finding(doubt), other_id=doubt.other_id)
        if not action.withdrawn and (page := doubtful_revival(self._statements)):
            add(found.revival_finding(page), fields=("withdrawn",))
        for decision in self._outcome.unplaced:
            add(found.lapsed_finding(decision))
        if self._verdicts and not self._is_current(self._verdicts[-1]):
            add(found.reopened_finding(self._verdicts[-1].decision))
        first_of_each = {flag.key: flag for flag in reversed(flags)}
        return findings, [flag for flag in flags if first_of_each[flag.key] is flag]

    def _settled(self, flags: list[Flag]) -> list[Flag]:
        if not (flags and self._verdicts):
            return flags
        decisions = [recorded.decision for recorded in self._verdicts]
        one_by_one = [
            each for each in decisions if each.kind == "settle" or each.number in self._outcome.fields
        ]
        numbers = self._waived(flags) | settlements(flags, one_by_one)
        return [flag.model_copy(update={"settled_by": numbers.get(flag.key)}) for flag in flags]

    def _waived(self, flags: Sequence[Flag]) -> dict[str, int | None]:
        """An acceptance covers all flags, also as a new parser words them, but no later correction's."""
        for at, recorded in reversed(list(enumerate(self._verdicts))):
            if recorded.decision.kind == "accept" and self._acceptance_holds(recorded):
                accepted = apply_corrections(self.merged.action, self._statements, self._verdicts[:at]).action
                broken = {key_of(each) for each in found.rechecked([], [accepted], self._outcome.action)}
                return {
                    flag.key: recorded.decision.number
                    for flag in flags
                    if flag.key not in broken and flag.finding.text not in recorded.spared
                }
        return {}

    def _acceptance_holds(self, recorded: Recorded) -> bool:
        """Not once there is news, or a decision on which it was built has been undone."""
        number = recorded.decision.number or 0
        undermined = any((each.number or 0) < number < (each.undone_by or 0) for each in self._decisions)
        return not undermined and self._is_current(recorded)

    def _is_in_force(self, decision: Decision) -> bool:
        if decision.undone_by is not None:
            return False
        if decision.kind == "accept":
            return any(each.decision is decision and self._acceptance_holds(each) for each in self._verdicts)
        if decision.kind == "correct":
            return decision.number in self._outcome.fields and decision.number not in self._outcome.replaced
        return True

    def _is_current(self, recorded: Recorded) -> bool:
        doubts, seen = self._joined.doubts, recorded.seen
        new_doubt = any(doubt.needs_a_person and seen.isdisjoint(doubt.other_members) for doubt in doubts)
        disputing = {value.sha256 for each in self.merged.disagreements for value in each.values}
        new_dispute = any(each.sha256 in disputing and each.key not in seen for each in self._statements)
        return not (new_doubt or new_dispute or recorded.news(self._statements))
