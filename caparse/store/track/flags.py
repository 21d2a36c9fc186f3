"""Findings as flags: each with a stable key, the fields that it is about, and who settled it."""

import hashlib
import json
from collections.abc import Iterator, Sequence

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.model.tracked import Decision, Flag
from caparse.store.codes import StoreCode
from caparse.store.track.clauses import markable_wording
from caparse.store.track.corrections import event_type_at, is_event, relocated
from caparse.store.track.fields import NEW, empty_fields, field_at
from caparse.store.track.statement import Statement

_KEY_LENGTH = 8
_MOST_FIELDS = 6
# Findings that point at words from which no value was read.
_ASKS_FOR: dict[str, tuple[str, ...]] = {
    Code.UNREAD_DATE: ("effective_date",),
    Code.AMBIGUOUS_DATE: ("effective_date",),
    Code.MALFORMED_DATE: ("effective_date",),
    Code.UNREAD_ROW: ("products",),
    Code.OUTCOME_UNCLEAR: ("withdrawn", "method"),
    Code.EVENT_WITHOUT_TERMS: (f"events.{NEW}",),
    Code.COMPANY_UNCLEAR: ("company",),
    Code.COMPANY_MISMATCH: ("company",),
}
# The word by which a `missing-field` finding names each field.
_MISSING = {
    "company": "company",
    "kind": f"events.{NEW}",
    "issue date": "issue_date",
    "effective date": "effective_date",
    "ISIN": "isins",
    "section": "rule_sections",
    "product": "products",
}


def key_of(finding: Finding) -> str:
    """A finding's key: from what it says and quotes, not from its place, which differs between copies."""
    basis = json.dumps([finding.code, finding.message, " ".join((finding.text or "").split())])
    return hashlib.sha256(basis.encode()).hexdigest()[:_KEY_LENGTH]


def flag_of(finding: Finding, statements: Sequence[Statement], action: CorporateAction) -> Flag:
    """The open flag for a finding in one of these documents or in their joined record, `action`."""
    origin = next((statement for statement in statements if finding in statement.findings), None)
    return Flag(
        key=key_of(finding),
        finding=finding,
        sha256=origin.sha256 if origin else None,
        fields=tuple(dict.fromkeys(_fields(finding, origin, action)))[:_MOST_FIELDS],
        may_be_harmless=bool(origin and markable_wording(finding, origin.action)),
    )


def settlements(flags: Sequence[Flag], decisions: Sequence[Decision]) -> dict[str, int | None]:
    """The number of the decision that settled each flag, by key."""
    keys = {flag.key for flag in flags if flag.finding.code != StoreCode.DECISION_REOPENED}
    named = ((key_of(finding), decision.number) for decision in decisions for finding in decision.findings)
    return {key: number for key, number in named if key in keys}


def _fields(finding: Finding, origin: Statement | None, action: CorporateAction) -> Iterator[str]:
    if finding.code == Code.MISSING_FIELD:
        yield from (path for word, path in _MISSING.items() if word in finding.message)
        return
    paths = [*_paths_at(finding, origin, action)] if origin else []
    if finding.code == Code.MISSING_TERMS:
        events = tuple(f"{path}." for path in paths if is_event(path)) or ("events.",)
        terms = [f for f in empty_fields(action) if f.path.startswith(events) and f.kind != "choice"]
        yield from (field.path for field in terms if field.kind != "boolean")
        return
    yield from (path for path in paths if (field := field_at(action, path)) and field.kind != "record")
    yield from _ASKS_FOR.get(finding.code, ())


def _paths_at(finding: Finding, origin: Statement, action: CorporateAction) -> Iterator[str]:
    """The paths in the joined record of the values that were read from the finding's words."""
    for path, source in origin.action.sources.items():
        is_here = (source.page, source.line) == (finding.page, finding.line)
        if is_here and source.text in (finding.text or ""):
            moved = relocated(action, path, event_type_at(origin.action, path))
            # The rows of several documents are pooled, so a position in one says nothing.
            if moved and (not path.startswith("result.") or origin.action.result == action.result):
                yield moved
