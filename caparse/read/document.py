"""What a reader saw: paragraphs and table rows whose lines know their place."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Box = tuple[float, float, float, float]
"""Left, top, right and bottom in points, from the top left corner of the page as displayed."""


class Line(NamedTuple):
    """The part of one printed line that belongs to one paragraph or cell."""

    text: str
    page: int
    number: int
    box: Box | None = None


Cell = tuple[Line, ...]


class Block(NamedTuple):
    """A paragraph has one cell, a row two or more. An aside is page furniture: header, footer, margin."""

    kind: Literal["paragraph", "row", "aside"]
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Document:
    """The blocks of one file in reading order, and what the reader is unsure of."""

    format: Literal["pdf", "text", "html"]
    blocks: tuple[Block, ...]
    doubts: tuple["Doubt", ...] = ()


class Doubt(NamedTuple):
    """Something the reader could not read for certain, such as a scanned page among text pages."""

    code: str
    message: str
    line: Line | None = None


class UnreadableError(Exception):
    """The file gives no text at all; `code` is the finding's code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
