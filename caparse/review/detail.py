"""Everything that the page shows once an action is opened."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from caparse.model.report import Finding, Report
from caparse.model.tracked import Decision, Disagreement, Flag, TrackedAction
from caparse.review.attachments import Json
from caparse.review.counterparts import Flattened
from caparse.review.fields import FieldGroup, RecordLine, groups_of
from caparse.review.labels import full_label, worded
from caparse.review.marked import Marked, PictureAddress
from caparse.review.originals import Original, source_of_finding
from caparse.review.quoted import MarkId, Quoted
from caparse.store import StoreConnection
from caparse.store.track.fields import NEW, empty_fields

OriginalOf = Callable[[bytes, Report], Original]
"""Says how much of a stored document is shown."""

_DIFFERS_AS_A_RULE = ("issue_date", "update_date", "company", "conditions")


def by_severity(flags: tuple[Flag, ...]) -> list[Flag]:
    """Errors before warnings, and otherwise in their own order."""
    return sorted(flags, key=lambda flag: flag.finding.severity != "error")


def detail_of(
    store: StoreConnection, tracked: TrackedAction, original_of: OriginalOf, address: PictureAddress
) -> Json:
    """An action's findings, fields and history, each with its places in the documents."""
    joined, documents = Flattened.of(tracked.action), []
    for number, ref in enumerate(tracked.documents):
        report = store.report(ref.sha256)
        original = original_of(store.original(ref.sha256), report)
        parts = number, ref, report, original, joined
        documents.append(Marked(*parts, original.printed, address) if original.printed else Quoted(*parts))
    return _Detail(tracked, joined, documents).as_json()


