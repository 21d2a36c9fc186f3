import pytest

from caparse.read import read_document
from tests.support.typeset_by_hand import asides, body, lines

NOTICE = "<h1>Nordwerk AG: Split</h1><p>The <b>ratio</b>\n is 1:4.</p>"
CHROME = (
    '<div id="cookie-banner"><p>We use cookies.</p></div><header><nav><ul><li>Markets</ul></nav></header>'
    "{}<aside>Related</aside><footer>Imprint</footer><script>var a = '<p>EUR 3</p>'</script>"
)


def read(html, encoding="utf-8"):
    return read_document(f"<!DOCTYPE html>{html}".encode(encoding))


@pytest.mark.parametrize(
    "wrapper", ["<main>{}</main>", "<article>{}</article>", '<div class="has-navigation">{}</div>']
)
def test_the_site_around_the_content_is_set_aside(wrapper):
    document = read(CHROME.format(wrapper.format(NOTICE)))
    assert document.format == "html"
    assert body(document) == ["Nordwerk AG: Split", "The ratio is 1:4."]
    assert asides(document) == ["We use cookies.", "Markets", "Related", "Imprint"]


def test_the_header_of_the_content_is_content():
    assert body(read("<main><header>3 May 2027</header><p>Text</p></main>")) == ["3 May 2027", "Text"]


def test_breaks_and_preformatted_text_give_lines():
    document = read("<p>One<br>Two</p><pre> 880 0 ->  881 1\n1200 0 -&gt; 1202 1</pre>")
    assert [line[:3] for line in lines(document)] == [
        ("One", 1, 1),
        ("Two", 1, 2),
        ("880 0 -> 881 1", 1, 3),
        ("1200 0 -> 1202 1", 1, 4),
    ]


def test_tables_become_rows_unless_they_lay_out_the_page():
    table = "<table><tr><th><p>Code</p><p>old</p><th><th>ISIN<tr><td colspan=2>NWK<td>X</table>"
    assert body(read(f"<table><tr><td>Side<td>{table}</table>")) == [
        "Side",
        ["Code old", "", "ISIN"],
        ["NWK", "", "X"],
    ]


def test_a_footnote_mark_or_a_struck_out_figure_does_not_join_an_amount():
    document = read("<p>EUR&nbsp;<del>1.20</del>1.50<sup>1</sup> a share</p>")
    assert (body(document), asides(document)) == (["EUR 1.50¹ a share"], ["1.20"])


@pytest.mark.parametrize(
    ("declared", "encoding"), [("iso-8859-15",) * 2, ("iso-8859-1", "cp1252"), ("latin1", "utf-8")]
)
def test_the_declared_charset_counts_unless_the_bytes_are_utf8(declared, encoding):
    assert body(read(f'<meta charset="{declared}"><p>5 € für</p>', encoding)) == ["5 € für"]


def test_markup_that_the_parser_gives_up_on_is_a_doubt():
    assert [doubt.code for doubt in read("<p>Start</p>" + "<div>" * 3000 + "End").doubts] == ["damaged"]
