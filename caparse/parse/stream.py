"""Text clean-up: the lines of a paragraph or cell become one string that remembers where each began."""

import re
from typing import NamedTuple

from caparse.read.document import Cell

_BROKEN_WORD = re.compile(r"\w-$")
_ISIN_SHAPE = re.compile(r"[A-Z]{2}(?=(?:[A-Z]*\d){2})[A-Z0-9]{9}\d")
_LAST_CHUNK = re.compile(r"\b[A-Z][A-Z0-9]{0,10}$")
_FIRST_CHUNK = re.compile(r"[A-Z0-9]{1,11}\b")


class Joined(NamedTuple):
    text: str
    line_starts: tuple[int, ...]


def join_lines(cell: Cell) -> Joined:
    parts: list[str] = []
    starts: list[int] = []
    length = 0
    for line in cell:
        if parts:
            mended = _ending(parts[-1], line.text)
            length += len(mended) - len(parts[-1])
            parts[-1] = mended
        starts.append(length)
        parts.append(line.text)
        length += len(line.text)
    return Joined("".join(parts), tuple(starts))


def _ending(line: str, following: str) -> str:
    """The line as it stands before the next one: with a space, its hyphen, or nothing in between."""
    if _BROKEN_WORD.search(line):
        hyphenated = line[-2].islower() and following[:1].islower()
        return line[:-1] if hyphenated else line
    head, tail = _LAST_CHUNK.search(line), _FIRST_CHUNK.match(following)
    if head and tail and _ISIN_SHAPE.fullmatch(head[0] + tail[0]):
        return line
    return f"{line} "
