"""Plain text, Markdown and TeX to Document."""

import re

from caparse.read.characters import clean
from caparse.read.cues import BULLETS, NUMBERING, reads_on
from caparse.read.decoding import decode_text
from caparse.read.document import Block, Cell, Document, Line
from caparse.read.text.aligned import find_tables
from caparse.read.text.delimited import is_border, is_grid_border, split_row, split_tex_rows
from caparse.read.text.furniture import find_furniture, without_furniture
from caparse.read.text.markup import plain_words

_LINE_END = re.compile(r"\r*\n|[\r\x0b\x85\u2028\u2029]")
_QUOTE = re.compile(r"[ \xa0]*(?:>[ \xa0]?)+")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# A dash or a star before a figure is a sign, unless a word follows the figure.
_BULLET = re.compile(
    rf"\s*(?:[{BULLETS}\uf0a7\uf0b7]\s*|\\item\b\s*|[-–—*+]\s+(?=[^\d\s]|[\d.,]+\s+[^\W\d]{{2}})|[-–*]\s*\t)"
)
_HEADING = re.compile(r"\s*#{1,6}\s+(.*)|\s*\\(?:(?:sub)*section|paragraph)\*?\{(.*)\}\s*$")
_TEX_STRUCTURE = re.compile(
    r"\\(begin|end)\{(\w+)\*?\}(?:\[\w*!?\])?(?:\{(?:[^{}]|\{[^{}]*\})*\})*"
    r"|\\(?:documentclass|usepackage)(?:\[[^\[\]]*\])?\{[^{}]*\}|\\maketitle|^\s*(?:```\w*|\$\$|\\\[|\\\])\s*$"
)


def read_text(data: bytes, charset: str | None = None) -> Document:
    """Reads a text. `charset` is what a mail declares."""
    lines = _unquoted(_numbered_lines(decode_text(data, charset)))
    furniture = find_furniture(lines)
    body = without_furniture(lines, furniture)
    builder = _Builder()
    done = 0
    for taken, rows in find_tables(body):
        builder.add_lines(body[done : taken.start])
        builder.add_blocks(rows)
        done = taken.stop
    builder.add_lines(body[done:])
    asides = [Block("aside", (_cell(lines[index], lines[index].text),)) for index in sorted(furniture)]
    blocks = sorted(builder.finish() + asides, key=lambda b: min(cell[0].number for cell in b.cells if cell))
    return Document("text", tuple(blocks))


def _numbered_lines(text: str) -> list[Line]:
    lines = []
    page = 1
    for number, raw in enumerate(_LINE_END.split(_TERMINAL_COLOUR.sub("", text)), 1):
        page += raw.count("\f")
        lines.append(Line(raw.lstrip("\f"), page, number))
    return lines


def _unquoted(lines: list[Line]) -> list[Line]:
    """Takes off the marks of a quoted mail. On a lone line, such a mark may mean "more than"."""
    quoted = [_QUOTE.match(line.text) for line in lines]
    if not any(map(all, zip(quoted, quoted[1:], quoted[2:], strict=False))):
        return lines
    return [
        line._replace(text=line.text[mark.end() :]) if mark else line
        for line, mark in zip(lines, quoted, strict=True)
    ]


def _cell(line: Line, raw: str) -> Cell:
    text = plain_words(raw)
    return (line._replace(text=text),) if text else ()


class _Builder:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.cells: list[list[Line]] = []
        """The block that the next line may still add to."""
        self.in_tabular = False
        self.in_grid = False
        self.row_is_open = False

    def finish(self) -> list[Block]:
        if any(self.cells):
            self.blocks.append(
                Block("row" if len(self.cells) > 1 else "paragraph", tuple(map(tuple, self.cells)))
            )
        self.cells = []
        return self.blocks

    def add_blocks(self, blocks: list[Block]) -> None:
        self.finish().extend(blocks)

    def add_lines(self, lines: list[Line]) -> None:
        for line in lines:
            self._add(line)

    def _add(self, line: Line) -> None:
        text = _TEX_STRUCTURE.sub(self._note_environment, line.text)
        if not clean(text) or is_border(text):
            self.in_grid = bool(text.strip()) and is_grid_border(text)
            self.finish()
        elif self.in_tabular:
            self._add_tex_rows(line, text)
        elif heading := _HEADING.match(text):
            self._start(line, [(heading[1] or heading[2] or "").rstrip("# ")])
            self.finish()
        elif bullet := _BULLET.match(text):
            self._start(line, [text[bullet.end() :]])
        elif (cells := split_row(text)) and not self._is_indented_prose(cells):
            self._add_row(line, cells)
        elif len(self.cells) == 1:
            self.cells[0] += _cell(line, text)
        else:
            self._start(line, [text])

    def _note_environment(self, match: re.Match[str]) -> str:
        if match[2] in ("tabular", "tabularx", "longtable"):
            self.in_tabular, self.row_is_open = match[1] == "begin", False
        return ""

    def _start(self, line: Line, cells: list[str]) -> None:
        self.finish()
        self.cells = [list(_cell(line, raw)) for raw in cells]

    def _is_indented_prose(self, cells: list[str]) -> bool:
        return not cells[0].strip() and len(self.cells) < 2 and sum(bool(raw.strip()) for raw in cells) == 1

    def _add_row(self, line: Line, cells: list[str]) -> None:
        if len(cells) == 2 and NUMBERING.fullmatch(cells[0].strip()):
            self._start(line, [" ".join(cells)])
        elif len(self.cells) > 1 and len(cells) <= len(self.cells) and self._row_goes_on(cells):
            for cell, raw in zip(self.cells, cells, strict=False):
                cell += _cell(line, raw)
        else:
            self._start(line, cells)

    def _row_goes_on(self, cells: list[str]) -> bool:
        label = plain_words(cells[0])
        if not label:
            return sum(bool(raw.strip()) for raw in cells) < max(2, len(self.cells) - 1)
        above = self.cells[0]
        wraps = bool(above) and reads_on(above[-1].text, label)
        return wraps and (self.in_grid or not any(raw.strip() for raw in cells[1:]))

    def _add_tex_rows(self, line: Line, text: str) -> None:
        for cells in split_tex_rows(text):
            if self.row_is_open and self.cells:
                self.cells[-1] += _cell(line, cells[0])
                self.cells += [list(_cell(line, raw)) for raw in cells[1:]]
            else:
                self._start(line, cells)
            self.row_is_open = "\\\\" not in text
