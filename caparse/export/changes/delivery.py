"""Sending in three steps, so that a crash loses nothing and whatever is repeated is the same.

The messages are entered in the store, then written, then marked as written. A run begins with
those that an earlier one entered and did not mark.
"""

from collections import Counter
from pathlib import Path

from caparse.export.changes.channel import Channel
from caparse.export.changes.planning import Planner
from caparse.export.facts import digest
from caparse.export.selection import ExportSelection
from caparse.export.summary import ExportError
from caparse.output.locks import lock_file
from caparse.store.reading import StoreConnection
from caparse.store.sending import SentLog, file_of, unchanging


def send_changes(
    store: StoreConnection, log: SentLog, selection: ExportSelection, channel: Channel, path: Path
) -> None:
    """Writes to `path` what the log's receiver has not had, and records it as sent."""
    # Not the store's own lock, which would hold up an ingest for as long as the writing takes.
    database = file_of(store)
    with lock_file(database.with_name(f".caparse-{digest(repr((database.name, log.owner)))}.lock")) as lock:
        if lock == "busy":
            raise ExportError("another export to this receiver is running. Try again when it has ended")
        _send(store, log, selection, channel, path)


def _send(
    store: StoreConnection, log: SentLog, selection: ExportSelection, channel: Channel, path: Path
) -> None:
    summary = selection.summary
    with unchanging(store):
        latest, interrupted = log.latest(), log.unwritten()
        due = Planner(store, selection, channel, latest).messages()
    summary.is_first, summary.repeated = not latest, len(interrupted)
    if channel.would_lose(path, {message.id for message in interrupted.values()}):
        if due or interrupted:
            raise ExportError(
                f"{path} is still there, and may hold changes that the receiver has not read. "
                "Move it away, or name another file"
            )
        summary.is_file_waiting = True
        return
    log.enter(due)
    messages = log.unwritten()
    summary.written = channel.write(messages, path)
    log.mark_written(messages)
    summary.changes = Counter(message.change for message in messages.values())
    summary.actions = len({message.action_id for message in messages.values()})
