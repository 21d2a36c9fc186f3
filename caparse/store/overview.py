"""Quick answers for an overview of a large store. `Store.actions` gives a page of rows."""

from datetime import date
from typing import NamedTuple

from caparse.store.query import ORDER_BY
from caparse.store.reading import Store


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


def counts(store: Store) -> Counts:
    """Counts the store's actions from an index, without reading a record."""
    row = store.db.execute(
        """SELECT count(*), total(status = 'ok'), total(needs_review), total(status = 'accepted'),
            total(status = 'cancelled'), total(day >= ? AND status != 'cancelled') FROM action""",
        (date.today().isoformat(),),
    ).fetchone()
    return Counts._make([*map(int, row), store.count_rejected()])


def next_to_review(store: Store, after: str | None = None) -> str | None:
    """The id of the most urgent action that needs a person, or None if there is none.

    With `after`, the one that follows that action in the order of urgency, round to the first again.
    """
    query = f"SELECT id FROM action WHERE needs_review = 1 ORDER BY {ORDER_BY['urgency']}"
    ids: list[str] = [action_id for (action_id,) in store.db.execute(query)]
    if after in ids:
        at = ids.index(after)
        ids = ids[at + 1 :] + ids[:at]
    return ids[0] if ids else None
