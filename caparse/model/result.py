"""The outcome that Eurex publishes after the last cum day, with the figures as printed."""

from typing import Literal

from caparse.model.base import Figure, Money, Record


class SizeRow(Record):
    """A contract size before and after the adjustment."""

    product: str | None = None
    lepo: bool = False
    old_version: int | None = None
    old: Figure | None = None
    new_version: int | None = None
    new: Figure


class StrikeRow(Record):
    """Strikes are unscaled: 3200 usually stands for 32.00."""

    product: str | None = None
    old: Figure
    old_version: int | None = None
    new: Figure
    new_version: int | None = None


class SettlementRow(Record):
    """A future's settlement price before and after the adjustment."""

    product: str | None = None
    expiry: str
    """Year and month, as in 2024-09; empty where the row names none."""
    old: Figure | None = None
    new: Figure


class EqualizationRow(Record):
    """The equalization payment for one contract of an option series."""

    product: str | None = None
    expiry: str
    strike: Figure
    put_call: Literal["C", "P"]
    value: Figure


class OptionPriceRow(Record):
    """The final price at which an option series is settled. The strike is unscaled."""

    product: str | None = None
    expiry: str
    strike: Figure
    put_call: Literal["C", "P"]
    price: Figure


class NamedClose(Record):
    """A further closing price, with the name printed beside it."""

    name: str | None = None
    price: Money


class ProductFactor(Record):
    """A further R-factor that holds for the named products only."""

    products: tuple[str, ...]
    r_factor: Figure


class Result(Record):
    """The prices, R-factors and adjusted rows that Eurex published."""

    closing_price: Money | None = None
    """The company's own close, else the only one printed (in a share exchange, often the acquirer's)."""
    closing_price_of: str | None = None
    """The name printed beside `closing_price`."""
    other_closes: tuple[NamedClose, ...] = ()
    reference_price: Money | None = None
    """The share price on which a settlement at intrinsic value rests."""
    r_factor: Figure | None = None
    other_r_factors: tuple[ProductFactor, ...] = ()
    sizes: tuple[SizeRow, ...] = ()
    strikes: tuple[StrikeRow, ...] = ()
    settlement_prices: tuple[SettlementRow, ...] = ()
    equalization: tuple[EqualizationRow, ...] = ()
    option_prices: tuple[OptionPriceRow, ...] = ()
    not_adjusted: tuple[str, ...] = ()

    @property
    def products(self) -> tuple[str, ...]:
        """The codes that its sizes, strikes and settlement prices name, in their order."""
        codes = [row.product for row in self.sizes] + [row.product for row in self.strikes]
        return tuple(dict.fromkeys(filter(None, codes + [row.product for row in self.settlement_prices])))
