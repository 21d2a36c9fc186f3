"""Failures of the call or its environment. Each message is written for the user."""


class IngestError(Exception):
    """The run cannot start or go on. A bad file never raises this: it gets a `rejected` report."""


class StoreError(IngestError):
    """The store cannot be opened, read or written, or refuses what was asked of it."""
