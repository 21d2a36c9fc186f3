"""PDF to Document. Either library delivers glyphs and lines; everything after that is shared."""

from collections.abc import Iterator
from operator import attrgetter

from caparse.read.codes import ReadCode
from caparse.read.cues import is_prose
from caparse.read.document import Block, Document, Doubt, UnreadableError
from caparse.read.layout import arrange
from caparse.read.layout.piece import Frame, TextPiece, visual_lines
from caparse.read.pdf.columns import split_columns, split_margins
from caparse.read.pdf.furniture import Furniture
from caparse.read.pdf.page import Page, damaged
from caparse.read.pdf.sheet import Sheet
from caparse.read.pdf.stationery import boxed, browser_lines

_END_MARK_WITHIN = 2048
_WORDS_ON_A_SCAN = 10  # a scanner's stamp, or a caption


def read_pdf(data: bytes, reader: str) -> Document:
    """Reads a PDF with the named library. Raises UnreadableError if it is damaged, locked or a scan."""
    # Both libraries would read what is left of a cut-off file without complaint.
    if b"%%EOF" not in data.rstrip(b"\x00 \r\n")[-_END_MARK_WITHIN:]:
        raise damaged("it is cut off before its end")
    sheets = [Sheet.of(page, number) for number, page in enumerate(_pages(data, reader), 1)]
    printed_on = [browser_lines(sheet) for sheet in sheets]
    for sheet, (head, foot) in zip(sheets, printed_on, strict=True):
        sheet.pieces = _without(sheet.pieces, head + foot)
    furniture = Furniture(sheets)
    pages = [_Divided(sheet, furniture, *added) for sheet, added in zip(sheets, printed_on, strict=True)]
    scans = _scanned_pages(pages)
    if not any(sheet.pieces or sheet.strays for sheet in sheets) or len(scans) == len(pages):
        raise UnreadableError(
            ReadCode.SCANNED,
            "The PDF has no text layer: it is a scan or blank. "
            "Run it through OCR first, or download the original.",
        )
    doubts = tuple(
        Doubt(ReadCode.SCANNED_PAGE, f"Page {number} is a picture and was not read. Run the PDF through OCR.")
        for number in scans
    )
    return Document("pdf", tuple(_blocks(pages)), doubts)


def _pages(data: bytes, reader: str) -> Iterator[Page]:
    if reader == "pdfium":
        from caparse.read.pdf import pdfium

        return pdfium.read_pages(data)
    if reader == "pdfplumber":
        from caparse.read.pdf import plumber

        return plumber.read_pages(data)
    raise ValueError(f"unknown reader {reader!r}: use 'pdfplumber' or 'pdfium'")


class _Divided:
    """A page divided into its body's frames, notes outside the flow, and furniture, with numbered lines."""

    def __init__(
        self, sheet: Sheet, furniture: Furniture, head: list[TextPiece], foot: list[TextPiece]
    ) -> None:
        """`head` and `foot` are a browser's. Where there are any, it printed nothing else around the page."""
        self.sheet = sheet
        self._lines_so_far = 0
        is_printed = bool(head)
        head = head or boxed(sheet.pieces, sheet, furniture, at_foot=False)
        foot = foot or boxed(_without(sheet.pieces, head), sheet, furniture, at_foot=True)
        body, margins, side_notes = split_margins(_without(sheet.pieces, head + foot), sheet, furniture)
        if not is_printed:
            head += furniture.head(body, sheet)
            body = _without(body, head)
            foot += furniture.foot(body, sheet)
            body = _without(body, foot)
        footnotes = furniture.footnotes(body, sheet)
        body = _without(body, footnotes)

        self.asides = self._aside(head)
        self.frames = [self._frame(column) for column in split_columns(body) if column]
        for frame in self.frames[1:]:
            frame.indent = _left(frame) - _left(self.frames[0])
        self.notes = [self._frame(notes) for notes in (footnotes, side_notes) if notes]
        self.asides += self._aside(foot) + self._aside(margins) + self._aside(sheet.strays)

    def has_text(self) -> bool:
        pieces = (piece for frame in self.frames for line in frame.lines for piece in line)
        return sum(piece.text.count(" ") + 1 for piece in pieces) > _WORDS_ON_A_SCAN

    def _numbered(self, pieces: list[TextPiece]) -> list[list[TextPiece]]:
        lines = visual_lines(pieces)
        for line in lines:
            self._lines_so_far += 1
            for piece in line:
                piece.number = self._lines_so_far
        return lines

    def _frame(self, pieces: list[TextPiece]) -> Frame:
        lines = self._numbered(pieces)
        # A table may be wider than the prose.
        prose = [line[0].right for line in lines if len(line) == 1 and is_prose(line[0].text)]
        return Frame(lines, max(prose or [piece.right for piece in pieces]), self.sheet.rules)

    def _aside(self, pieces: list[TextPiece]) -> list[Block]:
        lines = tuple(piece.line() for line in self._numbered(pieces) for piece in line)
        return [Block("aside", (lines,))] if lines else []


def _scanned_pages(pages: list[_Divided]) -> list[int]:
    """The numbers of the pages that are a picture, other than the background of a page of text."""
    pages = [page for page in pages if page.sheet.pictures]
    backgrounds = {each.checksum for page in pages if page.has_text() for each in page.sheet.pictures}
    return [
        page.sheet.number for page in pages if page.sheet.is_pictured(backgrounds) and not page.has_text()
    ]


def _without(pieces: list[TextPiece], taken: list[TextPiece]) -> list[TextPiece]:
    if not taken:
        return pieces
    gone = set(taken)
    return [piece for piece in pieces if piece not in gone]


def _left(frame: Frame) -> float:
    return min(line[0].left for line in frame.lines)


def _blocks(pages: list[_Divided]) -> list[Block]:
    """A page's notes and furniture follow the last block that begins on it."""
    whole_pages = [page.frames[0] for page in pages if len(page.frames) == 1]
    widest = max(map(attrgetter("right"), whole_pages), default=0)
    if len(whole_pages) == len(pages):
        for frame in whole_pages:
            frame.right = widest
    blocks = arrange([frame for page in pages for frame in page.frames])
    for page in pages:
        blocks += [block for frame in page.notes for block in arrange([frame])] + page.asides
    return sorted(blocks, key=lambda block: min(cell[0].page for cell in block.cells if cell))
