"""Pages through pdfplumber, the default reader."""

import io
import logging
import math
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from operator import eq

import pdfplumber
from pdfminer.layout import LTChar, LTComponent, LTCurve, LTFigure, LTImage
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdfpage import PDFPage

from caparse.read import limits
from caparse.read.characters import UNKNOWN
from caparse.read.document import UnreadableError
from caparse.read.pdf.page import GlyphRun, Page, Picture, damaged, direction, needs_password, turned_glyph
from caparse.read.pdf.plumber_device import Device, UprightText

# pdfminer logs every oddity of a file; without a handler, Python prints them all.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())

_USUAL_WIDTH = 0.55  # of a ligature or a euro sign, in font sizes


def read_pages(data: bytes) -> Iterator[Page]:
    """The PDF's pages. Raises UnreadableError if it is locked, damaged or too long."""
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            sources = list(islice(PDFPage.create_pages(pdf.doc), limits.MAX_PAGES + 1))
            limits.check_pages(len(sources))
            device = Device(pdf.rsrcmgr)
            for source in sources:
                PDFPageInterpreter(pdf.rsrcmgr, device).process_page(source)
                yield _PageReader(source, device.get_result()).page
    except UnreadableError:
        raise
    except Exception as error:  # a malformed file can make pdfminer raise anything
        causes = (error, *error.args)  # pdfplumber wraps whatever pdfminer raises
        if any(isinstance(cause, MemoryError) for cause in causes):
            raise MemoryError from error
        locked = any(isinstance(cause, PDFEncryptionError) for cause in causes)
        raise (needs_password() if locked else damaged()) from error


class _PageReader:
    """Works on the page's layout objects: pdfplumber's dictionary for each would double the time."""

    def __init__(self, source: PDFPage, layout: Iterable[LTComponent]) -> None:
        self.left, bottom, right, self.top = _visible_area(source)
        self.page = Page(right - self.left, self.top - bottom)
        self._collect(layout)

    def _collect(self, objects: Iterable[LTComponent]) -> None:
        for item in objects:
            if isinstance(item, UprightText):
                self._add_upright(item)
            elif isinstance(item, LTChar):
                self._add_turned(item)
            elif isinstance(item, LTFigure):
                self._collect(item)
            elif isinstance(item, LTImage):
                checksum = zlib.crc32(item.stream.get_rawdata() or item.stream.get_data())
                self.page.pictures.append(Picture(checksum, item.width * item.height))
            elif isinstance(item, LTCurve) and item.pts:
                points = [step[-1] for step in item.original_path or () if len(step) > 1] or item.pts
                self.page.add_shape([(x - self.left, self.top - y) for x, y in points])  # type: ignore[misc]

    def _add_upright(self, text: UprightText) -> None:
        starts, ends = text.starts, text.ends
        if self.left:
            starts, ends = [x - self.left for x in starts], [x - self.left for x in ends]
        if any(map(eq, starts, ends)):
            _restore_widths(text.glyphs, starts, ends, text.size)
        if starts:
            self.page.runs.append(GlyphRun(text.glyphs, starts, ends, self.top - text.baseline, text.size, 0))

    def _add_turned(self, char: LTChar) -> None:
        a, b, _, _, x, y = char.matrix
        glyph = UNKNOWN if (text := char.get_text()).startswith("(cid:") else text
        if not (angle := direction(a, -b)):  # mirrored, written downwards, or an OCR layer's slight skew
            start, end = char.x0 - self.left, char.x1 - self.left
            self.page.runs.append(GlyphRun([glyph], [start], [end], self.top - y, round(char.height, 2), 0))
            return
        cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
        size = (char.width + char.height) / (cos + sin) - abs(char.adv) * math.hypot(a, b)
        centre = (char.x0 + char.x1) / 2 - self.left, self.top - (char.y0 + char.y1) / 2
        self.page.runs.append(turned_glyph(glyph, (x - self.left, self.top - y), centre, size, angle))


def _restore_widths(glyphs: list[str], starts: list[float], ends: list[float], size: float) -> None:
    """pdfminer lacks the widths of some glyphs of the standard fonts, which leaves a hole further on."""
    owed = 0
    for at, glyph in enumerate(glyphs[:-1]):
        owed += starts[at] == ends[at] and (glyph.isalpha() or glyph == "€")
        hole = starts[at + 1] - ends[at]
        if owed and hole > 0.3 * size:
            ends[at] += min(hole, owed * _USUAL_WIDTH * size)
            owed = 0


def _visible_area(page: PDFPage) -> tuple[float, float, float, float]:
    """The crop box in pdfminer's coordinates, which start at a corner of the rotated media box."""
    x0, y0, x1, y1 = page.mediabox
    (left, right), (bottom, top) = sorted(page.cropbox[::2]), sorted(page.cropbox[1::2])
    left, right = max(left, min(x0, x1)), min(right, max(x0, x1))
    bottom, top = max(bottom, min(y0, y1)), min(top, max(y0, y1))
    return {
        90: (bottom - y0, x1 - right, top - y0, x1 - left),
        180: (x1 - right, y1 - top, x1 - left, y1 - bottom),
        270: (y1 - top, left - x0, y1 - bottom, right - x0),
    }.get(page.rotate, (left - x0, bottom - y0, right - x0, top - y0))
