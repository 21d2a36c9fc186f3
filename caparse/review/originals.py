"""What the page can show of a stored document: pictures, its text, or only the words that were read."""

import multiprocessing
import signal
from multiprocessing.pool import Pool
from typing import NamedTuple

from caparse.model.base import Source
from caparse.model.report import Finding, Report
from caparse.read import read_document
from caparse.read.document import UnreadableError
from caparse.read.sniff import content_type
from caparse.review.drawing import Drawn, Picture, draw
from caparse.review.printed import Printed

_DEADLINE_SECONDS = 30.0
_QUOTES = "Only the words read are shown: "
_NOT_URGENT = _QUOTES + "page images are embedded for flagged and upcoming actions."
_UNREADABLE = _QUOTES + "the file could not be drawn."
_UNDRAWN = "Shown as text: the pages could not be drawn."
_NO_ROOM = "Shown as text to keep this file small (see --max-image-mb)."


class Original(NamedTuple):
    printed: Printed
    is_pdf: bool
    pictures: dict[int, Picture]
    note: str | None = None


class Originals:
    """Draws PDFs in another process, where a crash or a hang costs only that file's pictures."""

    def __init__(self, image_bytes: int) -> None:
        self.without_images = 0
        self._room = image_bytes
        self._pool: Pool | None = None

    def close(self) -> None:
        if self._pool is not None:
            self._pool.terminate()
            self._pool.join()
            self._pool = None

    def of(self, data: bytes, report: Report, *, urgent: bool) -> Original:
        if content_type(data) == "pdf":
            return self._pdf(data, report) if urgent else _quotes(report, True, _NOT_URGENT)
        try:
            return Original(Printed(read_document(data).blocks), False, {})
        except UnreadableError:
            return _quotes(report, False, _UNREADABLE)

    def _pdf(self, data: bytes, report: Report) -> Original:
        drawn = self._draw(data, [source.page for source in _sources(report)])
        if drawn is None:
            return _quotes(report, True, _UNREADABLE)
        printed = Printed(drawn.blocks)
        self._room -= sum(len(picture.webp) * 4 // 3 for picture in drawn.pictures.values())  # as Base64
        if self._room <= 0:
            self.without_images += 1
            return Original(printed, True, {}, _NO_ROOM)
        return Original(printed, True, drawn.pictures, None if drawn.pictures else _UNDRAWN)

    def _draw(self, data: bytes, pages: list[int]) -> Drawn | None:
        if self._pool is None:  # Ctrl-C is the parent's to handle.
            self._pool = multiprocessing.Pool(1, signal.signal, (signal.SIGINT, signal.SIG_IGN), 500)
        try:
            return self._pool.apply_async(draw, (data, pages, self._room > 0)).get(_DEADLINE_SECONDS)
        except Exception:  # Whatever the PDF libraries do with one file, the page is still written.
            self.close()
            return None


def place_of(finding: Finding) -> Source | None:
    if finding.page is None or finding.line is None:
        return None
    return Source(page=finding.page, line=finding.line, text=finding.text or "")


def _sources(report: Report) -> list[Source]:
    """Every place that the page may point at, the findings' first."""
    places = [*map(place_of, report.findings)]
    if report.action:
        places += [*report.action.sources.values(), *(earlier.source for earlier in report.action.superseded)]
    return [place for place in places if place]


def _quotes(report: Report, is_pdf: bool, note: str) -> Original:
    return Original(Printed.of_quotes(_sources(report)), is_pdf, {}, note)
