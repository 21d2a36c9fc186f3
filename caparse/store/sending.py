"""The record of what each receiver was sent."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, NamedTuple

from caparse.model.tracked import ActionStatus
from caparse.store.database import transaction
from caparse.store.errors import DamagedRecordError, NotFoundError
from caparse.store.reading import StoreConnection, timestamp

ChangeKind = Literal["new", "replacement", "doubt", "cancellation"]


class SentMessage(NamedTuple):
    """One message to one receiver."""

    key: str
    """What the receiver files it under: an action's id, or an ISO event id."""
    action_id: str
    """The id that the action had when the receiver first got this key."""
    slot: str
    """Which part of the action it is about; empty for the whole."""
    id: str
    change: ChangeKind
    status: ActionStatus
    """The status that the receiver now knows."""
    fingerprint: str
    """By which a later export tells whether there is news."""
    content: bytes


_FIELDS = ", ".join(SentMessage._fields)
_OWN = "receiver = ? AND format = ?"


class SentLog:
    """The messages of one receiver in one format. A receiver's name has no case."""

    def __init__(self, store: StoreConnection, receiver: str, export_format: str) -> None:
        self._db, self.owner = store.db, (receiver.strip().casefold(), export_format)

    def latest(self) -> list[SentMessage]:
        """The last message under each key, written or not, in the order in which the keys were first used."""
        query = f"""SELECT checksum, {_FIELDS} FROM message JOIN (
            SELECT min(number) AS first, max(number) AS number FROM message WHERE {_OWN} GROUP BY key
            ) USING (number) ORDER BY first"""
        return [_verified(*row) for row in self._db.execute(query, self.owner)]

    def enter(self, messages: Iterable[SentMessage]) -> None:
        """Fixes the messages, in this order, as still to be written."""
        places = ", ".join("?" * len(SentMessage._fields))
        with transaction(self._db):
            self._db.executemany(
                f"INSERT INTO message (receiver, format, checksum, {_FIELDS}) VALUES (?, ?, ?, {places})",
                ((*self.owner, _checksum(message), *message) for message in messages),
            )

    def unwritten(self) -> dict[int, SentMessage]:
        """The messages that are not known to have been written, by their running number."""
        query = f"""SELECT number, checksum, {_FIELDS} FROM message
            WHERE {_OWN} AND written_at IS NULL ORDER BY number"""
        return {number: _verified(*row) for number, *row in self._db.execute(query, self.owner)}

    def mark_written(self, numbers: Iterable[int]) -> None:
        """Records that these messages are on the disk."""
        now = timestamp()
        with transaction(self._db):
            self._db.executemany(
                "UPDATE message SET written_at = ? WHERE number = ?", ((now, number) for number in numbers)
            )


def present_ids(store: StoreConnection, action_ids: Iterable[str]) -> dict[str, str | None]:
    """The id that each of these actions has now; None for one that is no longer in the store."""
    live = {action_id for (action_id,) in store.db.execute("SELECT id FROM action")}
    return {known: known if known in live else _renamed(store, known) for known in set(action_ids)}


@contextmanager
def unchanging(store: StoreConnection) -> Iterator[None]:
    """All reading in the block sees one state of the store, whatever an ingest does meanwhile."""
    store.db.execute("BEGIN")
    with store.db:
        yield


def file_of(store: StoreConnection) -> Path:
    """The path of the store's file."""
    return Path(store.db.execute("PRAGMA database_list").fetchone()[2])


def _checksum(message: SentMessage) -> int:
    return zlib.crc32(ascii(tuple(message)).encode())


def _verified(checksum: int, *fields: Any) -> SentMessage:
    message = SentMessage(*fields)
    if _checksum(message) != checksum:
        raise DamagedRecordError(
            f"the store's record of what was sent on {message.key} is damaged. "
            "Restore a backup, or start again under a new receiver's name"
        )
    return message


def _renamed(store: StoreConnection, action_id: str) -> str | None:
    try:
        return store.get(action_id).id
    except NotFoundError:
        return None
