"""Eurex corporate-action notices as checked records, and the contract adjustments that follow.

The names in `__all__`, and the records that they return, are the public API. All else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from caparse.version import __version__

if TYPE_CHECKING:
    from caparse.adjust import AdjustedSeries, Adjustment, AdjustmentError, Series, adjust_series
    from caparse.api.store import Store
    from caparse.book import Book, BookError, NotReadyError, read_book, read_prices, write_book
    from caparse.export import ExportError
    from caparse.model.action import CorporateAction
    from caparse.model.base import Money
    from caparse.model.report import Finding, Report
    from caparse.model.tracked import TrackedAction
    from caparse.pipeline import parse_bytes, parse_file
    from caparse.store.errors import ActionChangedError, DecisionError, NotFoundError, StoreError

__all__ = [
    "ActionChangedError",
    "AdjustedSeries",
    "Adjustment",
    "AdjustmentError",
    "Book",
    "BookError",
    "CorporateAction",
    "DecisionError",
    "ExportError",
    "Finding",
    "Money",
    "NotFoundError",
    "NotReadyError",
    "Report",
    "Series",
    "Store",
    "StoreError",
    "TrackedAction",
    "__version__",
    "adjust_series",
    "parse_bytes",
    "parse_file",
    "read_book",
    "read_prices",
    "write_book",
]

_MODULES = {
    "adjust": ("AdjustedSeries", "Adjustment", "AdjustmentError", "Series", "adjust_series"),
    "api.store": ("Store",),
    "book": ("Book", "BookError", "NotReadyError", "read_book", "read_prices", "write_book"),
    "export": ("ExportError",),
    "model.action": ("CorporateAction",),
    "model.base": ("Money",),
    "model.report": ("Finding", "Report"),
    "model.tracked": ("TrackedAction",),
    "pipeline": ("parse_bytes", "parse_file"),
    "store.errors": ("ActionChangedError", "DecisionError", "NotFoundError", "StoreError"),
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `caparse --help` does not wait for the parser.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"caparse.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
