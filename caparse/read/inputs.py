"""What a walk over files, folders and zips delivers: a file's content, or the reason why there is none."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from caparse.model.report import Report
from caparse.read.document import UnreadableError
from caparse.read.limits import check_size

_PAGE_FOLDER = re.compile(r"(?:_files|[-_]Dateien|_fichiers|_bestanden|_archivos|_file|[-_]filer|\.files)$")


class Place(NamedTuple):
    """Where a file was found: `name` as the user would write it, `location` from the file system's root."""

    name: str
    location: str

    def member(self, name: str) -> "Place":
        """The place of a file inside this zip or mail."""
        return Place(f"{self.name}/{name}", f"{self.location}/{name}")


@dataclass(frozen=True)
class Content:
    """The bytes of one file, or of one part of a zip or a mail."""

    place: Place
    data: bytes
    may_be_a_note: bool = False
    """It is the text of a mail with attachments, which gets no report unless it is a notice."""

    @cached_property
    def sha256(self) -> str:
        """The checksum, by which the store knows a document."""
        return hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True)
class Refusal:
    """A file that was not read, so its report has no checksum."""

    place: Place
    code: str
    message: str

    def report(self) -> Report:
        """The `rejected` report on the file."""
        return Report.rejected(self.place.name, "", self.code, self.message)


Input = Content | Refusal


def oversize(place: Place, size: int) -> Refusal | None:
    """The refusal of a file of this size, if it is over the limit."""
    try:
        check_size(size)
    except UnreadableError as error:
        return Refusal(place, error.code, error.message)
    return None


def is_clutter(name: str) -> bool:
    """What operating systems and editors leave in folders and zips."""
    return name.startswith((".", "~$")) or name.lower() in ("__macosx", "thumbs.db", "desktop.ini")


def pages_served_by(folder: str) -> list[str]:
    """The names that a saved page has if this is the folder of its pictures and scripts."""
    suffix = _PAGE_FOLDER.search(folder)
    return [folder[: suffix.start()] + ending for ending in (".html", ".htm")] if suffix else []


def encodable(text: str) -> str:
    """A file name or an argument may hold bytes that are no text, which neither JSON nor SQLite takes."""
    return text.encode("utf-8", "backslashreplace").decode("utf-8")
