"""A saved mail, or a web page saved as one file, taken apart into its text and its attachments."""

import base64
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from email import errors, message_from_bytes
from email.header import decode_header, make_header
from email.message import Message
from typing import NamedTuple

from caparse.read.characters import clean
from caparse.read.codes import ReadCode
from caparse.read.decoding import decode_text, unicode_encoding
from caparse.read.document import Block, Document, Line, UnreadableError
from caparse.read.furniture.mail import is_covering_note
from caparse.read.html import read_html
from caparse.read.sniff import content_type
from caparse.read.text import read_text

_SHOWN_HEADERS = ("From", "Subject")
_TRIMMINGS = re.compile(
    r"text/(?:calendar|(?:x-)?vcard|css)|application/(?:ics|(?:x-)?pkcs7-signature|pgp-\w+)"
)
_ENCRYPTED = re.compile(r"multipart/encrypted|application/(?:x-)?pkcs7-mime")
_PADDED = re.compile(rb"(?:[^\n]*[ \t]\r?\n){3}")
_CUT_OFF = (errors.CloseBoundaryNotFoundDefect, errors.StartBoundaryNotFoundDefect)
_LARGEST_LOGO = 2**15  # bytes; no legible scan of a page is as small
_LARGEST_NOTE = 2**18


class Attachment(NamedTuple):
    """A file that came with a mail."""

    name: str
    data: bytes


class _Text(NamedTuple):
    subtype: str
    data: bytes
    charset: str | None


@dataclass
class Mail:
    """What a mail shows and what it carries. Logos, signatures and a page's styles are left out."""

    headers: list[str] = field(default_factory=list)
    texts: list[_Text] = field(default_factory=list)
    attachments: list[Attachment] = field(default_factory=list)

    @classmethod
    def of(cls, data: bytes) -> "Mail":
        """Takes a mail apart. Raises UnreadableError if it is cut off, broken or encrypted."""
        mail = cls()
        try:
            message = message_from_bytes(_as_sent(data))
            mail.headers = [f"{name}: {_decoded(message[name])}" for name in _SHOWN_HEADERS if message[name]]
            for part in _parts(message):
                mail._add(part)
        except (RecursionError, ValueError, LookupError, errors.MessageError) as error:
            raise _damaged("its structure cannot be read") from error
        return mail

    def _add(self, part: Message) -> None:
        kind, name = part.get_content_type(), _decoded(part.get_filename() or "")
        data = _content(part)
        is_attached = bool(name) or part.get_content_disposition() == "attachment"
        if kind in ("text/plain", "text/html") and not is_attached:
            if str(part.get_param("delsp")).lower() == "yes":
                data = re.sub(rb"(?<!^--) \r?\n>* ?", b"", data, flags=re.MULTILINE)
            self.texts.append(_Text(part.get_content_subtype(), data, part.get_content_charset()))
        elif not (_TRIMMINGS.fullmatch(kind) or _is_logo(part, data)):
            self.attachments.append(Attachment(self._free_name(name.replace("/", "_")), data))

    def _free_name(self, name: str) -> str:
        number = len(self.attachments) + 1
        if not name:
            return f"attachment-{number}"
        return f"{number}-{name}" if any(name == other.name for other in self.attachments) else name

    def body(self) -> Document:
        """The mail's own text, with its header lines as an aside on line 0."""
        documents = [_read(text) for text in self.texts]
        blocks: list[Block] = []
        for document in documents:
            blocks += _numbered_on(document.blocks, blocks)
        if blocks and self.headers:
            blocks.insert(0, Block("aside", (tuple(Line(header, 1, 0) for header in self.headers),)))
        doubts = tuple(doubt for document in documents for doubt in document.doubts)
        return Document(documents[0].format if documents else "text", tuple(blocks), doubts)

    def only_covers(self) -> bool:
        """Whether the mail has attachments, and its text does no more than point to them."""
        is_short = sum(len(text.data) for text in self.texts) < _LARGEST_NOTE
        return bool(self.attachments) and is_short and is_covering_note(self.body().blocks)

    def without_attachments(self) -> bytes:
        """A mail of the header lines and the text alone, which is the same for the same mail."""
        lines = [*self.headers, "MIME-Version: 1.0", 'Content-Type: multipart/mixed; boundary="=_"', ""]
        for subtype, data, charset in self.texts:
            declared = f"; charset={charset}" if charset and re.fullmatch(r"[\w.:-]+", charset) else ""
            lines += ["--=_", f"Content-Type: text/{subtype}{declared}", "Content-Transfer-Encoding: base64"]
            lines += ["", base64.encodebytes(data).decode()]
        return "\n".join([*lines, "--=_--", ""]).encode(errors="replace")


