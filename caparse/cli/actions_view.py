"""One tracked action as text."""

from collections.abc import Iterable, Iterator, Sequence

from caparse.cli.display import SHORT_CHECKSUM, finding_lines
from caparse.cli.summary import describe_action
from caparse.cli.terminal import safe, table
from caparse.model.report import Report
from caparse.model.tracked import TrackedAction


def describe_tracked(tracked: TrackedAction, reports: Sequence[Report]) -> str:
    sections = [
        f"{tracked.id}  {tracked.status}\n{describe_action(tracked.action)}",
        _section("Findings", _findings(tracked, reports)),
        _section("Disagreements", _disagreements(tracked)),
        _section("Documents", _documents(tracked)),
        _section("History", _history(tracked)),
    ]
    if tracked.status == "review":
        commands = (f"accept {tracked.id}", f"correct {tracked.id} FIELD VALUE")
        sections.append(_section("To decide", (f"caparse {command} --note TEXT" for command in commands)))
    return "\n\n".join(filter(None, sections))


def _section(title: str, lines: Iterable[str]) -> str:
    body = "".join(f"\n  {line}" for line in lines)
    return body and title + body


def _findings(tracked: TrackedAction, reports: Sequence[Report]) -> Iterator[str]:
    for finding in tracked.findings:
        file = next((report.file for report in reports if finding in report.findings), None)
        if file and finding.severity != "info":
            yield from finding_lines(file, [finding])
        else:
            yield safe(f"{finding.severity} {finding.code} {finding.message}")


def _disagreements(tracked: TrackedAction) -> Iterator[str]:
    files = {document.sha256: document.file for document in tracked.documents}
    for disagreement in tracked.disagreements:
        yield disagreement.field
        yield from (safe(f"  {stated.value}  in {files[stated.sha256]}") for stated in disagreement.values)


def _documents(tracked: TrackedAction) -> list[str]:
    rows = [
        (
            str(document.dated or "-"),
            (document.kind or "-").replace("_", " "),
            document.language or "-",
            "superseded" if document.superseded else document.status,
            document.sha256[:SHORT_CHECKSUM],
            document.file,
        )
        for document in tracked.documents
    ]
    return table(rows[0], rows[1:]).split("\n")


def _history(tracked: TrackedAction) -> list[str]:
    # The decisions end the history, in their own order.
    first_decision = len(tracked.history) - len(tracked.decisions)
    rows = [
        (str(entry.dated or "-"), entry.kind, entry.summary) for entry in tracked.history[:first_decision]
    ]
    rows += [
        (
            f"{decision.at:%Y-%m-%d %H:%M} UTC",
            entry.kind,
            entry.summary + ("" if decision.in_force else " (lapsed)"),
        )
        for entry, decision in zip(tracked.history[first_decision:], tracked.decisions, strict=True)
    ]
    return table(rows[0], rows[1:]).split("\n")
