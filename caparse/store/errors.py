"""Failures of the call or its environment. Each message is written for the user."""


class IngestError(Exception):
    """The run cannot start or go on. A bad file never raises this: it gets a `rejected` report."""


class StoreError(IngestError):
    """The store cannot be opened, read or written, or refuses what was asked of it."""


class NotFoundError(StoreError):
    """The store has no action or document of that id."""


class DecisionError(StoreError):
    """A decision was refused, and nothing was recorded."""


class ActionChangedError(DecisionError):
    """The action is no longer at the version on which the decision was made."""


class DamagedRecordError(StoreError):
    """A record in the store can no longer be read."""
