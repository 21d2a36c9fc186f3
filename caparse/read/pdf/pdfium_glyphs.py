"""A page's glyphs as the file draws them.

PDFium tidies the text: it invents spaces and line breaks, leaves out spaces that are drawn on their own,
and sorts. The layout code takes spaces and the drawing order as evidence, so all that is undone here.
"""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, groupby, repeat
from operator import add
from typing import NamedTuple

import pypdfium2

from caparse.read.characters import UNKNOWN
from caparse.read.pdf.page import GlyphRun, direction, turned_glyph
from caparse.read.pdf.pdfium_calls import GlyphQueries, object_width

_IN_A_FIGURE = re.compile("[0-9.,:]")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]")
_SECOND_HALF = "\uffff"
_SAMPLE_STEP = 16
# In heights of a glyph's box.
_STEP = 0.26  # more than a descender, less than the rise of a superscript
_WIDE_GAP = 0.3
_NO_GAP = 0.03

_Setting = tuple[float, float, int]
"""Baseline, size and angle."""


class _Stretch(NamedTuple):
    """The glyphs between two of PDFium's inventions. A turn is a text object's place in the drawing order."""

    first_turn: int
    start: int
    end: int
    last_turn: int
    spaced: bool


class Glyphs:
    """The glyphs of one open text page."""

    def __init__(self, text_page: object, texts: list[int], to_display: pypdfium2.PdfMatrix) -> None:
        self.ask = GlyphQueries(text_page)
        self.texts = texts
        """The page's text objects, in drawing order."""
        self.turns = dict(zip(texts, range(len(texts)), strict=True))
        self.to_display = to_display
        self.shapes: dict[tuple[float, ...], tuple[float, int]] = {}
        """The size and the angle that each font size and matrix come to."""
        self.text = _text(self.ask)
        self.lefts, self.tops, self.rights, self.bottoms = self.ask.boxes(len(self.text))
        if _SECOND_HALF in self.text:
            self._trim_overhangs()

    def _trim_overhangs(self) -> None:
        """The box of an equation's italic letter takes in its ink, which can hide the space before it."""
        for half in re.finditer(_SECOND_HALF, self.text):
            at = half.start() - 1
            if not self._setting(at)[2] and self.to_display.a == 1:
                self.lefts[at] = self.ask.origin(at)[0]

    def runs(self) -> list[GlyphRun]:
        """All glyphs as runs, in drawing order."""
        runs: list[GlyphRun] = []
        for first_turn, start, end, last_turn, spaced in sorted(self._stretches()):
            setting = self._setting(start)
            if first_turn == last_turn or self._is_level(setting, start, end):
                runs += self._runs_set(setting, start, end)
            else:
                runs += self._runs_by_object(start, end)
            if spaced:
                runs[-1] = runs[-1].with_space()
        if _SECOND_HALF in self.text:
            return [run for run in map(_without_second_halves, runs) if run.glyphs]
        return runs

    def _stretches(self) -> Iterator[_Stretch]:
        lefts, rights, bottoms, count = self.lefts, self.rights, self.bottoms, len(self.text)
        if not count:
            return
        invented = self._invented()
        draws_spaces = len(invented) < self.text.count(" ") + self.text.count("\r\n")
        invented.append((count, count))
        lasts = self._turns([max(at - 1, 0) for at, _ in invented])
        first, *followings = self._turns([0, *[min(after, count - 1) for _, after in invented]])
        start = 0
        for (at, after), last, following in zip(invented, lasts, followings, strict=True):
            if after == count:
                following = len(self.texts)
            if start < at:
                in_line = after == at + 1 < count
                gap = (
                    (lefts[after] - rights[at - 1]) / (self.tops[after] - bottoms[after] or 1)
                    if in_line
                    else 1
                )
                if last == following:
                    # Justification moves on before it draws the space, which PDFium takes for a second one.
                    spaced = draws_spaces and gap > _WIDE_GAP
                else:
                    spaced = (
                        following != last + 1 and abs(gap) > _NO_GAP and self._space_between(last, following)
                    )
                if spaced and in_line and 0 <= following - last <= 2 and bottoms[at - 1] == bottoms[after]:
                    self._make_space(at)
                    continue
                yield _Stretch(first, start, at, last, spaced)
            first, start = following, after

    def _invented(self) -> list[tuple[int, int]]:
        """Where PDFium's own spaces and line breaks, which have no width, start and end."""
        text, lefts, rights = self.text, self.lefts, self.rights
        # A line break counts as a space and a letter. Splitting is quicker than searching.
        parts = text.replace("\r\n", " x").split(" ")[:-1]
        return [
            (at, at + 1 if text[at] == " " else at + 2)
            for at in map(add, accumulate(map(len, parts)), range(len(parts)))
            if lefts[at] == rights[at]
        ]

    def _make_space(self, at: int) -> None:
        self.lefts[at], self.rights[at] = self.rights[at - 1], self.lefts[at + 1]
        self.tops[at], self.bottoms[at] = self.tops[at + 1], self.bottoms[at + 1]

    def _turns(self, indexes: Sequence[int]) -> list[int]:
        return list(map(self.turns.get, self.ask.objects(indexes), repeat(-1)))

    def _space_between(self, last: int, following: int) -> bool:
        """Whether the next text object leaves no ink; or the one after, where text is overprinted."""
        for turn in range(last + 1, min(last + 3, len(self.texts))):
            if turn == following:
                break
            if object_width(self.texts[turn]) < 0.01:
                return True
        return False

    def _is_level(self, setting: _Setting, start: int, end: int) -> bool:
        bottoms = self.bottoms[start:end]
        is_flat = max(bottoms) - min(bottoms) < _STEP * (self.tops[start] - bottoms[0])
        return is_flat and setting == self._setting(end - 1)

    def _runs_by_object(self, start: int, end: int) -> Iterator[GlyphRun]:
        for _, group in groupby(self._turns(range(start, end))):
            end = start + len(list(group))
            yield from self._runs_set(self._setting(start), start, end)
            start = end

    def _runs_set(self, setting: _Setting, start: int, end: int) -> list[GlyphRun]:
        _, size, angle = setting
        if not angle and self.to_display.a == 1:
            starts: Sequence[float] = self.lefts[start:end]
            ends: Sequence[float] = self.rights[start:end]
            if shift := self.to_display.e:
                starts, ends = [x + shift for x in starts], [x + shift for x in ends]
            return [GlyphRun(self.text[start:end], starts, ends, *setting)]
        return [self._turned(index, size, angle) for index in range(start, end)]

    def _turned(self, index: int, size: float, angle: int) -> GlyphRun:
        x, y = self.lefts[index] + self.rights[index], self.tops[index] + self.bottoms[index]
        origin, centre = (
            self.to_display.on_point(*self.ask.origin(index)),
            self.to_display.on_point(x / 2, y / 2),
        )
        return turned_glyph(self.text[index], origin, centre, size, angle)

    def _setting(self, index: int) -> _Setting:
        shape, display = self.ask.shape(index), self.to_display
        if shape not in self.shapes:
            font_size, a, b, c, d = shape
            scale = abs(a * d - b * c) / (math.hypot(a, b) or 1)
            angle = direction(a * display.a + b * display.c, a * display.b + b * display.d)
            self.shapes[shape] = round(abs(font_size) * scale, 2), angle
        x, y = self.ask.origin(index)
        return display.b * x + display.d * y + display.f, *self.shapes[shape]


