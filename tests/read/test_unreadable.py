import io
import random
import zipfile
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfWriter

from caparse.read import limits, read_document
from caparse.read.document import UnreadableError
from caparse.read.sniff import content_type
from tests.support.circulars import random_circular
from tests.support.typeset import LAYOUTS, typeset
from tests.support.typeset_by_hand import drawn

CIRCULAR = random_circular(random.Random(1))
PDF = typeset(CIRCULAR)


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def zipped(name):
    def write(stream):
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr(name, "text")

    return saved(write)


def image(kind):
    return saved(lambda stream: Image.new("RGB", (50, 50)).save(stream, kind))


UNREADABLE = {
    "nothing": (b"", "empty-file", "empty"),
    "blank lines": (b"\xef\xbb\xbf \r\n", "empty-file", "empty"),
    "blank page": (b"<html><script>go()</script></html>", "empty-file", "no text"),
    "scan": (image("PDF"), "scanned", "OCR"),
    "password": (typeset(CIRCULAR, replace(LAYOUTS[0], password="secret")), "password", "password"),
    "cut off": (PDF[:-300], "damaged", "cut off"),
    "garbled": (b"%PDF-1.4\nnothing\n%%EOF", "damaged", "Download it again"),
    "no pages": (saved(PdfWriter().write), "no-pages", "no pages"),
    "long": (drawn(*[[]] * (limits.MAX_PAGES + 1)), "too-many-pages", "500"),
    "png": (image("PNG"), "unsupported-format", "image"),
    "jpeg": (image("JPEG"), "unsupported-format", "image"),
    "zip": (zipped("a.txt"), "unsupported-format", "zip"),
    "docx": (zipped("[Content_Types].xml"), "unsupported-format", "Office"),
    "json": (b'{"company": "Alvaro AG", "events": []}', "unsupported-format", "JSON"),
    "noise": (random.Random(0).randbytes(3000), "unsupported-format", "binary"),
}


@pytest.mark.parametrize("reader", ["pdfplumber", "pdfium"])
@pytest.mark.parametrize("name", UNREADABLE)
def test_each_cause_is_named(name, reader):
    data, code, words = UNREADABLE[name]
    with pytest.raises(UnreadableError, match=words) as caught:
        read_document(data, reader)
    assert caught.value.code == code


def test_a_file_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", len(PDF) - 1)
    with pytest.raises(UnreadableError, match="too-large"):
        read_document(PDF)


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (PDF, "pdf"),
        (b"HTTP/1.1 200 OK\r\n\r\n" + PDF, "pdf"),
        (b"\n<!DOCTYPE html><title>404</title>", "html"),
        ("<html><p>Text".encode("utf-16"), "html"),
        (b"<p>Text</p>", "html"),
        (b"Strikes < 100 are in <html> files", "text"),
        (zipped("a.pdf"), "zip"),
        (zipped("[Content_Types].xml"), "binary"),
        (bytes(100), "binary"),
    ],
    ids=range(9),
)
def test_content_decides_the_type(data, kind):
    assert content_type(data) == kind


def test_running_out_of_memory_is_not_taken_for_damage(fixtures, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("pdfminer.pdfinterp.PDFPageInterpreter.process_page", exhausted)
    with pytest.raises(MemoryError):
        read_document((fixtures / "demo/circular.pdf").read_bytes())
