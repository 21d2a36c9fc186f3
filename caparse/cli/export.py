"""`caparse export` and `caparse schema`."""

import json
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted
from caparse.cli.terminal import safe, say, warn

if TYPE_CHECKING:
    from caparse.export.selection import Selection
    from caparse.model.tracked import TrackedAction


class Format(StrEnum):
    jsonl = "jsonl"
    csv = "csv"
    xlsx = "xlsx"
    seev031 = "seev031"


class Described(StrEnum):
    action = "action"
    report = "report"


def register(app: typer.Typer) -> None:
    app.command()(export)
    app.command()(schema)


def export(
    output_format: Annotated[Format, typer.Option("--format", help="seev031 is ISO 20022 XML.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The file to write; for seev031, the folder.")],
    db: options.DbOption = options.DEFAULT_DB,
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
    from caparse.export.selection import Selection

    wanted = options.action_filter(status, isin, product, event_type, since, until, upcoming, changed_since)
    selection = Selection(
        review=include_review or "review" in wanted.statuses,
        cancelled=include_cancelled or "cancelled" in wanted.statuses,
    )
    with options.open_store(db) as store, options.writing(out, db):
        _write(output_format, selection, store.actions(wanted), out)
    for held, count in sorted(selection.held_back.items()):
        state = "in review" if held == "review" else held
        warn(f"Held back: {counted(count, 'action')} {state} (--include-{held} exports them)")
    if unchecked := selection.passed["review"]:
        warn(f"Included as asked: {counted(unchecked, 'action')} in review that nobody has accepted")


def schema(
    record: Annotated[
        Described,
        typer.Argument(help="action: a line of `export --format jsonl`; report: of `parse --json`."),
    ] = Described.action,
) -> None:
    """Print the JSON Schema of an action or a report."""
    from caparse.export.jsonl import json_schema
    from caparse.model.report import Report
    from caparse.model.tracked import TrackedAction

    say(json.dumps(json_schema(Report if record is Described.report else TrackedAction), indent=2))


def _write(
    output_format: Format, selection: "Selection", found: Iterable["TrackedAction"], out: Path
) -> None:
    from caparse.export.jsonl import write_jsonl
    from caparse.export.seev031.folder import Skipped, write_messages
    from caparse.export.tables import write_csv, write_xlsx

    actions = selection.of(found)
    skipped: list[Skipped] = []
    if output_format is Format.seev031:
        messages, skipped = write_messages(actions, out)
        amount = counted(messages, "message")
    elif output_format is Format.jsonl:
        amount = counted(write_jsonl(actions, out), "line")
    else:
        amount = counted((write_csv if output_format is Format.csv else write_xlsx)(actions, out), "row")
    for action in skipped:
        warn(safe(f"Skipped {action.id} ({action.company or 'company not stated'}): {action.reason}"))
    summary = f"Wrote {counted(selection.passed.total() - len(skipped), 'action')} as {amount} to {out}"
    warn(safe(f"{summary}; {len(skipped)} skipped" if skipped else summary))
