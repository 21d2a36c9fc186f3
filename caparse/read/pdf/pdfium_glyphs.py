"""A page's glyphs as the file draws them.

PDFium tidies the text: it invents spaces and line breaks, leaves out spaces that are drawn on their own,
and sorts. The layout code takes spaces and the drawing order as evidence, so all that is undone here.
"""

import ctypes
import math
import re
from collections.abc import Iterator
from itertools import compress, groupby

import pypdfium2
import pypdfium2.raw as raw

from caparse.read.characters import UNKNOWN
from caparse.read.pdf.page import Point, Run, direction, turned_glyph
from caparse.read.pdf.pdfium_calls import address_of, glyph_boxes, glyph_object, object_width, unmapped_glyphs

_BLANKS = re.compile("\r\n| ")
_IN_A_FIGURE = re.compile(r"[\d.,:]")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]")
_SECOND_HALF = "\uffff"
_SAMPLE_STEP = 16
# In heights of a glyph's box.
_STEP = 0.26  # more than a descender, less than the rise of a superscript
_WIDE_GAP = 0.3
_NO_GAP = 0.03

_Setting = tuple[float, float, int]
"""Baseline, size and angle."""


class Glyphs:
    def __init__(
        self, text_page: pypdfium2.PdfTextPage, texts: list[int], to_display: pypdfium2.PdfMatrix
    ) -> None:
        self.handle = text_page.raw
        self.address = address_of(self.handle)
        self.texts = texts
        """The page's text objects, in drawing order."""
        self.turns = dict(zip(texts, range(len(texts)), strict=True))
        self.to_display = to_display
        self.text = _text(text_page)
        self.lefts, self.tops, self.rights, self.bottoms = glyph_boxes(self.address, len(self.text))
        if _SECOND_HALF in self.text:
            self._trim_overhangs()

    def _trim_overhangs(self) -> None:
        """The box of an equation's italic letter takes in its ink, which can hide the space before it."""
        x, y = ctypes.c_double(), ctypes.c_double()
        for half in re.finditer(_SECOND_HALF, self.text):
            at = half.start() - 1
            if not self._setting(at)[2] and self.to_display.a == 1:
                raw.FPDFText_GetCharOrigin(self.handle, at, x, y)
                self.lefts[at] = x.value

    def runs(self) -> list[Run]:
        runs: list[Run] = []
        for _, start, end, spaced in sorted(self._stretches()):
            runs += self._runs_in(start, end)
            if spaced:
                runs[-1] = runs[-1].with_space()
        if _SECOND_HALF in self.text:
            return [run for run in map(_without_second_halves, runs) if run.glyphs]
        return runs

    def _stretches(self) -> Iterator[tuple[int, int, int, bool]]:
        """The turn, start and end of the text between PDFium's inventions, and whether a space follows it."""
        lefts, rights, bottoms, count = self.lefts, self.rights, self.bottoms, len(self.text)
        blanks = [match.span() for match in _BLANKS.finditer(self.text)]
        invented = [(at, after) for at, after in blanks if lefts[at] == rights[at]]
        draws_spaces = len(invented) < len(blanks)
        start = 0
        for at, after in (*invented, (count, count)):
            if start < at:
                last = self._turn(at - 1)
                following = self._turn(after) if after < count else len(self.texts)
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
                    spaced = abs(gap) > _NO_GAP and self._space_between(last, following)
                if spaced and in_line and 0 <= following - last <= 2 and bottoms[at - 1] == bottoms[after]:
                    self._make_space(at)
                    continue
                yield self._turn(start), start, at, spaced
            start = after

    def _make_space(self, at: int) -> None:
        self.lefts[at], self.rights[at] = self.rights[at - 1], self.lefts[at + 1]
        self.tops[at], self.bottoms[at] = self.tops[at + 1], self.bottoms[at + 1]

    def _turn(self, index: int) -> int:
        return self.turns.get(glyph_object(self.address, index), -1)

    def _space_between(self, last: int, following: int) -> bool:
        """Whether the next text object leaves no ink; or the one after, where text is overprinted."""
        for turn in range(last + 1, min(last + 3, len(self.texts))):
            if turn == following:
                break
            if object_width(self.texts[turn]) < 0.01:
                return True
        return False

    def _runs_in(self, start: int, end: int) -> Iterator[Run]:
        setting = self._setting(start)
        bottoms = self.bottoms[start:end]
        level = max(bottoms) - min(bottoms) < _STEP * (self.tops[start] - bottoms[0])
        if self._turn(start) == self._turn(end - 1) or (level and setting == self._setting(end - 1)):
            yield from self._runs_set(setting, start, end)
            return
        for _, group in groupby(range(start, end), self._turn):
            indexes = list(group)
            yield from self._runs_set(self._setting(indexes[0]), indexes[0], indexes[-1] + 1)

    def _runs_set(self, setting: _Setting, start: int, end: int) -> Iterator[Run]:
        _, size, angle = setting
        if not angle and self.to_display.a == 1:
            starts, ends = self.lefts[start:end], self.rights[start:end]
            if shift := self.to_display.e:
                starts, ends = [x + shift for x in starts], [x + shift for x in ends]
            yield Run(self.text[start:end], starts, ends, *setting)
            return
        for index in range(start, end):
            x, y = self.lefts[index] + self.rights[index], self.tops[index] + self.bottoms[index]
            centre = self.to_display.on_point(x / 2, y / 2)
            yield turned_glyph(self.text[index], self._origin(index), centre, size, angle)

    def _setting(self, index: int) -> _Setting:
        own, display = raw.FS_MATRIX(), self.to_display
        raw.FPDFText_GetMatrix(self.handle, index, own)
        a, b = own.a, own.b
        scale = abs(a * own.d - b * own.c) / (math.hypot(a, b) or 1)
        size = round(abs(raw.FPDFText_GetFontSize(self.handle, index)) * scale, 2)
        angle = direction(a * display.a + b * display.c, a * display.b + b * display.d)
        return self._origin(index)[1], size, angle

    def _origin(self, index: int) -> Point:
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self.handle, index, x, y)
        origin: Point = self.to_display.on_point(x.value, y.value)
        return origin


def _text(text_page: pypdfium2.PdfTextPage) -> str:
    """One character for each of the page's glyphs."""
    count = text_page.count_chars()
    text: str = text_page.get_text_range(errors="replace") if count else ""
    if len(text) != count:
        codes = (raw.FPDFText_GetUnicode(text_page, index) for index in range(count))
        text = "".join(chr(code) if 0 < code < 0x110000 else UNKNOWN for code in codes)
        text = _SURROGATES.sub(_whole_character, text)
    address = address_of(text_page.raw)
    if unmapped_glyphs(address, _telling_glyphs(text)):
        unmapped = set(unmapped_glyphs(address, range(count)))
        text = "".join(UNKNOWN if index in unmapped else char for index, char in enumerate(text))
    return text.replace("\x02", "-").replace("\ufffe", "-")  # PDFium's marks for a hyphen at a line's end


def _whole_character(halves: re.Match[str]) -> str:
    """PDFium counts a character beyond U+FFFF as two glyphs with one box."""
    if len(halves[0]) == 1:
        return UNKNOWN
    return halves[0].encode("utf-16", "surrogatepass").decode("utf-16") + _SECOND_HALF


def _without_second_halves(run: Run) -> Run:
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
    in_figures = (match.start() for match in _IN_A_FIGURE.finditer(text))
    return [*in_figures, *map(text.index, set(text)), *range(0, len(text), _SAMPLE_STEP)]
