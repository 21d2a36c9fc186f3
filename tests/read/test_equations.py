import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from caparse.read import read_document
from tests.support.typeset_by_hand import HEIGHT, PROSE, body, drawn, read_with_both


def line(left, right, y):
    return lambda canvas: canvas.line(left, HEIGHT - y, right, HEIGHT - y)


def centred(x, y, text, size=10):
    return x - stringWidth(text, "Helvetica", size) / 2, y, text, size


def fraction(x, y, upper, lower, size=10):
    """Centred on x, in a line whose baseline is y."""
    half = max(stringWidth(text, "Helvetica", size) for text in (upper, lower)) / 2 + 1
    return [
        centred(x, y - 0.68 * size, upper, size),
        line(x - half, x + half, y - 0.27 * size),
        centred(x, y + 0.7 * size, lower, size),
    ]


RIGHTS = [
    (100, 130, "R ="),
    *fraction(146, 130, "old shares", "new shares"),
    (176, 130, "× (1 -"),
    *fraction(228, 130, "issue price", "close"),
    (254, 130, ") +"),
    *fraction(285, 130, "53.94", "close"),
]
LINEAR = "R = ((old shares) / (new shares)) × (1 - ((issue price) / (close)) ) + ((53.94) / (close))"


def between_prose(items):
    return body(read_with_both(drawn([(70, 108, PROSE[:-1]), *items, (70, 175, "where " + PROSE)])))[1:-1]


@pytest.mark.parametrize(
    "turn", [None, lambda item: 0 if callable(item) else item[1]], ids=["in turn", "by line"]
)
def test_stacked_fractions_become_one_paragraph(turn):
    assert between_prose(sorted(RIGHTS, key=turn) if turn else RIGHTS) == [LINEAR]


def test_small_figures_above_a_bar_are_no_footnote_marks():
    assert between_prose([(100, 130, "R ="), *fraction(121, 130, "21", "23", 7)]) == ["R = ((21) / (23))"]


def test_a_fraction_may_hold_a_fraction():
    items = [(100, 145, "R ="), line(120, 170, 142), (125, 132, "1 +"), *fraction(160, 132, "a", "b", 8)]
    assert between_prose([*items, centred(145, 153, "c")]) == ["R = ((1 + ((a) / (b))) / (c))"]


def test_an_equation_may_go_on_in_a_second_line():
    items = [(100, 130, "R ="), *fraction(130, 130, "a", "b"), (110, 156, "+"), *fraction(130, 156, "c", "d")]
    assert between_prose(items) == ["R = ((a) / (b)) + ((c) / (d))"]


def test_a_bar_may_be_typed():
    items = [centred(135, 121, "old"), (100, 130, "R = ———"), centred(135, 139, "new")]
    assert between_prose(items) == ["R = ((old) / (new))"]


def test_an_underline_is_no_bar():
    items = [(70, 130, "Size = old size"), line(101, 137, 131.5), (101, 142, "or less")]
    assert "/" not in str(between_prose(items))


@pytest.mark.parametrize("text", ["𝑅 = 𝑆𝑐ℎ𝑙𝑢𝑠𝑠 / 𝟐¹", "𝑅𝑅 = 𝑆𝑆𝑐𝑐ℎℎ𝑙𝑙𝑢𝑢𝑠𝑠𝑠𝑠 / 2¹"])
def test_an_equations_letters_are_folded_but_not_a_footnote_mark(text):
    assert body(read_document(text.encode())) == ["R = Schluss / 2¹"]
