"""One row before and after. Named tuples, because a file may hold millions."""

from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from caparse.model.products import ProductKind

SeriesKind = Literal[ProductKind, "lepo"]
Outcome = Literal[
    "adjusted",
    "relabelled",
    "unchanged",
    "not_affected",
    "not_adjusted",
    "no_open_interest",
    "expired",
    "manual",
]


class Series(NamedTuple):
    """A series, or a position in one. It needs only what its kind needs."""

    product: str
    kind: SeriesKind | None = None
    expiry: date | str | None = None
    """A date, or a month such as "2026-06"."""
    put_call: Literal["C", "P"] | None = None
    strike: Decimal | None = None
    version: int | None = None
    contract_size: Decimal | None = None
    settlement_price: Decimal | None = None
    open_interest: int | None = None
    flex: bool | None = None
    strike_decimals: int | None = None
    price_decimals: int | None = None
    account: str | None = None
    quantity: int | None = None
    """Short is negative."""
    underlying_isin: str | None = None
    currency: str | None = None
    """Of the strike and the prices; pence are GBX."""


class AdjustedSeries(NamedTuple):
    """What becomes of a series. A figure that does not apply is None."""

    outcome: Outcome
    new_strike: Decimal | None = None
    new_version: int | None = None
    new_contract_size: Decimal | None = None
    new_settlement_price: Decimal | None = None
    """For futures: the price that the next day's variation margin starts from."""
    equalization: Decimal | None = None
    """For one contract, unrounded. Positive: the long pays the short."""
    equalization_amount: Decimal | None = None
    """For the position, rounded. Positive: the account pays."""
    equalization_direction: Literal["pays", "receives"] | None = None
    variation_margin_base: Decimal | None = None
    """For a futures position: quantity x new size x new settlement price."""
    r_factor: Decimal | None = None
    """The R applied to this row; a notice can give some products their own."""
    inferred: str | None = None
    """The names of the fields above that rest on an inferred rule, with spaces between them."""
    new_product: str | None = None
    new_underlying_isin: str | None = None
    new_product_isin: str | None = None
    deliverable: str | None = None
    """Under the basket method: the shares that one contract delivers."""
