"""Facts about a terminal's regular expression that let the scanner try few of them."""

import re
from collections.abc import Iterable
from string import digits
from typing import Any

from lark.utils import sre_parse  # type: ignore[attr-defined]

_PIECE = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|.", re.DOTALL)
_GROUP = "(?:"
OPENING = 4
_MOST_OPENINGS = 40
ANY = "\0"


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


def openings(pattern: str) -> list[str]:
    """The first characters of each possible match, in lower case. ANY stands for any or none."""
    return sorted({start.ljust(OPENING, ANY) for start in _extended({""}, sre_parse.parse(pattern))})


def _extended(starts: set[str], nodes: Iterable[tuple[Any, Any]]) -> set[str]:
    """The starts with what the parsed pattern can add to them, until they are long enough."""
    for operation, argument in nodes:
        short = {start for start in starts if len(start) < OPENING}
        if not short:
            break
        longer = _followed_by(short, str(operation), argument)
        if len(longer) > _MOST_OPENINGS and "" not in short:
            longer = {start.ljust(OPENING, ANY) for start in short}
        starts = (starts - short) | longer
    return starts


def _followed_by(starts: set[str], operation: str, argument: Any) -> set[str]:
    if operation in ("ASSERT", "ASSERT_NOT", "AT"):
        return starts
    if operation == "SUBPATTERN":
        return _extended(starts, argument[-1])
    if operation in ("IN", "BRANCH"):
        branches = argument[1] if operation == "BRANCH" else [[item] for item in argument]
        return set().union(*(_extended(starts, branch) for branch in branches))
    if operation in ("MAX_REPEAT", "MIN_REPEAT"):
        least, most, body = argument
        counts = range(min(least, OPENING), min(most, OPENING) + 1)
        return set().union(*(_extended(starts, [*body] * count) for count in counts))
    if operation == "LITERAL":
        return {start + chr(argument).lower()[0] for start in starts}
    if operation == "RANGE":
        letters = {chr(code).lower()[0] for code in range(argument[0], argument[1] + 1)}
        return {start + letter for start in starts for letter in letters}
    if operation == "CATEGORY" and str(argument) == "CATEGORY_DIGIT":
        return {start + digit for start in starts for digit in digits}
    return {start.ljust(OPENING, ANY) for start in starts}
