"""The store as one HTML file."""

import base64
import hashlib
from contextlib import closing
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import jinja2

from caparse.export.atomic import atomic_path
from caparse.export.facts import underlying_isins
from caparse.export.review.attachments import Attachments, Json
from caparse.export.review.detail import Detail, by_severity
from caparse.export.review.marked import Marked
from caparse.export.review.originals import Originals
from caparse.ingest.query import day_of
from caparse.ingest.store import Store
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_event, event_name
from caparse.version import __version__

_PACKAGE = "caparse.export.review"
_STYLES = ("base", "overview", "detail", "print")
_SCRIPTS = (
    "common",
    "lists",
    "attention",
    "timeline",
    "table",
    "source",
    "commands",
    "record",
    "app",
    "keys",
)


class Written(NamedTuple):
    actions: int
    flagged: int
    upcoming: int
    rejected: int
    without_images: int
    """PDFs of flagged or upcoming actions that are shown as text, for want of room."""


def write_page(store: Store, out: Path, *, db: Path, today: date, image_bytes: int) -> Written:
    """`db` is the store's path as the page's commands are to name it."""
    attachments = Attachments()
    with atomic_path(out) as temporary, closing(Originals(image_bytes)) as originals:
        entries = _entries(store, today, originals, attachments)
        rejected = [report.model_dump(exclude={"status"}, exclude_none=True) for report in store.rejected()]
        index = {"today": today.isoformat(), "db": _as_typed(db), "actions": entries, "rejected": rejected}
        _render(temporary, index, attachments.finished(), originals.without_images)
    return Written(
        actions=len(entries),
        flagged=sum(entry["status"] == "review" for entry in entries),
        upcoming=sum(entry["upcoming"] for entry in entries),
        rejected=len(rejected),
        without_images=originals.without_images,
    )


def _entries(store: Store, today: date, originals: Originals, attachments: Attachments) -> list[Json]:
    """Every action's line, the most urgent first. In that order they also get the room for images."""

    def with_detail(tracked: TrackedAction, urgent: bool) -> Json:
        documents = []
        for number, ref in enumerate(tracked.documents):
            report = store.report(ref.sha256)
            original = originals.of(store.original(ref.sha256), report, urgent=urgent)
            documents.append(Marked(number, ref, report, original, tracked.action))
        detail = Detail(tracked, documents).as_json(attachments)
        return _entry(tracked, today) | {"detail": attachments.add_detail(detail)}

    calm, urgent = [], []
    for tracked in store.actions():
        if tracked.status == "review" or _is_upcoming(tracked, today):
            urgent.append((_urgency(tracked, today), tracked.model_dump_json()))  # A tenth of the memory.
        else:
            calm.append(with_detail(tracked, urgent=False))
    return [
        with_detail(TrackedAction.model_validate_json(it), urgent=True) for _, it in sorted(urgent)
    ] + calm


def _is_upcoming(tracked: TrackedAction, today: date) -> bool:
    day = day_of(tracked.action)
    return day is not None and day >= today and tracked.status != "cancelled"


def _urgency(tracked: TrackedAction, today: date) -> tuple[bool, bool, int]:
    """Flagged before sound; then what is ahead or undated before what is past, the nearest first."""
    days = ((day_of(tracked.action) or date.max) - today).days
    return tracked.status != "review", days < 0, abs(days)


def _entry(tracked: TrackedAction, today: date) -> Json:
    action, day = tracked.action, day_of(tracked.action)
    entry = {
        "id": tracked.id,
        "status": tracked.status,
        "company": action.company,
        "isins": underlying_isins(action),
        "day": day and day.isoformat(),
        "is_ex_date": action.effective_date is not None,
        "upcoming": _is_upcoming(tracked, today),
        "types": [event_name(event.type) for event in action.events],
        "terms": "; ".join(map(describe_event, action.events)).replace("->", "→") or "no event stated",
        "products": [product.code for product in action.products],
        "files": [Path(document.file).name for document in tracked.documents],
    }
    problems = [finding for finding in by_severity(tracked.findings) if finding.severity != "info"]
    if tracked.status == "review" and problems:
        return entry | {
            "problem": problems[0].model_dump(include={"code", "message"}),
            "problems": len(problems),
        }
    return entry


def _as_typed(db: Path) -> str:
    """The page may be mailed, so it names no more of the machine than the commands need."""
    if db.is_absolute() and db.is_relative_to(Path.cwd()):
        db = db.relative_to(Path.cwd())
    return db.as_posix()


def _render(path: Path, index: Json, attachments: list[str], without_images: int) -> None:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(_PACKAGE, "assets"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    style, script = _joined(_STYLES, "css"), _joined(_SCRIPTS, "js")
    parts = environment.get_template("page.html").generate(
        index=index,
        attachments=attachments,
        without_images=without_images,
        version=__version__,
        style=style,
        style_hash=_policy_hash(style),
        script=script,
        script_hash=_policy_hash(script),
    )
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(parts)


def _joined(names: tuple[str, ...], suffix: str) -> str:
    assets = files(_PACKAGE) / "assets"
    return "\n".join((assets / f"{name}.{suffix}").read_text("utf-8") for name in names)


def _policy_hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
