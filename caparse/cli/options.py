"""The options that several commands share, and the way to the store."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from caparse.cli.terminal import fail, safe

if TYPE_CHECKING:
    from caparse.api import store as public
    from caparse.api.filters import Filters
    from caparse.store import StoreConnection

DEFAULT_DB = Path("caparse.db")
DEFAULT_TIMEOUT = 60.0
_FLAGS = {"since": "--from", "until": "--to", "event_type": "--type"}
"""The keywords whose flag is not just their own name."""


class Reader(StrEnum):
    """The libraries that can read a PDF."""

    pdfplumber = "pdfplumber"
    pdfium = "pdfium"


DbOption = Annotated[Path, typer.Option("--db", envvar="CAPARSE_DB", metavar="FILE", help="The store.")]
IdArgument = Annotated[str, typer.Argument(metavar="ID", help="From `caparse list`; its beginning will do.")]
ByOption = Annotated[
    str | None, typer.Option("--by", envvar="CAPARSE_USER", metavar="NAME", help="Who. Default: your login.")
]
PathsArgument = Annotated[
    list[Path], typer.Argument(metavar="PATH", help="Files, folders or zips.", readable=False)
]
ReaderOption = Annotated[Reader, typer.Option("--reader", help="The PDF library; pdfium is much faster.")]
CrossCheckOption = Annotated[
    bool, typer.Option("--cross-check", help="Read PDFs with both libraries and flag any difference.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", min=1, max=60, metavar="N", help="Worker processes. Default: one a core, up to 8."
    ),
]
TimeoutOption = Annotated[
    float, typer.Option("--timeout", min=0.001, metavar="SECONDS", help="The deadline for each file.")
]


def _choice(flag: str, help_text: str) -> object:
    return typer.Option(flag, metavar=flag[2:].upper(), help=help_text)


def _day(flag: str, help_text: str) -> object:
    return typer.Option(flag, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=help_text)


StatusOption = Annotated[
    list[str] | None, _choice("--status", "ok, review, accepted or cancelled. Repeat it, or use commas.")
]
IsinOption = Annotated[list[str] | None, _choice("--isin", "The underlying's ISIN, old or new.")]
ProductOption = Annotated[list[str] | None, _choice("--product", "A Eurex product code.")]
TypeOption = Annotated[list[str] | None, _choice("--type", "An event type, such as special_dividend.")]
FromOption = Annotated[datetime | None, _day("--from", "Ex date on or after this day.")]
ToOption = Annotated[datetime | None, _day("--to", "Ex date on or before this day.")]
UpcomingOption = Annotated[bool, typer.Option("--upcoming", help="Ex date today or later, not cancelled.")]
ChangedSinceOption = Annotated[
    datetime | None, _day("--changed-since", "New or changed in the store on or after this day.")
]


def filter_keywords(
    status: list[str] | None = None,
    isin: list[str] | None = None,
    product: list[str] | None = None,
    event_type: list[str] | None = None,
    since: datetime | None = None,
    until: datetime | None = None,
    upcoming: bool = False,
    changed_since: datetime | None = None,
) -> "Filters":
    """The options above as the store's keywords; a value that can match nothing is a wrong call."""
    from caparse.api import filters

    keywords = filters.Filters(
        status=status,
        isin=isin,
        product=product,
        event_type=event_type,
        since=since,
        until=until,
        upcoming=upcoming,
        changed_since=changed_since,
    )
    with failing_clearly():
        filters.filter_from(keywords)
    return keywords


def refuse_stray_words(context: typer.Context) -> None:
    """Fails on arguments that are left over, and names their usual cause."""
    if context.args:
        fail(f"'{' '.join(context.args)}' is left over. Put quotes round a value with a space: \"EUR 43.99\"")


@contextmanager
def failing_clearly() -> Iterator[None]:
    """Turns a fault of the call or its environment into a message and exit status 2."""
    from caparse.store.errors import StoreError

    try:
        yield
    except StoreError as error:
        message = re.sub(
            r"`([a-z_]+)`", lambda m: _FLAGS.get(m[1], f"--{m[1]}".replace("_", "-")), str(error)
        )
        fail(f"{message}. {error.advice}" if error.advice else message)
    except BrokenPipeError:
        raise  # the reader has had enough, and Typer ends quietly
    except OSError as error:
        fail(str(error))


@contextmanager
def open_store(db: Path, create: bool = False) -> Iterator["StoreConnection"]:
    """An open connection to the store, whose faults end the command with one line."""
    from caparse.store import StoreConnection

    with failing_clearly(), StoreConnection.open(db, create=create) as store:
        yield store


@contextmanager
def public_store(db: Path) -> Iterator["public.Store"]:
    """The store as Python programs have it, whose faults end the command with one line."""
    from caparse.api import store as public

    with failing_clearly():
        yield public.Store(db)


@contextmanager
def writing(out: Path, db: Path) -> Iterator[None]:
    """Turns a failure to write `out` into one line and exit status 2."""
    try:
        if out.exists() and out.samefile(db):
            fail(safe(f"cannot write {out}: it is the store"))
        yield
    except OSError as error:
        fail(safe(f"cannot write {out}: {error.strerror or error}"))
