"""Glyphs to words, the same way for both readers."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import sub

from caparse.read.characters import UNKNOWN, superscript
from caparse.read.layout.piece import Span
from caparse.read.pdf.page import GlyphRun

WORD_GAP = 0.15
"""In font sizes: wider than kerning, narrower than the tightest space."""
_HYPHEN_GAP = 0.2  # PDFium gives an added hyphen the box of its ink
_OTHER_SPACE = re.compile(r"\s")
_SPACED_OUT = re.compile("s{4,}")  # in a string with an s for each short word
_UNMAPPED = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff]")
_ACCENTS = {
    "¨": "\u0308",
    "´": "\u0301",
    "`": "\u0300",
    "ˆ": "\u0302",
    "˜": "\u0303",
    "˚": "\u030a",
    "¸": "\u0327",
}


@dataclass(slots=True, eq=False)
class Word(Span):
    """Glyphs with no space or gap between them."""

    spaced: bool
    """A space glyph follows it."""


def find_words(runs: Iterable[GlyphRun]) -> list[Word]:
    """The words of runs that share a direction, in drawing order."""
    words: list[Word] = []
    for run in runs:
        if run.size <= 0:
            continue
        for text, starts, ends in _unbroken_stretches(run):
            if words and text[0].isspace():
                words[-1].spaced = True
            found = _words_in(text, starts, ends, run)
            if found and words and not text[0].isspace() and _attach(words[-1], found[0]):
                del found[0]
            words += found
    return _without_overprints(_close_letter_spacing(words))


def _words_in(text: str, starts: Sequence[float], ends: Sequence[float], run: GlyphRun) -> list[Word]:
    baseline, size, length = run.baseline, run.size, len(text)
    words = []
    first = 0
    for part in text.split(" "):
        last = first + len(part)
        if part:
            words.append(Word(part, starts[first], ends[last - 1], baseline, size, 0, last < length))
        first = last + 1
    return words


def _unbroken_stretches(run: GlyphRun) -> list[tuple[str, Sequence[float], Sequence[float]]]:
    """The run cut wherever a glyph does not follow on from the last, with a position for each character."""
    glyphs, starts, ends, _, size, _ = run
    text = glyphs if isinstance(glyphs, str) else "".join(glyphs)
    if text is not glyphs and (len(text) != len(glyphs) or "" in glyphs):
        starts = [start for glyph, start in zip(glyphs, starts, strict=True) for _ in glyph]
        ends = [end for glyph, end in zip(glyphs, ends, strict=True) for _ in glyph]
    if not text:
        return []
    if not text.isprintable():
        text = _OTHER_SPACE.sub(" ", _UNMAPPED.sub(UNKNOWN, text))
    tolerance = WORD_GAP * size
    # No single step is longer than all of them together, which one call can tell.
    if math.dist(starts[1:], ends[:-1]) < tolerance:
        return [(text, starts, ends)]
    steps = enumerate(map(sub, starts[1:], ends), 1)
    jumps = [at for at, step in steps if not -tolerance < step < tolerance]
    # The letters of a ligature all have its box.
    cuts = [at for at in jumps if text[at - 1] != " " and not _ligature(text, starts, at)]
    return [(text[a:b], starts[a:b], ends[a:b]) for a, b in pairwise((0, *cuts, len(text)))]


def _ligature(text: str, starts: Sequence[float], at: int) -> bool:
    pair = text[at - 1 : at + 1]
    return starts[at] == starts[at - 1] and pair.isalpha() and (pair[0] != pair[1] or pair in ("ff", "tt"))


def _attach(word: Word, part: Word) -> bool:
    """Add `part` to the word if it goes on from it in another font, or is printed over its last letter."""
    size = max(word.size, part.size)
    gap, rise = part.left - word.right, word.baseline - part.baseline
    if abs(rise) > 0.7 * size or gap > 0.6 * size or gap < -1.1 * size:
        return False
    if part.size < 0.9 * word.size and rise > 0.15 * size and gap > -WORD_GAP * size:
        word.text += (" " if word.spaced else "") + superscript(part.text)
    elif word.spaced or gap > (_HYPHEN_GAP if part.text in ("-", "\xad") else WORD_GAP) * size:
        return False
    elif word.size < 0.9 * part.size and rise < -0.15 * size:
        word.text, word.baseline, word.size = superscript(word.text) + part.text, part.baseline, part.size
    elif gap < -WORD_GAP * size:
        if not (text := _printed_over(word, part)):
            return False
        word.text = text
    else:
        word.text += part.text
    word.right, word.spaced = max(word.right, part.right), part.spaced
    return True


def _printed_over(word: Word, part: Word) -> str | None:
    last, first = word.text[-1], part.text[0]
    if last in _ACCENTS and first.isalpha():
        return word.text[:-1] + first.replace("ı", "i") + _ACCENTS[last] + part.text[1:]
    if first in _ACCENTS and last.isalpha():
        return word.text + _ACCENTS[first] + part.text[1:]
    if part.text == word.text and abs(part.left - word.left) < WORD_GAP * word.size:
        return word.text
    if first == last:
        return word.text + part.text[1:]
    return word.text + part.text if part.right > word.right - WORD_GAP * word.size else None


def _close_letter_spacing(words: list[Word]) -> list[Word]:
    """Letters that are set a little apart, with no space between them, are one word."""
    closed: list[Word] = []
    done = 0
    for match in _SPACED_OUT.finditer("".join(["s" if len(word.text) < 3 else "w" for word in words])):
        closed += words[done : match.start()]
        done = match.end()
        letters = words[match.start() : done]
        gaps = [(b.left - a.right) / a.size for a, b in pairwise(letters)]
        usual = sorted(gaps)[len(gaps) // 2]
        single = sum(len(word.text) == 1 and word.text.isalpha() for word in letters)
        closed.append(letters[0])
        for word, gap in zip(letters[1:], gaps, strict=True):
            last = closed[-1]
            tracked = single * 2 > len(letters) and 0 < gap < min(usual + 0.12, 0.55)
            if tracked and not last.spaced and abs(last.baseline - word.baseline) < 0.1:
                last.text, last.right, last.spaced = last.text + word.text, word.right, word.spaced
            else:
                closed.append(word)
    return closed + words[done:]


def _without_overprints(words: list[Word]) -> list[Word]:
    """Some producers make text bold by printing it again, a hair to the side."""
    printed: defaultdict[str, list[Word]] = defaultdict(list)
    kept: list[Word] = []
    for word in words:
        twins = printed[word.text]
        near = WORD_GAP * word.size
        for twin in twins:
            if -near < twin.left - word.left < near and -near < twin.baseline - word.baseline < near:
                break
        else:
            twins.append(word)
            word.order = len(kept)
            kept.append(word)
    return kept
