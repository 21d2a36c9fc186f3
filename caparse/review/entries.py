"""Every action's line on the overview, with its details attached."""

from datetime import date
from itertools import count
from pathlib import Path

from caparse.export.facts import underlying_isins
from caparse.ingest.run import Progress
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_event, event_name
from caparse.review.attachments import Attachments, Json
from caparse.review.detail import Detail, by_severity
from caparse.review.marked import Marked
from caparse.review.originals import Originals
from caparse.store import Store, standing
from caparse.store.query import day_of


def entries_of(
    store: Store, today: date, originals: Originals, attachments: Attachments, progress: Progress
) -> list[Json]:
    """The most urgent first. In that order they also get the room for images."""
    done, total = count(), store.count()

    def attach(entry: Json, tracked: TrackedAction, urgent: bool) -> Json:
        progress(next(done), total)
        documents = []
        for number, ref in enumerate(tracked.documents):
            report = store.report(ref.sha256)
            original = originals.of(store.original(ref.sha256), report, urgent=urgent)
            documents.append(Marked(number, ref, report, original, tracked.action))
        return entry | {"detail": attachments.add_detail(Detail(tracked, documents).as_json(attachments))}

    calm, waiting = [], []
    for tracked in store.actions():
        entry = _entry(tracked, standing.needs_review(store, tracked), today)
        if entry["flagged"] or entry["upcoming"]:
            waiting.append((entry, tracked.model_dump_json()))  # As text, it takes far less memory.
        else:
            calm.append(attach(entry, tracked, urgent=False))
    waiting.sort(key=lambda item: _urgency(item[0], today))
    return [attach(entry, TrackedAction.model_validate_json(it), urgent=True) for entry, it in waiting] + calm


def _urgency(entry: Json, today: date) -> tuple[bool, bool, int]:
    """Flagged before sound; then what is ahead or undated before what is past, the nearest first."""
    days = ((date.fromisoformat(entry["day"]) if entry["day"] else date.max) - today).days
    return not entry["flagged"], days < 0, abs(days)


def _entry(tracked: TrackedAction, flagged: bool, today: date) -> Json:
    action, day = tracked.action, day_of(tracked.action)
    entry = {
        "id": tracked.id,
        "status": tracked.status,
        "flagged": flagged,
        "company": action.company,
        "isins": underlying_isins(action),
        "day": day and day.isoformat(),
        "is_ex_date": action.effective_date is not None,
        "upcoming": day is not None and day >= today and tracked.status != "cancelled",
        "types": [event_name(event.type) for event in action.events],
        "terms": "; ".join(map(describe_event, action.events)).replace("->", "→") or "no event stated",
        "products": [product.code for product in action.products],
        "files": [Path(document.file).name for document in tracked.documents],
    }
    problems = [finding for finding in by_severity(tracked.findings) if finding.severity != "info"]
    if not (flagged and problems):
        return entry
    return entry | {"problem": problems[0].model_dump(include={"code", "message"}), "problems": len(problems)}
