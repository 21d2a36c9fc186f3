"""`caparse ingest`."""

import json
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import action_row, count_line, counted, rejected_row, store_line
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import NEEDS_ATTENTION, fail, safe, say, table, warn

if TYPE_CHECKING:
    from caparse.ingest.reparse import Reread
    from caparse.ingest.run import Outcome
    from caparse.store import Store

_ROWS_SHOWN = 15


def register(app: typer.Typer) -> None:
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
        bool, typer.Option("--reparse", help="First read every stored original again, and show what changed.")
    ] = False,
    retry: Annotated[
        bool,
        typer.Option("--retry", help="First read again the files that hit a limit or crashed the parser."),
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="The counts, as JSON.")] = False,
) -> None:
    """Parse new files into the store and join them into actions. Exits 1 if any of them needs a person."""
    from caparse.ingest.run import Ingest
    from caparse.ingest.walk import Walk
    from caparse.ingest.worker_process import NoticeParser
    from caparse.ingest.workers import Guard
    from caparse.store.database import files_of

    if not (paths or reparse or retry):
        fail("name a file, folder or zip to ingest, or give --reparse")
    with options.failing_clearly():
        walk = Walk(paths or [], ignore=files_of(db))
    with options.open_store(db, create=bool(paths)) as store:
        with progress_bar() as progress:
            run = Ingest(store, NoticeParser(reader.value, cross_check), Guard(jobs, timeout), progress)
            if reparse or retry:
                run.reparse(only_faults=not reparse)
            run.add(walk)
            outcome = run.finish()
        if as_json:
            print(json.dumps(_counts(outcome, with_rereads=reparse or retry)))
        (warn if as_json else say)("\n".join(_summary(store, outcome, with_rereads=reparse or retry)))
    if outcome.review_ids or outcome.rejected:
        raise typer.Exit(NEEDS_ATTENTION)


def _counts(outcome: "Outcome", with_rereads: bool) -> dict[str, object]:
    counts: dict[str, object] = {"files": outcome.files, "new": outcome.new, "unchanged": outcome.unchanged}
    counts |= {status: outcome.statuses[status] for status in ("ok", "review", "rejected")}
    if with_rereads:
        changed = [
            {"file": reread.file, "sha256": reread.sha256, "changes": reread.changes}
            for reread in outcome.rereads
            if not reread.is_discarded
        ]
        counts |= {"reparsed": outcome.reparsed, "changed": changed}
    return counts


def _summary(store: "Store", outcome: "Outcome", with_rereads: bool) -> Iterator[str]:
    def actions(ids: Iterable[str]) -> Iterator[list[str]]:
        return (action_row(store.get(action_id)) for action_id in ids)

    if with_rereads:
        for reread in outcome.rereads:
            yield from _reread_lines(reread)
        changed = sum(not reread.is_discarded for reread in outcome.rereads)
        yield f"{counted(outcome.reparsed, 'stored document')} read again, {changed} changed"
    for title, wanted in (("New", True), ("Changed", False)):
        ids = [action_id for action_id, is_new in outcome.changed_actions.items() if is_new == wanted]
        yield from _section(title, len(ids), actions(ids), f"list --changed-since {date.today()}")
    review = outcome.review_ids
    yield from _section("To review", len(review), actions(review), "report --out review.html")
    rejected = (store.report(file) if isinstance(file, str) else file.report() for file in outcome.rejected)
    yield from _section("Rejected", len(outcome.rejected), map(rejected_row, rejected), "list --rejected")
    if outcome.files or not with_rereads:
        yield f"{count_line(outcome.statuses)} ({outcome.new} new, {outcome.unchanged} unchanged)"
    yield store_line(store)


def _section(title: str, count: int, rows: Iterator[list[str]], command: str) -> Iterator[str]:
    if count:
        first, *rest = islice(rows, _ROWS_SHOWN)
        yield f"{title} ({count}):"
        yield from (f"  {line}" for line in table(first, rest).split("\n"))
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
