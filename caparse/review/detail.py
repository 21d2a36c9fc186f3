"""Everything that the page shows once an action is opened."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from caparse.model.report import Finding
from caparse.model.tracked import Disagreement, TrackedAction
from caparse.review.attachments import Attachments, Json
from caparse.review.fields import Field, Group, full_label, groups_of
from caparse.review.marked import Marked, Place
from caparse.review.originals import place_of

_PATH = re.compile(r"[a-z]+(?:[._]\w+)+")
_SEVERITIES = ("error", "warning", "info")
_DIFFERS_AS_A_RULE = ("issue_date", "update_date", "company", "conditions")


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity))


class Detail:
    def __init__(self, tracked: TrackedAction, documents: list[Marked]) -> None:
        self._tracked = tracked
        self._documents = documents
        self._current_first = sorted(documents, key=lambda document: document.ref.superseded)
        self._by_checksum = {document.ref.sha256: document for document in documents}
        self._corrected = {it.field for it in tracked.decisions if it.field and it.in_force}
        self._read_at: dict[Place, list[str]] = defaultdict(list)
        self._disputed = {disagreement.field for disagreement in tracked.disagreements}

    def as_json(self, attachments: Attachments) -> Json:
        groups = groups_of(self._tracked.action)
        fields = {field.path: self._field(field) for group in groups for field in group.fields}
        detail = {
            "findings": [self._finding(finding, fields) for finding in by_severity(self._tracked.findings)],
            "groups": [
                {"title": title, "folded": folded, "fields": [fields[field.path] for field in members]}
                for title, members, folded in groups
            ],
            "disagreements": [self._disagreement(it) for it in self._tracked.disagreements],
            "superseded": [*self._superseded_in_text(), *self._superseded_by_documents(groups)],
            "history": list(self._history()),
        }
        # Last, as the steps above add the marks.
        return detail | {"documents": [document.as_json(attachments) for document in self._documents]}

    def _field(self, field: Field) -> Json:
        agreeing_first = sorted(self._current_first, key=lambda it: it.value(field.path) != field.value)
        places = [document.place_of_value(field.path) for document in agreeing_first]
        row = _row(field.label, field.value, places, field.correction)
        for place in row["places"]:
            self._read_at[place].append(field.path)
        if field.path in self._disputed:
            row["flagged"] = True
        if self._corrected & {field.path, field.correction[0]}:
            row["corrected"] = True
        return row

    def _finding(self, finding: Finding, fields: dict[str, Json]) -> Json:
        """The finding with its places. It flags its fields and, if there is one, offers to correct it."""
        is_fault = finding.severity != "info"
        places = [
            place
            for document in self._current_first
            if finding in document.findings and (place := document.place(place_of(finding), fault=is_fault))
        ]
        concerned = self._concerned(finding, places, fields)
        for row in concerned if is_fault else ():
            row["flagged"] = True
        shown = finding.model_dump(include={"code", "severity", "message", "text"})
        if len(concerned) == 1:
            return shown | {
                "places": places or concerned[0]["places"],
                "correction": concerned[0]["correction"],
            }
        return shown | {"places": places}

    def _concerned(self, finding: Finding, places: list[Place], fields: dict[str, Json]) -> list[Json]:
        """The fields that the finding misses or names, or that were read at its place."""
        if finding.code in ("missing-field", "missing-terms"):
            gaps = {path: row for path, row in fields.items() if row["value"] is None}
            in_event = finding.code == "missing-terms"
            return [row for path, row in gaps.items() if path.startswith("events.") == in_event]
        named = set(_PATH.findall(finding.message))
        touched = (near for document, mark in places for near in self._documents[document].overlapping(mark))
        read_there = {path for place in touched for path in self._read_at[place]}
        return [fields[path] for path in (named & fields.keys()) | read_there]

    def _disagreement(self, disagreement: Disagreement) -> Json:
        path, rows = disagreement.field, []
        for stated in disagreement.values:
            document = self._by_checksum[stated.sha256]
            # A list or a gap is described in words, which `caparse correct` would not take.
            correction = path, document.value(path) or ""
            place = document.place_of_value(path) or document.place(document.action.source_of(f"{path}.0"))
            rows.append(_row(document.name, stated.value, [place], correction) | {"flagged": True})
        return {"title": full_label(self._tracked.action, path), "fields": rows}

    def _superseded_in_text(self) -> Iterator[Json]:
        places: dict[tuple[str, str], list[Place | None]] = {}
        for document in self._current_first:
            for earlier in document.action.superseded:
                key = full_label(document.action, earlier.field), earlier.value
                places.setdefault(key, []).append(document.place(earlier.source, earlier.value))
        return (_row(label, value, found) for (label, value), found in places.items())

    def _superseded_by_documents(self, groups: list[Group]) -> Iterator[Json]:
        replaced = [document for document in self._documents if document.ref.superseded]
        for field in (field for group in groups if not group.folded for field in group.fields):
            if field.path.startswith(_DIFFERS_AS_A_RULE):
                continue
            places: dict[str, list[Place | None]] = {}
            for document in replaced:
                if (value := document.value(field.path)) and value != field.value:
                    places.setdefault(value, []).append(document.place_of_value(field.path))
            for value, found in places.items():
                yield _row(full_label(self._tracked.action, field.path), value, found)

    def _history(self) -> Iterator[Json]:
        for entry in self._tracked.history:
            document = self._by_checksum.get(entry.sha256 or "")
            yield entry.model_dump(mode="json", exclude={"sha256"}) | {"about": document and document.name}


def _row(
    label: str, value: str | None, places: list[Place | None], correction: tuple[str, str] | None = None
) -> Json:
    return {"label": label, "value": value, "places": list(filter(None, places)), "correction": correction}
