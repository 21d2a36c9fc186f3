"""Eurex products, and how their codes and ISINs change."""

from typing import Literal

from caparse.model.base import Record

ProductKind = Literal["option", "future", "dividend_future", "tracking_future", "total_return_future"]


class Product(Record):
    """A Eurex product, by its code."""

    code: str
    kind: ProductKind | None = None


class ProductChange(Record):
    """One row of the table of old and new codes, ISINs and names."""

    code: str
    new_code: str | None = None
    underlying_isin_old: str | None = None
    underlying_isin_new: str | None = None
    product_isin_old: str | None = None
    product_isin_new: str | None = None
    name_old: str | None = None
    name_new: str | None = None

    @property
    def changes_share_isin(self) -> bool:
        """Not so in a dividend future's row, whose underlying is an index with an ISIN in XC."""
        new = self.underlying_isin_new
        return new is not None and new != self.underlying_isin_old and not new.startswith("XC")
