"""Limits far above any real notice, so that a stray large file is refused at once."""

from caparse.read.codes import ReadCode
from caparse.read.document import UnreadableError

MAX_FILE_BYTES = 50 * 2**20
MAX_PAGES = 500
MAX_DEPTH = 3
TOO_DEEP = f"Zips and mails are nested more than {MAX_DEPTH} deep. Unpack this one."


def check_size(size: int) -> None:
    """Raises UnreadableError for a file of too many bytes."""
    if size > MAX_FILE_BYTES:
        raise UnreadableError(
            ReadCode.TOO_LARGE,
            f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. "
            "If it holds a notice, save that notice as a file of its own.",
        )


def check_pages(count: int) -> None:
    """Raises UnreadableError for a PDF without pages, or with too many."""
    if count == 0:
        raise UnreadableError(ReadCode.NO_PAGES, "The PDF has no pages. Download it again.")
    if count > MAX_PAGES:
        raise UnreadableError(
            ReadCode.TOO_MANY_PAGES,
            f"The PDF has more pages than the limit of {MAX_PAGES}. "
            "If it holds a notice, save those pages as a file of their own.",
        )
