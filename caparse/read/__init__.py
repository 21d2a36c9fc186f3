"""Bytes to a Document of paragraphs and table rows. Each format's libraries load on first use."""

from typing import Literal

from caparse.read import limits
from caparse.read.characters import unreadable_characters
from caparse.read.document import Document, UnreadableError
from caparse.read.sniff import content_type, describe_binary

ReaderName = Literal["pdfplumber", "pdfium"]


def read_document(data: bytes, reader: ReaderName = "pdfplumber") -> Document:
    """What the file says, whatever it is called. Raises UnreadableError if it gives no text."""
    limits.check_size(len(data))
    document = _read(data, reader)
    if not document.blocks:
        raise UnreadableError("empty-file", "The file holds no text. Download or save it again.")
    doubts = (*document.doubts, *unreadable_characters(document.blocks))
    return Document(document.format, document.blocks, doubts)


def _read(data: bytes, reader: ReaderName) -> Document:
    match content_type(data):
        case "pdf":
            from caparse.read.pdf import read_pdf

            return read_pdf(data, reader)
        case "html":
            from caparse.read.html import read_html

            return read_html(data)
        case "text":
            from caparse.read.text import read_text

            return read_text(data)
        case "empty":
            raise UnreadableError("empty-file", "The file is empty. Download it again.")
        case _:
            raise UnreadableError("unsupported-format", describe_binary(data))
