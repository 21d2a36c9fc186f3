"""What a circular's procedure lays down. Null means that the circular is silent on the step."""

from typing import Literal

from caparse.model.base import Figure, Record
from caparse.model.products import ProductKind

SizeRule = Literal["whole", "fractional"]
Operation = Literal["multiply", "divide"]
"""What is done to a figure with the R-factor."""
FILLED_IN = "R_with_figures"
"""The name of a second definition of R, in which the circular has put figures in the place of symbols."""


class Formula(Record):
    """How the circular determines R."""

    definitions: dict[str, str] = {}
    """For example {"S1": "close", "S2": "S1 - regular_dividend", "R": "S3 / S2"}."""
    old_shares: Figure | None = None
    new_shares: Figure | None = None
    decimals: int | None = None


class NewSeries(Record):
    """The standard option series that are listed from the ex day."""

    contract_size: Figure | None = None
    version: int | None = None
    products: tuple[str, ...] = ()
    """Empty where the step names none: every option product outside `no_new_series`."""


class OptionsProcedure(Record):
    """The steps that a circular lays down for options."""

    strike_operation: Operation | None = None
    strike_rounding: Literal["listing_standard"] | None = None
    flex_strike_decimals: int | None = None
    size_operation: Operation | None = None
    size_rule: SizeRule | None = None
    equalization_payment: bool | None = None
    version_step: int | None = None
    new_series: tuple[NewSeries, ...] = ()
    no_new_series: tuple[str, ...] = ()
    orders_deleted: bool | None = None
    includes_flex: bool | None = None


class Successor(Record):
    """A futures contract that is listed in place of an adjusted one."""

    kind: ProductKind
    contract_size: Figure | None = None
    code: str | None = None


class FuturesProcedure(Record):
    """The steps that a circular lays down for futures."""

    same_r_factor: bool | None = None
    price_operation: Operation | None = None
    size_operation: Operation | None = None
    orders_deleted: bool | None = None
    includes_flex: bool | None = None
    successors: tuple[Successor, ...] = ()
    no_new_expiries: bool | None = None
    halted_without_open_interest: bool | None = None


class Procedure(Record):
    """How a circular determines R, and what it does to options and futures."""

    formula: Formula | None = None
    options: OptionsProcedure | None = None
    futures: FuturesProcedure | None = None
    skip_without_open_interest: bool | None = None
