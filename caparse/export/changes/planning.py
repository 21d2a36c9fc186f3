"""Which messages take a receiver from what it was sent to what the store holds now."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from caparse.export.changes.channel import Channel, MessageHeader
from caparse.export.changes.fingerprints import Fingerprint, edition_of, normalised, record_digest
from caparse.export.facts import WITHDRAWN, digest, open_findings
from caparse.export.selection import ExportSelection
from caparse.export.summary import Remark, UnsendableError
from caparse.model.tracked import ActionStatus, TrackedAction
from caparse.store.query import ActionFilter
from caparse.store.reading import StoreConnection
from caparse.store.sending import ChangeKind, SentMessage, present_ids


class _Address(NamedTuple):
    """Where a message belongs, and the id of the one before it."""

    key: str
    action_id: str
    slot: str
    previous_id: str | None

    @classmethod
    def after(cls, sent: SentMessage) -> "_Address":
        return cls(sent.key, sent.action_id, sent.slot, sent.id)


class Planner:
    """Compares the store with a receiver's latest messages. It changes nothing but the summary."""

    def __init__(
        self, store: StoreConnection, selection: ExportSelection, channel: Channel, sent: list[SentMessage]
    ) -> None:
        self._store, self._selection, self._channel = store, selection, channel
        self._summary = selection.summary
        self._latest = {message.key: message for message in sent}
        self._used_keys = set(self._latest)

    def messages(self) -> list[SentMessage]:
        """The messages that are due. Cancellations come first, so that no event is ever held twice."""
        now_known_as = present_ids(self._store, (sent.action_id for sent in self._latest.values()))
        by_action: dict[str | None, list[SentMessage]] = defaultdict(list)
        for sent in self._latest.values():
            by_action[now_known_as[sent.action_id]].append(sent)
        due = [
            self._cancel(sent, None, "the action is no longer in the store")
            for sent in _held(by_action[None])
        ]
        wanted = self._selection.wanted
        passing = None if wanted == ActionFilter() else {it.id for it in self._store.actions(wanted)}
        for tracked in self._store.actions():
            sent_before = by_action[tracked.id]
            # The filter picks what a receiver gets; what it holds is kept up to date regardless.
            if _held(sent_before) or self._is_to_start(tracked, sent_before, passing):
                messages = list(self._for_action(tracked, _held(sent_before)))
                if messages:
                    self._note(tracked, messages)
                due += messages
        return sorted(due, key=lambda message: message.change != "cancellation")

    def _is_to_start(self, tracked: TrackedAction, sent: list[SentMessage], passing: set[str] | None) -> bool:
        if tracked.status == "cancelled" and sent:
            return False
        if passing is not None and tracked.id not in passing:
            self._summary.filtered_cancellations += tracked.status == "cancelled"
            return False
        if self._selection.holds_back(tracked):
            self._summary.held_back[tracked.status] += 1
            return False
        return True

    def _for_action(self, tracked: TrackedAction, held: list[SentMessage]) -> Iterator[SentMessage]:
        if tracked.status == "cancelled" and held:
            yield from (self._cancel(sent, tracked, WITHDRAWN) for sent in held)
            return
        by_slot: dict[str, SentMessage] = {}
        for sent in held:
            # Two actions have become one. The receiver keeps the one that it got first.
            if (kept := by_slot.setdefault(sent.slot, sent)) is not sent:
                yield self._cancel(sent, tracked, f"it is the same as {kept.key}")
        if self._selection.holds_back(tracked):
            self._summary.held_back[tracked.status] += 1
            codes = dict.fromkeys(it.code for it in open_findings(tracked))
            yield from self._doubts(by_slot, tracked, f"the action needs review ({', '.join(codes)})")
            return
        try:
            yield from self._terms(tracked, by_slot)
        except UnsendableError as error:
            self._summary.skipped.append(Remark.on(tracked, str(error)))
            yield from self._doubts(by_slot, tracked, f"the action has changed and cannot be sent ({error})")

    def _terms(self, tracked: TrackedAction, held: dict[str, SentMessage]) -> list[SentMessage]:
        """All the messages that bring the receiver the action as it is, or UnsendableError."""
        addresses = {
            slot: _Address.after(held[slot]) if slot in held else self._new_address(tracked, slot)
            for slot in self._channel.slots(tracked)
        }
        keys = {slot: address.key for slot, address in addresses.items()}
        record = record_digest(tracked, keys)
        known = {slot: Fingerprint.from_json(sent.fingerprint) for slot, sent in held.items()}
        if known.keys() == keys.keys() and all(it and it.record == record for it in known.values()):
            return []
        drafts = self._channel.drafts(tracked, keys)
        messages = [
            self._cancel(sent, tracked, "the event, its kind or its ISIN was corrected")
            for slot, sent in held.items()
            if slot not in keys
        ]
        for slot, fingerprint in self._fingerprints(tracked, keys, record).items():
            if (earlier := known.get(slot)) is None or fingerprint.is_news_after(earlier):
                message = self._news(addresses[slot], drafts[slot], tracked, held.get(slot))
                messages.append(message._replace(fingerprint=json.dumps(fingerprint)))
        return messages

    def _new_address(self, tracked: TrackedAction, slot: str) -> _Address:
        key = self._channel.new_key(tracked.id, slot, self._used_keys)
        self._used_keys.add(key)
        cancelled = self._latest.get(key)
        return _Address(key, tracked.id, slot, cancelled.id if cancelled else None)

    def _fingerprints(
        self, tracked: TrackedAction, keys: dict[str, str], record: str
    ) -> dict[str, Fingerprint]:
        terms, wording = (self._channel.shown(normalised(tracked, wording=it), keys) for it in (False, True))
        source = (tracked.action.language, edition_of(tracked))
        return {
            slot: Fingerprint(record, digest(terms[slot]), digest(wording[slot]), *source) for slot in keys
        }

    def _news(
        self, address: _Address, draft: bytes, tracked: TrackedAction, sent: SentMessage | None
    ) -> SentMessage:
        if tracked.status == "cancelled":
            draft = self._channel.cancellation(draft, tracked, WITHDRAWN)
            return self._message(address, draft, "cancellation", "cancelled", tracked.id, WITHDRAWN)
        if sent and sent.status != "review" and tracked.status == "review":
            return self._message(address, draft, "doubt", "review", tracked.id, "the action needs review")
        return self._message(address, draft, "replacement" if sent else "new", tracked.status, tracked.id)

    def _doubts(self, held: dict[str, SentMessage], tracked: TrackedAction, reason: str) -> list[SentMessage]:
        drafts = {
            sent: self._channel.doubt(sent.content, tracked, reason)
            for sent in held.values()
            if sent.status != "review"
        }
        return [
            self._message(_Address.after(sent), draft, "doubt", "review", tracked.id, reason)
            for sent, draft in drafts.items()
        ]

    def _cancel(self, sent: SentMessage, tracked: TrackedAction | None, reason: str) -> SentMessage:
        withdrawn = tracked if tracked and tracked.status == "cancelled" else None
        draft = self._channel.cancellation(sent.content, withdrawn, reason)
        store_id = tracked.id if tracked else None
        return self._message(_Address.after(sent), draft, "cancellation", "cancelled", store_id, reason)

    def _message(
        self,
        address: _Address,
        draft: bytes,
        change: ChangeKind,
        status: ActionStatus,
        store_id: str | None,
        reason: str | None = None,
    ) -> SentMessage:
        key, action_id, slot, previous_id = address
        own_id = digest(json.dumps([change, previous_id, reason, store_id]).encode() + draft)
        header = MessageHeader(
            id=own_id, change=change, previous_id=previous_id, reason=reason, store_id=store_id
        )
        content = self._channel.finished(draft, header)
        return SentMessage(key, action_id, slot, own_id, change, status, "", content)

    def _note(self, tracked: TrackedAction, messages: list[SentMessage]) -> None:
        if any(message.fingerprint for message in messages):
            self._selection.note_written(tracked, self._channel.assumptions(tracked))
        if tracked.doubtful_withdrawal:
            self._summary.warnings.append(
                Remark.on(tracked, "its withdrawal is flagged and not yet accepted")
            )


def _held(latest: list[SentMessage]) -> list[SentMessage]:
    return [message for message in latest if message.status != "cancelled"]
