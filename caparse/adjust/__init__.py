"""The adjustment engine: pure functions on Decimal, with no files."""

from typing import TYPE_CHECKING

from caparse.adjust.errors import AdjustmentError, MissingInputError
from caparse.adjust.series import AdjustedSeries, Series

if TYPE_CHECKING:
    from caparse.adjust.api import Adjustment, adjust_series

__all__ = ["AdjustedSeries", "Adjustment", "AdjustmentError", "MissingInputError", "Series", "adjust_series"]


def __getattr__(name: str) -> object:
    # Parsing needs only the calendar and the R-factor, and should not pay for loading the rest.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from caparse.adjust import api

    return getattr(api, name)
