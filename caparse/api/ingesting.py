"""One ingest from start to end, and what came of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from caparse.ingest.reparse import Reread
from caparse.ingest.run import Ingest, IngestOutcome, Progress
from caparse.ingest.walk import Walk
from caparse.ingest.worker_process import NoticeParser
from caparse.ingest.workers import Guard
from caparse.model.report import Report
from caparse.store import StoreConnection, upkeep
from caparse.store.database import files_of
from caparse.store.runs import runs_outdated_by


@dataclass(frozen=True)
class IngestSummary:
    """What one ingest found. `files` is `new` + `unchanged`, and also `ok` + `review` + `rejected`."""

    files: int
    new: int
    unchanged: int
    ok: int
    review: int
    rejected: int
    new_ids: tuple[str, ...]
    changed_ids: tuple[str, ...]
    review_ids: tuple[str, ...]
    """The actions of these files that need a person, and those that the files have put in doubt."""
    rejections: tuple[Report, ...]
    """Those of the rejected files that nobody has dismissed."""
    reparsed: int
    """How many stored documents were read again."""
    rereads: tuple[Reread, ...]
    """Those of them that read differently now."""
    outdated_runs: tuple[str, ...]
    """A sentence for each restatement whose action has now been updated or withdrawn."""

    @property
    def needs_attention(self) -> bool:
        """Whether a person has to look at something, which is when the command exits 1."""
        return bool(self.review_ids or self.rejections or self.outdated_runs)


def ingest_into(
    path: Path,
    inputs: Sequence[Path],
    parser: NoticeParser,
    guard: Guard,
    *,
    reparse: bool | None,
    retry: bool,
    progress: Progress,
) -> IngestSummary:
    """Reads stored documents again where that is asked for or due, and then stores the new files."""
    walk = Walk(inputs, ignore=files_of(path))
    with StoreConnection.open(path, create=bool(inputs)) as store:
        run = Ingest(store, parser, guard, progress)
        is_due = upkeep.was_read_by_older_release(store)
        if reparse or (is_due and reparse is None):
            upkeep.drop_damaged_reports(store)
            run.reparse()
            upkeep.note_read_by_this_release(store)
        elif retry:
            run.reparse(only_faults=True)
        run.add(walk)
        return _summary(store, run.finish())


def _summary(store: StoreConnection, outcome: IngestOutcome) -> IngestSummary:
    changed = outcome.changed_actions
    return IngestSummary(
        files=outcome.files,
        new=outcome.new,
        unchanged=outcome.unchanged,
        ok=outcome.statuses["ok"],
        review=outcome.statuses["review"],
        rejected=outcome.statuses["rejected"],
        new_ids=tuple(action_id for action_id, is_new in changed.items() if is_new),
        changed_ids=tuple(action_id for action_id, is_new in changed.items() if not is_new),
        review_ids=tuple(outcome.review_ids),
        rejections=tuple(store.report(f) if isinstance(f, str) else f.report() for f in outcome.rejected),
        reparsed=outcome.reparsed,
        rereads=tuple(outcome.rereads),
        outdated_runs=tuple(runs_outdated_by(store, changed)),
    )
