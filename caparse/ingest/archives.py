"""Zips, opened in memory and within limits. No member's name is ever used as a path."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from caparse.read.inputs import Content, Input, Place, Refusal, is_clutter, oversize
from caparse.read.limits import MAX_FILE_BYTES
from caparse.read.sniff import content_type

MAX_DEPTH = 3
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
    """What an outermost zip may still unpack."""

    size: int
    taken: Callable[[int], None]
    members: int = MAX_MEMBERS

    def take(self, members: list[zipfile.ZipInfo]) -> bool:
        # Declared sizes can be trusted: a member is never read beyond its own.
        size = sum(member.file_size for member in members if member.file_size <= MAX_FILE_BYTES)
        if size > self.size or len(members) > self.members:
            return False
        self.size -= size
        self.members -= len(members)
        self.taken(len(members))
        return True


def is_zip(head: bytes) -> bool:
    return head.startswith(b"PK") and content_type(head) == "zip"


def unpack(place: Place, stream: BinaryIO, opened: Callable[[int], None]) -> Iterator[Input]:
    """`opened` learns the number of files in each zip, before they are read."""
    size = stream.seek(0, io.SEEK_END)
    return _unpack(
        place, stream, _Allowance(max(FREE_EXPANSION_BYTES, size * MAX_EXPANSION), opened), depth=1
    )


def _unpack(place: Place, stream: BinaryIO, allowance: _Allowance, depth: int) -> Iterator[Input]:
    if depth > MAX_DEPTH:
        yield Refusal(place, "zip-too-deep", f"Zips are nested more than {MAX_DEPTH} deep. Unpack this one.")
        return
    if _declared_members(stream) > allowance.members:
        yield _too_large(place)
        return
    try:
        archive = zipfile.ZipFile(stream)
    except _DAMAGE:
        yield Refusal(place, "zip-damaged", "The zip is damaged or incomplete. Download it again.")
        return
    with archive:
        members = [member for member in archive.infolist() if _is_wanted(member.filename)]
        if refusal := _refuse_archive(place, members, allowance):
            yield refusal
            return
        for member in members:
            found = _read(place.member(member.filename), archive, member)
            if isinstance(found, Content) and is_zip(found.data):
                yield from _unpack(found.place, io.BytesIO(found.data), allowance, depth + 1)
            else:
                yield found


def _is_wanted(name: str) -> bool:
    parts = name.replace("\\", "/").split("/")
    return bool(parts[-1]) and not any(is_clutter(part) for part in parts if part not in (".", ".."))


def _refuse_archive(place: Place, members: list[zipfile.ZipInfo], allowance: _Allowance) -> Refusal | None:
    if not members:
        return Refusal(place, "zip-empty", "The zip holds no files.")
    if not allowance.take(members):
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
        "zip-too-large",
        f"The zip unpacks to over {MAX_EXPANSION} times its size or over {MAX_MEMBERS:,} files. "
        "If you trust it, unpack it yourself.",
    )


def _read(place: Place, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Input:
    if refusal := oversize(place, member.file_size):
        return refusal
    if member.flag_bits & _ENCRYPTED:
        return Refusal(place, "zip-password", "The zip needs a password. Unpack it yourself.")
    # zipfile bounds its output for these two methods only; with the others, a false size could fill memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return Refusal(place, "zip-method", "The zip uses an unusual compression method. Unpack it yourself.")
    try:
        with archive.open(member) as stream:
            return Content(place, stream.read(member.file_size + 1))
    except _DAMAGE:
        return Refusal(place, "zip-damaged", "This file is damaged inside its zip. Download the zip again.")
