"""One spelling for each character. NFKC will not do: it turns a footnote mark into a digit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from caparse.read.document import Block, Doubt

UNKNOWN = "\ufffd"
_SOFT_HYPHEN = "\xad"
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
_HYPHENS = "\u2010\u2011\u2012\u2013\u2212\ufe63\uff0d"
_INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u202a\u202b\u202c\u202d\u202e\ufe0f"
_CONTROLS = "".join(map(chr, (*range(0x20), *range(0x7F, 0xA0))))
_SPELLING = str.maketrans(
    _LIGATURES | dict.fromkeys(_HYPHENS, "-") | dict.fromkeys(_INVISIBLE, "") | dict.fromkeys(_CONTROLS, " ")
)
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_UNREADABLE = re.compile(rf"{UNKNOWN}|\(cid:\d+\)")


def clean(text: str) -> str:
    """One line in NFC, with plain hyphens, single plain spaces and no ligatures."""
    if not (text.isascii() and text.isprintable()):
        text = text.rstrip()
        if text.endswith(_SOFT_HYPHEN):
            text = text.rstrip(_SOFT_HYPHEN).removesuffix("-") + "-"
        text = unicodedata.normalize("NFC", text.translate(_SPELLING))
    return " ".join(text.split())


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
            "unreadable-characters",
            f"{where} characters that could not be decoded. Compare the record with the original.",
            lines[0],
        )
