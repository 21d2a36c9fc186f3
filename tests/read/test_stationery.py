import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from tests.support.typeset_by_hand import HEIGHT, PROSE, asides, body, drawn, read_with_both

TEXT = [(70, 250, PROSE)]


def box(top, bottom):
    return lambda canvas: canvas.rect(60, HEIGHT - bottom, 480, bottom - top)


def picture(shade):
    return lambda canvas: canvas.drawImage(ImageReader(Image.new("L", (8, 8), shade)), 0, 0, 595, HEIGHT)


def boxed(top, last):
    texts = ["Example Exchange", "Nordwerk AG", "18 March 2027", last]
    return [box(top, top + 95), *((70, top + 20 * n, text) for n, text in enumerate(texts, 1))]


@pytest.mark.parametrize("top", [70, 700])
@pytest.mark.parametrize("last", [["Seite 1 von 1"], ["Page 1 of 2", "Page 2 of 2"], ["Info 7"] * 3])
def test_a_boxed_running_header_or_footer_is_an_aside(top, last):
    pages = [[*boxed(top, text), (70, 250 + 20 * n, PROSE)] for n, text in enumerate(last)]
    document = read_with_both(drawn(*pages))
    assert " ".join(body(document)) == " ".join([PROSE] * len(last))
    assert asides(document).count("Nordwerk AG") == len(last)


def test_a_box_that_neither_repeats_nor_counts_pages_is_body():
    assert asides(read_with_both(drawn([*boxed(70, "Split"), *TEXT], [(70, 300, PROSE)]))) == []


@pytest.mark.parametrize(
    ("head", "foot"),
    [
        (("Nordwerk AG: Split", "https://example.org/notices/7"), ("1 von 1", "18.03.2027, 09:15")),
        (("Nordwerk AG: Split", "18/03/2027, 09:15"), ("https://example.org/n/7", "Page 1 of 1")),
        (("Nordwerk AG: Split", "Seite 1 von 1"), ("file:///C:/notice.html", "18.03.2027")),
        (("18.03.27, 09:15", "Nordwerk AG: Split"), ("https://example.org/n/7", "1/1")),
        (("2027-03-18 09:15", "Nordwerk AG: Split"), ("example.org/notices/7", "1/1")),
    ],
)
def test_the_lines_of_other_browsers_are_asides(head, foot):
    edges = [
        (x, y, text)
        for y, texts in ((20, head), (830, foot))
        for x, text in zip((20, 420), texts, strict=True)
    ]
    document = read_with_both(drawn([*edges, (20, 40, "18 March 2027"), *TEXT]))
    assert (body(document), asides(document)) == (["18 March 2027", PROSE], [*head, *foot])


@pytest.mark.parametrize(("shade", "codes"), [(200, []), (90, ["scanned-page"])])
def test_a_short_page_is_no_scan_if_its_picture_is_the_background_of_another(shade, codes):
    document = read_with_both(drawn([picture(200), *TEXT], [picture(shade), (70, 300, "Example Exchange")]))
    assert [doubt.code for doubt in document.doubts] == codes
