"""A stored PDF read again and drawn. This runs in a worker process: see originals.py."""

import io
from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

import pypdfium2

from caparse.read import read_document
from caparse.read.document import Block, Box, Line, UnreadableError
from caparse.read.pdf.page import Run, turn_box
from caparse.read.pdf.pdfium import read_pages

_MAX_PAGES = 8
_LONG_SIDE_PIXELS = 1600
# Six greys keep type sharp at a fraction of the size of a full-colour picture.
_GREYS = [round(value / 51) * 51 for value in range(256)]


class Picture(NamedTuple):
    webp: bytes
    pixels: tuple[int, int]
    points: tuple[float, float]
    runs: list[Run]

    def box(self, line: Line, start: int, end: int) -> Box | None:
        """Left, top, width and height of some of the line's characters, in per cent of the page."""
        if line.box is None:
            return None
        left, top, right, bottom = self._glyphs_box(line, line.box, start, end) or line.box
        width, height = self.points
        left, top, right, bottom = left - 1, top - 0.5, right + 1, bottom + 0.5
        return (
            round(100 * left / width, 2),
            round(100 * top / height, 2),
            round(100 * (right - left) / width, 2),
            round(100 * (bottom - top) / height, 2),
        )

    def _glyphs_box(self, line: Line, box: Box, start: int, end: int) -> Box | None:
        if start == 0 and end == len(line.text):
            return box
        angle, glyphs = max(
            ((it, self._glyphs(box, it)) for it in (0, 90, 180, 270)), key=lambda it: len(it[1])
        )
        first, last, count = (len(line.text[:at].replace(" ", "")) for at in (start, end, len(line.text)))
        if not glyphs or first == last:
            return None
        # The counts differ where the reader has mended overprinted letters or loose accents.
        chosen = glyphs[first * len(glyphs) // count : -(-last * len(glyphs) // count)]
        _, top, _, bottom = turn_box(box, angle)
        return turn_box((chosen[0][0], top, chosen[-1][1], bottom), -angle)

    def _glyphs(self, box: Box, angle: int) -> list[tuple[float, float]]:
        left, top, right, bottom = turn_box(box, angle)
        return sorted(
            (start, end)
            for run in self.runs
            if run.angle == angle and top < run.baseline < bottom
            for glyph, start, end in zip(run.glyphs, run.starts, run.ends, strict=True)
            if not glyph.isspace() and left < (start + end) / 2 < right
        )


class Drawn(NamedTuple):
    blocks: tuple[Block, ...]
    pictures: dict[int, Picture]
    """By page number."""


def draw(data: bytes, first_choice: Sequence[int], with_pictures: bool) -> Drawn:
    """The PDF's text and pictures of its pages. Of a long PDF, the pages in `first_choice` go first."""
    try:
        blocks = read_document(data, "pdfium").blocks
    except UnreadableError:
        # What PDFium cannot open it cannot draw, but the other reader may still give the text.
        return Drawn(read_document(data, "pdfplumber").blocks, {})
    return Drawn(blocks, _pictures(data, first_choice) if with_pictures else {})


def _pictures(data: bytes, first_choice: Sequence[int]) -> dict[int, Picture]:
    pictures = {}
    with closing(pypdfium2.PdfDocument(data)) as pdf:
        chosen = list(dict.fromkeys([*first_choice, *range(1, len(pdf) + 1)]))[:_MAX_PAGES]
        for number, page in enumerate(read_pages(data), 1):
            if number in chosen:
                pictures[number] = _picture(pdf[number - 1], page.runs)
    return pictures


def _picture(page: pypdfium2.PdfPage, runs: list[Run]) -> Picture:
    with closing(page):
        points = page.get_size()
        image = page.render(scale=_LONG_SIDE_PIXELS / max(points), grayscale=True).to_pil().point(_GREYS)
    webp = io.BytesIO()
    image.save(webp, "WEBP", lossless=True, quality=40, method=2)
    return Picture(webp.getvalue(), image.size, points, runs)
