"""`caparse ingest`."""

import json
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import (
    ACTION_LEADING,
    REJECTED_LEADING,
    action_row,
    count_line,
    counted,
    rejected_row,
    store_line,
)
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import NEEDS_ATTENTION, folded, folded_table, safe, say, warn

if TYPE_CHECKING:
    from caparse.api.ingesting import IngestSummary
    from caparse.ingest.reparse import Reread
    from caparse.store import StoreConnection

_ROWS_SHOWN = 15
_STATUSES = ("ok", "review", "rejected")


def register(app: typer.Typer) -> None:
    """Adds this module's command."""
    app.command()(ingest)


def ingest(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="PATH", help="Files, folders or zips.", readable=False)
    ] = None,
    db: options.DbOption = options.DEFAULT_DB,
    jobs: options.JobsOption = None,
    reader: options.ReaderOption = options.Reader.pdfplumber,
    cross_check: options.CrossCheckOption = False,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    reparse: Annotated[
        bool | None,
        typer.Option(
            "--reparse/--no-reparse",
            help="First read every stored original again. Default: once after an upgrade.",
            show_default=False,
        ),
    ] = None,
    retry: Annotated[
        bool,
        typer.Option("--retry", help="First read again the files that hit a limit or crashed the parser."),
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="The counts, as JSON.")] = False,
) -> None:
    """Parse new files into the store and join them into actions. Exits 1 if any of them needs a person."""
    with options.public_store(db) as store, progress_bar() as progress:
        summary = store.ingest(
            *paths or (),
            reader=reader.value,
            cross_check=cross_check,
            jobs=jobs,
            timeout=timeout,
            reparse=reparse,
            retry=retry,
            progress=progress,
        )
    asked_to_reread = bool(reparse or retry)
    if as_json:
        print(json.dumps(_counts(summary, asked_to_reread)))
    with options.open_store(db) as connection:
        (warn if as_json else say)("\n".join(_lines(connection, summary, asked_to_reread)))
    if summary.needs_attention:
        raise typer.Exit(NEEDS_ATTENTION)


def _counts(summary: "IngestSummary", asked_to_reread: bool) -> dict[str, object]:
    counts = {name: getattr(summary, name) for name in ("files", "new", "unchanged", *_STATUSES)}
    if asked_to_reread or summary.reparsed:
        changed = [
            {"file": reread.file, "sha256": reread.sha256, "changes": reread.changes}
            for reread in summary.rereads
            if not reread.is_discarded
        ]
        counts |= {"reparsed": summary.reparsed, "changed": changed}
    return counts | ({"outdated_runs": summary.outdated_runs} if summary.outdated_runs else {})


def _lines(store: "StoreConnection", summary: "IngestSummary", asked_to_reread: bool) -> Iterator[str]:
    if asked_to_reread or summary.reparsed:
        for reread in summary.rereads:
            yield from _reread_lines(reread)
        changed = sum(not reread.is_discarded for reread in summary.rereads)
        why = "" if asked_to_reread else " after an upgrade"
        yield f"{counted(summary.reparsed, 'stored document')} read again{why}, {changed} changed"
    today = f"list --changed-since {date.today()}"
    for title, ids, command in (
        ("New", summary.new_ids, today),
        ("Changed", summary.changed_ids, today),
        ("To review", summary.review_ids, "list --status review"),
    ):
        rows = (action_row(store.get(each)) for each in ids)
        yield from _section(title, len(ids), rows, ACTION_LEADING, command)
    rejected = map(rejected_row, summary.rejections)
    yield from _section("Rejected", len(summary.rejections), rejected, REJECTED_LEADING, "list --rejected")
    if summary.outdated_runs:
        yield f"Changed after a restatement ({len(summary.outdated_runs)}):"
        for notice in summary.outdated_runs:
            yield from folded(notice, 2, hanging=2)
        yield ""
    if summary.files or not asked_to_reread:
        statuses = Counter({status: getattr(summary, status) for status in _STATUSES})
        yield f"{count_line(statuses)} ({summary.new} new, {summary.unchanged} unchanged)"
    yield from folded(store_line(store))


def _section(title: str, count: int, rows: Iterator[list[str]], leading: int, command: str) -> Iterator[str]:
    if count:
        yield f"{title} ({count}):"
        yield from folded_table([*islice(rows, _ROWS_SHOWN)], leading, indent=2)
        if count > _ROWS_SHOWN:
            yield f"  and {count - _ROWS_SHOWN} more: caparse {command}"
        yield ""


def _reread_lines(reread: "Reread") -> Iterator[str]:
    if reread.is_discarded:
        cause = reread.changes["findings"][1]
        yield f"{safe(reread.file)}: not read again ({cause}); the stored record stays"
        return
    yield f"{safe(reread.file)}:"
    for path, (old, new) in reread.changes.items():
        yield safe(f"  {path}: {old or 'none'} -> {new or 'none'}")
