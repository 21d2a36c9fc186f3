"""A pdfminer device that takes upright text a string at a time.

pdfminer's own makes an object for each glyph, which is half the cost of reading a page.
"""

from collections.abc import Iterable
from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTComponent
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.utils import Matrix, Point

from caparse.read.characters import UNKNOWN


class UprightText(LTComponent):
    """Glyphs that follow each other in one size on one baseline, in pdfminer's coordinates."""

    def __init__(self, baseline: float, size: float) -> None:
        super().__init__((0, 0, 0, 0))
        self.baseline, self.size = baseline, size
        self.glyphs: list[str] = []
        self.starts: list[float] = []
        self.ends: list[float] = []


class _Glyphs(dict[int, tuple[str, float]]):
    """The text and the width of each code of a font, looked up once."""

    def __init__(self, font: PDFFont) -> None:
        self._font = font

    def __missing__(self, code: int) -> tuple[str, float]:
        try:
            text = self._font.to_unichr(code)
        except PDFUnicodeNotDefined:
            text = UNKNOWN
        self[code] = text, self._font.char_width(code)
        return self[code]


class Device(PDFPageAggregator):
    """Lays out a page as pdfminer does, but with `UprightText` in the place of upright characters."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self._fonts: dict[PDFFont, _Glyphs] = {}

    def render_string_horizontal(
        self, seq: Iterable[Any], matrix: Matrix, pos: Point, font: PDFFont, *setting: Any
    ) -> Point:
        """Adds one string to the page, and returns where the next begins."""
        font_size, scaling, letter_space, word_space, rise, kerning_unit, *_ = setting
        a, b, c, d, e, f = matrix
        if b or min(a, d * font_size, font_size * scaling) <= 0:
            return super().render_string_horizontal(seq, matrix, pos, font, *setting)
        x, y = pos
        size = d * font_size
        text = self._text_at(
            round(f + d * y + (d * rise if d * rise > 0.15 * size else 0), 2), round(size, 2)
        )
        known = self._fonts.setdefault(font, _Glyphs(font))
        left, gap = e + c * y, 0.0
        for item in seq:
            if isinstance(item, int | float):
                x, gap = x - item * kerning_unit, letter_space
            elif isinstance(item, bytes):
                for code in font.decode(item):
                    glyph, width = known[code]
                    x += gap
                    text.glyphs.append(glyph)
                    text.starts.append(left + a * x)
                    x += width * font_size * scaling
                    text.ends.append(left + a * x)
                    if code == 32:
                        x += word_space
                    gap = letter_space
        return x, y

    def _text_at(self, baseline: float, size: float) -> UprightText:
        last = self.cur_item._objs[-1] if self.cur_item._objs else None
        if not (isinstance(last, UprightText) and (last.baseline, last.size) == (baseline, size)):
            last = UprightText(baseline, size)
            self.cur_item.add(last)
        return last
