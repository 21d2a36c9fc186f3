"""Bytes to a Document of paragraphs and table rows. Each format's libraries load on first use."""

from dataclasses import replace
from typing import Literal

from caparse.read import limits
from caparse.read.characters import unreadable_characters
from caparse.read.codes import ReadCode
from caparse.read.document import Document, Doubt, UnreadableError
from caparse.read.sniff import ContentType, content_type, describe_binary

ReaderName = Literal["pdfplumber", "pdfium"]


def read_document(data: bytes, reader: ReaderName = "pdfplumber") -> Document:
    """What the file says, whatever it is called. Raises UnreadableError if it gives no text."""
    limits.check_size(len(data))
    document = _read(data, reader, depth=1)
    if not document.blocks:
        raise UnreadableError(ReadCode.EMPTY_FILE, "The file holds no text. Download or save it again.")
    doubts = (*document.doubts, *unreadable_characters(document.blocks))
    return Document(document.format, document.blocks, doubts)


def _read(data: bytes, reader: ReaderName, depth: int) -> Document:
    kind = content_type(data)
    if kind == "mail":
        return _read_mail(data, reader, depth)
    return _without_furniture(_read_as(kind, data, reader), is_mail=False)


def _without_furniture(document: Document, is_mail: bool) -> Document:
    from caparse.read.furniture import set_furniture_aside

    return replace(document, blocks=set_furniture_aside(document.blocks, is_mail))


def _read_mail(data: bytes, reader: ReaderName, depth: int) -> Document:
    """One document for a whole mail: its first readable attachment, or else its text."""
    from caparse.read.mail import Mail

    if depth > limits.MAX_DEPTH:
        raise UnreadableError(ReadCode.ZIP_TOO_DEEP, limits.TOO_DEEP)
    mail = Mail.of(data)
    only_covers = mail.only_covers()
    readable = [
        each for each in mail.attachments if content_type(each.data) in ("pdf", "html", "text", "mail")
    ]
    chosen = next(iter(readable or (mail.attachments if only_covers else ())), None)
    document = (
        _read(chosen.data, reader, depth + 1) if chosen else _without_furniture(mail.body(), is_mail=True)
    )
    unread = ["the mail's own text"] if chosen and not only_covers else []
    unread += [each.name for each in mail.attachments if each is not chosen]
    if not unread:
        return document
    message = (
        f"Only {chosen.name if chosen else 'the text'} of this mail was read, not {', '.join(unread)}. "
        "`caparse parse` and `caparse ingest` read every part."
    )
    return replace(document, doubts=(*document.doubts, Doubt(ReadCode.MAIL_PARTS_UNREAD, message)))


def _read_as(kind: ContentType, data: bytes, reader: ReaderName) -> Document:
    match kind:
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
            raise UnreadableError(ReadCode.EMPTY_FILE, "The file is empty. Download it again.")
        case _:
            raise UnreadableError(ReadCode.UNSUPPORTED_FORMAT, describe_binary(data))
