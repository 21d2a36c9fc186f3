"""Whole circulars in many layouts, and as other producers would write them."""

import random
from dataclasses import replace
from functools import partial
from pathlib import Path

import pypdfium2
import pytest
import reportlab
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from caparse.read import read_document
from tests.support.circulars import Part, random_circular
from tests.support.typeset import ADDRESS, LAYOUTS, typeset
from tests.support.typeset_by_hand import asides, body, lines, read_with_both
from tests.support.typeset_variants import cropped, joined, redrawn, rotated

BY_NAME = {layout.name: layout for layout in LAYOUTS}
GERMAN_SPLIT = random_circular(random.Random(5), "de", split=True)


def squeezed(blocks):
    """Without spaces, since a word may be broken over two lines, and with a lone label as a paragraph."""
    rows = [[block] if isinstance(block, str) else list(block) for block in blocks]
    return [[cell.replace(" ", "") for cell in (row if any(row[1:]) else row[:1])] for row in rows]


def written(circular):
    return squeezed(
        block for kind, content in circular.parts for block in (content if kind == "table" else [content])
    )


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_each_paragraph_and_cell_comes_out_whole_and_in_order(layout, language):
    circular = random_circular(random.Random(5), language, split=True)
    document = read_with_both(typeset(circular, layout))
    assert squeezed(body(document)) == written(circular)
    assert document.doubts == ()


@pytest.mark.parametrize("height", range(200, 330, 9))
def test_tables_and_sentences_may_cross_a_page_anywhere(height):
    layout = replace(BY_NAME["small-pages"], page=(400, height))
    assert squeezed(body(read_document(typeset(GERMAN_SPLIT, layout), "pdfium"))) == written(GERMAN_SPLIT)


@pytest.mark.parametrize("valign", ["TOP", "MIDDLE", "BOTTOM"])
def test_rows_with_neither_rules_nor_spacing_keep_their_order(valign):
    layout = replace(BY_NAME["borderless"], padding=(3, 0), paragraph_gap=0, valign=valign)
    found = squeezed(body(read_document(typeset(GERMAN_SPLIT, layout), "pdfium")))
    assert "".join(map("".join, found)) == "".join(map("".join, written(GERMAN_SPLIT)))


VARIANTS = {
    **{f"shown at {angle}": partial(rotated, angle=angle) for angle in (90, 180, 270)},
    **{f"drawn at {angle}": partial(rotated, angle=angle, upright=True) for angle in (90, 270)},
    "cropped": cropped,
    "cropped and turned": lambda pdf: rotated(cropped(pdf), 90),
    "no space glyphs": partial(redrawn, spaces=False),
    "line by line": partial(redrawn, by_line=True),
    "each glyph twice": partial(redrawn, overprint="glyph"),
    "each line twice": partial(redrawn, overprint="line"),
    "accents drawn apart": partial(redrawn, accents_apart=True),
    "inside a form": partial(redrawn, in_form=True),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_another_way_to_write_the_page_reads_the_same(variant):
    pdf = typeset(GERMAN_SPLIT, BY_NAME["half-ruled"])
    assert body(read_with_both(VARIANTS[variant](pdf))) == body(read_document(pdf, "pdfium"))


def test_ligatures_and_decomposed_umlauts_are_spelled_out():
    font = TTFont("Vera", Path(reportlab.__file__).parent / "fonts" / "Vera.ttf")
    font.face.charToGlyph[0x308], font.face.charWidths[0x308] = font.face.charToGlyph[ord("¨")], 0
    pdfmetrics.registerFont(font)
    notice = type(
        "Notice", (), {"parts": [Part("paragraph", "Speciﬁed ﬂex Kontraktgro\u0308ße, regula\u0308r")]}
    )
    assert body(read_with_both(typeset(notice, replace(LAYOUTS[0], font="Vera")))) == [
        "Specified flex Kontraktgröße, regulär"
    ]


def test_two_notices_in_one_file_are_both_read():
    english = random_circular(random.Random(5), "en", split=True)
    document = read_document(joined(typeset(english), typeset(GERMAN_SPLIT)), "pdfium")
    assert squeezed(body(document)) == written(english) + written(GERMAN_SPLIT)


def test_furniture_is_kept_as_asides():
    found = asides(read_document(typeset(GERMAN_SPLIT, BY_NAME["side-address"]), "pdfium"))
    assert found[:5] == [*ADDRESS, "For trading participants"]
    assert set(asides(read_document(typeset(GERMAN_SPLIT, BY_NAME["centred"])))) == {"SAMPLE COPY"}


@pytest.mark.parametrize("variant", ["shown at 90", "drawn at 270", "cropped and turned", "cropped"])
def test_a_box_covers_its_line_on_the_rendered_page(variant):
    notice = type("Notice", (), {"parts": [Part("paragraph", "The only line")]})
    pdf = VARIANTS[variant](typeset(notice, BY_NAME["borderless"]))
    (line,) = lines(read_with_both(pdf))
    ink = (
        pypdfium2.PdfDocument(pdf)[0].render().to_pil().convert("L").point(lambda grey: grey < 200).getbbox()
    )
    assert line.box == pytest.approx(ink, abs=3)


def test_the_readers_agree_on_the_reference_circulars(shared):
    for path in sorted((shared / "circulars").glob("swissquote.*.pdf")):
        source = read_document((path.parent / "swissquote.txt").read_bytes())
        wanted, found = (
            "".join(map("".join, squeezed(body(d)))) for d in (source, read_with_both(path.read_bytes()))
        )
        assert found == wanted
