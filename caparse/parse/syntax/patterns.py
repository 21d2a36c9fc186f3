"""Facts about a terminal's regular expression that let the scanner try few of them."""

import re
from collections.abc import Iterable
from typing import Any

from lark.utils import sre_parse  # type: ignore[attr-defined]

_PIECE = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|.", re.DOTALL)
_GROUP = "(?:"


def alternatives(pattern: str) -> list[str]:
    """The pattern's outermost alternatives."""
    parts, depth, first_close = [""], 0, None
    for piece in _PIECE.finditer(pattern):
        depth += (piece[0] == "(") - (piece[0] == ")")
        if depth == 0 and first_close is None:
            first_close = piece.end()
        if piece[0] == "|" and depth == 0:
            parts.append("")
        else:
            parts[-1] += piece[0]
    if len(parts) > 1:
        return [alternative for part in parts for alternative in alternatives(part)]
    is_one_group = pattern.startswith(_GROUP) and first_close == len(pattern)
    return alternatives(pattern[len(_GROUP) : -1]) if is_one_group else [pattern]


def openers(pattern: str) -> str | None:
    """The characters that a match can start with, in lower case; None if it can be any."""
    found, _ = _first_characters(sre_parse.parse(pattern))
    return None if None in found else "".join(sorted({str(char).lower()[0] for char in found}))


def _first_characters(nodes: Iterable[tuple[Any, Any]]) -> tuple[set[str | None], bool]:
    """The characters that a parsed pattern can start with (None for any), and whether it can be empty."""
    found: set[str | None] = set()
    for operation, argument in nodes:
        name, may_be_empty = str(operation), False
        if name == "LITERAL":
            found.add(chr(argument))
        elif name == "RANGE":
            found.update(map(chr, range(argument[0], argument[1] + 1)))
        elif name == "CATEGORY" and str(argument) == "CATEGORY_DIGIT":
            found.update("0123456789")
        elif name in ("IN", "BRANCH", "SUBPATTERN", "MAX_REPEAT", "MIN_REPEAT"):
            parts = (
                [[item] for item in argument]
                if name == "IN"
                else argument[1]
                if name == "BRANCH"
                else [argument[-1]]
            )
            results = [_first_characters(part) for part in parts]
            found.update(*(characters for characters, _ in results))
            may_be_empty = any(empty for _, empty in results) or (
                name.endswith("REPEAT") and argument[0] == 0
            )
        elif name in ("ASSERT", "ASSERT_NOT", "AT"):
            may_be_empty = True
        else:
            found.add(None)
        if not may_be_empty:
            return found, False
    return found, True
