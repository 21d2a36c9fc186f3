"""`caparse adjust`: fetches the action, connects the outputs and sets the exit status."""

import os
import shutil
import sys
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from pathlib import Path

import typer

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.inputs import Inputs
from caparse.book.adjusting import OUTPUT_SUFFIXES, adjust_rows, file_sink
from caparse.book.reader import Book
from caparse.book.sinks import JsonSink, Sink
from caparse.cli.adjust_view import TerminalSink
from caparse.cli.book_layout import warn_of
from caparse.cli.book_options import refusing, with_flags
from caparse.cli.display import finding_lines
from caparse.cli.options import open_store
from caparse.cli.terminal import NEEDS_ATTENTION, fail, safe, warn
from caparse.model.action import CorporateAction

_ROWS_SHOWN_BESIDE_A_FILE = 20


def check_out(series: Path, out: Path | None) -> None:
    """Fails on an --out that cannot be used, before any work is done."""
    if out and out.suffix.lower() not in OUTPUT_SUFFIXES:
        fail(f"--out must end in one of {', '.join(OUTPUT_SUFFIXES)}")
    if out and os.path.realpath(out) == os.path.realpath(series):
        fail("--out names the series file itself; write to another file, so that the old one is kept")


def trusted_action(notice: str, db: Path, accept_review: bool, book: Book) -> CorporateAction:
    """The action in the file `notice`, else the one with that id in the store."""
    if os.path.lexists(notice):
        from caparse.ingest.workers import parse_guarded

        if not Path(notice).is_file():
            fail(f"{notice} is not a file; adjust takes one notice")
        report = parse_guarded(notice)
        action, findings, needs_review = report.action, report.findings, report.status == "review"
        remedy = "--accept-review"
    elif Path(notice).suffix or os.sep in notice or not os.path.lexists(db):
        fail(f"{notice} is not a file" + ("" if os.path.lexists(db) else f", and there is no store {db}"))
    else:
        from caparse.book.history import History

        with open_store(db) as store, refusing(book.path):
            tracked = store.get(notice)
            progress = History(store, book, date.max, [tracked.id]).progress(tracked.id)
        if progress.rows:
            fail(
                f"{progress.rows.total()} row(s) of {book.path} are already adjusted: "
                f"run {max(progress.runs)} restated them for this action. Use the original, or "
                "`caparse restate`, which leaves them alone",
                NEEDS_ATTENTION,
            )
        action, findings, needs_review = tracked.action, tracked.findings, tracked.needs_review
        remedy = f"--accept-review, or run `caparse accept {tracked.id} --note TEXT`"
    if action is None or needs_review:
        for line in finding_lines(notice, findings):
            warn(line)
    if action is None:
        fail(f"{notice} is rejected, so nothing is adjusted", NEEDS_ATTENTION)
    if needs_review and not accept_review:
        fail(f"{notice} needs review. To use it as it was read, give {remedy}", NEEDS_ATTENTION)
    return action


def run(action: CorporateAction | None, inputs: Inputs, book: Book, out: Path | None, as_json: bool) -> None:
    """Adjusts the book, prints the outcome and writes `out`."""
    view = TerminalSink(action, _ROWS_SHOWN_BESIDE_A_FILE if out else None)
    # JSON waits in a file, so that a bad last row leaves no half document on standard output.
    with tempfile.SpooledTemporaryFile(1 << 22, "w+", encoding="utf-8") as spool:
        with refusing(book.path, out=out), ExitStack() as stack:
            adjuster = Adjuster(action, inputs, book.holdings)
            sinks: list[Sink] = [JsonSink(spool, book) if as_json else view]
            if out:
                sinks.append(stack.enter_context(file_sink(out, book, action)))
            summary = adjust_rows(adjuster, book, sinks)
            notes, warnings = tuple(map(with_flags, summary.notes)), tuple(map(with_flags, summary.warnings))
            summary = replace(summary, notes=notes, warnings=warnings)
            for sink in sinks:
                sink.finish(summary)
        spool.seek(0)
        shutil.copyfileobj(spool, sys.stdout)
    if not as_json:
        view.show(summary)
    warn_of(summary.warnings)
    if out:
        warn(f"Wrote {safe(str(out))}")
    if "manual" in summary.outcomes:
        raise typer.Exit(NEEDS_ATTENTION)
