"""The store: one SQLite file with the originals, their reports, the decisions and the joined actions."""

from caparse.store.reading import StoreConnection

__all__ = ["StoreConnection"]
