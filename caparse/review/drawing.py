"""A stored PDF read again and drawn. This runs in a worker process: see worker.py."""

import io
from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

import pypdfium2
from PIL import Image

from caparse.read import read_document
from caparse.read.document import Block, Box, Line, UnreadableError
from caparse.read.pdf.page import GlyphRun, turn_box
from caparse.read.pdf.pdfium import read_pages

_MAX_EMBEDDED_PAGES = 8
_LONG_SIDE_PIXELS = 1600
# Four greys keep type sharp at a fraction of the size and the time of a full-colour picture.
_GREYS = (0, 85, 170, 255)
_NEAREST_GREY = [round(value / 85) for value in range(256)]


class PageImage(NamedTuple):
    """One page as the browser shows it, with the places of its glyphs."""

    points: tuple[float, float]
    runs: list[GlyphRun]
    png: bytes | None = None
    """None where the browser asks the server for it."""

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
    """A PDF's text, and the pages that are shown as pictures."""

    blocks: tuple[Block, ...]
    pictures: dict[int, PageImage]
    """By page number."""


def draw(data: bytes, first_choice: Sequence[int], with_pictures: bool) -> Drawn:
    """The PDF's text and pictures of its pages. Of a long PDF, the pages in `first_choice` go first."""
    blocks, pictures = measure(data, with_pictures)
    chosen = [number for number in dict.fromkeys([*first_choice, *pictures]) if number in pictures]
    return Drawn(
        blocks,
        {
            number: pictures[number]._replace(png=draw_page(data, number))
            for number in sorted(chosen[:_MAX_EMBEDDED_PAGES])
        },
    )


def measure(data: bytes, with_pictures: bool = True) -> Drawn:
    """The PDF's text and the geometry of every page, with nothing drawn yet."""
    try:
        blocks = read_document(data, "pdfium").blocks
    except UnreadableError:
        # What PDFium cannot open it cannot draw, but the other reader may still give the text.
        return Drawn(read_document(data, "pdfplumber").blocks, {})
    if not with_pictures:
        return Drawn(blocks, {})
    with closing(pypdfium2.PdfDocument(data)) as pdf:
        pages = enumerate(read_pages(data))
        return Drawn(blocks, {at + 1: PageImage(pdf.get_page_size(at), page.runs) for at, page in pages})


def draw_page(data: bytes, number: int) -> bytes | None:
    """One page as a PNG, or None if the PDF has no such page. Pages count from 1."""
    with closing(pypdfium2.PdfDocument(data)) as pdf:
        if not 1 <= number <= len(pdf):
            return None
        with closing(pdf[number - 1]) as page:
            bitmap = page.render(scale=_LONG_SIDE_PIXELS / max(page.get_size()), grayscale=True)
            image = bitmap.to_pil().point(_NEAREST_GREY)
    image.putpalette([grey for grey in _GREYS for _ in "rgb"])
    png = io.BytesIO()
    image.save(png, "PNG", bits=2, compress_level=4)
    return png.getvalue()


def load_drawing_libraries() -> None:
    """Loads the libraries, so that the first page does not wait for them."""
    Image.preinit()