class _Detail:
    def __init__(self, tracked: TrackedAction, joined: Flattened, documents: list[Quoted]) -> None:
        self._tracked = tracked
        self._joined = joined
        self._documents = documents
        self._current_first = sorted(documents, key=lambda document: document.ref.superseded)
        self._by_checksum = {document.ref.sha256: document for document in documents}
        self._corrected = {it.field for it in tracked.decisions if it.field and it.in_force}
        self._read_at: dict[MarkId, list[str]] = defaultdict(list)
        self._rows: dict[str, Json] = {}

    def as_json(self) -> Json:
        tracked = self._tracked
        asked = [path for flag in tracked.open_flags for path in flag.fields]
        if asked:
            gaps = {field.path for field in empty_fields(tracked.action)} - {f"events.{NEW}"}
            asked = [path for path in asked if path in gaps]
        groups = groups_of(self._joined, asked)
        detail = {
            "groups": [
                group._asdict() | {"fields": [self._field(field) for field in group.fields]}
                for group in groups
            ],
            "findings": [
                *map(self._flag, by_severity(tracked.flags)),
                *(self._finding(finding) for finding in tracked.findings if finding.severity == "info"),
            ],
            "disagreements": [self._disagreement(it) for it in tracked.disagreements],
            "superseded": [*self._superseded_in_text(), *self._superseded_by_documents(groups)],
            "history": list(self._history()),
        }
        # Last, as the steps above add the marks.
        return detail | {"documents": [document.as_json() for document in self._documents]}

    def _field(self, field: RecordLine) -> Json:
        documents = self._current_first
        if len(documents) > 1:
            documents = sorted(documents, key=lambda it: it.value(field.path) != field.value)
        places = [document.place_of_value(field.path) for document in documents]
        row = _row(field.label, field.value, places, field.correction)
        self._rows[field.path] = self._rows[field.correction[0]] = row
        for place in row["places"]:
            self._read_at[place].append(field.path)
        if field.path in self._corrected or field.correction[0] in self._corrected:
            row["corrected"] = True
        return row

    def _finding(self, finding: Finding, fault: bool = False) -> Json:
        places = [
            place
            for document in self._current_first
            if any(_is_same_passage(finding, own) for own in document.findings)
            and (place := document.place(source_of_finding(finding), fault=fault))
        ]
        return finding.model_dump(include={"code", "severity", "message", "text"}) | {"places": places}

    def _flag(self, flag: Flag) -> Json:
        """The finding with the ways to settle it. While it is open, it flags its fields."""
        is_open = flag.settled_by is None
        shown: Json = self._finding(flag.finding, fault=is_open) | {"key": flag.key, "open": is_open}
        paths = list(flag.fields) or self._read_in(shown["places"])
        rows = [row for path in paths for row in self._rows_at(path)]
        for row in rows if is_open else ():
            row["flagged"] = True
        corrections = [self._rows[path]["correction"] if path in self._rows else (path, "") for path in paths]
        decision = next((it for it in self._tracked.decisions if it.number == flag.settled_by), None)
        return shown | {
            "places": shown["places"] or [place for row in rows[:1] for place in row["places"]],
            "message": worded(self._tracked.action, flag),
            "corrections": corrections,
            "other_id": flag.other_id,
            "may_be_harmless": flag.may_be_harmless,
            "settled": None if is_open or decision is None else _decision(decision),
        }

    def _rows_at(self, path: str) -> list[Json]:
        """The path's own row or, for a list, the rows of its items."""
        if path in self._rows:
            return [self._rows[path]]
        return [row for inner, row in self._rows.items() if inner.startswith(f"{path}.")]

    def _read_in(self, places: list[MarkId]) -> list[str]:
        """The fields that were read from words at these places."""
        touched = (near for document, mark in places for near in self._documents[document].overlapping(mark))
        read_there = {path for place in touched for path in self._read_at[place]}
        return [path for path in self._rows if path in read_there]

    def _disagreement(self, disagreement: Disagreement) -> Json:
        path, rows = disagreement.field, []
        for stated in disagreement.values:
            document = self._by_checksum[stated.sha256]
            place = document.place_of_value(path) or document.place(document.action.source_of(f"{path}.0"))
            correction = None if stated.correction is None else (path, stated.correction)
            row = _row(document.name, stated.value, [place], correction)
            rows.append(row | {"flagged": True, "sha256": stated.sha256})
        return {"title": full_label(self._tracked.action, path), "path": path, "fields": rows}

    def _superseded_in_text(self) -> Iterator[Json]:
        places: dict[tuple[str, str], list[MarkId | None]] = {}
        for document in self._current_first:
            for earlier in document.action.superseded:
                key = full_label(document.action, earlier.field), earlier.value
                places.setdefault(key, []).append(document.place(earlier.source, earlier.value))
        return (_row(label, value, found) for (label, value), found in places.items())

    def _superseded_by_documents(self, groups: list[FieldGroup]) -> Iterator[Json]:
        replaced = [document for document in self._documents if document.ref.superseded]
        for field in (field for group in groups if replaced and not group.folded for field in group.fields):
            if field.path.startswith(_DIFFERS_AS_A_RULE):
                continue
            places: dict[str, list[MarkId | None]] = {}
            for document in replaced:
                if (value := document.value(field.path)) and value != field.value:
                    places.setdefault(value, []).append(document.place_of_value(field.path))
            for value, found in places.items():
                yield _row(full_label(self._tracked.action, field.path), value, found)

    def _history(self) -> Iterator[Json]:
        history, decisions = self._tracked.history, self._tracked.decisions
        # The decisions end a history, in their own order.
        padded = [None] * (len(history) - len(decisions)) + [_decision(it) for it in decisions]
        for entry, decision in zip(history, padded, strict=True):
            document = self._by_checksum.get(entry.sha256 or "")
            about = {"about": document and document.name, "decision": decision}
            yield entry.model_dump(mode="json", exclude={"sha256"}) | about


def _is_same_passage(finding: Finding, other: Finding) -> bool:
    """A clause that is marked harmless has another code on the action than in its document."""
    return (finding.page, finding.line, finding.text) == (other.page, other.line, other.text)


def _decision(decision: Decision) -> Json:
    return decision.model_dump(include={"number", "kind", "by", "note", "undone_by"})


def _row(
    label: str, value: str | None, places: list[MarkId | None], correction: tuple[str, str] | None = None
) -> Json:
    return {"label": label, "value": value, "places": list(filter(None, places)), "correction": correction}
