"""Pages through PDFium, the fast reader."""

import ctypes
import math
import re
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import compress, pairwise, repeat
from operator import ne
from typing import Any

import pypdfium2
import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from caparse.read import limits
from caparse.read.characters import UNKNOWN
from caparse.read.pdf.page import Page, Point, Run, damaged, direction, needs_password, turned_glyph

_LOCKED = (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)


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
_object_bounds = _by_address(raw.FPDFPageObj_GetBounds, _INT, *[_POINTER] * 5)
_glyph_object = _by_address(raw.FPDFText_GetTextObject, _POINTER, _POINTER, _INT)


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
    texts = _add_graphics(page, list(objects), to_display)
    with closing(source.get_textpage()) as text_page:
        page.runs = _Glyphs(text_page, texts, to_display).runs()
    return page


class _Glyphs:
    """Undoes PDFium's tidying: it invents spaces, leaves out those drawn on their own, and sorts the text."""

    def __init__(self, text_page: pypdfium2.PdfTextPage, objects: list[int], to_display: PdfMatrix) -> None:
        self.handle = text_page.raw
        self.address = _address(self.handle)
        self.objects = objects
        self.turns = {address: turn for turn, address in enumerate(objects)}
        self.to_display = to_display
        self.upright_settings: dict[float, tuple[float, float]] = {}
        self.bounds = (ctypes.c_float * 4)()
        self.sides = range(ctypes.addressof(self.bounds), ctypes.addressof(self.bounds) + 16, 4)
        self.text = _text(text_page)
        count = len(self.text)
        boxes = (ctypes.c_float * (4 * count))()
        slots = range(ctypes.addressof(boxes), ctypes.addressof(boxes) + 16 * count, 16)
        list(map(_glyph_box, repeat(self.address), range(count), slots))
        numbers = memoryview(boxes).cast("B").cast("f")
        self.lefts, self.tops, self.rights, self.bottoms = (numbers[side::4].tolist() for side in range(4))
        self.draws_spaces = any(
            self.lefts[space.start()] != self.rights[space.start()] for space in re.finditer(" ", self.text)
        )

    def runs(self) -> list[Run]:
        """Glyphs of one font on one baseline have boxes with the same bottom, so few need a closer look."""
        text, count = self.text, len(self.text)
        changes = compress(range(1, count), map(ne, self.bottoms, self.bottoms[1:]))
        stretches = []
        for start, end in pairwise((0, *changes, count)):
            # What PDFium invented has no width.
            while start < end and text[start] in " \r\n" and self.lefts[start] == self.rights[start]:
                start += 1
            if start < end:
                stretches.append((self.turns.get(_glyph_object(self.address, start), -1), start, end))
        runs: list[Run] = []
        for _, start, end in sorted(stretches):
            if not self._add_upright(runs, start, end):
                runs += self._turned(start, end)
            if text[end - 1] != " " and text[end : end + 1] in " \r" and self._space_follows(end - 1):
                runs[-1] = runs[-1].with_space()
        return runs

    def _add_upright(self, runs: list[Run], start: int, end: int) -> bool:
        setting = self.upright_settings.get(self.bottoms[start])
        if setting is None:
            size, angle = self._size_and_angle(start)
            if angle or self.to_display.a != 1:
                return False
            setting = self.upright_settings[self.bottoms[start]] = self._origin(start)[1], size
        text, starts, ends = self.text[start:end], self.lefts[start:end], self.rights[start:end]
        if shift := self.to_display.e:
            starts, ends = [x + shift for x in starts], [x + shift for x in ends]
        runs.append(Run(text, starts, ends, *setting, 0))
        return True

    def _turned(self, start: int, end: int) -> Iterator[Run]:
        size, angle = self._size_and_angle(start)
        for index in range(start, end):
            if self.text[index].isspace() and self.lefts[index] == self.rights[index]:
                continue
            x, y = self.lefts[index] + self.rights[index], self.tops[index] + self.bottoms[index]
            centre = self.to_display.on_point(x / 2, y / 2)
            yield turned_glyph(self.text[index], self._origin(index), centre, size, angle)

    def _space_follows(self, index: int) -> bool:
        """Whether PDFium's own space after this glyph stands for one that the file draws."""
        own = _glyph_object(self.address, index)
        following = _glyph_object(self.address, index + 2) if index + 2 < len(self.text) else None
        if following == own:
            # Justification moves on and then draws the space, which PDFium takes for a second one.
            gap, height = self.lefts[index + 2] - self.rights[index], self.tops[index] - self.bottoms[index]
            return self.draws_spaces and gap > 0.3 * height
        turn = self.turns.get(own, len(self.objects)) + 1
        for candidate in self.objects[turn : turn + (2 if self.text[index + 1 : index + 2] == " " else 1)]:
            if candidate == following:
                break
            _object_bounds(candidate, *self.sides)
            if self.bounds[2] - self.bounds[0] < 0.01:
                return True
        return False

    def _size_and_angle(self, index: int) -> tuple[float, int]:
        own, display = raw.FS_MATRIX(), self.to_display
        raw.FPDFText_GetMatrix(self.handle, index, own)
        scale = abs(own.a * own.d - own.b * own.c) / (math.hypot(own.a, own.b) or 1)
        size = round(abs(raw.FPDFText_GetFontSize(self.handle, index)) * scale, 2)
        return size, direction(own.a * display.a + own.b * display.c, own.a * display.b + own.b * display.d)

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
        text = "".join(
            chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else UNKNOWN for code in codes
        )
    return text.replace("\x02", "-").replace("\ufffe", "-")  # PDFium's marks for a hyphen at a line's end


def _add_graphics(page: Page, addresses: list[int], outer: PdfMatrix) -> list[int]:
    """Add the paths and images among these objects to the page, and return the texts in drawing order."""
    texts = []
    for address, kind in zip(addresses, map(_object_type, addresses), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(address)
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
            texts += _add_graphics(page, list(inner), matrix)
    return texts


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
