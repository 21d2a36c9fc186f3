"""What the page can show of a stored document: pictures, its text, or only the words that were read."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from caparse.model.base import Source
from caparse.model.report import Finding, Report
from caparse.read import read_document
from caparse.read.document import UnreadableError
from caparse.read.sniff import content_type
from caparse.review.drawing import Drawn, PageImage, draw, measure
from caparse.review.printed import Printed
from caparse.review.worker import PdfWorker

_QUOTES = "Only the words read are shown: "
_LEFT_OUT = _QUOTES + "this file has pages only for the nearest flagged and upcoming actions."
_UNREADABLE = _QUOTES + "the file could not be drawn."
_UNDRAWN = "Shown as text: the pages could not be drawn."
_NO_ROOM = "Shown as text to keep this file small (see --max-image-mb)."


class Original(NamedTuple):
    """A stored document, as far as the page shows it."""

    printed: Printed | None
    """None where only the words that were read are shown."""
    is_pdf: bool
    pictures: dict[int, PageImage] = {}
    note: str | None = None


def served_original(data: bytes, worker: PdfWorker) -> Original:
    """The whole document. A PDF's pages are measured now, and drawn when the browser asks for them."""
    return _pdf(worker.run(partial(measure, data))) if _is_pdf(data) else _text(data)


def quoted_original(data: bytes, report: Report) -> Original:
    """Stands for a document that is not opened again."""
    return Original(None, _is_pdf(data), note=_LEFT_OUT)


def undrawn_original(data: bytes, report: Report) -> Original:
    """The whole text of a document, unless it is a PDF."""
    return quoted_original(data, report) if _is_pdf(data) else _text(data)


class EmbeddedOriginals:
    """Whole documents for the mailable file, with pictures until their room is used up."""

    def __init__(self, worker: PdfWorker, image_bytes: int) -> None:
        self.without_images = 0
        self._worker = worker
        self._room = image_bytes

    def of(self, data: bytes, report: Report, meanwhile: Iterable[object] = ()) -> Original:
        """The document with its pages drawn. The wait for them is spent on steps of `meanwhile`."""
        if not _is_pdf(data):
            return _text(data)
        task = partial(draw, data, _pages_pointed_at(report), self._room > 0)
        original = _pdf(self._worker.run(task, meanwhile))
        self._room -= sum(len(it.png or b"") * 4 // 3 for it in original.pictures.values())  # as Base64
        if original.printed and self._room <= 0:
            self.without_images += 1
            return original._replace(pictures={}, note=_NO_ROOM)
        return original


def source_of_finding(finding: Finding) -> Source | None:
    """Where a finding stands in its document, if it has a place."""
    if finding.page is None or finding.line is None:
        return None
    return Source(page=finding.page, line=finding.line, text=finding.text or "")


def _is_pdf(data: bytes) -> bool:
    return content_type(data) == "pdf"


def _text(data: bytes) -> Original:
    try:
        return Original(Printed(read_document(data).blocks), False)
    except UnreadableError:
        return Original(None, False, note=_UNREADABLE)


def _pdf(drawn: Drawn | None) -> Original:
    if drawn is None:
        return Original(None, True, note=_UNREADABLE)
    return Original(Printed(drawn.blocks), True, drawn.pictures, None if drawn.pictures else _UNDRAWN)


def _pages_pointed_at(report: Report) -> list[int]:
    """The findings' pages first."""
    places = [*map(source_of_finding, report.findings)]
    if report.action:
        places += [*report.action.sources.values(), *(earlier.source for earlier in report.action.superseded)]
    return [place.page for place in places if place]
