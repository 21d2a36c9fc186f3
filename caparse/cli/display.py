"""Lines that the commands on files and on the store have in common."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from caparse.cli.terminal import safe

if TYPE_CHECKING:
    from caparse.model.report import Finding, Report
    from caparse.model.tracked import TrackedAction
    from caparse.store import StoreConnection

ACTION_HEADER = ("ID", "EX DATE", "STATUS", "COMPANY", "ISIN", "EVENTS")
REJECTED_HEADER = ("ID", "FILE", "CODE", "CAUSE")
# The cells that stay on a row's first line in a narrow terminal.
ACTION_LEADING, REJECTED_LEADING = 4, 2
SHORT_CHECKSUM = 12
_BEYOND_ASCII = re.compile(r"[^\x00-\x7e]+")


def print_json(text: str) -> None:
    """Prints JSON in ASCII, so that it survives any console encoding and carries no control character."""
    print(_BEYOND_ASCII.sub(lambda run: json.dumps(run[0])[1:-1], text))


def counted(number: int, noun: str) -> str:
    """The number with its noun: "1 file", "2 files"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def count_line(statuses: Counter[str]) -> str:
    """How many files there are, and how many have each status."""
    parts = ", ".join(f"{statuses[status]} {status}" for status in ("ok", "review", "rejected"))
    return f"{counted(statuses.total(), 'file')}: {parts}"


def store_line(store: "StoreConnection") -> str:
    """How many actions and rejected files the store holds."""
    from caparse.store.query import ActionFilter

    upcoming, review = store.count(ActionFilter(upcoming=True)), store.count(ActionFilter(("review",)))
    return (
        f"The store holds {counted(store.count(), 'action')} ({upcoming} upcoming, {review} in review) "
        f"and {counted(store.count_rejected(), 'rejected file')}"
    )


def finding_lines(subject: str, findings: Iterable["Finding"]) -> Iterator[str]:
    """What needs attention, as `file:page:line: severity code message` above the text at fault."""
    for finding in findings:
        if finding.severity != "info":
            place = f"{subject}:{finding.page or 1}:{finding.line or 1}"
            yield safe(f"{place}: {finding.severity} {finding.code} {finding.message}")
            if finding.text:
                yield f"    {safe(finding.text)}"


def action_row(tracked: "TrackedAction") -> list[str]:
    """An action's cells under ACTION_HEADER. A page's date in place of the ex date gets a tilde."""
    from caparse.model.wording import describe_event

    action = tracked.action
    day = str(action.effective_date or (f"~{action.page_date}" if action.page_date else "-"))
    events = "; ".join(map(describe_event, action.events))
    return [
        tracked.id,
        day,
        tracked.status,
        action.company or "-",
        ",".join(action.isins) or "-",
        events or "-",
    ]


def rejected_row(report: "Report") -> list[str]:
    """A rejected file's cells under REJECTED_HEADER."""
    cause = report.findings[0]
    return [report.sha256[:SHORT_CHECKSUM] or "-", report.file, cause.code, cause.message]
