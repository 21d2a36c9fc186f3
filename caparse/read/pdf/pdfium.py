"""Pages through PDFium, the fast reader."""

import ctypes
import math
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import compress, pairwise, repeat
from operator import ne
from typing import Any

import pypdfium2
import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from caparse.read import limits
from caparse.read.pdf.page import Page, Point, Run, damaged, direction, needs_password, turned_glyph

_LOCKED = (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
_LINE_END_HYPHEN = str.maketrans("\x02\ufffe", "--")


def _by_address(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    """The function taking plain addresses, which halves the cost of a call made for every glyph."""
    return ctypes.PYFUNCTYPE(result, *arguments)(_address(function))


def _address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


_POINTER, _INT = ctypes.c_void_p, ctypes.c_int
_glyph_box = _by_address(raw.FPDFText_GetLooseCharBox, _INT, _POINTER, _INT, _POINTER)
_page_object = _by_address(raw.FPDFPage_GetObject, _POINTER, _POINTER, _INT)
_form_object = _by_address(raw.FPDFFormObj_GetObject, _POINTER, _POINTER, ctypes.c_ulong)
_object_type = _by_address(raw.FPDFPageObj_GetType, _INT, _POINTER)


def read_pages(data: bytes) -> Iterator[Page]:
    # pypdfium2's own loader takes a PDF without pages for an error, and reports a stale cause.
    handle = raw.FPDF_LoadMemDocument64(data, len(data), None)
    if not handle:
        raise needs_password() if raw.FPDF_GetLastError() in _LOCKED else damaged()
    try:
        with closing(pypdfium2.PdfDocument(handle)) as pdf:
            limits.check_pages(len(pdf))
            for source in pdf:
                with closing(source):
                    yield _read_page(source)
    except pypdfium2.PdfiumError as error:
        raise damaged() from error


def _read_page(source: pypdfium2.PdfPage) -> Page:
    page = Page(*source.get_size())
    left, bottom, right, top = source.get_bbox()
    to_display = {
        90: PdfMatrix(0, 1, 1, 0, -bottom, -left),
        180: PdfMatrix(-1, 0, 0, 1, right, -bottom),
        270: PdfMatrix(0, -1, -1, 0, top, right),
    }.get(source.get_rotation(), PdfMatrix(1, 0, 0, -1, -left, top))
    objects = map(_page_object, repeat(_address(source.raw)), range(raw.FPDFPage_CountObjects(source)))
    _add_graphics(page, list(objects), to_display)
    with closing(source.get_textpage()) as text_page:
        page.runs += _Glyphs(text_page, to_display).runs()
    return page


class _Glyphs:
    def __init__(self, text_page: pypdfium2.PdfTextPage, to_display: PdfMatrix) -> None:
        self.handle = text_page.raw
        self.to_display = to_display
        count = text_page.count_chars()
        self.text = text_page.get_text_range(errors="replace") if count else ""
        if len(self.text) != count:
            codes = (raw.FPDFText_GetUnicode(self.handle, index) for index in range(count))
            self.text = "".join(
                chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd" for code in codes
            )
        self.text = self.text.translate(_LINE_END_HYPHEN)
        boxes = (ctypes.c_float * (4 * count))()
        first = ctypes.addressof(boxes)
        list(
            map(_glyph_box, repeat(_address(self.handle)), range(count), range(first, first + 16 * count, 16))
        )
        numbers = memoryview(boxes).cast("B").cast("f")
        self.lefts, self.tops, self.rights, self.bottoms = (numbers[side::4].tolist() for side in range(4))

    def runs(self) -> Iterator[Run]:
        """Glyphs of one font on one baseline have boxes with the same bottom, so few need a closer look."""
        count = len(self.text)
        changes = compress(range(1, count), map(ne, self.bottoms, self.bottoms[1:]))
        for start, end in pairwise((0, *changes, count) if count else ()):
            if self.text[start] in " \r\n" and raw.FPDFText_IsGenerated(self.handle, start) == 1:
                start += len(self.text[start:end]) - len(self.text[start:end].lstrip(" \r\n"))
            if start < end:
                yield from self._runs_between(start, end)

    def _runs_between(self, start: int, end: int) -> Iterator[Run]:
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self.handle, start, matrix)
        display = self.to_display
        angle = direction(
            matrix.a * display.a + matrix.b * display.c, matrix.a * display.b + matrix.b * display.d
        )
        scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
        size = round(abs(raw.FPDFText_GetFontSize(self.handle, start)) * scale, 2)
        if not angle and display.a == 1:
            starts, ends = self.lefts[start:end], self.rights[start:end]
            if display.e:
                starts, ends = [x + display.e for x in starts], [x + display.e for x in ends]
            yield Run(self.text[start:end], starts, ends, self._origin(start)[1], size, 0)
            return
        for index in range(start, end):
            if raw.FPDFText_IsGenerated(self.handle, index) != 1:
                x, y = self.lefts[index] + self.rights[index], self.tops[index] + self.bottoms[index]
                yield turned_glyph(
                    self.text[index], self._origin(index), display.on_point(x / 2, y / 2), size, angle
                )

    def _origin(self, index: int) -> Point:
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self.handle, index, x, y)
        origin: Point = self.to_display.on_point(x.value, y.value)
        return origin


def _add_graphics(page: Page, addresses: list[int], outer: PdfMatrix) -> None:
    for address, kind in zip(addresses, map(_object_type, addresses), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            continue
        item = ctypes.cast(address, raw.FPDF_PAGEOBJECT)
        own = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, own)
        matrix = PdfMatrix.from_raw(own).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(page, item, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            page.image_area += abs(matrix.a * matrix.d - matrix.b * matrix.c)
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            inner = map(_form_object, repeat(address), range(raw.FPDFFormObj_CountObjects(item)))
            _add_graphics(page, list(inner), matrix)


def _add_path(page: Page, path: Any, matrix: PdfMatrix) -> None:
    x, y = ctypes.c_float(), ctypes.c_float()
    points: list[Point] = []
    curve_points = 0
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            curve_points += 1
            if curve_points % 3:
                continue  # a control point
        elif kind == raw.FPDF_SEGMENT_MOVETO and points:
            page.add_shape(points)
            points = []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(matrix.on_point(x.value, y.value))
    if points:
        page.add_shape(points)
