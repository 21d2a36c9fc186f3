from caparse.model.base import Source
from caparse.read.document import Block, Line
from caparse.review.printed import Printed

PRINTED = Printed(
    [
        Block(
            "paragraph",
            (
                (
                    Line("Of 10 shares, 1 gets a special divi-", 1, 1),
                    Line("dend of", 1, 2),
                    Line("EUR 1,50 each.", 2, 2),
                ),
            ),
        ),
        Block("aside", ((Line("Page 1", 1, 3),),)),
        Block("row", ((Line("Old", 2, 3), Line("ISIN", 2, 4)), (Line("DE000TA", 2, 3), Line("LW001", 2, 4)))),
    ]
)


def found(page, line, text, value=None):
    spans = map(PRINTED.span, PRINTED.find(Source(page=page, line=line, text=text), value))
    return [PRINTED.rows[row].text[start:end] for row, start, end in spans]


def test_words_are_followed_over_lines_hyphens_and_pages():
    assert found(1, 1, "special dividend of EUR 1,50") == ["special divi-", "dend of", "EUR 1,50"]


def test_a_value_is_followed_within_its_cell():
    assert found(2, 3, "DE000TALW001") == ["DE000TA", "LW001"]


def test_the_mark_narrows_to_the_value_whatever_its_decimal_mark():
    assert found(1, 1, "special dividend of EUR 1,50", "1.50") == ["1,50"]


def test_a_digit_is_not_found_inside_a_longer_figure():
    [stretch] = PRINTED.find(Source(page=1, line=1, text="1"))
    assert stretch.start == len("Of 10 shares, ")


def test_words_that_are_not_there_mark_their_line():
    assert found(2, 3, "something else") == ["Old", "DE000TA"]
    assert found(9, 9, "Old") == []
