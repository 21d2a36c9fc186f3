"""`caparse parse` and `caparse validate`."""

import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli import options
from caparse.cli.display import count_line, finding_lines, print_json
from caparse.cli.progress import progress_bar
from caparse.cli.terminal import NEEDS_ATTENTION, say, warn

if TYPE_CHECKING:
    from caparse.store.parsed import Parsed

JsonOption = Annotated[bool, typer.Option("--json", help="One report a line, as JSON.")]


def register(app: typer.Typer) -> None:
    """Adds the two commands."""
    app.command()(parse)
    app.command()(validate)


def parse(
    paths: options.PathsArgument,
    as_json: JsonOption = False,
    reader: options.ReaderOption = options.Reader.pdfplumber,
    jobs: options.JobsOption = None,
    cross_check: options.CrossCheckOption = False,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
) -> None:
    """Read notices into records. Exits 1 if one needs attention."""

    def show(parsed: "Parsed") -> None:
        if as_json:
            print_json(parsed.json)
        else:
            from caparse.cli.summary import describe

            say(describe(parsed.report()) + "\n")

    counts = _read(paths, reader, jobs, cross_check, timeout, show)
    if counts.total() != 1:
        warn(count_line(counts))
    _exit(counts)


def validate(
    paths: options.PathsArgument,
    as_json: JsonOption = False,
    reader: options.ReaderOption = options.Reader.pdfplumber,
    jobs: options.JobsOption = None,
    cross_check: options.CrossCheckOption = False,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
) -> None:
    """Show only what needs attention, with the text at fault. Exits 1 if there is any."""

    def show(parsed: "Parsed") -> None:
        if parsed.status == "ok":
            return
        if as_json:
            print_json(parsed.json)
        else:
            report = parsed.report()
            say("\n".join(finding_lines(report.file, report.findings)))

    counts = _read(paths, reader, jobs, cross_check, timeout, show)
    (warn if as_json else say)(count_line(counts))
    _exit(counts)


def _read(
    paths: list[Path],
    reader: options.Reader,
    jobs: int | None,
    cross_check: bool,
    timeout: float,
    show: Callable[["Parsed"], None],
) -> Counter[str]:
    from caparse.ingest.walk import Walk
    from caparse.ingest.worker_process import NoticeParser
    from caparse.ingest.workers import Guard, parse_all

    counts: Counter[str] = Counter()
    # On a terminal, the reports themselves show the progress.
    with options.failing_clearly(), progress_bar(not sys.stdout.isatty()) as progress:
        walk = Walk(paths)
        with closing(
            parse_all(walk, NoticeParser(reader.value, cross_check), Guard(jobs, timeout))
        ) as results:
            for _, parsed in results:
                counts[parsed.status] += 1
                show(parsed)
                progress(counts.total(), walk.total)
    return counts


def _exit(counts: Counter[str]) -> None:
    if counts["review"] or counts["rejected"]:
        raise typer.Exit(NEEDS_ATTENTION)
