"""The store as one HTML file."""

import base64
import hashlib
from contextlib import closing
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import jinja2

from caparse.ingest.run import Progress
from caparse.output.atomic import atomic_path
from caparse.review.attachments import Attachments, Json
from caparse.review.entries import entries_of
from caparse.review.originals import Originals
from caparse.store import Store
from caparse.version import __version__

_PACKAGE = "caparse.review"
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


def write_page(
    store: Store,
    out: Path,
    *,
    db: Path,
    today: date,
    image_bytes: int,
    progress: Progress = lambda done, total: None,
) -> Written:
    """`db` is the store's path as the page's commands are to name it."""
    attachments = Attachments()
    with atomic_path(out) as temporary, closing(Originals(image_bytes)) as originals:
        entries = entries_of(store, today, originals, attachments, progress)
        rejected = [report.model_dump(exclude={"status"}, exclude_none=True) for report in store.rejected()]
        index = {"today": today.isoformat(), "db": _as_typed(db), "actions": entries, "rejected": rejected}
        _render(temporary, index, attachments.finished(), originals.without_images)
    return Written(
        actions=len(entries),
        flagged=sum(entry["flagged"] for entry in entries),
        upcoming=sum(entry["upcoming"] for entry in entries),
        rejected=len(rejected),
        without_images=originals.without_images,
    )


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
