"""The page's markup, styles and scripts put together, for the mailable file or for the server."""

import base64
import hashlib
from collections.abc import Iterator, Mapping
from importlib.resources import files
from pathlib import Path

import jinja2

from caparse.review.attachments import Json
from caparse.version import __version__

_PACKAGE = "caparse.review"
_STYLES = ("base", "overview", "detail", "served/deciding", "print")
_SHARED_SCRIPTS = ("common", "lists", "attention", "timeline", "table", "source", "record", "app", "keys")
_MAILED_SCRIPTS = ("mailed/commands", "mailed/start")
_SERVED_SCRIPTS = tuple(
    f"served/{name}" for name in ("server", "prompts", "editor", "decisions", "choices", "progress", "start")
)


def render(index: Json, *, served: bool, attachments: Mapping[str, str] | None = None) -> Iterator[str]:
    """The page in pieces. `index` is what its script starts from."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(_PACKAGE, "assets"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    style = _joined(_STYLES, "css")
    script = _joined(_SHARED_SCRIPTS + (_SERVED_SCRIPTS if served else _MAILED_SCRIPTS), "js")
    return environment.get_template("page.html").generate(
        index=index,
        served=served,
        attachments=attachments or {},
        version=__version__,
        style=style,
        style_hash=_policy_hash(style),
        script=script,
        script_hash=_policy_hash(script),
    )


def store_name(db: Path) -> str:
    """The store's path, relative where it can be, as a mailed page should say little of the machine."""
    if db.is_absolute() and db.is_relative_to(Path.cwd()):
        db = db.relative_to(Path.cwd())
    return db.as_posix()


def _joined(names: tuple[str, ...], suffix: str) -> str:
    assets = files(_PACKAGE) / "assets"
    return "\n".join((assets / f"{name}.{suffix}").read_text("utf-8") for name in names)


def _policy_hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
