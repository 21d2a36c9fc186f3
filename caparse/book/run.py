"""Streams a series file through the engine into any number of outputs."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import FieldError
from caparse.adjust.summary import Summary
from caparse.book.reader import SeriesFile
from caparse.book.sinks import CsvSink, JsonSink, Sink
from caparse.book.table import SeriesFileError
from caparse.model.action import CorporateAction
from caparse.output.atomic import atomic_path

OUTPUT_SUFFIXES = (".csv", ".xlsx", ".json")
_MOST_BAD_CELLS = 10


def adjust_file(adjuster: Adjuster, source: SeriesFile, sinks: Sequence[Sink]) -> Summary:
    """Raises SeriesFileError with the first bad cells, or AdjustmentError; no sink is finished then."""
    if "open_interest" in source.columns:
        adjuster.survey(source.readable_series(adjuster.products_held))
    faults: list[str] = []
    for number, cells in source.table.rows():
        if source.is_total(cells):
            source.table.warnings["A row of totals is no series, and was left out."] = None
            continue
        try:
            old = source.series(cells)
            new = adjuster.adjust(old)
        except FieldError as error:
            faults.append(f"row {number}, column {source.column_name(error.field)}: {error.problem}")
            if len(faults) == _MOST_BAD_CELLS:
                faults.append("the rest of the file was not checked")
                break
        else:
            for sink in sinks:
                sink.add(cells, old, new)
    if faults:
        raise SeriesFileError("\n  ".join(faults if len(faults) == 1 else ["it has bad cells:", *faults]))
    summary = _with_remarks_on_file(adjuster.summary(), source)
    if not summary.outcomes:
        raise SeriesFileError("it has a header but no series")
    for sink in sinks:
        sink.finish(summary)
    return summary


@contextmanager
def file_sink(path: Path, source: SeriesFile, action: CorporateAction | None) -> Iterator[Sink]:
    """The suffix decides the format. The file appears only if the block ends well."""
    suffix = path.suffix.lower()
    with atomic_path(path) as temporary:
        if suffix == ".xlsx":
            from caparse.book.workbook_sink import WorkbookSink  # openpyxl is slow to import.

            with closing(WorkbookSink(temporary, source, action)) as workbook:
                yield workbook
        else:
            with temporary.open("w", encoding="utf-8", newline="") as stream:
                yield JsonSink(stream, source) if suffix == ".json" else CsvSink(stream, source)


def _with_remarks_on_file(summary: Summary, source: SeriesFile) -> Summary:
    notes = summary.notes
    # Naming them shows up a misspelt column, which would otherwise count as absent.
    if others := [name for index in source.other_columns() if (name := source.table.header[index])]:
        notes += (f"Columns passed through unread: {', '.join(others)}.",)
    return replace(summary, notes=notes, warnings=(*summary.warnings, *source.table.warnings))
