"""Text clean-up: the lines of a paragraph or cell become one string that remembers where each began."""

import re
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.term_types import T

_BROKEN_WORD = re.compile(r"\w-$")
_ISIN_SHAPE = re.compile(r"[A-Z]{2}(?=(?:[A-Z]*\d){2})[A-Z0-9]{9}\d")
_LAST_CHUNK = re.compile(r"\b[A-Z][A-Z0-9]{0,10}$")
_FIRST_CHUNK = re.compile(r"[A-Z0-9]{1,11}\b")
_UNKNOWN = frozenset({T.WORD, T.CODES, T.PUT_CALL, T.LEGAL_FORM, T.ISIN})
_NARROW_COLUMN = 26
_LONGEST_LABEL = 70
_MOST_LINES = 8


class JoinedLines(NamedTuple):
    """The text of a cell, and where each of its lines starts in it."""

    text: str
    line_starts: tuple[int, ...]


def join_lines(lines: tuple[str, ...], language: str) -> JoinedLines:
    """The lines of a cell as one string, with words and ISINs mended that a line break cut."""
    glued = _glued_lines(lines, language) if _is_a_narrow_label(lines) else ()
    return _joined(lines, glued)


def _joined(lines: tuple[str, ...], glued: tuple[int, ...]) -> JoinedLines:
    parts = [
        line if at in glued else _ending(line, lines[at + 1]) if at + 1 < len(lines) else line
        for at, line in enumerate(lines)
    ]
    return JoinedLines("".join(parts), tuple(accumulate(map(len, parts[:-1]), initial=0)))


def _ending(line: str, following: str) -> str:
    """The line as it stands before the next one: with a space, its hyphen, or nothing in between."""
    if _BROKEN_WORD.search(line[-2:]):
        hyphenated = line[-2].islower() and following[:1].islower()
        return line[:-1] if hyphenated else line
    tail = _FIRST_CHUNK.match(following)
    head = tail and _LAST_CHUNK.search(line)
    if head and tail and _ISIN_SHAPE.fullmatch(head[0] + tail[0]):
        return line
    return f"{line} "


def _is_a_narrow_label(lines: tuple[str, ...]) -> bool:
    return (
        1 < len(lines) <= _MOST_LINES
        and sum(map(len, lines)) <= _LONGEST_LABEL
        and max(map(len, lines)) <= _NARROW_COLUMN
    )


@lru_cache(maxsize=256)
def _glued_lines(lines: tuple[str, ...], language: str) -> tuple[int, ...]:
    """The lines that end inside a word, as in a column too narrow for "Aktiendividenden".

    Only the vocabulary can tell: such lines make a term of art once they are glued together.
    """
    if _ISIN_SHAPE.fullmatch("".join(lines)):
        return tuple(range(len(lines)))
    breaks = [
        at for at, (line, following) in enumerate(pairwise(lines)) if (line[-1:] + following[:1]).isalpha()
    ]
    options = (glued for count in range(3) for glued in combinations(breaks, count))
    return min(options, key=lambda glued: _unknown_letters(_joined(lines, glued).text, language))


def _unknown_letters(text: str, language: str) -> int:
    unknown = (lexeme.text for lexeme in lex(language, text) if lexeme.type in _UNKNOWN)
    return sum(char.isalnum() for word in unknown for char in word)
