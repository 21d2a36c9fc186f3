"""One tracked action as text, folded to the terminal's width."""

from collections.abc import Iterable, Iterator

from caparse.cli.display import SHORT_CHECKSUM, counted
from caparse.cli.summary import describe_action
from caparse.cli.terminal import folded, folded_table, safe
from caparse.model.tracked import Flag, HarmlessClause, TrackedAction


def describe_tracked(tracked: TrackedAction) -> str:
    """The record, findings, documents and history, and the commands that would settle what is open."""
    sections = [
        f"{tracked.id}  {_standing(tracked)}  version {tracked.version}\n{_record(tracked)}",
        _section("Findings", _findings(tracked)),
        _section("Disagreements", _disagreements(tracked)),
        _section("Documents", _documents(tracked)),
        _section("History", _history(tracked)),
        _section("To decide", _commands(tracked) if tracked.needs_review else ()),
    ]
    return "\n\n".join(filter(None, sections))


def headline(tracked: TrackedAction) -> str:
    """The action's id, standing and company on one line."""
    return safe(f"{tracked.id}  {_standing(tracked)}  {tracked.action.company or ''}".rstrip())


def flag_lines(flags: Iterable[Flag], tracked: TrackedAction | None = None) -> Iterator[str]:
    """Each flag under its key, with the words at fault; given its action, with the file and place too."""
    files = {document.sha256: document.file for document in tracked.documents} if tracked else {}
    for flag in flags:
        finding = flag.finding
        state = "" if flag.settled_by is None else f" (settled by decision {flag.settled_by})"
        file = files.get(flag.sha256 or "")
        place = f"{file}:{finding.page or 1}:{finding.line or 1}: " if file else ""
        yield from folded(f"{flag.key}  {place}{finding.severity} {finding.code}{state}", 2, hanging=2)
        yield from folded(finding.message, 4)
        if finding.text:
            yield from folded(f'"{finding.text}"', 4)


def describe_clause(clause: HarmlessClause) -> str:
    """A harmless clause under its number, with who marked it and how often it applies."""
    lines = [safe(f"{clause.number}  marked by {clause.by} on {clause.at.date()}")]
    lines[0] += f", in {counted(clause.actions, 'action')}"
    lines += folded(f'"{clause.wording}"', 4)
    lines += folded(clause.note, 4)
    if clause.revoked_at:
        lines += folded(f"Revoked by {clause.revoked_by} on {clause.revoked_at.date()}", 4)
    return "\n".join(lines)


def _standing(tracked: TrackedAction) -> str:
    return f"{tracked.status} by a flagged notice" if tracked.doubtful_withdrawal else tracked.status


def _record(tracked: TrackedAction) -> str:
    lines = describe_action(tracked.action).split("\n")
    return "\n".join(part for line in lines for part in folded(line, 0, hanging=15))


def _section(title: str, lines: Iterable[str]) -> str:
    body = "".join(f"\n{line}" for line in lines)
    return body and title + body


def _findings(tracked: TrackedAction) -> Iterator[str]:
    yield from flag_lines(tracked.flags, tracked)
    flagged = {flag.finding for flag in tracked.flags}
    for finding in tracked.findings:
        if finding not in flagged:
            yield from folded(f"{finding.severity} {finding.code} {finding.message}", 2, hanging=2)


def _disagreements(tracked: TrackedAction) -> Iterator[str]:
    files = {document.sha256: document.file for document in tracked.documents}
    for disagreement in tracked.disagreements:
        yield f"  {disagreement.field}"
        for stated in disagreement.values:
            yield safe(f"    {stated.sha256[:SHORT_CHECKSUM]}  {stated.value}  in {files[stated.sha256]}")


def _documents(tracked: TrackedAction) -> Iterator[str]:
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
    return folded_table(rows, leading=5, indent=2)


def _history(tracked: TrackedAction) -> Iterator[str]:
    first_decision = len(tracked.history) - len(tracked.decisions)
    for entry in tracked.history[:first_decision]:
        yield from folded(f"{entry.dated or '-'!s:10}  {entry.kind:9}  {entry.summary}", 2, hanging=23)
    for entry, decision in zip(tracked.history[first_decision:], tracked.decisions, strict=True):
        state = " (undone)" if decision.undone_by else "" if decision.in_force else " (lapsed)"
        which = f"decision {decision.number}, {decision.at:%H:%M} UTC{state}"
        yield f"  {decision.at:%Y-%m-%d}  {entry.kind:9}  {which}"
        yield from folded(entry.summary, 4)


def _commands(tracked: TrackedAction) -> Iterator[str]:
    flags = tracked.open_flags
    commands: list[str] = []
    for other_id in filter(None, (flag.other_id for flag in flags)):
        commands += (f"same {tracked.id} {other_id}", f"different {tracked.id} {other_id}")
    commands += [f"take {tracked.id} {each.field} DOCUMENT" for each in tracked.disagreements]
    commands += [f"harmless mark {tracked.id} {flag.key}" for flag in flags if flag.may_be_harmless]
    fields = dict.fromkeys(field for flag in flags for field in flag.fields[:1])
    commands += [f"correct {tracked.id} {field} VALUE" for field in fields or ["FIELD"]]
    commands += (f"settle {tracked.id} KEY", f"accept {tracked.id} --note TEXT")
    yield from (f"  caparse {command}" for command in commands)
