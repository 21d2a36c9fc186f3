"""PDFium's functions that run once for every glyph or object, called as directly as ctypes allows.

pypdfium2's typed pointers, its checks of each argument and its release of the GIL would treble their cost.
"""

import ctypes
from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, repeat
from typing import Any

import pypdfium2.raw as raw

_POINTER, _INT = ctypes.c_void_p, ctypes.c_int
_BOXES_AT_ONCE = 1024


def _address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, _POINTER).value or 0


def _direct(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    """Without `arguments` nothing is converted: an int goes as a C int, and a pointer must be a `byref`."""
    direct = ctypes.PYFUNCTYPE(result, *arguments)(_address_of(function))
    if not arguments:
        direct.argtypes = None  # type: ignore[assignment]
    return direct


object_type = _direct(raw.FPDFPageObj_GetType, _INT, _POINTER)
_object_bounds = _direct(raw.FPDFPageObj_GetBounds, _INT, *[_POINTER] * 5)
_object_matrix = _direct(raw.FPDFPageObj_GetMatrix, _INT, _POINTER, _POINTER)
_segment_count = _direct(raw.FPDFPath_CountSegments, _INT, _POINTER)
_segment = _direct(raw.FPDFPath_GetPathSegment, _POINTER, _POINTER, _INT)
_segment_type = _direct(raw.FPDFPathSegment_GetType, _INT, _POINTER)
_segment_point = _direct(raw.FPDFPathSegment_GetPoint, _INT, _POINTER, _POINTER, _POINTER)
_page_object = _direct(raw.FPDFPage_GetObject, _POINTER, _POINTER, _INT)
_form_object = _direct(raw.FPDFFormObj_GetObject, _POINTER, _POINTER, ctypes.c_ulong)
_glyph_object = _direct(raw.FPDFText_GetTextObject, _POINTER)
_glyph_box = _direct(raw.FPDFText_GetLooseCharBox, None)
_glyph_matrix = _direct(raw.FPDFText_GetMatrix, None)
_glyph_origin = _direct(raw.FPDFText_GetCharOrigin, None)
_font_size = _direct(raw.FPDFText_GetFontSize, ctypes.c_double)
_is_unmapped = _direct(raw.FPDFText_HasUnicodeMapError, _INT)

# PDFium serves one thread at a time, so one set of buffers will do.
_BOXES = (ctypes.c_float * (4 * _BOXES_AT_ONCE))()
_BOX_POINTERS = [ctypes.byref(_BOXES, at * ctypes.sizeof(raw.FS_RECTF)) for at in range(_BOXES_AT_ONCE)]
_MATRIX, _X, _Y = (ctypes.c_float * 6)(), ctypes.c_double(), ctypes.c_double()
_TO_MATRIX, _TO_X, _TO_Y = map(ctypes.byref, (_MATRIX, _X, _Y))


def as_object(address: int) -> Any:
    """The page object at this address, as pypdfium2's functions take it."""
    return ctypes.cast(address, raw.FPDF_PAGEOBJECT)


def page_objects(page: Any) -> list[int]:
    """The addresses of a page's objects, in drawing order."""
    return list(map(_page_object, repeat(_address_of(page)), range(raw.FPDFPage_CountObjects(page))))


def form_objects(form: int) -> list[int]:
    """The addresses of the objects in a form, in drawing order."""
    return list(map(_form_object, repeat(form), range(raw.FPDFFormObj_CountObjects(as_object(form)))))


def object_matrix(address: int) -> list[float]:
    """The six numbers that place a page object."""
    _object_matrix(address, _TO_MATRIX)
    return _MATRIX[:]


def path_points(path: int) -> Iterator[tuple[int, float, float]]:
    """The kind and the point of each segment of a path."""
    point = (ctypes.c_float * 2)()
    to_x = ctypes.addressof(point)
    for segment in map(_segment, repeat(path), range(_segment_count(path))):
        _segment_point(segment, to_x, to_x + 4)
        yield _segment_type(segment), point[0], point[1]


def object_width(address: int) -> float:
    """How wide the ink of a page object is."""
    sides = (ctypes.c_float * 4)()
    first = ctypes.addressof(sides)
    _object_bounds(address, first, first + 4, first + 8, first + 12)
    return float(sides[2] - sides[0])


class GlyphQueries:
    """Asks an open text page about its glyphs, by their indexes."""

    def __init__(self, text_page: Any) -> None:
        self._handle = text_page
        self._page = ctypes.byref(ctypes.c_char.from_address(_address_of(text_page)))
        self.count: int = max(raw.FPDFText_CountChars(text_page), 0)

    def text(self) -> str:
        """The page's text as PDFium gives it, which may have more or fewer characters than glyphs."""
        units = (ctypes.c_ushort * (2 * self.count + 1))()
        length = raw.FPDFText_GetText(self._handle, 0, self.count, units) - 1
        return str(memoryview(units)[: max(length, 0)], "utf-16-le", "replace")

    def codes(self) -> list[int]:
        """The code of each glyph's character, or of its half."""
        return [raw.FPDFText_GetUnicode(self._handle, index) for index in range(self.count)]

    def boxes(self, count: int) -> list["array[float]"]:
        """The left, top, right and bottom sides of all glyphs, as four sequences."""
        numbers = array("f")
        for first in range(0, count, _BOXES_AT_ONCE):
            any(map(_glyph_box, repeat(self._page), range(first, count), _BOX_POINTERS))
            numbers.frombytes(bytes(_BOXES))
        return [numbers[side : 4 * count : 4] for side in range(4)]

    def objects(self, indexes: Sequence[int]) -> list[int]:
        """The address of the text object that draws each glyph."""
        return list(map(_glyph_object, repeat(self._page), indexes))

    def unmapped(self, indexes: Sequence[int]) -> list[int]:
        """The glyphs whose font names no character. PDFium passes off their code as one."""
        return list(compress(indexes, map(_is_unmapped, repeat(self._page), indexes)))

    def shape(self, index: int) -> tuple[float, ...]:
        """The glyph's font size, and the four numbers of its matrix that scale and turn it."""
        _glyph_matrix(self._page, index, _TO_MATRIX)
        return _font_size(self._page, index), *_MATRIX[:4]

    def origin(self, index: int) -> tuple[float, float]:
        """Where the glyph starts on its baseline, in the page's own coordinates."""
        _glyph_origin(self._page, index, _TO_X, _TO_Y)
        return _X.value, _Y.value
