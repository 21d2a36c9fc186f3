"""One spelling for each character. NFKC will not do: it turns a footnote mark into a digit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from caparse.read.codes import ReadCode
from caparse.read.document import Block, Doubt

UNKNOWN = "\ufffd"
EQUATION_SPACE = "\u2800"
"""Stands for the spaces of a rebuilt equation until it is cleaned, so that it stays one word."""
_SOFT_HYPHEN = "\xad"
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
_HYPHENS = "\u2010\u2011\u2012\u2013\u2212\ufe63\uff0d"
_INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u202a\u202b\u202c\u202d\u202e\ufe0f"
_INVISIBLE += "\u2061\u2062\u2063\u2064"  # an equation editor's marks
_CONTROLS = "".join(map(chr, (*range(0x20), *range(0x7F, 0xA0))))
_SPELLING = str.maketrans(
    _LIGATURES
    | dict.fromkeys(_HYPHENS, "-")
    | dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys(_CONTROLS + EQUATION_SPACE, " ")
)
_NOT_PLAIN = re.compile("[^ -~\xa1-\xac\xae-\xff]")
_MATH_LETTERS = re.compile("[\U0001d400-\U0001d7ff\u210e]+")
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_UNREADABLE = re.compile(rf"{UNKNOWN}|\(cid:\d+\)")


def clean(text: str) -> str:
    """One line in NFC, with plain hyphens, single plain spaces and no ligatures."""
    if not (text.isascii() and text.isprintable()) and _NOT_PLAIN.search(text):
        text = text.rstrip()
        if text.endswith(_SOFT_HYPHEN):
            text = text.rstrip(_SOFT_HYPHEN).removesuffix("-") + "-"
        text = unicodedata.normalize("NFC", _plain_letters(text.translate(_SPELLING)))
        return " ".join(text.split())
    return " ".join(text.split()) if "  " in text else text.strip()


def _plain_letters(text: str) -> str:
    """Folds an equation's italic letters. Text copied from Word's PDFs has each of them twice."""
    words = _MATH_LETTERS.findall(text)
    if not words:
        return text
    is_doubled = sum(map(len, words)) > 4 and all(word[::2] == word[1::2] for word in words)
    step = 2 if is_doubled else 1
    return _MATH_LETTERS.sub(lambda word: unicodedata.normalize("NFKC", word[0][::step]), text)


def linear_fraction(numerator: str, denominator: str) -> str:
    """A stacked fraction on one line, bracketed so that no neighbour can change its meaning."""
    return f"(({numerator}) / ({denominator}))"


def superscript(text: str) -> str:
    """Raised digits as characters of their own, so that they never lengthen a figure."""
    return text.translate(_RAISED)


def unreadable_characters(blocks: Iterable[Block]) -> Iterator[Doubt]:
    """One doubt, at the first line of the body with a character that could not be decoded."""
    lines = [
        line
        for block in blocks
        if block.kind != "aside"
        for cell in block.cells
        for line in cell
        if _UNREADABLE.search(line.text)
    ]
    if lines:
        where = "This line has" if len(lines) == 1 else f"This line and {len(lines) - 1} more have"
        yield Doubt(
            ReadCode.UNREADABLE_CHARACTERS,
            f"{where} characters that could not be decoded. Compare the record with the original.",
            lines[0],
        )
