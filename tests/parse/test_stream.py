import pytest

from caparse.parse.syntax.stream import join_lines


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        (["eine Sonder-", "dividende"], "eine Sonderdividende"),
        (["am letzten Cum-", "Handelstag"], "am letzten Cum-Handelstag"),
        (["DE000Z235CS", "1"], "DE000Z235CS1"),
        (["DE000", "Z235C", "S1"], "DE000Z235CS1"),
        (["Futures-Kontrakt auf", "Aktiendividende", "n"], "Futures-Kontrakt auf Aktiendividenden"),
        (["Futures-Kontrakt", "auf Aktien"], "Futures-Kontrakt auf Aktien"),
        (["Alvaro", "Werke AG"], "Alvaro Werke AG"),
    ],
)
def test_lines_join_as_they_were_meant(lines, text):
    assert join_lines(tuple(lines), "de").text == text
