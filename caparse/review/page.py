"""The store as one HTML file that can be mailed."""

from collections import deque
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from caparse.ingest.run import Progress
from caparse.model.tracked import TrackedAction
from caparse.output.atomic import atomic_path
from caparse.review.attachments import Attachments, Json
from caparse.review.detail import OriginalOf, detail_of
from caparse.review.drawing import PageImage
from caparse.review.entries import entry_of, rejected_files
from caparse.review.originals import EmbeddedOriginals, quoted_original, undrawn_original
from caparse.review.template import render, store_name
from caparse.review.worker import PdfWorker
from caparse.store import StoreConnection

_WHOLE_ACTIONS = 500
"""So many actions, the most urgent, have their documents read again. That is most of the time taken."""


class Written(NamedTuple):
    """What a written page holds."""

    actions: int
    flagged: int
    upcoming: int
    rejected: int
    without_images: int
    """PDFs of flagged or upcoming actions that are shown as text, for want of room."""


class _Listed(NamedTuple):
    entry: Json
    record: str
    """The tracked action as JSON, which takes far less memory."""


def write_page(
    store: StoreConnection,
    out: Path,
    *,
    db: Path,
    today: date,
    image_bytes: int,
    progress: Progress = lambda done, total: None,
) -> Written:
    """Writes the review page. `db` is the store's path as the page's commands are to name it."""
    with atomic_path(out) as temporary, closing(PdfWorker()) as worker:
        listed = [
            _Listed(entry_of(it, today), it.model_dump_json(exclude_none=True)) for it in store.actions()
        ]
        listed.sort(key=lambda it: (not it.entry["flagged"], not _is_urgent(it.entry), it.entry["urgency"]))
        originals = EmbeddedOriginals(worker, image_bytes)
        attachments = _attach_details(store, listed, originals, progress)
        entries, rejected = [it.entry for it in listed], rejected_files(store)
        index = {
            "today": today.isoformat(),
            "db": store_name(db),
            "actions": entries,
            "rejected": rejected,
            "without_images": originals.without_images,
        }
        with temporary.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
            file.writelines(render(index, served=False, attachments=attachments))
    return Written(
        actions=len(entries),
        flagged=sum(entry["flagged"] for entry in entries),
        upcoming=sum(entry["upcoming"] for entry in entries),
        rejected=len(rejected),
        without_images=originals.without_images,
    )


def _attach_details(
    store: StoreConnection, listed: list[_Listed], originals: EmbeddedOriginals, progress: Progress
) -> dict[str, str]:
    """Urgent actions get the room for images in the order given. The rest is done while they are drawn."""
    # Two sets of attachments, so that the file does not depend on how the two jobs interleave.
    urgent, calm, done = Attachments("urgent"), Attachments("calm"), count()

    def address(sha256: str, number: int, picture: PageImage) -> Json:
        return {"attachment": urgent.add_image(picture.png or b"")}

    def attach(item: _Listed, attachments: Attachments, original_of: OriginalOf) -> None:
        progress(next(done), len(listed))
        tracked = TrackedAction.model_validate_json(item.record)
        item.entry["detail"] = attachments.add_detail(detail_of(store, tracked, original_of, address))

    def attach_calm() -> Iterator[None]:
        for position, item in enumerate(listed[len(drawn) :], len(drawn)):
            attach(item, calm, undrawn_original if position < _WHOLE_ACTIONS else quoted_original)
            yield

    drawn, meanwhile = [item for item in listed[:_WHOLE_ACTIONS] if _is_urgent(item.entry)], attach_calm()
    for item in drawn:
        attach(item, urgent, partial(originals.of, meanwhile=meanwhile))
    deque(meanwhile, maxlen=0)
    return urgent.finished() | calm.finished()


def _is_urgent(entry: Json) -> bool:
    return bool(entry["flagged"] or entry["upcoming"])
