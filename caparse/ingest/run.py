"""One ingest: walk, parse what is new, store it in batches, and tell what came of it."""

import logging
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field

from caparse.ingest.reparse import Reread, difference, stored_originals
from caparse.ingest.walk import Walk
from caparse.ingest.worker_process import Parser
from caparse.ingest.workers import Guard, parse_all
from caparse.read.inputs import Content, Place, Refusal
from caparse.store import StoreConnection, intake, standing
from caparse.store.catalog import Change
from caparse.store.parsed import Parsed

_log = logging.getLogger(__name__)

# A batch is what a kill can cost, and what another ingest has to wait for.
_BATCH_SECONDS = 1.0
_BATCH_BYTES = 16 * 2**20
_STORING_SECONDS = 0.2

Progress = Callable[[int, int], None]
_Batch = list[tuple[Content, Parsed]]


@dataclass
class IngestOutcome:
    """What one ingest found, stored and changed."""

    statuses: Counter[str] = field(default_factory=Counter)
    """Of every file found, new or not."""
    new: int = 0
    """Documents that this run stored, and files that it could not read."""
    rereads: list[Reread] = field(default_factory=list)
    """The stored documents that read differently now."""
    reparsed: int = 0
    changed_actions: dict[str, bool] = field(default_factory=dict)
    """The ids of the actions that changed, each with whether it is new."""
    review_ids: list[str] = field(default_factory=list)
    rejected: list[str | Refusal] = field(default_factory=list)
    """What needs a person among these files: actions to review, and checksums or files not read."""

    @property
    def files(self) -> int:
        """How many files were found."""
        return self.statuses.total()

    @property
    def unchanged(self) -> int:
        """How many of the files the store already had."""
        return self.files - self.new


class Ingest:
    """One run that puts files into a store."""

    def __init__(
        self,
        store: StoreConnection,
        parser: Parser,
        guard: Guard,
        progress: Progress = lambda done, total: None,
    ) -> None:
        self._store = store
        self._parser = parser
        self._guard = guard
        self._progress = progress
        self._outcome = IngestOutcome()
        self._seen: Counter[str] = Counter()
        """How many files held each checksum."""
        self._reparsed: list[str] = []
        self._copies: list[tuple[Place, str]] = []
        self._refusals: list[Refusal] = []

    def reparse(self, only_faults: bool = False) -> None:
        """Reads the stored originals again, or just those that hit a limit or crashed the parser."""
        checksums, originals = stored_originals(self._store, only_faults)
        self._reparsed += checksums
        self._outcome.reparsed += len(checksums)
        for batch in self._batches(originals, lambda done: self._progress(done, len(checksums))):
            rereads = [difference(self._store.report(content.sha256), parsed) for content, parsed in batch]
            self._outcome.rereads += filter(None, rereads)
            kept = {reread.sha256 for reread in rereads if reread and reread.is_discarded}
            replaced = [(content, parsed) for content, parsed in batch if content.sha256 not in kept]
            self._note(intake.replace_reports(self._store, replaced, self._parser.label))

    def add(self, walk: Walk) -> None:
        """Parses and stores the files that are new to the store."""
        for batch in self._batches(self._unseen(walk), lambda _: None):
            self._store_batch(batch)
        self._store_batch([])
        intake.replace_refusals(self._store, walk.roots, self._refusals)

    def finish(self) -> IngestOutcome:
        """Counts the files by status, and lists what needs a person."""
        outcome = self._outcome
        review_ids = set()
        for document in standing.documents(self._store, dict.fromkeys([*self._seen, *self._reparsed])):
            outcome.statuses[document.status] += self._seen[document.sha256]
            if document.action_to_review:
                review_ids.add(document.action_to_review)
            elif document.is_open_rejection:
                outcome.rejected.append(document.sha256)
        changed = standing.statuses(self._store, outcome.changed_actions)
        outcome.changed_actions = {
            id: is_new for id, is_new in outcome.changed_actions.items() if id in changed
        }
        # A new document may also put an action in doubt that is none of these files'.
        outcome.review_ids = sorted(review_ids | {id for id, status in changed.items() if status == "review"})
        outcome.rejected += self._refusals
        outcome.statuses["rejected"] += len(self._refusals)
        outcome.new += len(self._refusals)
        return outcome

    def _unseen(self, walk: Walk) -> Iterator[Content]:
        for done, found in enumerate(walk):
            self._progress(done, walk.total)
            if isinstance(found, Refusal):
                self._refusals.append(found)
                continue
            self._seen[found.sha256] += 1
            is_filed = standing.is_filed(self._store, found)
            if is_filed is None and self._seen[found.sha256] == 1:
                yield found
                continue
            _log.info("%s: already read", found.place.name)
            if is_filed is False or (is_filed is None and not found.may_be_a_note):  # a note is not stored
                self._copies.append((found.place, found.sha256))

    def _batches(self, contents: Iterable[Content], progress: Callable[[int], None]) -> Iterator[_Batch]:
        batch: _Batch = []
        size, due = 0, time.monotonic() + _BATCH_SECONDS
        with closing(parse_all(contents, self._parser, self._guard)) as results:
            for done, (content, parsed) in enumerate(results, start=1):
                progress(done)
                batch.append((content, parsed))
                size += len(content.data)
                if size > _BATCH_BYTES or time.monotonic() > due:
                    started = time.process_time()
                    yield batch
                    # An action of very many documents is slow to join, so it is joined less often.
                    slowness = max(1.0, (time.process_time() - started) / _STORING_SECONDS)
                    batch, size, due = [], 0, time.monotonic() + _BATCH_SECONDS * slowness
        if batch:
            yield batch

    def _store_batch(self, batch: _Batch) -> None:
        """Copies are filed with the last, empty batch, when the documents that they copy are stored."""
        new, changes = intake.add(self._store, batch, [] if batch else self._copies, self._parser.label)
        _log.debug("stored %d documents; %d actions changed", new, len(changes))
        self._outcome.new += new
        self._note(changes)

    def _note(self, changes: Sequence[Change]) -> None:
        known = self._outcome.changed_actions
        for change in changes:
            known[change.id] = all(known.get(former, False) for former in change.former_ids)
