"""Single traits of a page, each drawn by hand."""

import io

from PIL import Image
from pypdf import PdfWriter
from reportlab.lib.utils import ImageReader

from caparse.read import read_document
from tests.support.typeset import ADDRESS
from tests.support.typeset_by_hand import HEIGHT, PROSE, asides, body, drawn, lines, read_with_both


def read(*pages):
    return read_with_both(drawn(*pages))


def stack(x, y, texts, size=10):
    return [(x, y + index * size * 1.2, text, size) for index, text in enumerate(texts)]


def picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 200)), 0, 0, 595, HEIGHT)


def test_lines_know_their_page_and_number():
    document = read([(70, 100, "One."), (70, 130, "Two.")], [(70, 100, "Label"), (250, 100, "Value")])
    assert [line[:3] for line in lines(document)] == [
        ("One.", 1, 1),
        ("Two.", 1, 2),
        ("Label", 2, 1),
        ("Value", 2, 1),
    ]


def test_a_raised_footnote_mark_does_not_lengthen_an_amount():
    def with_rise(canvas):
        text = canvas.beginText(70, 600)
        text.textOut("EUR 7.00")
        text.setFont("Helvetica", 7)
        text.setRise(4)
        text.textOut("2")
        text.setRise(0)
        text.setFont("Helvetica", 10)
        text.textOut(" a share")
        canvas.drawText(text)

    document = read([(70, 100, "EUR 6.00"), (113.4, 96.5, "1", 6.5), (120, 100, "a share"), with_rise])
    assert body(document) == ["EUR 6.00¹ a share", "EUR 7.00² a share"]


def test_a_hyphen_at_a_line_end_stays():
    document = read(stack(70, 100, ["The contracts get an adjust-", "ment by the R-", "Factor."]))
    assert [line.text for line in document.blocks[0].cells[0]] == [
        "The contracts get an adjust-",
        "ment by the R-",
        "Factor.",
    ]


def test_letter_spacing_is_closed_up():
    document = read(
        [lambda canvas: canvas.drawString(70, 700, "Corporate Action 2027", charSpace=2.5), (70, 200, PROSE)]
    )
    assert body(document) == ["Corporate Action 2027", PROSE]


def test_bullets_are_stripped_and_start_a_block_but_numbers_and_signs_stay():
    def dot(canvas):
        canvas.circle(74, HEIGHT - 109, 1.5, fill=1)

    items = [
        (70, 100, "•"),
        (85, 100, PROSE),
        dot,
        (85, 112, "Second."),
        (70, 140, "1."),
        (95, 140, "Heading"),
    ]
    assert body(read([*items, (70, 170, "- 5.42")])) == [PROSE, "Second.", "1. Heading", "- 5.42"]


def test_empty_cells_keep_their_column():
    rows = [("Code", "Old", "New"), ("AAA", "", "X2"), ("", "Y1", "Y2")]
    page = [
        (70 + 100 * x, 100 + 24 * y, text) for y, row in enumerate(rows) for x, text in enumerate(row) if text
    ]
    assert body(read(page)) == [list(row) for row in rows]


def test_a_table_drawn_column_by_column_is_read_row_by_row():
    labels, values = ["Company", "ISIN", "Products"], ["Nordwerk AG", "DE000NWK0001", "NWK"]
    page = [
        (x, 100 + 20 * y, text)
        for x, column in ((70, labels), (250, values))
        for y, text in enumerate(column)
    ]
    assert body(read(page)) == [list(row) for row in zip(labels, values, strict=True)]


def test_a_label_that_wraps_in_a_table_drawn_line_by_line_stays_whole():
    page = [(70, 100, "Futures-Kontrakt auf"), (200, 100, "N2WK"), (70, 112, "Aktiendividenden")]
    page += [(70, 124, "Stock Tracking Future"), (70, 136, "ISIN"), (200, 136, "DE000NWK0001")]
    assert body(read(page))[0] == ["Futures-Kontrakt auf Aktiendividenden", "N2WK"]


def test_a_sentence_runs_on_past_the_furniture_and_a_footnote():
    first = [
        (70, 300, PROSE),
        (70, 700, "The strike prices will be"),
        (70, 760, "1 Before tax.", 7),
        (290, 810, "1"),
    ]
    document = read(first, [(70, 100, "multiplied."), (290, 810, "2")])
    assert body(document) == [PROSE, "The strike prices will be multiplied.", "1 Before tax."]
    assert asides(document) == ["1", "2"]


def test_an_address_in_the_body_font_is_an_aside_on_a_single_page():
    text = stack(
        170, 100, ["The board of the company has met and has taken", "the decisions", "set out below."]
    )
    for address in (stack(30, 100, ADDRESS), stack(470, 106, ADDRESS), stack(170, 770, ADDRESS)):
        document = read(address + text)
        assert asides(document) == list(ADDRESS)
        assert body(document) == [" ".join(item[2] for item in text)]


def test_dates_beside_a_margin_address_stay_in_the_body():
    margin = stack(30, 100, ADDRESS) + stack(30, 200, ["Issue Date:", "3 May 2027"])
    document = read(margin + stack(170, 195, [PROSE[:50], "and so on."]))
    assert "Issue Date: 3 May 2027" in " ".join(body(document))


def test_body_text_at_the_foot_of_a_page_is_no_furniture():
    endings = [
        "It is published on www.eurex.com on the same day.",
        "10",
        "Futures",
        "Closing price 12345 Euro",
    ]
    for ending in endings:
        assert asides(read([(70, 100, PROSE), (70, 790, ending)])) == []


def test_body_text_just_above_an_address_stays_in_the_body():
    document = read([(70, 100, PROSE), (70, 758, "Futures", 12), *stack(70, 772, ADDRESS, 8)])
    assert body(document) == [PROSE, "Futures"]


def test_an_upright_watermark_and_text_off_the_page_are_asides():
    document = read([(100, 120, "DRAFT", 80), (70, 100, PROSE), (700, 100, "Beyond")])
    assert (body(document), sorted(asides(document))) == ([PROSE], ["Beyond", "DRAFT"])


def test_a_scanned_page_among_text_pages_is_a_doubt():
    (doubt,) = read([(70, 100, PROSE)], [picture, (290, 810, "Page 2")]).doubts
    assert doubt.code == "scanned-page"
    assert "Page 2" in doubt.message


def test_a_glyph_without_a_character_is_a_doubt():
    remapped = b"/Encoding << /Differences [55 /g55] >>"
    writer = PdfWriter(
        clone_from=io.BytesIO(drawn([(70, 100, "EUR 1.75")]).replace(b"/Encoding /WinAnsiEncoding", remapped))
    )
    stream = io.BytesIO()
    writer.write(stream)
    assert [doubt.code for doubt in read_document(stream.getvalue(), "pdfium").doubts] == [
        "unreadable-characters"
    ]


def test_the_lines_that_two_notices_have_in_common_are_no_running_header():
    pages = (
        [*stack(70, 120, ["Title"]), (70, 140, name), (70, 400, PROSE), (70, 700, PROSE)] for name in "AB"
    )
    assert asides(read(*pages)) == []


def test_a_blank_page_or_a_background_picture_is_no_doubt():
    assert read([picture, (70, 100, PROSE)], []).doubts == ()
