"""Quick answers for an overview of a large store. `StoreConnection.actions` gives a page of rows."""

from datetime import date
from typing import NamedTuple

from caparse.store.reading import StoreConnection


class Counts(NamedTuple):
    """How many actions there are of each standing, and how many rejected files need a person."""

    actions: int
    ok: int
    review: int
    """All that need a person, so a flagged withdrawal counts here and under `cancelled`."""
    accepted: int
    cancelled: int
    upcoming: int
    rejected: int


def counts(store: StoreConnection) -> Counts:
    """Counts the store's actions from an index, without reading a record."""
    row = store.db.execute(
        """SELECT count(*), total(status = 'ok'), total(needs_review), total(status = 'accepted'),
            total(status = 'cancelled'), total(day >= ? AND status != 'cancelled') FROM action""",
        (date.today().isoformat(),),
    ).fetchone()
    return Counts._make([*map(int, row), store.count_rejected()])
