"""The findings of a joined action: its documents' own, less what corrections mended, plus the store's."""

import re
from collections.abc import Iterable, Iterator, Sequence

from caparse.check import check_action
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.paths import flatten
from caparse.model.report import Finding
from caparse.model.tracked import Decision, Disagreement
from caparse.store.codes import StoreCode
from caparse.store.join.grouping import PossibleMatch
from caparse.store.track.corrections import event_type_at, is_event, relocated
from caparse.store.track.decisions import Corrected, Recorded
from caparse.store.track.merging import Merged
from caparse.store.track.statement import Statement


def record_findings(statements: Sequence[Statement], merged: Merged, outcome: Corrected) -> list[Finding]:
    """What is found in the documents that still count and in their joined record, once it is corrected."""
    findings = _document_findings(statements, merged)
    if not outcome.fields:
        return findings
    decided = _decided_ambiguities(statements, outcome)
    disputing = {value.sha256 for disagreement in merged.disagreements for value in disagreement.values}
    before = [merged.action, *(each.action for each in statements if each.sha256 in disputing)]
    return rechecked([finding for finding in findings if finding not in decided], before, outcome.action)


def rechecked(
    findings: list[Finding], before: Sequence[CorporateAction], after: CorporateAction
) -> list[Finding]:
    """The findings without those that the corrections have mended, and with those that they cause."""
    if all(action == after for action in before):
        return findings
    old = {(f.code, f.message) for action in before for f in check_action(action)}
    new = {(f.code, f.message): f for f in check_action(after)}
    listed = {(f.code, f.message) for f in findings}
    # A report from an earlier release may word a check's finding otherwise.
    reworded = {code for code, _ in old - listed} - {code for code, _ in (old & listed) | new.keys()}
    kept = [f for f in findings if (f.code, f.message) not in old - new.keys() and f.code not in reworded]
    return kept + [finding for key, finding in new.items() if key not in old]


def open_disagreements(
    merged: Merged, outcome: Corrected, decisions: Sequence[Recorded]
) -> Iterator[Disagreement]:
    """The disagreements on which no correction has decided, by their paths in the corrected record."""
    paths = [path for path in outcome.fields.values() if path]
    chose_events = any(
        is_event(each.decision.field or "") and each.decision.number in outcome.fields for each in decisions
    )
    for disagreement in merged.disagreements:
        event_type = event_type_at(merged.action, disagreement.field)
        field = relocated(outcome.action, disagreement.field, event_type)
        if field and not (chose_events and field == "events") and not _is_among(field, paths):
            yield disagreement.model_copy(update={"field": field})


def disagreement_finding(disagreement: Disagreement) -> Finding:
    """The finding that shows a disagreement's values."""
    values = " against ".join(dict.fromkeys(stated.value for stated in disagreement.values))
    message = f"The documents disagree on {disagreement.field}: {values}. Take the right value."
    return Finding.at(None, StoreCode.DOCUMENTS_DISAGREE, message)


def doubt_finding(doubt: PossibleMatch) -> Finding:
    """The finding that names an action which may be the same one."""
    message = (
        f"This may be the same action as {doubt.other_id}. The evidence is too thin, so they are kept apart."
    )
    return Finding.at(None, StoreCode.DOUBTFUL_MATCH, message, "warning" if doubt.needs_a_person else "info")


def revival_finding(page: Statement) -> Finding:
    """The finding that a page which makes the action live again may be older than the withdrawal."""
    message = (
        f"A page dated {page.dated} announces the event after its withdrawal, but that date may be the ex "
        "date of an older page. If the withdrawal holds, set withdrawn to true."
    )
    return Finding.at(None, StoreCode.REVIVAL_UNCLEAR, message, "warning")


def lapsed_finding(decision: Decision) -> Finding:
    """The finding that a correction no longer fits the record."""
    message = f"The correction of {decision.field} to {decision.value} no longer fits, and is not applied."
    return Finding.at(None, StoreCode.CORRECTION_LAPSED, message, "warning")


def reopened_finding(decision: Decision) -> Finding:
    """The finding that a document has come in since the last decision."""
    message = f"A document has come in since {decision.by} decided on {decision.at.date()}. Look again."
    return Finding.at(None, StoreCode.DECISION_REOPENED, message, "warning")


def _document_findings(statements: Sequence[Statement], merged: Merged) -> list[Finding]:
    """Those of the documents that still count, and what shows only once they are put together."""
    if len(statements) == 1:
        return list(statements[0].findings)
    counting = [statement for statement in statements if statement.key not in merged.superseded]
    first, *others = counting or statements
    if first.action.model_copy(update={"sources": {}}) == merged.action and not merged.action.share_classes:
        # As with twins: the joined record is the first one's, which has been checked.
        return list(dict.fromkeys([*first.findings, *(f for s in others for f in _lasting_findings(s))]))
    findings = [finding for statement in counting for finding in _lasting_findings(statement)]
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
        for field in fields
        if (path := relocated(statement.action, field, event_type_at(outcome.action, field)))
        and (finding := _ambiguity_at(statement, path))
    }


def _ambiguity_at(statement: Statement, path: str) -> Finding | None:
    """The one finding that doubts the figure at `path`, if it can be told from those on other figures."""
    sources = statement.action.sources
    if (place := sources.get(path)) is None or list(sources.values()).count(place) > 1:
        return None
    on_its_line = [
        finding
        for finding in statement.findings
        if (finding.code, finding.page, finding.line) == (Code.AMBIGUOUS_NUMBER, place.page, place.line)
    ]
    figure = flatten(statement.action).get(path, path).split()[-1]
    found = [each for each in on_its_line if each.text == place.text] or [
        each for each in on_its_line if figure in re.findall(r"\d+(?:\.\d+)?", each.message)
    ]
    return found[0] if len(found) == 1 else None


def _is_among(field: str, corrected_fields: Iterable[str]) -> bool:
    return any(f"{field}.".startswith(f"{path}.") or path == f"{field}.value" for path in corrected_fields)
