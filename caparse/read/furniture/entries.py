"""A document's body as a flat list of lines and rows, since furniture may share a paragraph with text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from caparse.read.document import Block

_MOST_LINES = 20
_SENTENCE_END = re.compile(r"(?<=[^\W\d]{2}[.!?]) ")


class Entry(NamedTuple):
    """One line of a paragraph, or a whole row."""

    text: str
    block: int
    line: int


def entries_of(blocks: Sequence[Block]) -> list[Entry]:
    """The lines and rows of all blocks but the asides."""
    entries = []
    for index, (kind, cells) in enumerate(blocks):
        if kind == "paragraph":
            entries += [Entry(line.text, index, at) for at, line in enumerate(cells[0])]
        elif kind == "row":
            entries.append(Entry(" ".join([line.text for cell in cells for line in cell]), index, 0))
    return entries


def rest_of_block(entries: Sequence[Entry], start: int) -> range:
    """The indexes from `start` to the end of its paragraph, but no more than furniture can have."""
    end, limit = start + 1, min(len(entries), start + _MOST_LINES)
    while end < limit and entries[end].block == entries[start].block:
        end += 1
    return range(start, end)


def paragraphs(entries: Sequence[Entry], indexes: Iterable[int]) -> Iterator[list[int]]:
    """The indexes, grouped by the paragraph that they are in."""
    return (list(group) for _, group in groupby(indexes, lambda index: entries[index].block))


def sentences(entries: Sequence[Entry], indexes: Iterable[int]) -> list[str]:
    """The sentences of these entries, read as running text."""
    return _SENTENCE_END.split(" ".join(entries[index].text for index in indexes))


def with_asides(blocks: Sequence[Block], furniture: Sequence[Entry]) -> tuple[Block, ...]:
    """The blocks with these entries as asides, and their paragraphs cut around them."""
    places = {(entry.block, entry.line) for entry in furniture}
    touched = {entry.block for entry in furniture}
    result = []
    for index, block in enumerate(blocks):
        if index not in touched:
            result.append(block)
        elif block.kind == "row":
            result.append(Block("aside", (tuple(line for cell in block.cells for line in cell),)))
        else:
            marked = [((index, at) in places, line) for at, line in enumerate(block.cells[0])]
            for is_aside, group in groupby(marked, lambda pair: pair[0]):
                result.append(
                    Block("aside" if is_aside else "paragraph", (tuple(line for _, line in group),))
                )
    return tuple(result)
