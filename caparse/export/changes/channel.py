"""What sending changes needs of a format."""

from collections.abc import Container, Mapping
from pathlib import Path
from typing import Protocol

from caparse.model.base import Record
from caparse.model.tracked import TrackedAction
from caparse.store.sending import ChangeKind, SentMessage


class MessageHeader(Record):
    """What a message says about itself."""

    id: str
    """Other content has another id, and a repeated message the same."""
    change: ChangeKind
    previous_id: str | None = None
    """The receiver's last message on the same action."""
    reason: str | None = None
    """Why the action is in doubt or cancelled."""
    store_id: str | None = None
    """The id that the action has in the store now; null if it is no longer there."""


class Channel(Protocol):
    """Makes a format's messages and writes them.

    An action has slots, each of which is one message, and the receiver knows each slot by a key.
    A draft is a message without its header.
    """

    def slots(self, tracked: TrackedAction) -> list[str]:
        """The action's slots. Raises UnsendableError."""

    def new_key(self, action_id: str, slot: str, used: Container[str]) -> str:
        """The key for a slot that the receiver does not hold."""

    def drafts(self, tracked: TrackedAction, keys: Mapping[str, str]) -> dict[str, bytes]:
        """A draft for each slot. Raises UnsendableError."""

    def shown(self, tracked: TrackedAction, keys: Mapping[str, str]) -> dict[str, bytes]:
        """For each slot, as much of the action as the receiver gets to see."""

    def assumptions(self, tracked: TrackedAction) -> list[str]:
        """What the format has to assume about the action, and a person should know."""

    def doubt(self, sent: bytes, tracked: TrackedAction, reason: str) -> bytes:
        """The draft that repeats what was sent, marked as being in doubt."""

    def cancellation(self, sent: bytes, withdrawn: TrackedAction | None, reason: str) -> bytes:
        """The draft that cancels what was sent. `withdrawn` is the action, if that is the cause."""

    def finished(self, draft: bytes, header: MessageHeader) -> bytes:
        """The finished message, as it goes to the receiver."""

    def would_lose(self, path: Path, message_ids: set[str]) -> bool:
        """Whether writing just these messages to `path` would destroy something else."""

    def write(self, messages: Mapping[int, SentMessage], path: Path) -> int:
        """Puts the numbered messages on the disk, and returns how many lines, rows or files that took."""
