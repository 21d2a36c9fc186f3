"""Zips and mails, opened in memory and within limits. No member's name is ever used as a path."""

import io
import logging
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from caparse.read.codes import ReadCode
from caparse.read.document import UnreadableError
from caparse.read.inputs import Content, Input, Place, Refusal, is_clutter, oversize, pages_served_by
from caparse.read.limits import MAX_DEPTH, MAX_FILE_BYTES, TOO_DEEP
from caparse.read.sniff import content_type

_log = logging.getLogger(__name__)

MAX_MEMBERS = 200_000
MAX_EXPANSION = 100
"""How many times its own size a zip may unpack to, the zips inside it included."""
FREE_EXPANSION_BYTES = 256 * 2**20
"""What any zip may unpack to, however well it is compressed."""

_ENCRYPTED = 0x1
_ZIP64_END_BYTES = 98
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)


@dataclass
class _Allowance:
    """What an outermost zip or mail may still unpack."""

    size: int
    taken: Callable[[int], None]
    members: int = MAX_MEMBERS

    @classmethod
    def of(cls, packed_size: int, taken: Callable[[int], None]) -> "_Allowance":
        return cls(max(FREE_EXPANSION_BYTES, packed_size * MAX_EXPANSION), taken)

    def take(self, members: list[int]) -> bool:
        size = sum(size for size in members if size <= MAX_FILE_BYTES)
        if size > self.size or len(members) > self.members:
            return False
        self.size -= size
        self.members -= len(members)
        self.taken(len(members))
        return True


def is_zip(head: bytes) -> bool:
    """Whether a file that starts with these bytes is a zip, and no Office document."""
    return head.startswith(b"PK") and content_type(head) == "zip"


def unpack(place: Place, stream: BinaryIO, opened: Callable[[int], None]) -> Iterator[Input]:
    """Every file in a zip. `opened` learns the number of files in each zip or mail, before they are read."""
    return _unpack(place, stream, _Allowance.of(stream.seek(0, io.SEEK_END), opened), depth=1)


def open_content(content: Content, opened: Callable[[int], None]) -> Iterator[Input]:
    """Every file in a zip or a mail, as `unpack` gives them; or else the content itself."""
    return _open(content, _Allowance.of(len(content.data), opened), depth=1)


def _open(content: Content, allowance: _Allowance, depth: int) -> Iterator[Input]:
    kind = content_type(content.data)
    if kind not in ("zip", "mail"):
        yield content
    elif depth > MAX_DEPTH:
        yield Refusal(content.place, ReadCode.ZIP_TOO_DEEP, TOO_DEEP)
    elif kind == "zip":
        yield from _unpack(content.place, io.BytesIO(content.data), allowance, depth)
    else:
        yield from _open_mail(content, allowance, depth)


def _open_mail(content: Content, allowance: _Allowance, depth: int) -> Iterator[Input]:
    from caparse.read.mail import Mail

    place = content.place
    try:
        mail = Mail.of(content.data)
    except UnreadableError:
        mail = Mail()  # reading it will name the cause
    if not mail.attachments:
        yield content
        return
    texts = [] if mail.only_covers() else [mail.without_attachments()]
    _log.info("%s: a mail with %d attached", place.name, len(mail.attachments))
    if not allowance.take([*map(len, texts), *(len(attachment.data) for attachment in mail.attachments)]):
        yield _too_large(place)
        return
    yield from (Content(place.member("message"), text, may_be_a_note=True) for text in texts)
    for name, data in mail.attachments:
        yield from _open(Content(place.member(name), data), allowance, depth + 1)


def _unpack(place: Place, stream: BinaryIO, allowance: _Allowance, depth: int) -> Iterator[Input]:
    if _declared_members(stream) > allowance.members:
        yield _too_large(place)
        return
    try:
        archive = zipfile.ZipFile(stream)
    except _DAMAGE:
        yield Refusal(place, ReadCode.ZIP_DAMAGED, "The zip is damaged or incomplete. Download it again.")
        return
    with archive:
        names = {name.replace("\\", "/") for name in archive.namelist()}
        members = [member for member in archive.infolist() if _is_wanted(member.filename, names)]
        if refusal := _refuse_archive(place, members, allowance):
            yield refusal
            return
        for member in members:
            found = _read(place.member(member.filename), archive, member)
            if isinstance(found, Content):
                yield from _open(found, allowance, depth + 1)
            else:
                yield found


def _is_wanted(name: str, names: set[str]) -> bool:
    parts = name.replace("\\", "/").split("/")
    if any(names.intersection(pages_served_by("/".join(parts[:end]))) for end in range(1, len(parts))):
        return False
    return bool(parts[-1]) and not any(is_clutter(part) for part in parts if part not in (".", ".."))


def _refuse_archive(place: Place, members: list[zipfile.ZipInfo], allowance: _Allowance) -> Refusal | None:
    if not members:
        return Refusal(place, ReadCode.ZIP_EMPTY, "The zip holds no files.")
    # Declared sizes can be trusted: a member is never read beyond its own.
    if not allowance.take([member.file_size for member in members]):
        return _too_large(place)
    return None


def _declared_members(stream: BinaryIO) -> int:
    """From the closing record of a zip with over 65,535 files, before zipfile lists them in memory."""
    stream.seek(max(0, stream.seek(0, io.SEEK_END) - _ZIP64_END_BYTES))
    tail = stream.read()
    return int.from_bytes(tail[32:40], "little") if tail.startswith(b"PK\x06\x06") else 0


def _too_large(place: Place) -> Refusal:
    return Refusal(
        place,
        ReadCode.ZIP_TOO_LARGE,
        f"It unpacks to over {MAX_EXPANSION} times its size or over {MAX_MEMBERS:,} files. "
        "If you trust it, unpack it yourself.",
    )


def _read(place: Place, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Input:
    if refusal := oversize(place, member.file_size):
        return refusal
    if member.flag_bits & _ENCRYPTED:
        return Refusal(place, ReadCode.ZIP_PASSWORD, "The zip needs a password. Unpack it yourself.")
    # zipfile bounds its output for these two methods only; with the others, a false size could fill memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return Refusal(
            place, ReadCode.ZIP_METHOD, "The zip uses an unusual compression method. Unpack it yourself."
        )
    try:
        with archive.open(member) as stream:
            return Content(place, stream.read(member.file_size + 1))
    except _DAMAGE:
        return Refusal(
            place, ReadCode.ZIP_DAMAGED, "This file is damaged inside its zip. Download the zip again."
        )
