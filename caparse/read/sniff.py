"""What a file is, judged by its content and never by its name."""

import re
from typing import Literal

from caparse.read.decoding import unicode_encoding

ContentType = Literal["pdf", "html", "text", "mail", "zip", "empty", "binary"]

_HEAD_BYTES = 4096
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_PDF = re.compile(rb"\A\s*%PDF-|%PDF-\d\.\d[ \t]*[\r\n]")
_OFFICE_ZIP = re.compile(
    rb"\[Content_Types\]\.xml|_rels/\.rels|docProps/|mimetypeapplication/vnd\.oasis\.opendocument"
)
_HTML_PAGE = re.compile(r"<!doctype\s+html|<(?:html|head|body)[\s>]", re.IGNORECASE)
_HTML_FRAGMENT = re.compile(
    r"\s*<(?:!--|(?:div|p|table|h[1-6]|main|article|section|meta|title|pre|ul|span|script|style|nav|header)[\s>])",
    re.IGNORECASE,
)
# Header lines from the start, up to one that no mail program shows, so that nobody has pasted it.
_MAIL = re.compile(
    r"\s*(?:From [^\n]*\n)?(?:[!-9;-~]+:[^\n]*\n(?:[ \t]+\S[^\n]*\n)*)*?"
    r"(?:MIME-Version: *1|Content-Type:\s*\w+/"
    r"|Return-Path:|Delivered-To:|Received: +(?:from|by) |Message-ID:\s*<)",
    re.IGNORECASE,
)
_OUTLOOK_PART = "__substg1.0_".encode("utf-16-le")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")

_SAVE_AS = "Save the notice as PDF, HTML or plain text."
_OFFICE = f"an Office document. {_SAVE_AS}"
_SIGNATURES = (
    (
        re.compile(
            rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}", re.DOTALL
        ),
        "an image. Run it through OCR first, or download the original notice.",
    ),
    (re.compile(rb"\xd0\xcf\x11\xe0|\{\\rtf"), _OFFICE),
    (
        re.compile(rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ"),
        "a compressed archive. Unpack it first.",
    ),
    (
        re.compile(rb"\x78\x9f\x3e\x22"),
        "Outlook's winmail.dat. Open the mail in Outlook and save the notice.",
    ),
    (re.compile(rb"bplist00.*WebMainResource", re.DOTALL), f"a Safari web archive. {_SAVE_AS}"),
    (re.compile(rb'\s*(?:\[\s*)?\{\s*"'), "JSON data, not a notice."),
)


def content_type(data: bytes) -> ContentType:
    """The kind of file. Office documents are `binary`, and a web page saved as one file is a `mail`."""
    head = data[:_HEAD_BYTES]
    if head.startswith(_ZIP):
        return "binary" if _is_office_zip(head) else "zip"
    if any(signature.match(head) for signature, _ in _SIGNATURES):
        return "binary"
    text = head.decode(unicode_encoding(head) or "latin-1", "replace")
    if _MAIL.match(text if "\n" in text else text.replace("\r", "\n")):
        return "mail"
    if _PDF.search(head[:1024]):
        return "pdf"
    if len(data) <= _HEAD_BYTES and not text.strip():
        return "empty"
    if len(_CONTROL.findall(text.rstrip("\x00") or text)) > len(text) / 50:
        return "binary"
    is_page = text.lstrip().startswith("<") and _HTML_PAGE.search(text)
    return "html" if is_page or _HTML_FRAGMENT.match(text) else "text"


def describe_binary(data: bytes) -> str:
    """What a file that cannot be read is, and what to do about it."""
    if data.startswith(_ZIP):
        return f"The file is {_OFFICE if _is_office_zip(data) else 'a zip archive. Unpack it first.'}"
    if data.startswith(_OLD_OFFICE) and _OUTLOOK_PART in data:
        return (
            "The file is an Outlook message (.msg). Open it in Outlook and save the attached notice, "
            "or save the mail as .eml, HTML or text."
        )
    for signature, description in _SIGNATURES:
        if signature.match(data):
            return f"The file is {description}"
    return f"The file is binary data of an unknown kind. {_SAVE_AS}"


def _is_office_zip(data: bytes) -> bool:
    first_entry_name = 30
    return bool(_OFFICE_ZIP.match(data, first_entry_name))
