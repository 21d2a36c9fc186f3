"""Limits far above any real notice, so that a stray large file is refused at once."""

from caparse.read.document import UnreadableError

MAX_FILE_BYTES = 50 * 2**20
MAX_PAGES = 500


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableError(
            "too-large",
            f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. "
            "If it holds a notice, save that notice as a file of its own.",
        )


def check_pages(count: int) -> None:
    if count == 0:
        raise UnreadableError("no-pages", "The PDF has no pages. Download it again.")
    if count > MAX_PAGES:
        raise UnreadableError(
            "too-many-pages",
            f"The PDF has more pages than the limit of {MAX_PAGES}. "
            "If it holds a notice, save those pages as a file of their own.",
        )
