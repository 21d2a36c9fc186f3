"""Pages through PDFium, the fast reader."""

import ctypes
import zlib
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from caparse.read import limits
from caparse.read.pdf.page import Page, Picture, Point, damaged, needs_password
from caparse.read.pdf.pdfium_calls import as_object, form_objects, object_type, page_objects
from caparse.read.pdf.pdfium_glyphs import Glyphs

_LOCKED = (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)


def read_pages(data: bytes) -> Iterator[Page]:
    """The PDF's pages. Raises UnreadableError if it is locked, damaged or too long."""
    # pypdfium2's own loader takes a PDF without pages for an error, and reports a stale cause.
    handle = raw.FPDF_LoadMemDocument64(data, len(data), None)
    if not handle:
        raise needs_password() if raw.FPDF_GetLastError() in _LOCKED else damaged()
    try:
        with closing(pypdfium2.PdfDocument(handle)) as pdf:
            limits.check_pages(len(pdf))
            previous = None
            for source in pdf:
                yield _read_page(source)
                # A font is unloaded with the last open page that uses it.
                if previous:
                    previous.close()
                previous = source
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
    texts = _add_graphics(page, page_objects(source.raw), to_display)
    with closing(source.get_textpage()) as text_page:
        page.runs = Glyphs(text_page, texts, to_display).runs()
    return page


def _add_graphics(page: Page, addresses: list[int], outer: PdfMatrix) -> list[int]:
    """Add the paths and images among these objects to the page, and return the texts in drawing order."""
    texts = []
    for address, kind in zip(addresses, map(object_type, addresses), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(address)
            continue
        item = as_object(address)
        own = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, own)
        matrix = PdfMatrix.from_raw(own).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(page, item, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            page.pictures.append(Picture(_checksum(item), abs(matrix.a * matrix.d - matrix.b * matrix.c)))
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            texts += _add_graphics(page, form_objects(address), matrix)
    return texts


def _checksum(image: Any) -> int:
    data = ctypes.create_string_buffer(raw.FPDFImageObj_GetImageDataRaw(image, None, 0))
    raw.FPDFImageObj_GetImageDataRaw(image, data, len(data))
    return zlib.crc32(data)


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