def _text(ask: GlyphQueries) -> str:
    """One character for each of the page's glyphs."""
    count, text = ask.count, ask.text()
    if len(text) != count:
        text = "".join(chr(code) if 0 < code < 0x110000 else UNKNOWN for code in ask.codes())
        text = _SURROGATES.sub(_whole_character, text)
    if ask.unmapped(_telling_glyphs(text)):
        unmapped = set(ask.unmapped(range(count)))
        text = "".join(UNKNOWN if index in unmapped else char for index, char in enumerate(text))
    return text.replace("\x02", "-").replace("\ufffe", "-")  # PDFium's marks for a hyphen at a line's end


def _whole_character(halves: re.Match[str]) -> str:
    """PDFium counts a character beyond U+FFFF as two glyphs with one box."""
    if len(halves[0]) == 1:
        return UNKNOWN
    return halves[0].encode("utf-16", "surrogatepass").decode("utf-16") + _SECOND_HALF


def _without_second_halves(run: GlyphRun) -> GlyphRun:
    kept = [glyph != _SECOND_HALF for glyph in run.glyphs]
    return run._replace(
        glyphs="".join(compress(run.glyphs, kept)),
        starts=list(compress(run.starts, kept)),
        ends=list(compress(run.ends, kept)),
    )


def _telling_glyphs(text: str) -> list[int]:
    """Enough glyphs to notice a font without a map, as asking about each costs a tenth of the reading.

    Every glyph that could pass for part of a figure is among them, and the first of each character.
    """
    in_figures = map(re.Match.start, _IN_A_FIGURE.finditer(text))
    return [*in_figures, *map(text.index, set(text)), *range(0, len(text), _SAMPLE_STEP)]
