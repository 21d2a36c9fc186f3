"""`caparse adjust`: its arguments."""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from caparse.cli.options import DEFAULT_DB, DbOption, refuse_stray_words
from caparse.cli.terminal import fail

if TYPE_CHECKING:
    from caparse.model.events import CashBasis


class SizeRule(StrEnum):
    whole = "whole"
    fractional = "fractional"


class PaidPer(StrEnum):
    old_share = "old-share"
    remaining_share = "remaining-share"


def adjust(
    context: typer.Context,
    series: Annotated[
        Path,
        typer.Option(metavar="FILE", readable=False, help="Series or positions: CSV, xlsx or Eurex's JSON."),
    ],
    notice: Annotated[
        str | None,
        typer.Argument(metavar="NOTICE", help="A notice file, or the id of an action in the store."),
    ] = None,
    close: Annotated[
        str | None, typer.Option(metavar="PRICE", help='The close of the last cum day, like "EUR 43.99".')
    ] = None,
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
    decimal_mark: Annotated[
        str | None, typer.Option(metavar="MARK", help='"." or ",", where the series file leaves it open.')
    ] = None,
    db: DbOption = DEFAULT_DB,
    size_rule: Annotated[
        SizeRule | None,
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
    from caparse.adjust.errors import AdjustmentError
    from caparse.adjust.inputs import read_inputs
    from caparse.cli.adjust_run import check_call, run, trusted_action

    refuse_stray_words(context)
    try:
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
        )
    except AdjustmentError as error:
        fail(str(error))
    if notice is None and r_factor is None:
        fail("give a notice, or the R-factor with --r-factor")
    mark = check_call(series, out, decimal_mark)
    action = None if notice is None else trusted_action(notice, db, accept_review)
    run(action, inputs, series, mark, out, as_json)


def register(app: typer.Typer) -> None:
    app.command(context_settings={"allow_extra_args": True})(adjust)
