import pytest
from hypothesis import given
from hypothesis import strategies as st

from caparse.read import read_document
from tests.support.typeset_by_hand import asides, body, lines


def read(text):
    return read_document(text.encode())


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_a_blank_line_ends_a_paragraph_and_lines_keep_their_numbers(end):
    document = read(end.join(["One", "two", "", "\fThree"]))
    assert body(document) == ["One two", "Three"]
    assert [line[:3] for line in lines(document)] == [("One", 1, 1), ("two", 1, 2), ("Three", 2, 4)]


def test_bullets_and_headings_start_a_block():
    text = "## Options\nIntro\n- First\n  goes on\n• Second\n* 3 shares\n1.\tNumbered"
    assert body(read(text)) == ["Options", "Intro", "First goes on", "Second", "3 shares", "1. Numbered"]


@pytest.mark.parametrize(
    "table",
    [
        "Company\tNordwerk AG\nFutures\t\nRules\tsection 1,\n\tsection 2",
        "| Company | Nordwerk AG |\n|:--|--:|\n| Futures | |\n| **Rules** | section 1,<br>section 2 |",
        "Company | Nordwerk AG\nFutures | \nRules | section 1, section 2",
        "+---+---+\n| Company | Nordwerk AG |\n+---+---+\n| Futures | |\n"
        "+---+---+\n| Rules | section 1, |\n| | section 2 |",
        "\\begin{tabular}{|l|p{5cm}|}\\hline\nCompany & Nordwerk AG \\\\ \\hline\nFutures & \\\\\n"
        "Rules & section 1,\nsection 2 \\\\\n\\end{tabular}",
    ],
    ids=["tabs", "markdown", "pipes", "grid", "tex"],
)
def test_delimited_tables_become_rows(table):
    assert body(read(table)) == [
        ["Company", "Nordwerk AG"],
        ["Futures", ""],
        ["Rules", "section 1, section 2"],
    ]


def test_cells_that_wrap_in_a_table_of_spaces_stay_whole():
    text = """\
Company                 Nordwerk AG
Regelwerk               Kontraktspezifikationen für
                        Futures, Ziffer 1.6.7
Futures-Kontrakt auf    N2WK
Aktiendividenden

Futures contracts on
                        N3WK
dividends of stocks

Product code ISIN of the underlying   Product-ISIN   Product-ISIN
old/new      instrument old           old            new
NWK          DE000NWK0001             DE000A4AQEH    DE000A4AQEH3
                                      3
"""
    assert body(read(text)) == [
        ["Company", "Nordwerk AG"],
        ["Regelwerk", "Kontraktspezifikationen für Futures, Ziffer 1.6.7"],
        ["Futures-Kontrakt auf Aktiendividenden", "N2WK"],
        ["Futures contracts on dividends of stocks", "N3WK"],
        [
            "Product code old/new",
            "ISIN of the underlying instrument old",
            "Product-ISIN old",
            "Product-ISIN new",
        ],
        ["NWK", "DE000NWK0001", "DE000A4AQEH 3", "DE000A4AQEH3"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        " 880 0 ->  881 1     1200 0 -> 1202 1\n1400 0 -> 1402 1",
        "Closing price:    EUR 21.16\nR-Factor:         1.0\nadjusted size:    100",
        "adjusted size A    100.5\nadjusted size B    101.5\nadjusted sizes follow",
        "Size of product A    100.5\nSize of product B    101.5\nadjusted series",
        "NWK   DEC27   44.00   C   0.12\nNWK   DEC27   48.00   P   -0.30",
        "- 5.42\n-0.3\n1,5 * A share + 2 * B share\n0.56*0.37*2\nEUR 1.00* and EUR 2.00*",
        "US$ 1.00 and US$ 2.00, $3 or $4\nthe company`s site and the issuer`s\nA_B_C",
        "Two  spaces  after  each\nand  others  below  them",
    ],
)
def test_figures_and_prose_stay_as_written_and_in_order(text):
    assert " ".join(line.text for line in lines(read(text))).split() == text.split()


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("**Issue Date:** *3 May* `2027`", "Issue Date: 3 May 2027"),
        (
            "on [www.eurex.com](http://www.eurex.com), Rules &amp; Regs \\> x",
            "on www.eurex.com, Rules & Regs > x",
        ),
        ("$S_3/S_{2}$", "S3/S2"),
        (r"$\text{size new} = \frac{\text{size old}}{R}$", "size new = size old / R"),
        (r"$$R = \frac{S1 - D}{S1} \times 2$$", "R = (S1 - D) / S1 * 2"),
        (r"\textbf{Rules \& Regs} EUR 1.00$^{1}$", "Rules & Regs EUR 1.00¹"),
        ("\x1b[32mEUR 1.00<sup>2</sup>\x1b[0m", "EUR 1.00²"),
    ],
)
def test_markup_is_reduced_to_its_words(marked, plain):
    assert body(read(marked)) == [plain]


def test_furniture_in_the_middle_of_a_sentence_is_set_aside():
    foot = "\n\nEurex Deutschland\nBörsenplatz 4\n60313 Frankfurt/Main\nwww.eurex.com\n\nPublic\nPage {}\n"
    document = read(f"The strikes will be{foot.format(1)}\fmultiplied.{foot.format(2)}")
    assert body(document) == ["The strikes will be multiplied."]
    assert len(asides(document)) == 12


PARTS = [
    "a",
    "Of",
    "1.",
    "of",
    " ",
    "    ",
    "\t",
    "\n",
    "\n",
    "|",
    "-",
    "*",
    "$",
    "\\\\",
    "&",
    "\f",
    "•",
    "\xad",
    "#",
]


@given(st.lists(st.sampled_from([*PARTS, "\\begin{tabular}", "7"]), max_size=60).map("".join))
def test_no_text_loses_a_figure_or_gives_an_empty_block(text):
    document = read(f"7{text}")
    assert all(any(block.cells) for block in document.blocks)
    assert "".join(line.text for line in lines(document)).count("7") == text.count("7") + 1
