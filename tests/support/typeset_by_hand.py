"""PDFs with text put at exact places, and plain views of what the reader made of them."""

import io

from reportlab.pdfgen.canvas import Canvas

from caparse.read import read_document

HEIGHT = 842
PROSE = "The board of the company has met and has taken the decisions that this notice sets out in full."


def drawn(*pages):
    """A page is a list of (x, y from the top, text[, size]), or of functions that draw on the canvas."""
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(595, HEIGHT), invariant=True)
    for page in pages:
        for item in page:
            if callable(item):
                item(canvas)
            else:
                x, y, text, size = (*item, 10)[:4]
                canvas.setFont("Helvetica", size)
                canvas.drawString(x, HEIGHT - y, text)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def read_with_both(pdf):
    """The document, having checked that the readers agree on it and, within a point, on its boxes."""
    default, fast = read_document(pdf, "pdfplumber"), read_document(pdf, "pdfium")
    assert _shape(fast) == _shape(default)
    for ours, theirs in zip(lines(default), lines(fast), strict=True):
        assert all(abs(a - b) < 1.5 for a, b in zip(ours.box, theirs.box, strict=True)), (ours, theirs)
    return default


def _shape(document):
    blocks = [
        (block.kind, [[line[:3] for line in cell] for cell in block.cells]) for block in document.blocks
    ]
    return blocks, [doubt.code for doubt in document.doubts]


def lines(document):
    return [line for block in document.blocks for cell in block.cells for line in cell]


def body(document):
    """A string for each paragraph and a list of strings for each row."""
    return [
        _texts(block) if block.kind == "row" else _texts(block)[0]
        for block in document.blocks
        if block.kind != "aside"
    ]


def asides(document):
    return [line.text for block in document.blocks if block.kind == "aside" for line in block.cells[0]]


def _texts(block):
    return [" ".join(line.text for line in cell) for cell in block.cells]
