"""Failures of the call or its environment. Each message is written for the user."""


class StoreError(Exception):
    """The store cannot be opened, read or written, or refuses what was asked of it.

    The message names arguments by their keywords, in backticks. `advice` is for the command line only.
    """

    def __init__(self, message: str, advice: str = "") -> None:
        super().__init__(message)
        self.advice = advice


class IngestError(StoreError):
    """An ingest cannot start or go on. A bad file never raises this: it gets a `rejected` report."""


class NotFoundError(StoreError):
    """The store has no action or document of that id."""


class DecisionError(StoreError):
    """A decision was refused, and nothing was recorded."""


class ActionChangedError(DecisionError):
    """The action is no longer at the version on which the decision was made."""


class DamagedRecordError(StoreError):
    """A record in the store can no longer be read."""
