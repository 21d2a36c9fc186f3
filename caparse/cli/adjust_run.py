"""`caparse adjust`: fetches the action, connects the outputs and sets the exit status."""

import os
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import typer

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.inputs import Inputs
from caparse.adjust.typed_figures import GROUPING, Mark
from caparse.book.reader import SeriesFile
from caparse.book.run import OUTPUT_SUFFIXES, adjust_file, file_sink
from caparse.book.sinks import JsonSink, Sink
from caparse.book.table import SeriesFileError
from caparse.cli.adjust_view import TerminalSink
from caparse.cli.display import finding_lines
from caparse.cli.options import open_store
from caparse.cli.terminal import NEEDS_ATTENTION, fail, safe, warn
from caparse.model.action import CorporateAction

_ROWS_SHOWN_BESIDE_A_FILE = 20


def check_call(series: Path, out: Path | None, decimal_mark: str | None) -> Mark | None:
    """Fails on a wrong call before any work is done; gives the decimal mark."""
    if not os.path.isfile(series):  # noqa: PTH113 - Path.is_file raises on a name that is too long.
        cause = "is not a regular file" if os.path.lexists(series) else "does not exist"
        fail(f"the series file {series} {cause}")
    if out and out.suffix.lower() not in OUTPUT_SUFFIXES:
        fail(f"--out must end in one of {', '.join(OUTPUT_SUFFIXES)}")
    if out and os.path.realpath(out) == os.path.realpath(series):
        fail("--out names the series file itself; write to another file, so that the old one is kept")
    if decimal_mark not in (None, *GROUPING):
        fail('--decimal-mark is "." or ","')
    return next((mark for mark in GROUPING if mark == decimal_mark), None)


def trusted_action(notice: str, db: Path, accept_review: bool) -> CorporateAction:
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
        from caparse.store import standing

        with open_store(db) as store:
            tracked = store.get(notice)
            needs_review = standing.needs_review(store, tracked)
        action, findings = tracked.action, tracked.findings
        remedy = f"--accept-review, or run `caparse accept {tracked.id} --note TEXT`"
    if action is None or needs_review:
        for line in finding_lines(notice, findings):
            warn(line)
    if action is None:
        fail(f"{notice} is rejected, so nothing is adjusted", NEEDS_ATTENTION)
    if needs_review and not accept_review:
        fail(f"{notice} needs review. To use it as it was read, give {remedy}", NEEDS_ATTENTION)
    return action


def run(
    action: CorporateAction | None,
    inputs: Inputs,
    series: Path,
    mark: Mark | None,
    out: Path | None,
    as_json: bool,
) -> None:
    view = TerminalSink(action, _ROWS_SHOWN_BESIDE_A_FILE if out else None)
    # JSON waits in a file, so that a bad last row leaves no half document on standard output.
    with tempfile.SpooledTemporaryFile(1 << 22, "w+", encoding="utf-8") as spool:
        try:
            adjuster, source = Adjuster(action, inputs), SeriesFile(series, mark)
            with ExitStack() as stack:
                sinks: list[Sink] = [JsonSink(spool, source) if as_json else view]
                if out:
                    sinks.append(stack.enter_context(file_sink(out, source, action)))
                summary = adjust_file(adjuster, source, sinks)
        except AdjustmentError as error:
            fail(str(error), NEEDS_ATTENTION)
        except SeriesFileError as error:
            fail(f"{safe(str(series))}: {error}", NEEDS_ATTENTION)
        except OSError as error:
            fail(f"{error.filename or out or series}: {error.strerror or error}")
        spool.seek(0)
        shutil.copyfileobj(spool, sys.stdout)
    if not as_json:
        view.show(summary)
    sys.stdout.flush()
    for warning in summary.warnings:
        warn(f"warning: {safe(warning)}")
    if out:
        warn(f"Wrote {safe(str(out))}")
    if "manual" in summary.outcomes:
        raise typer.Exit(NEEDS_ATTENTION)
