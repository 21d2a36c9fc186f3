"""Pages that Chromium prints to PDF, with its own header and footer."""

import shutil
import subprocess

import pytest

from caparse.read import read_document
from tests.support.typeset_by_hand import PROSE, asides, body

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


def printed(folder, html, paper="A4", language="en-US"):
    page, pdf = folder / "page.html", folder / "page.pdf"
    head = "<!DOCTYPE html><meta charset=utf-8><title>Nordwerk AG: Split</title>"
    page.write_text(f"{head}<style>@page {{ size: {paper} }}</style>{html}", "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", f"--lang={language}"]
    command = [CHROMIUM, *flags, f"--user-data-dir={folder}/profile", f"--print-to-pdf={pdf}", page.as_uri()]
    subprocess.run(command, check=True, capture_output=True)
    return [read_document(pdf.read_bytes(), reader) for reader in ("pdfplumber", "pdfium")]


@pytest.mark.parametrize(
    ("paper", "language", "count"), [("A4", "de", 1), ("letter", "en-US", 45), ("A5 landscape", "en-GB", 20)]
)
def test_the_browsers_header_and_footer_are_asides(tmp_path, paper, language, count):
    paragraphs = ["18 March 2027", "Nordwerk AG: Split", *(f"Step {n} is taken." for n in range(count))]
    for document in printed(tmp_path, "<p>" + "<p>".join(paragraphs), paper, language):
        assert " ".join(body(document)) == " ".join(paragraphs)
        assert any("file://" in text for text in asides(document))


def test_a_typeset_equation_and_a_footnote_mark(tmp_path):
    def over(upper, lower):
        return f"<mfrac><mrow>{upper}</mrow><mrow>{lower}</mrow></mfrac>"

    price = over("<mi>P</mi>", "<mi>S</mi>")
    shares = over("<mtext>old shares</mtext>", "<mn>21</mn><mo>+</mo><mn>2</mn>")
    math = f"<mi>R</mi><mo>=</mo>{shares}<mo>×</mo>"
    math += f"<mo>(</mo><mn>1</mn><mo>−</mo>{price}<mo>)</mo><mo>+</mo>{price}"
    html = f"<p>{PROSE}</p><math display=block>{math}</math><p>It pays EUR 1.50<sup>1</sup> a share.</p>"
    formula = "R = ((old shares) / (21 + 2)) × ( 1 - ((P) / (S)) ) + ((P) / (S))"
    for document in (*printed(tmp_path, html), read_document(html.encode())):
        before, equation, after = body(document)
        assert (before, after) == (PROSE, "It pays EUR 1.50¹ a share.")
        assert equation.replace(" ", "") == formula.replace(" ", "")
