"""Where the grammars are, and where they are kept compiled between runs."""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import lark
from lark import Lark
from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent.parent
GRAMMARS = _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"
_BUILDERS = ("grammar.py", "months.py")


def compiled(name: str, build: Callable[[], Lark]) -> Lark:
    """Lark's own cache is neither written atomically nor kept in the user's folder, hence this one."""
    path = _cache_folder() / f"{name}.lark-cache"
    # A missing, cut or foreign file fails in many ways, and the cure for each is to build again.
    with suppress(Exception), path.open("rb") as stored:
        return Lark.load(stored)
    parser = build()
    draft = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as out:
            parser.save(out, exclude_options=("edit_terminals", "import_paths"))
        draft.replace(path)
    return parser


@cache
def _cache_folder() -> Path:
    digest = hashlib.sha256(f"{lark.__version__} {sys.version_info[:2]}".encode())
    for path in (*sorted(GRAMMARS.rglob("*.lark")), *map(Path(__file__).with_name, _BUILDERS)):
        digest.update(path.read_bytes())
    return user_cache_path("caparse", appauthor=False) / digest.hexdigest()[:16]
