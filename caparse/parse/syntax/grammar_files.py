"""Where the grammars are, and where they are kept compiled between runs."""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import BinaryIO, TypeVar

import lark
from platformdirs import user_cache_path

_T = TypeVar("_T")
_PACKAGE = Path(__file__).parents[2]
GRAMMARS = _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"
LANGUAGES = tuple(sorted(path.stem for path in (GRAMMARS / "vocabulary").glob("*.lark")))
# Eurex prints titles and results in English on the pages of every language.
FALLBACK_LANGUAGE = "en"
_BUILDERS = ("grammar.py", "lexicon.py", "months.py", "patterns.py", "sentence_grammar.py", "wordings.py")
_LANGUAGE_MARK = re.compile(r"^// ==== (\w+)\n", re.MULTILINE)
_COMMENT = re.compile(r"^\s*//.*\n", re.MULTILINE)


def grammar_text(module: str) -> str:
    """A grammar file without its comment lines. A vocabulary gets its language's part of `events.lark`."""
    text = (GRAMMARS / f"{module}.lark").read_text("utf-8")
    if module.startswith("vocabulary/"):
        _, *parts = _LANGUAGE_MARK.split((GRAMMARS / "events.lark").read_text("utf-8"))
        events = dict(zip(parts[::2], parts[1::2], strict=True))
        text = events.get(module.removeprefix("vocabulary/"), "") + text
    return _COMMENT.sub("", text)


def compiled(
    name: str, build: Callable[[], _T], load: Callable[[BinaryIO], _T], save: Callable[[_T, BinaryIO], object]
) -> _T:
    """What `build` makes, from the user's cache folder if it is there.

    Lark's own cache is neither written atomically nor kept in the user's folder.
    """
    path = _cache_folder() / f"{name}.cache"
    # A missing, cut or foreign file fails in many ways, and the cure for each is to build again.
    with suppress(Exception), path.open("rb") as stored:
        return load(stored)
    built = build()
    draft = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as out:
            save(built, out)
        draft.replace(path)
    return built


@cache
def _cache_folder() -> Path:
    digest = hashlib.sha256(f"{lark.__version__} {sys.version_info[:2]}".encode())
    for path in (*sorted(GRAMMARS.rglob("*.lark")), *map(Path(__file__).with_name, _BUILDERS)):
        digest.update(path.read_bytes())
    return user_cache_path("caparse", appauthor=False) / digest.hexdigest()[:16]
