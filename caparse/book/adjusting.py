"""Streams a book through one adjustment into any number of outputs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import FieldError
from caparse.adjust.summary import Summary
from caparse.book.faults import Faults
from caparse.book.reader import Book
from caparse.book.sinks import CsvSink, JsonSink, Sink
from caparse.book.table import BookError
from caparse.model.action import CorporateAction
from caparse.output.atomic import atomic_path

OUTPUT_SUFFIXES = (".csv", ".xlsx", ".json")


def adjust_rows(adjuster: Adjuster, book: Book, sinks: Sequence[Sink]) -> Summary:
    """Gives each row to the sinks, which the caller then finishes with the summary.

    Raises BookError with the first bad cells, or AdjustmentError.
    """
    dating = book.remarks_for(adjuster.ex_date)
    faults = Faults(book)
    for number, cells in book.table.rows():
        if book.is_total(cells):
            book.table.warnings["A row of totals is no series, and was left out."] = None
            continue
        try:
            old = book.series(cells)
            new = adjuster.adjust(old)
        except FieldError as error:
            faults.add(number, error)
        else:
            for sink in sinks:
                sink.add(cells, old, new)
    faults.refuse_if_any()
    summary = adjuster.summary()
    if not summary.outcomes:
        raise BookError("it has a header but no series")
    warnings = tuple(dict.fromkeys((*summary.warnings, *dating, *book.table.warnings)))
    return replace(summary, notes=(*summary.notes, *remarks_on_columns(book)), warnings=warnings)


def remarks_on_columns(book: Book) -> list[str]:
    """Names the unread columns. That shows up a misspelt one, which would otherwise count as absent."""
    others = [name for index in book.other_columns() if (name := book.table.header[index])]
    return [f"Columns passed through unread: {', '.join(others)}."] if others else []


@contextmanager
def file_sink(path: Path, book: Book, action: CorporateAction | None) -> Iterator[Sink]:
    """A sink in the format that the suffix names. The file appears only if the block ends well."""
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        # openpyxl is slow to import.
        from caparse.book.workbook_sink import WorkbookSink
        from caparse.output.workbook import atomic_workbook

        with atomic_workbook(path) as workbook:
            yield WorkbookSink(workbook, book, action)
        return
    with atomic_path(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as stream:
        yield JsonSink(stream, book) if suffix == ".json" else CsvSink(stream, book)
