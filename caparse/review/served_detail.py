"""An opened action on the served page: its details, and what deciding on it needs."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache

from caparse.model.tracked import TrackedAction
from caparse.review.attachments import Json
from caparse.review.detail import detail_of
from caparse.review.entries import entry_of
from caparse.review.labels import full_label
from caparse.review.originals import served_original
from caparse.review.shape import fillable_paths
from caparse.review.worker import PdfWorker
from caparse.store import StoreConnection
from caparse.store.errors import NotFoundError
from caparse.store.track.fields import SettableField, field_at

_KEPT_DOCUMENTS = 16
"""Each decision shows its action again, which should not wait for its PDFs to be read again."""


class ServedDetails:
    """Builds the details of actions on demand. Threads may share it."""

    def __init__(self, worker: PdfWorker) -> None:
        self._original = lru_cache(_KEPT_DOCUMENTS)(lambda data: served_original(data, worker))

    def of(self, store: StoreConnection, tracked: TrackedAction, today: date) -> Json:
        """The action's details, its line on the overview, its doubtful matches and its inputs."""
        detail = detail_of(
            store,
            tracked,
            lambda data, report: self._original(data),
            lambda sha256, number, picture: {"url": f"pages/{sha256}/{number}"},
        )
        return detail | {
            "entry": entry_of(tracked, today),
            "others": {other.id: entry_of(other, today) for other in _doubtful_matches(store, tracked)},
            "inputs": _inputs(tracked, detail),
        }


def _doubtful_matches(store: StoreConnection, tracked: TrackedAction) -> Iterator[TrackedAction]:
    for flag in tracked.open_flags:
        if flag.other_id:
            with suppress(NotFoundError):
                yield store.get(flag.other_id)


def _inputs(tracked: TrackedAction, detail: Json) -> Json:
    """For each path that the page lets a person set: its label, its present text and what it takes."""
    action = tracked.action
    texts = dict(row["correction"] for group in detail["groups"] for row in group["fields"])
    asked = [path for flag in tracked.flags for path in flag.fields]
    paths = dict.fromkeys([*texts, *fillable_paths(action), "withdrawn", *asked])
    fields = (field_at(action, path) or SettableField(path, "text") for path in paths)
    return {
        field.path: field._asdict()
        | {"label": full_label(action, field.path), "text": texts.get(field.path, "")}
        for field in fields
    }
