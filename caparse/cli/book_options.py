"""What the commands on a book share: their options, the flags in messages, and how they fail."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli.book_layout import wrapped_for_stderr
from caparse.cli.terminal import NEEDS_ATTENTION, WRONG_CALL, fail, safe

if TYPE_CHECKING:
    from caparse.adjust.inputs import Inputs
    from caparse.adjust.typed_figures import Mark
    from caparse.book import Book

SeriesOption = Annotated[
    Path,
    typer.Option("--series", metavar="FILE", readable=False, help="Series or positions: CSV, xlsx or JSON."),
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="FIELD=HEADER", help="Name a column, or ignore=HEADER. Repeatable."),
]
DecimalMarkOption = Annotated[
    str | None,
    typer.Option("--decimal-mark", metavar="MARK", help='"." or ",", where a file leaves it open.'),
]
PricesOption = Annotated[
    Path | None,
    typer.Option("--prices", metavar="FILE", readable=False, help="Closes: isin, close and currency."),
]

_KEYWORD = re.compile(r"`(\w+)`( (?:old|remaining)_share)?")
_FIGURES = frozenset(
    {
        "close",
        "r_factor",
        "second_close",
        "exchange_rate",
        "regular_dividend",
        "dividend_disadvantage",
        "paid_per",
    }
)
_OTHERS = frozenset(
    {
        "size_rule",
        "ex_date",
        "products",
        "columns",
        "prices",
        "decimal_mark",
        "leave_out",
        "by",
        "accept_review",
    }
)
_SINGULARS = {"products": "product", "columns": "column"}


def with_flags(text: str, figures_in_file: bool = False) -> str:
    """Puts flags for the keywords that a message names. `restate` takes its figures from the prices file."""

    def flag(found: re.Match[str]) -> str:
        keyword, value = found[1], found[2] or ""
        if keyword in _FIGURES and figures_in_file:
            return f"the --prices column {keyword}{value}"
        if keyword not in _FIGURES | _OTHERS:
            return found[0]
        return f"--{_SINGULARS.get(keyword, keyword)}{value}".replace("_", "-")

    return _KEYWORD.sub(flag, text)


@contextmanager
def refusing(
    series: Path | None, status: int = NEEDS_ATTENTION, out: Path | None = None, figures_in_file: bool = False
) -> Iterator[None]:
    """Turns a refusal into a message and `status`, and a failure of the disk into exit status 2."""
    from caparse.adjust.errors import AdjustmentError
    from caparse.book import BookError

    try:
        yield
    except (AdjustmentError, BookError) as error:
        place = f"{safe(str(series))}: " if series and isinstance(error, BookError) else ""
        message = wrapped_for_stderr(f"caparse: {place}{with_flags(str(error), figures_in_file)}")
        fail(message.removeprefix("caparse: "), status)
    except BrokenPipeError:
        raise
    except OSError as error:
        is_hidden = ".caparse-" in str(error.filename)
        fail(f"{(not is_hidden and error.filename) or out or series}: {error.strerror or error}")


def check_book_call(series: Path, columns: list[str] | None, decimal_mark: str | None) -> "Mark | None":
    """Fails on a wrong call before any work is done; gives the decimal mark."""
    from caparse.adjust.typed_figures import GROUPING
    from caparse.book.columns import read_choices

    _check_file(series, "series")
    if decimal_mark not in (None, *GROUPING):
        fail('--decimal-mark is "." or ","')
    with refusing(None, WRONG_CALL):
        read_choices(columns or ())
    return next((mark for mark in GROUPING if mark == decimal_mark), None)


def open_book(series: Path, columns: list[str] | None, mark: "Mark | None") -> "Book":
    """Reads the book, or fails with the cause."""
    from caparse.book import read_book

    with refusing(series):
        return read_book(series, columns=columns or (), decimal_mark=mark)


def open_prices(path: Path | None, mark: "Mark | None") -> "dict[str, Inputs]":
    """Reads the prices file if there is one, or fails with the cause."""
    from caparse.book import read_prices

    if path is None:
        return {}
    _check_file(path, "prices")
    with refusing(None, out=path):
        return read_prices(path, decimal_mark=mark)


def _check_file(path: Path, what: str) -> None:
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long.
        fail(
            f"the {what} file {path} {'is not a regular file' if os.path.lexists(path) else 'does not exist'}"
        )
