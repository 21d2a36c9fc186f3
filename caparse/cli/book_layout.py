"""Fits the output of the commands on a book to the terminal, without splitting a figure or an ISIN."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence

from caparse.cli.terminal import safe, say, table, warn

_GAP = 2


def wrapped(text: str) -> str:
    """Breaks each line between words only, and indents what runs on."""
    width, lines = shutil.get_terminal_size().columns, []
    for line in text.split("\n"):
        indent = " " * (len(line) - len(line.lstrip(" ")) + _GAP)
        lines += textwrap.wrap(
            safe(line), width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        ) or [""]
    return "\n".join(lines)


def wrapped_for_stderr(text: str) -> str:
    """Wraps a message for a person. In a log it stays on one line, where it can be searched for."""
    return wrapped(text) if sys.stderr.isatty() else text


def say_wrapped(lines: Iterable[str]) -> None:
    """Prints prose on standard output."""
    say(wrapped("\n".join(map(safe, lines)).strip("\n")))


def warn_of(warnings: Iterable[str], label: str = "warning") -> None:
    """Prints each on standard error, after all that went to standard output."""
    sys.stdout.flush()
    for warning in warnings:
        warn(wrapped_for_stderr(f"{label}: {safe(warning)}"))


def fitted_table(rows: Sequence[dict[str, str]], keys: int = 1) -> str:
    """A table of the columns that are not empty. Those that do not fit go in further tables below.

    Each table begins with the first `keys` columns.
    """
    widths = {name: max(len(name), *(len(safe(row[name])) for row in rows)) for name in rows[0]}
    leading = list(rows[0])[:keys]
    room = shutil.get_terminal_size().columns - sum(widths[name] + _GAP for name in leading) + _GAP
    parts: list[list[str]] = [[]]
    for name in list(rows[0])[keys:]:
        if any(row[name] for row in rows):
            if parts[-1] and sum(widths[each] + _GAP for each in (*parts[-1], name)) > room:
                parts.append([])
            parts[-1].append(name)
    return "\n\n".join(
        table(
            [*leading, *part],
            ([row[n] for n in (*leading, *part)] for row in rows if not at or any(row[n] for n in part)),
        )
        for at, part in enumerate(parts)
    )


def payment(direction: str | None, amount: object) -> str:
    """An amount as "pays 41.19", or nothing."""
    from caparse.model.paths import as_text

    return "" if amount is None else f"{direction or ''} {as_text(amount).lstrip('-')}".strip()
