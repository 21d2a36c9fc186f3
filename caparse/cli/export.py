"""`caparse export`, `caparse schema` and `caparse report`."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import counted
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import fail, safe, say, warn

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
    app.command()(report)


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
    with options.open_store(db) as store, _writing(out, db):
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


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")],
    db: options.DbOption = options.DEFAULT_DB,
    max_image_mb: Annotated[
        int, typer.Option(min=0, metavar="MB", help="Room for page images; further PDFs are shown as text.")
    ] = 15,
) -> None:
    """Write the review page: one HTML file that works offline."""
    from caparse.export.review.page import write_page

    with options.open_store(db) as store, _writing(out, db), progress_bar() as progress:
        page = write_page(
            store, out, db=db, today=date.today(), image_bytes=max_image_mb * 10**6, progress=progress
        )
    warn(
        f"Wrote {safe(str(out))} ({out.stat().st_size / 10**6:.1f} MB): {counted(page.actions, 'action')}, "
        f"{page.flagged} to review, {page.upcoming} upcoming, {counted(page.rejected, 'rejected file')}"
    )
    if page.without_images:
        warn(
            f"Shown as text, without page images: {counted(page.without_images, 'PDF')} (see --max-image-mb)"
        )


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


@contextmanager
def _writing(out: Path, db: Path) -> Iterator[None]:
    try:
        if out.exists() and out.samefile(db):
            fail(safe(f"cannot write {out}: it is the store"))
        yield
    except OSError as error:
        fail(safe(f"cannot write {out}: {error.strerror or error}"))
