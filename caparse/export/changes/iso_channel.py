"""Changes as ISO 20022 messages, which are added to a folder. A message is one event of one ISIN."""

from collections.abc import Container, Mapping
from itertools import count
from pathlib import Path

from caparse.export.changes.channel import MessageHeader
from caparse.export.seev031.cancellations import cancellation_of
from caparse.export.seev031.elements import from_xml, to_xml
from caparse.export.seev031.messages import assumptions_in
from caparse.export.seev031.notifications import draft_notifications, identify, put_in_doubt
from caparse.export.seev031.subjects import event_id_for, subjects_of
from caparse.model.tracked import TrackedAction
from caparse.output.atomic import scratch_folder, sync_file, sync_folder
from caparse.store.sending import SentMessage


class IsoChannel:
    """The `Channel` of seev031."""

    def slots(self, tracked: TrackedAction) -> list[str]:
        """A slot for each event and ISIN."""
        return [subject.slot for subject in subjects_of(tracked.action)]

    def new_key(self, action_id: str, slot: str, used: Container[str]) -> str:
        """An event id that the receiver has never had, as a cancelled event stays cancelled."""
        return next(key for attempt in count() if (key := event_id_for(action_id, slot, attempt)) not in used)

    def drafts(self, tracked: TrackedAction, keys: Mapping[str, str]) -> dict[str, bytes]:
        """The notifications, still without their own ids."""
        return {slot: to_xml(draft) for slot, draft in draft_notifications(tracked, keys).items()}

    shown = drafts

    def assumptions(self, tracked: TrackedAction) -> list[str]:
        """The assumptions for which notifications go out unconfirmed."""
        return assumptions_in(tracked)

    def doubt(self, sent: bytes, tracked: TrackedAction, reason: str) -> bytes:
        """The notification that was sent, unconfirmed and with the reason."""
        return to_xml(put_in_doubt(from_xml(sent), reason))

    def cancellation(self, sent: bytes, withdrawn: TrackedAction | None, reason: str) -> bytes:
        """The seev.039 for the event as the receiver knows it."""
        return to_xml(cancellation_of(from_xml(sent), withdrawn, reason))

    def finished(self, draft: bytes, header: MessageHeader) -> bytes:
        """The notification with its ids. A seev.039 has no element for one."""
        if header.change == "cancellation":
            return draft
        return to_xml(identify(from_xml(draft), header.id, header.previous_id))

    def would_lose(self, path: Path, message_ids: set[str]) -> bool:
        """Whether writing would lose earlier output: it never does, as files are only added."""
        return False

    def write(self, messages: Mapping[int, SentMessage], path: Path) -> int:
        """Adds a file for each message. Each appears whole, and their names sort in the order of sending."""
        path.mkdir(exist_ok=True)
        with scratch_folder(path) as scratch:
            # Step by step for all files, which lets the disk take them together.
            for number, message in messages.items():
                (scratch / str(number)).write_bytes(message.content)
            for number in messages:
                sync_file(scratch / str(number))
            for number, message in messages.items():
                (scratch / str(number)).replace(path / f"{number:09}-{message.key}-{message.id[:8]}.xml")
        sync_folder(path)
        sync_folder(path.parent)
        return len(messages)
