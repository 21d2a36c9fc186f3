"""Pages through PDFium, the fast reader."""

import ctypes
import zlib
from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from caparse.read import limits
from caparse.read.pdf.page import Page, Picture, Point, damaged, needs_password
from caparse.read.pdf.pdfium_calls import (
    as_object,
    form_objects,
    object_matrix,
    object_type,
    page_objects,
    path_points,
)
from caparse.read.pdf.pdfium_glyphs import Glyphs

_LOCKED = (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)


def read_pages(data: bytes) -> Iterator[Page]:
    """The PDF's pages. Raises UnreadableError if it is locked, damaged or too long."""
    # pypdfium2's own loader takes a PDF without pages for an error, and its wrappers are slow to make.
    pdf = raw.FPDF_LoadMemDocument64(data, len(data), None)
    if not pdf:
        raise needs_password() if raw.FPDF_GetLastError() in _LOCKED else damaged()
    # A font is unloaded with the last open page that uses it, so each page outlives the next one's loading.
    loaded: list[Any] = []
    try:
        count = raw.FPDF_GetPageCount(pdf)
        limits.check_pages(count)
        for index in range(count):
            loaded.append(_or_damaged(raw.FPDF_LoadPage(pdf, index)))
            if len(loaded) > 1:
                raw.FPDF_ClosePage(loaded.pop(0))
            yield _read_page(loaded[0])
    finally:
        for page in loaded:
            raw.FPDF_ClosePage(page)
        raw.FPDF_CloseDocument(pdf)


def _or_damaged(result: Any) -> Any:
    if not result:
        raise damaged()
    return result


def _read_page(source: Any) -> Page:
    page = Page(raw.FPDF_GetPageWidthF(source), raw.FPDF_GetPageHeightF(source))
    box = raw.FS_RECTF()
    _or_damaged(raw.FPDF_GetPageBoundingBox(source, box))
    by_quarter_turns = (
        (1, 0, 0, -1, -box.left, box.top),
        (0, 1, 1, 0, -box.bottom, -box.left),
        (-1, 0, 0, 1, box.right, -box.bottom),
        (0, -1, -1, 0, box.top, box.right),
    )
    to_display = PdfMatrix(*by_quarter_turns[raw.FPDFPage_GetRotation(source)])
    texts = _add_graphics(page, page_objects(source), to_display)
    text_page = _or_damaged(raw.FPDFText_LoadPage(source))
    try:
        page.runs = Glyphs(text_page, texts, to_display).runs()
    finally:
        raw.FPDFText_ClosePage(text_page)
    return page


def _add_graphics(page: Page, addresses: list[int], outer: PdfMatrix) -> list[int]:
    """Add the paths and images among these objects to the page, and return the texts in drawing order."""
    texts = []
    for address, kind in zip(addresses, map(object_type, addresses), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(address)
            continue
        matrix = PdfMatrix(*object_matrix(address)).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(page, address, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            page.pictures.append(
                Picture(_checksum(as_object(address)), abs(matrix.a * matrix.d - matrix.b * matrix.c))
            )
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            texts += _add_graphics(page, form_objects(address), matrix)
    return texts


def _checksum(image: Any) -> int:
    data = ctypes.create_string_buffer(raw.FPDFImageObj_GetImageDataRaw(image, None, 0))
    raw.FPDFImageObj_GetImageDataRaw(image, data, len(data))
    return zlib.crc32(data)


def _add_path(page: Page, path: int, matrix: PdfMatrix) -> None:
    points: list[Point] = []
    curve_points = 0
    for kind, x, y in path_points(path):
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            curve_points += 1
            if curve_points % 3:
                continue  # a control point
        elif kind == raw.FPDF_SEGMENT_MOVETO and points:
            page.add_shape(points)
            points = []
        points.append(matrix.on_point(x, y))
    if points:
        page.add_shape(points)
