"""Pages through pdfplumber, the default reader."""

import io
import logging
import math
import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

import pdfplumber
from pdfminer.layout import LTChar, LTComponent, LTCurve, LTFigure, LTImage
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage

from caparse.read import limits
from caparse.read.characters import UNKNOWN
from caparse.read.document import UnreadableError
from caparse.read.pdf.page import Page, Picture, Run, damaged, direction, needs_password, turned_glyph

# pdfminer logs every oddity of a file; without a handler, Python prints them all.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())

_USUAL_WIDTH = 0.55  # of a ligature or a euro sign, in font sizes


def read_pages(data: bytes) -> Iterator[Page]:
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            limits.check_pages(sum(1 for _ in islice(PDFPage.create_pages(pdf.doc), limits.MAX_PAGES + 1)))
            for page in pdf.pages:
                yield _PageReader(page).page
                page.close()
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

    def __init__(self, source: pdfplumber.page.Page) -> None:
        self.left, bottom, right, self.top = _visible_area(source.page_obj)
        self.page = Page(right - self.left, self.top - bottom)
        self.chars: list[LTChar] = []
        self._collect(source.layout)
        self.descents = _descents(self.chars)
        for (baseline, size, angle), chars in groupby(self.chars, self._setting):
            self._add_run(list(chars), baseline, size, angle)

    def _collect(self, objects: Iterable[LTComponent]) -> None:
        for item in objects:
            if isinstance(item, LTChar):
                self.chars.append(item)
            elif isinstance(item, LTFigure):
                self._collect(item)
            elif isinstance(item, LTImage):
                checksum = zlib.crc32(item.stream.get_rawdata() or item.stream.get_data())
                self.page.pictures.append(Picture(checksum, item.width * item.height))
            elif isinstance(item, LTCurve) and item.pts:
                points = [step[-1] for step in item.original_path or () if len(step) > 1] or item.pts
                self.page.add_shape([(x - self.left, self.top - y) for x, y in points])  # type: ignore[misc]

    def _setting(self, char: LTChar) -> tuple[float, float, int]:
        a, b, _, _, _, y = char.matrix
        if angle := direction(a, -b) if b or a < 0 else 0:
            advance = abs(char.adv) * math.hypot(a, b)
            cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
            return y, (char.width + char.height) / (cos + sin) - advance, angle
        # The matrix leaves out the rise of a superscript, but the box has it.
        raised = char.y0 - self.descents[char.fontname] * char.height
        return round(raised if raised - y > 0.15 * char.height else y, 2), round(char.height, 2), 0

    def _add_run(self, chars: list[LTChar], baseline: float, size: float, angle: int) -> None:
        glyphs = [UNKNOWN if (text := char.get_text()).startswith("(cid:") else text for char in chars]
        if not angle:
            starts, ends = [char.x0 - self.left for char in chars], [char.x1 - self.left for char in chars]
            if not all(char.adv for char in chars):
                _restore_widths(glyphs, starts, ends, size)
            self.page.runs.append(Run(glyphs, starts, ends, self.top - baseline, size, 0))
            return
        for glyph, char in zip(glyphs, chars, strict=True):
            origin = char.matrix[4] - self.left, self.top - char.matrix[5]
            centre = (char.x0 + char.x1) / 2 - self.left, self.top - (char.y0 + char.y1) / 2
            self.page.runs.append(turned_glyph(glyph, origin, centre, size, angle))


def _restore_widths(glyphs: list[str], starts: list[float], ends: list[float], size: float) -> None:
    """pdfminer lacks the widths of some glyphs of the standard fonts, which leaves a hole further on."""
    owed = 0
    for at, glyph in enumerate(glyphs[:-1]):
        owed += starts[at] == ends[at] and (glyph.isalpha() or glyph == "€")
        hole = starts[at + 1] - ends[at]
        if owed and hole > 0.3 * size:
            ends[at] += min(hole, owed * _USUAL_WIDTH * size)
            owed = 0


def _descents(chars: list[LTChar]) -> dict[str, float]:
    """How far each font's boxes reach below the baseline, in font sizes, judged by its largest glyph."""
    largest = {char.fontname: char for char in sorted(chars, key=lambda char: char.height * char.upright)}
    return {name: min(0, (char.y0 - char.matrix[5]) / (char.height or 1)) for name, char in largest.items()}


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
