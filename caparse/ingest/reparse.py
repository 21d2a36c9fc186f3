"""Reading stored originals again, and how the new reports differ from the old."""

from collections.abc import Iterator
from typing import NamedTuple

from caparse.ingest.workers import FAULT_CODES
from caparse.model.paths import flatten
from caparse.model.report import Report
from caparse.read.inputs import Content, Place
from caparse.store import StoreConnection, standing
from caparse.store.parsed import Parsed


class Reread(NamedTuple):
    """A stored document whose report came out differently when it was read again."""

    file: str
    sha256: str
    changes: dict[str, tuple[str | None, str | None]]
    """The old and the new value by path; the report's `status` and `findings` count as paths."""
    is_discarded: bool
    """The new reading hit a limit or crashed, so the old record stays."""


def stored_originals(store: StoreConnection, only_faults: bool) -> tuple[list[str], Iterator[Content]]:
    """The checksums, and the originals one at a time."""
    rows = standing.names_and_causes(store)
    names = {sha256: name for sha256, name, code in rows if code in FAULT_CODES or not only_faults}
    return list(names), (Content(Place(name, name), store.original(sha256)) for sha256, name in names.items())


def difference(old: Report, parsed: Parsed) -> Reread | None:
    """How a new report differs from the stored one; None if it does not."""
    new = parsed.report()
    if old.action is not None and any(finding.code in FAULT_CODES for finding in new.findings):
        return Reread(old.file, old.sha256, {"findings": (None, new.findings[0].code)}, is_discarded=True)
    before, after = _values(old), _values(new)
    changes = {
        path: (before.get(path), after.get(path))
        for path in before | after
        if before.get(path) != after.get(path)
    }
    return Reread(old.file, old.sha256, changes, is_discarded=False) if changes else None


def _values(report: Report) -> dict[str, str]:
    codes = ", ".join(sorted(finding.code for finding in report.findings))
    values = flatten(report.action) if report.action else {}
    return {"status": report.status} | ({"findings": codes} if codes else {}) | values
