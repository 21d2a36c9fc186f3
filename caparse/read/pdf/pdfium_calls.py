"""PDFium's functions that run once for every glyph or object, called with plain addresses.

pypdfium2's typed pointers and its release of the GIL would double the cost of each call.
"""

import ctypes
from collections.abc import Callable, Sequence
from itertools import compress, repeat
from typing import Any

import pypdfium2.raw as raw

_POINTER, _INT = ctypes.c_void_p, ctypes.c_int


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, _POINTER).value or 0


def _direct(function: Any, result: Any, *arguments: Any) -> Callable[..., int]:
    return ctypes.PYFUNCTYPE(result, *arguments)(address_of(function))


glyph_object = _direct(raw.FPDFText_GetTextObject, _POINTER, _POINTER, _INT)
object_type = _direct(raw.FPDFPageObj_GetType, _INT, _POINTER)
_glyph_box = _direct(raw.FPDFText_GetLooseCharBox, _INT, _POINTER, _INT, _POINTER)
_is_unmapped = _direct(raw.FPDFText_HasUnicodeMapError, _INT, _POINTER, _INT)
_object_bounds = _direct(raw.FPDFPageObj_GetBounds, _INT, *[_POINTER] * 5)
_page_object = _direct(raw.FPDFPage_GetObject, _POINTER, _POINTER, _INT)
_form_object = _direct(raw.FPDFFormObj_GetObject, _POINTER, _POINTER, ctypes.c_ulong)


def as_object(address: int) -> Any:
    return ctypes.cast(address, raw.FPDF_PAGEOBJECT)


def page_objects(page: Any) -> list[int]:
    return list(map(_page_object, repeat(address_of(page)), range(raw.FPDFPage_CountObjects(page))))


def form_objects(form: int) -> list[int]:
    return list(map(_form_object, repeat(form), range(raw.FPDFFormObj_CountObjects(as_object(form)))))


def glyph_boxes(text_page: int, count: int) -> list[list[float]]:
    """The left, top, right and bottom sides of all glyphs, as four lists."""
    boxes = (raw.FS_RECTF * count)()
    first, step = ctypes.addressof(boxes), ctypes.sizeof(raw.FS_RECTF)
    list(map(_glyph_box, repeat(text_page), range(count), range(first, first + step * count, step)))
    numbers = memoryview(bytes(boxes)).cast("f")
    return [list(numbers[side::4].tolist()) for side in range(4)]


def unmapped_glyphs(text_page: int, indexes: Sequence[int]) -> list[int]:
    """The glyphs whose font names no character. PDFium passes off their code as one."""
    return list(compress(indexes, map(_is_unmapped, repeat(text_page), indexes)))


def object_width(address: int) -> float:
    sides = (ctypes.c_float * 4)()
    first = ctypes.addressof(sides)
    _object_bounds(address, first, first + 4, first + 8, first + 12)
    return float(sides[2] - sides[0])
