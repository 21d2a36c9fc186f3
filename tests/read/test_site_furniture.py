import pytest

from caparse.read import read_document
from tests.support.typeset_by_hand import asides, body

NOTICE = "<p>18 Mar 2027</p><h1>Nordwerk AG: Split</h1><p>The <a href=/r>ratio</a> is 1:4.</p>"
BODY = ["18 Mar 2027", "Nordwerk AG: Split", "The ratio is 1:4."]
ONE, TWO = "<a href=/1>Alvaro SpA: Rights Issue</a>", "<a href=/2>Brisa NV: Merger</a>"

FURNITURE = [
    "<div><a href=#>Share</a> <a href=#>Print</a></div>",
    "<a href=#>Teilen</a> | <a href='javascript:print()'>Drucken</a>",
    "<p>Share this page: <a href=/l>LinkedIn</a> <a href=/x>X</a> <a href='mailto:?'>E-mail</a></p>",
    "<div><span>Share</span> <span>Print</span></div>",
    "<p><a href=/list>« Zurück zur Übersicht</a></p>",
    "<p><a href=/n.pdf>Download PDF</a></p>",
    "<div><a href=/>Start</a> › <a href=/a>Regelwerke</a> › <a href=/b>Meldungen</a></div>",
    f"<ul><li>{ONE}<li>{TWO}</ul>",
    f"<h3>Further information</h3><ul><li>{ONE}</ul>",
    f"<div><h2>Weitere Meldungen</h2><div>17.03.2027 {ONE}</div><div>16.03.2027 {TWO}</div></div>",
    f"<h2>Related notices</h2><div><h3>{ONE}</h3><p>Alvaro offers 2 new shares at EUR 3.10.</p></div>",
    f"<table><tr><td>17 Mar 2027<td>{ONE}<tr><td>16 Mar 2027<td>{TWO}</table>",
    f"<p>Previous: {ONE}</p><p>Next: {TWO}</p>",
    f"<div class=teaser-box>{ONE}<span>Rights at EUR 3.10</span></div>",
    f"<div><p>Other corporate actions:</p><p>{ONE}<br>{TWO}</p></div>",
    "<div><a href=/1>17 Mar 2027 Alvaro SpA: Rights Issue</a></div>",
    "<p>© 2027 Example Exchange AG</p>",
]


def read(html):
    return read_document(f"<!DOCTYPE html><meta charset=utf-8>{html}".encode())


@pytest.mark.parametrize("page", ["<main>{1}{0}</main>", "<div>{0}{1}</div>", "{1}{0}"])
@pytest.mark.parametrize("furniture", FURNITURE)
def test_links_and_buttons_are_set_aside(furniture, page):
    assert body(read(page.format(furniture, NOTICE))) == BODY


@pytest.mark.parametrize(
    "content",
    [
        "<p><a href=/u>Update: the split is off</a></p>",
        "<p><a href=/u>The split will not take place.</a></p>",
        "<h2><a href=/n>Nordwerk AG: Split</a></h2>",
        "<ul><li><a href=/p>NWK</a><li><a href=/q>NWKF</a></ul>",
        "<p>Only for:</p><ul><li><a href=/p>Weekly options</a><li><a href=/q>Flexible futures</a></ul>",
        "<p><a href=/w>www.nordwerk.example</a></p>",
        "<table><tr><td>Share<td><a href=/c>Nordwerk AG</a></table>",
        "<table><tr><td>Products<td><p><a href=/o>Options</a></p><p><a href=/f>Futures</a></p></table>",
        "<h3>Further information</h3><p>The ex date moves, see <a href=/c>the circular</a>.</p>",
        "<div class=share-details>Each share becomes four. <a href=/c>More</a></div>",
        "<table><tr><td>Options<td>EN</table><p>Company:</p><p>Xing</p>",
        "<p>Options</p><p>Share</p><p>Corporate actions</p>",
    ],
)
def test_what_the_notice_says_stays_even_as_a_link(content):
    assert asides(read(NOTICE + content)) == []


def test_a_date_beside_a_breadcrumb_is_the_notices_own():
    assert (
        "18 Mar 2027" in body(read("<div><a href=/>Corporate actions</a> 18 Mar 2027</div><h1>Split</h1>"))[0]
    )


def test_a_copied_page_loses_its_buttons_and_its_list_of_other_notices():
    text = (
        "Accept all\tDecline all\n\nDE EN\n\nHome > Rules & Regs > Corporate\nactions\n\n"
        "{}\n\nShare Print\n\nFurther information\n"
        "17 Mar 2027\nAlvaro SpA: Rights Issue\n16 Mar 2027 Brisa NV: Merger\n\n"
        "Imprint | Privacy | Disclaimer"
    )
    assert body(read_document(text.format("\n\n".join(BODY)).encode())) == BODY


def test_a_dated_update_under_further_information_stays():
    assert asides(read_document(b"Further information\n17 Mar 2027 Update: split called off")) == []
