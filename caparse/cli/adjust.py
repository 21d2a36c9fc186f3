"""`caparse adjust`: its arguments."""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from caparse.cli import book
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
from caparse.cli.options import DEFAULT_DB, DbOption, refuse_stray_words
from caparse.cli.terminal import WRONG_CALL, fail

if TYPE_CHECKING:
    from caparse.model.events import CashBasis


class SizeRuleChoice(StrEnum):
    """The choices of --size-rule."""

    whole = "whole"
    fractional = "fractional"


class PaidPer(StrEnum):
    """The choices of --paid-per."""

    old_share = "old-share"
    remaining_share = "remaining-share"


def adjust(
    context: typer.Context,
    series: SeriesOption,
    notice: Annotated[
        str | None,
        typer.Argument(metavar="NOTICE", help="A notice file, or the id of an action in the store."),
    ] = None,
    close: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PRICE",
            help='The close of the last cum day, like "EUR 43.99". For each share class: "ISIN=EUR 43.99".',
        ),
    ] = None,
    prices: PricesOption = None,
    product: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CODE", help="A product, where the notice lists none; ISIN=CODE for a class. Repeatable."
        ),
    ] = None,
    column: ColumnOption = None,
    r_factor: Annotated[
        str | None, typer.Option(metavar="R", help="Apply this R-factor; no notice is needed then.")
    ] = None,
    accept_review: Annotated[
        bool, typer.Option("--accept-review", help="Use a notice that needs review.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="Write a .csv, .xlsx or .json file.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of the explanation.")] = False,
    decimal_mark: DecimalMarkOption = None,
    db: DbOption = DEFAULT_DB,
    size_rule: Annotated[
        SizeRuleChoice | None,
        typer.Option(metavar="whole|fractional", help="Option sizes, where no procedure or ex date decides."),
    ] = None,
    ex_date: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The ex day, where the notice gives none."
        ),
    ] = None,
    second_close: Annotated[
        list[str] | None,
        typer.Option(metavar="PRICE", help="The acquirer's close, or that of each company distributed."),
    ] = None,
    exchange_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help='"EUR/USD 1.0748" if one EUR costs 1.0748 USD.')
    ] = None,
    regular_dividend: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="A regular dividend with the same ex day.")
    ] = None,
    dividend_disadvantage: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="The dividend that a rights issue's new shares miss."),
    ] = None,
    paid_per: Annotated[
        PaidPer | None,
        typer.Option(
            metavar="old-share|remaining-share", help="What cash beside a consolidation is paid for."
        ),
    ] = None,
) -> None:
    """Adjust series or positions, and explain each figure."""
    from caparse.adjust.inputs import read_inputs
    from caparse.cli.adjust_run import check_out, run, trusted_action

    refuse_stray_words(context)
    if notice is None and r_factor is None:
        fail("give a notice, or the R-factor with --r-factor")
    mark = check_book_call(series, column, decimal_mark)
    check_out(series, out)
    closes = open_prices(prices, mark)
    with refusing(None, WRONG_CALL):
        inputs = read_inputs(
            close=close,
            r_factor=r_factor,
            size_rule=size_rule.value if size_rule else None,
            ex_date=ex_date,
            second_close=second_close or (),
            exchange_rate=exchange_rate,
            regular_dividend=regular_dividend,
            dividend_disadvantage=dividend_disadvantage,
            paid_per=cast("CashBasis", paid_per.name) if paid_per else None,
            products=product or (),
            prices=closes,
        )
    opened = open_book(series, column, mark)
    action = None if notice is None else trusted_action(notice, db, accept_review, opened)
    run(action, inputs, opened, out, as_json)


def register(app: typer.Typer) -> None:
    """Adds `adjust`, and after it the commands on a whole book."""
    app.command(context_settings={"allow_extra_args": True})(adjust)
    book.register(app)
