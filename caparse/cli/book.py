"""`caparse impact`, `restate`, `reconcile` and `runs`: their arguments and exit status."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from caparse.cli.book_options import (
    ColumnOption,
    DecimalMarkOption,
    PricesOption,
    SeriesOption,
    check_book_call,
    open_book,
    open_prices,
    refusing,
)
from caparse.cli.options import DEFAULT_DB, DbOption, ToOption, open_store, public_store
from caparse.cli.terminal import NEEDS_ATTENTION, WRONG_CALL, fail

_DAY = "YYYY-MM-DD"
_JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
_PairOption = Annotated[
    list[str] | None,
    typer.Option(
        "--product",
        metavar="ID=CODE",
        help="A product of an action that lists none; ISIN=CODE for a share class. Repeatable.",
    ),
]


def impact(
    series: SeriesOption,
    since: Annotated[
        datetime | None,
        typer.Option("--from", formats=["%Y-%m-%d"], metavar=_DAY, help="The first ex date. Default: today."),
    ] = None,
    until: ToOption = None,
    prices: PricesOption = None,
    product: _PairOption = None,
    column: ColumnOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: _JsonOption = False,
) -> None:
    """Show the actions that touch a book, and what each still needs."""
    from caparse.cli.book_view import show_impact

    mark = check_book_call(series, column, decimal_mark)
    first, last = since.date() if since else date.today(), until.date() if until else None
    if last and first > last:
        fail(f"--to is before {'--from' if since else 'today; give --from too'}")
    _check_pairs(product)
    with public_store(db) as store:
        opened, closes = open_book(series, column, mark), open_prices(prices, mark)
        with refusing(series, figures_in_file=True):
            found = store.impact(opened, since=first, until=last, prices=closes, products=product or ())
    show_impact(found, as_json)
    raise typer.Exit(NEEDS_ATTENTION if found.needs_attention else 0)


def restate(
    series: SeriesOption,
    ex_date: Annotated[
        datetime,
        typer.Option(formats=["%Y-%m-%d"], metavar=_DAY, help="The ex day whose actions are applied."),
    ],
    out: Annotated[
        Path,
        typer.Option(metavar="DIR", readable=False, help="The folder for the new book and the bookings."),
    ],
    prices: PricesOption = None,
    leave_out: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Go on without this action. Repeatable.")
    ] = None,
    product: _PairOption = None,
    column: ColumnOption = None,
    decimal_mark: DecimalMarkOption = None,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who runs it. Default: your login name.")
    ] = None,
    db: DbOption = DEFAULT_DB,
    as_json: _JsonOption = False,
) -> None:
    """Apply every action of an ex day to a book, and record the run."""
    from caparse.cli.book_view import show_restatement

    mark = check_book_call(series, column, decimal_mark)
    _check_pairs(product)
    with public_store(db) as store:
        opened, closes = open_book(series, column, mark), open_prices(prices, mark)
        with refusing(series, out=out, figures_in_file=True):
            done = store.restate(
                opened,
                ex_date,
                out,
                prices=closes,
                leave_out=leave_out or (),
                products=product or (),
                by=by,
            )
    show_restatement(done, as_json)
    raise typer.Exit(NEEDS_ATTENTION if done.needs_attention else 0)


def reconcile(
    action_id: Annotated[str | None, typer.Argument(metavar="ID", help="One action. Default: all.")] = None,
    db: DbOption = DEFAULT_DB,
    as_json: _JsonOption = False,
) -> None:
    """Compare what was restated with what Eurex published."""
    from caparse.cli.book_view import show_reconciliation

    with public_store(db) as store, refusing(db):
        found = store.reconcile(action_id)
    show_reconciliation(found, as_json)
    raise typer.Exit(NEEDS_ATTENTION if found.differences else 0)


def runs(db: DbOption = DEFAULT_DB, as_json: _JsonOption = False) -> None:
    """List the recorded runs of restate."""
    from caparse.cli.book_view import show_runs
    from caparse.store.runs import recorded_runs

    with open_store(db) as store:
        show_runs(recorded_runs(store), as_json)


def _check_pairs(entries: list[str] | None) -> None:
    from caparse.adjust.inputs import read_products

    with refusing(None, WRONG_CALL):
        read_products(entries or ())


def register(app: typer.Typer) -> None:
    """Adds the commands on a whole book."""
    for command in (impact, restate, reconcile, runs):
        app.command()(command)
