"""`caparse export` and `caparse schema`."""

import json
import re
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted
from caparse.cli.terminal import fail, safe, say, warn

if TYPE_CHECKING:
    from caparse.export import ExportSummary


class Format(StrEnum):
    """What `export` can write."""

    jsonl = "jsonl"
    csv = "csv"
    xlsx = "xlsx"
    seev031 = "seev031"


class Described(StrEnum):
    """What `schema` can describe."""

    action = "action"
    change = "change"
    report = "report"


_UNITS = {Format.jsonl: "line", Format.seev031: "message"}
_CHANGES = {"new": "new", "replacement": "replaced", "doubt": "in doubt", "cancellation": "cancelled"}


def register(app: typer.Typer) -> None:
    """Adds this module's commands."""
    app.command()(export)
    app.command()(schema)


def export(
    output_format: Annotated[Format, typer.Option("--format", help="seev031 is ISO 20022 XML.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The file to write; for seev031, the folder.")],
    db: options.DbOption = options.DEFAULT_DB,
    since_last: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Only what this receiver has not had; it is then recorded as sent."
        ),
    ] = None,
    include_review: Annotated[
        bool, typer.Option("--include-review", help="Also flagged actions that nobody has accepted.")
    ] = False,
    include_cancelled: Annotated[
        bool, typer.Option("--include-cancelled", help="Also withdrawn and failed actions.")
    ] = False,
    status: options.StatusOption = None,
    isin: options.IsinOption = None,
    product: options.ProductOption = None,
    event_type: options.TypeOption = None,
    since: options.FromOption = None,
    until: options.ToOption = None,
    upcoming: options.UpcomingOption = False,
    changed_since: options.ChangedSinceOption = None,
) -> None:
    """Write the store's corporate actions for another system."""
    from caparse.export import ExportError

    wanted = options.filter_keywords(status, isin, product, event_type, since, until, upcoming, changed_since)
    with options.public_store(db) as store:
        try:
            summary = store.export(
                out,
                output_format.value,
                include_review=include_review,
                include_cancelled=include_cancelled,
                since_last=since_last,
                **wanted,
            )
        except ExportError as error:
            fail(safe(re.sub("^since_last", "--since-last", str(error))))
    for line in (*_outcome(summary, output_format, out, since_last), *_left_out(summary)):
        warn(safe(line))


def schema(
    record: Annotated[
        Described,
        typer.Argument(
            help="action: a line of `export --format jsonl`; change: the same with --since-last; "
            "report: a line of `parse --json`."
        ),
    ] = Described.action,
) -> None:
    """Print the JSON Schema of an action, a change or a report."""
    from caparse.export.changes.file_channel import ActionMessage
    from caparse.export.jsonl import json_schema
    from caparse.model.report import Report
    from caparse.model.tracked import TrackedAction

    line = ActionMessage if record is Described.change else TrackedAction
    say(json.dumps(json_schema(Report if record is Described.report else line), indent=2))


def _outcome(
    summary: "ExportSummary", output_format: Format, out: Path, receiver: str | None
) -> Iterator[str]:
    for label, remarks in (("Skipped", summary.skipped), ("Warning:", summary.warnings)):
        yield from (f"{label} {it.id} ({it.company or 'company not stated'}): {it.reason}" for it in remarks)
    skipped = f"; {len(summary.skipped)} skipped" if summary.skipped else ""
    if summary.is_first:
        yield f"This is the first {output_format} export to {receiver}"
    if receiver and not summary.changes:
        yield f"Nothing new for {receiver}{skipped}"
        if summary.is_file_waiting:
            yield f"{out} is from an earlier run, and was left as it is"
        return
    amount = counted(summary.written, _UNITS.get(output_format, "row"))
    yield f"Wrote {counted(summary.actions, 'action')} as {amount} to {out}{skipped}"
    if receiver:
        kinds = (f"{count} {word}" for kind, word in _CHANGES.items() if (count := summary.changes[kind]))
        yield f"For {receiver}: {', '.join(kinds)}"
    if summary.repeated:
        yield f"Repeated after an interrupted run: {counted(summary.repeated, 'message')}"


def _left_out(summary: "ExportSummary") -> Iterator[str]:
    for held, count in sorted(summary.held_back.items()):
        state = "in review" if held == "review" else held
        yield f"Held back: {counted(count, 'action')} {state} (--include-{held} exports them)"
    if summary.filtered_cancellations:
        yield f"Left out by the filters: {counted(summary.filtered_cancellations, 'cancelled action')}"
    if summary.unchecked:
        yield f"Included as asked: {counted(summary.unchecked, 'action')} in review that nobody has accepted"
