import io

import pytest
from PIL import Image
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from caparse.review.drawing import draw, draw_page, measure
from tests.support.typeset_variants import cropped, rotated

BEFORE, VALUE = "illiberal little bills of ", "EUR 1.50"


def pdf(pages=1):
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(400, 500))
    for _ in range(pages):
        canvas.setFillGray(0.7)
        canvas.drawString(50, 300, BEFORE)
        canvas.setFillGray(0)
        canvas.drawString(50 + stringWidth(BEFORE, "Helvetica", 12), 300, VALUE)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


@pytest.mark.parametrize(
    "data",
    [pdf(), cropped(pdf()), *(rotated(pdf(), angle) for angle in (90, 180, 270)), rotated(pdf(), 90, True)],
    ids=["plain", "cropped", "90", "180", "270", "turned-back"],
)
def test_the_box_hugs_the_values_ink(data):
    blocks, pictures = draw(data, [], True)
    [[line]] = blocks[0].cells
    left, top, width, height = pictures[1].box(line, len(BEFORE), len(line.text))
    image = Image.open(io.BytesIO(pictures[1].png)).convert("L")
    black = image.point(lambda grey: 255 * (grey < 60)).getbbox()
    ink = [100 * side / size for side, size in zip(black, image.size * 2, strict=True)]
    margins = ink[0] - left, ink[1] - top, left + width - ink[2], top + height - ink[3]
    assert all(0 <= margin < 1.2 for margin in margins), margins


def test_of_a_long_pdf_the_pages_pointed_at_are_drawn():
    assert list(draw(pdf(12), [11], True).pictures) == [1, 2, 3, 4, 5, 6, 7, 11]


def test_every_page_is_measured_and_drawn_only_when_asked_for():
    pictures = measure(pdf(12)).pictures
    assert {number: picture.png for number, picture in pictures.items()} == dict.fromkeys(range(1, 13))
    assert Image.open(io.BytesIO(draw_page(pdf(12), 12))).size == (1280, 1600)
    assert draw_page(pdf(12), 13) is None
