"""Books of series or positions: reading and writing them, and restating them from the store.

`impact`, `restate` and `reconcile` take an open `caparse.store.StoreConnection`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from caparse.book.bookings import CurrencyTotal
    from caparse.book.outlook import ActionImpact, Impact, impact
    from caparse.book.prices_file import read_prices
    from caparse.book.reader import Book, read_book
    from caparse.book.reconciling import Difference, Reconciliation, reconcile
    from caparse.book.restatement import NotReadyError, RestatedAction, Restatement
    from caparse.book.restating import restate
    from caparse.book.table import BookError
    from caparse.book.writing import write_book

__all__ = [
    "ActionImpact",
    "Book",
    "BookError",
    "CurrencyTotal",
    "Difference",
    "Impact",
    "NotReadyError",
    "Reconciliation",
    "RestatedAction",
    "Restatement",
    "impact",
    "read_book",
    "read_prices",
    "reconcile",
    "restate",
    "write_book",
]

_MODULES = {
    "bookings": ("CurrencyTotal",),
    "outlook": ("ActionImpact", "Impact", "impact"),
    "prices_file": ("read_prices",),
    "reader": ("Book", "read_book"),
    "reconciling": ("Difference", "Reconciliation", "reconcile"),
    "restatement": ("NotReadyError", "RestatedAction", "Restatement"),
    "restating": ("restate",),
    "table": ("BookError",),
    "writing": ("write_book",),
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that adjusting one file does not wait for the store.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
