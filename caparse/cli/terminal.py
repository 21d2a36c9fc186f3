"""Printing. Notices and file names are untrusted, so nothing in them may steer the terminal."""

import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NoReturn

import typer

NEEDS_ATTENTION = 1
WRONG_CALL = 2
INTERRUPTED = 130
_BELOW = 4


def safe(text: str) -> str:
    """The text on one line, with control and direction characters spelled out as escapes."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cf", "Cs", "Zl", "Zp") else char
        for char in text
    )


def _safe_lines(text: str) -> str:
    return "\n".join(safe(line) for line in text.split("\n"))


def say(text: str = "") -> None:
    """Data for a person, on standard output."""
    print(_safe_lines(text))


def warn(text: str) -> None:
    """A message, on standard error."""
    print(_safe_lines(text), file=sys.stderr)


def fail(message: str, status: int = WRONG_CALL) -> NoReturn:
    """Ends the command with a message and an exit status."""
    warn(f"caparse: {message}")
    raise typer.Exit(status)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Aligned columns that never wrap or cut a figure, whatever the terminal's width."""
    lines = [[safe(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip()
        for line in lines
    )


def folded(text: str, indent: int = 0, hanging: int = 0) -> list[str]:
    """The text as lines of the terminal's width, broken between words only."""
    return textwrap.wrap(
        safe(text),
        shutil.get_terminal_size().columns,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_long_words=False,
        break_on_hyphens=False,
    )


def folded_table(rows: Sequence[Sequence[str]], leading: int, indent: int = 0) -> Iterator[str]:
    """The lines of a table. If it is too wide, the cells after the first `leading` go below their row."""
    lines = [" " * indent + line for line in table(rows[0], rows[1:]).split("\n")]
    if max(map(len, lines)) <= shutil.get_terminal_size().columns:
        yield from lines
        return
    heads = table(rows[0][:leading], (row[:leading] for row in rows[1:])).split("\n")
    for head, row in zip(heads, rows, strict=True):
        yield from folded(head, indent, hanging=_BELOW)
        yield from folded("  ".join(row[leading:]), indent + _BELOW)
