"""What an ingest asks of the store: which files it knows, and which of them need a person."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from caparse.read.inputs import Content
from caparse.store.reading import FIRST_NAME, OPEN_REJECTION, StoreConnection

_CHECKSUMS_PER_QUERY = 500


class Standing(NamedTuple):
    """A stored document's status, and whether it or its action needs a person."""

    sha256: str
    status: str
    action_to_review: str | None
    is_open_rejection: bool


def is_filed(store: StoreConnection, content: Content) -> bool | None:
    """Whether the store knows that this place holds this content; None if the content is new to it."""
    row = store.db.execute(
        """SELECT EXISTS (SELECT 1 FROM file WHERE location = :place AND sha256 = :sha256 AND current)
        FROM document WHERE sha256 = :sha256""",
        {"sha256": content.sha256, "place": content.place.location},
    ).fetchone()
    return bool(row[0]) if row else None


def documents(store: StoreConnection, checksums: Iterable[str]) -> Iterator[Standing]:
    """The standing of each of these documents."""
    query = f"""SELECT sha256, status, (
            SELECT min(action.id) FROM statement JOIN action ON action.id = statement.action
            WHERE source = document.statement AND +needs_review), {OPEN_REJECTION}
        FROM json_each(?) CROSS JOIN document ON sha256 = value"""
    remaining = iter(checksums)
    while batch := list(islice(remaining, _CHECKSUMS_PER_QUERY)):
        yield from map(Standing._make, store.db.execute(query, (json.dumps(batch),)).fetchall())


def statuses(store: StoreConnection, ids: Iterable[str]) -> dict[str, str]:
    """The status of each action that still goes by one of these ids."""
    query = "SELECT action.id, status FROM json_each(?) CROSS JOIN action ON action.id = value"
    return dict(store.db.execute(query, (json.dumps(list(ids)),)))


def names_and_causes(store: StoreConnection) -> Iterable[tuple[str, str, str | None]]:
    """Each document's checksum and name, and the code that it was rejected with."""
    return store.db.execute(
        f"""SELECT sha256, {FIRST_NAME} AS name,
            CASE status WHEN 'rejected' THEN json_extract(report, '$.findings[0].code') END
        FROM document ORDER BY name, sha256"""
    )
