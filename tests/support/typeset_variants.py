"""The same page as other producers would write it."""

import io
from itertools import groupby

import pdfplumber
from pypdf import PdfWriter, Transformation
from pypdf.generic import RectangleObject
from reportlab.pdfgen.canvas import Canvas


def _saved(writer):
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def rotated(pdf, angle, upright=False):
    """With the pages shown at an angle or, if `upright`, drawn at an angle and turned back for display."""
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    for page in writer.pages:
        if upright:
            page.rotate(-angle).transfer_rotation_to_content()
        page.rotate(angle)
    return _saved(writer)


def cropped(pdf):
    """With the page somewhere inside a larger sheet."""
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    for page in writer.pages:
        width, height = page.mediabox.upper_right
        page.add_transformation(Transformation().translate(50, 80))
        page.mediabox = RectangleObject((-20, 10, width + 200, height + 200))
        page.cropbox = RectangleObject((50, 80, width + 50, height + 80))
    return _saved(writer)


def joined(*pdfs):
    writer = PdfWriter()
    for pdf in pdfs:
        writer.append(io.BytesIO(pdf))
    return _saved(writer)


def redrawn(pdf, *, spaces=True, by_line=False, overprint=None, accents_apart=False, in_form=False):
    """Drawn again glyph by glyph. `overprint` is "glyph" or "line": what is printed twice to look bold."""
    stream = io.BytesIO()
    canvas = Canvas(stream, invariant=True)
    with pdfplumber.open(io.BytesIO(pdf)) as source:
        for page in source.pages:
            canvas.setPageSize((page.width, page.height))
            if in_form:
                canvas.beginForm(f"page{page.page_number}")
            for edge in page.lines:
                canvas.line(edge["x0"], edge["y0"], edge["x1"], edge["y1"])
            chars = [char for char in page.chars if char["upright"] and (spaces or char["text"] != " ")]
            if by_line:
                chars.sort(key=lambda char: (-round(char["matrix"][5], 1), char["x0"]))
            for _, line in groupby(chars, lambda char: char["matrix"][5]):
                for char, shift in _strokes(list(line), overprint):
                    _draw_glyph(canvas, char, shift, accents_apart)
            if in_form:
                canvas.endForm()
                canvas.doForm(f"page{page.page_number}")
            canvas.showPage()
    canvas.save()
    return stream.getvalue()


def _strokes(line, overprint):
    shifts = (0, 0.3) if overprint else (0,)
    if overprint == "line":
        return [(char, shift) for shift in shifts for char in line]
    return [(char, shift) for char in line for shift in shifts]


def _draw_glyph(canvas, char, shift, accents_apart):
    text = "•" if char["text"].startswith("(cid:") else char["text"]
    x, y = char["x0"] + shift, char["matrix"][5]
    canvas.setFont(char["fontname"], char["size"])
    if accents_apart and text in "äöü":
        canvas.drawString(x + 0.1 * char["size"], y, "¨")
        text = "aou"["äöü".index(text)]
    canvas.drawString(x, y, text)