def _as_sent(data: bytes) -> bytes:
    """Undoes what an editor may have done to the file: its encoding, its line ends and padded lines."""
    if encoding := unicode_encoding(data):
        data = data.decode(encoding, "replace").encode()
    data = data.lstrip() if b"\n" in data else data.lstrip().replace(b"\r", b"\n")
    if _PADDED.match(data):
        return b"\n".join(line.rstrip() for line in data.split(b"\n"))
    return data


def _parts(message: Message) -> Iterator[Message]:
    """The parts that a mail program would show or offer to save."""
    kind = message.get_content_type()
    if _ENCRYPTED.fullmatch(kind):
        raise UnreadableError(
            ReadCode.PASSWORD,
            "The mail is encrypted or sealed. Open it in your mail program and save the notice on its own.",
        )
    if not kind.startswith("multipart/"):
        yield message
        return
    if not message.is_multipart() or any(isinstance(defect, _CUT_OFF) for defect in message.defects):
        raise _damaged("it is cut off before its end")
    parts = [part for part in message.get_payload() if isinstance(part, Message)]
    if kind == "multipart/alternative":
        # The last is the richest, which keeps the tables.
        shown = [
            part for part in parts if re.match("multipart/|text/(?:html|plain)", part.get_content_type())
        ]
        parts = [part for part in shown if part.is_multipart() or _content(part).strip()][-1:] or parts
    elif kind == "multipart/related":
        start = next(
            (part for part in parts if part.get("Content-ID", "") == message.get_param("start")), None
        )
        page = start or next(iter(parts), None)
        parts = [part for part in parts if part is page or _is_document(part)]
    for part in parts:
        yield from _parts(part)


def _is_logo(part: Message, data: bytes) -> bool:
    is_embedded = "Content-ID" in part and part.get_content_disposition() != "attachment"
    return part.get_content_maintype() == "image" and (is_embedded or len(data) < _LARGEST_LOGO)


def _is_document(part: Message) -> bool:
    """Whether a part that is filed among a page's pictures and styles is more than that."""
    if part.get_content_maintype() == "image":
        return False
    return part.get_content_disposition() == "attachment" or content_type(_content(part)) == "pdf"


def _content(part: Message) -> bytes:
    if part.is_multipart():  # a mail inside the mail
        inner = part.get_payload(0)
        assert isinstance(inner, Message)
        if str(part.get("Content-Transfer-Encoding")).lower() == "base64":
            return base64.b64decode(inner.as_bytes())
        return inner.as_bytes()
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _decoded(header: object) -> str:
    """A header's text, whether it is in encoded words or in raw bytes."""
    with suppress(ValueError, LookupError, errors.MessageError):
        words = decode_header(header)  # type: ignore[arg-type]
        raw = [(decode_text(text), None) if name == "unknown-8bit" else (text, name) for text, name in words]
        header = make_header(raw)
    return clean(str(header).encode(errors="replace").decode())


def _read(text: _Text) -> Document:
    return (read_html if text.subtype == "html" else read_text)(text.data, text.charset)


def _numbered_on(blocks: tuple[Block, ...], before: list[Block]) -> list[Block]:
    last = max((line.number for block in before for cell in block.cells for line in cell), default=0)
    return [
        Block(kind, tuple(tuple(line._replace(number=line.number + last) for line in cell) for cell in cells))
        for kind, cells in blocks
    ]


def _damaged(cause: str) -> UnreadableError:
    return UnreadableError(ReadCode.DAMAGED, f"The mail or saved page is damaged: {cause}. Save it again.")
