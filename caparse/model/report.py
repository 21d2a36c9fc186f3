"""Findings, and the verdict on one file."""

from collections.abc import Iterable
from typing import Literal

from caparse.model.action import CorporateAction
from caparse.model.base import Record, Source

Severity = Literal["error", "warning", "info"]
Status = Literal["ok", "review", "rejected"]


class Finding(Record):
    """Anything but `info` keeps a notice from being `ok`."""

    code: str
    severity: Severity
    message: str
    page: int | None = None
    line: int | None = None
    text: str | None = None

    @classmethod
    def at(cls, source: Source | None, code: str, message: str, severity: Severity = "error") -> "Finding":
        """A finding at this place in the source, or without a place."""
        if source is None:
            return cls(code=code, severity=severity, message=message)
        return cls(
            code=code,
            severity=severity,
            message=message,
            page=source.page,
            line=source.line,
            text=source.text,
        )


class Report(Record):
    """The outcome for one file: its status, its findings and its record."""

    file: str
    sha256: str
    status: Status
    findings: tuple[Finding, ...] = ()
    action: CorporateAction | None = None

    @classmethod
    def rejected(cls, file: str, sha256: str, code: str, message: str) -> "Report":
        """The report on a file that gives no record at all."""
        return cls(file=file, sha256=sha256, status="rejected", findings=(Finding.at(None, code, message),))


def status_of(findings: Iterable[Finding]) -> Status:
    """The status of a record with these findings."""
    return "review" if any(finding.severity != "info" for finding in findings) else "ok"
