"""Headers, footers, page numbers and addresses: what is printed around the body of a page."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from caparse.read.cues import ADDRESS_LINES, CONTACT, ends_sentence, is_address, is_page_label, is_prose
from caparse.read.layout.piece import TextPiece, visual_lines
from caparse.read.pdf.sheet import Sheet

# Shares of the page's height.
_HEAD_ZONE = 0.2
_FOOT_ZONE = 0.25
_EDGE_ZONE = 0.1
_CLEAR = 2  # font sizes between baselines: more than the lines of a table or a list have
_NOTE_SIZE = 0.95  # of the body's
_FOOTNOTE = re.compile(r"[⁰¹²³⁴-⁹*†]|\(?\d\)? ")
_NUMBER = re.compile(r"\b\d{1,3}\b")

Stack = list[TextPiece]
"""Lines that are set close together in one size."""


class Furniture:
    """Judges a page's edges by what the whole document repeats, and by the type of its body."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.page_count = len(sheets)
        self.places: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
        sizes: Counter[float] = Counter()
        for sheet in sheets:
            for piece in sheet.pieces:
                sizes[piece.size] += len(piece.text)
                self.places[_wording(piece)].append((sheet.number, piece.baseline - sheet.bounds[1]))
        self.body_size = sizes.most_common(1)[0][0] if sizes else 0
        prose = [
            piece
            for sheet in sheets
            for piece in sheet.pieces
            if len(piece.text) > 40 and not near_edge(piece, sheet)
        ]
        self.prose_left = min((piece.left for piece in prose), default=float("-inf"))
        self.prose_right = max((piece.right for piece in prose), default=float("inf"))
        self.inner_sizes = {self.body_size}
        for sheet in sheets:
            for piece in sheet.pieces:
                if (
                    piece.size not in self.inner_sizes
                    and _HEAD_ZONE < _depth(piece, sheet) < 1 - _FOOT_ZONE
                    and not self.repeats([piece], sheet)
                ):
                    self.inner_sizes.add(piece.size)

    def is_outside_prose(self, piece: TextPiece) -> bool:
        """Whether the piece is wholly left or right of the document's prose."""
        return piece.right < self.prose_left or piece.left > self.prose_right

    def repeats(self, stack: Stack, sheet: Sheet) -> bool:
        """Whether all of it stands at the same height on most pages."""
        needed = max(2, min(self.page_count - 1, self.page_count // 2 + 1))
        return all(self._pages_with(piece, sheet) >= needed for piece in stack)

    def is_on_every_page(self, stack: Stack, sheet: Sheet) -> bool:
        """Whether there are several pages, and each has all of it at the same height."""
        return self.page_count > 1 and all(
            self._pages_with(piece, sheet) == self.page_count for piece in stack
        )

    def _pages_with(self, piece: TextPiece, sheet: Sheet) -> int:
        y = piece.baseline - sheet.bounds[1]
        return len({page for page, at in self.places[_wording(piece)] if abs(at - y) < 1.5})

    def head(self, pieces: list[TextPiece], sheet: Sheet) -> list[TextPiece]:
        """The pieces that are the page's header."""
        return self._peel(visual_lines(pieces), sheet, at_foot=False)

    def foot(self, pieces: list[TextPiece], sheet: Sheet) -> list[TextPiece]:
        """The pieces that are the page's footer."""
        return self._peel(visual_lines(pieces)[::-1], sheet, at_foot=True)

    def footnotes(self, pieces: list[TextPiece], sheet: Sheet) -> list[TextPiece]:
        """Small print at the foot that opens with a mark. It is body text, but no part of the flow."""
        notes: list[TextPiece] = []
        if not any(
            _FOOTNOTE.match(piece.text) for piece in pieces if piece.size < _NOTE_SIZE * self.body_size
        ):
            return notes
        for stack in list(_stacks(visual_lines(pieces)[::-1]))[:-1]:
            if not (self._is_footnote(stack) and _depth(stack[0], sheet) > 1 - _FOOT_ZONE):
                break
            notes += stack
        return notes

    def _peel(self, lines: list[list[TextPiece]], sheet: Sheet, at_foot: bool) -> list[TextPiece]:
        """The stacks from the page's edge up to the innermost that is certainly furniture."""
        peeled: list[TextPiece] = []
        undecided: list[TextPiece] = []
        inner = list(chain.from_iterable(lines))
        for stack in _stacks(lines):
            depth = max(1 - _depth(piece, sheet) if at_foot else _depth(piece, sheet) for piece in stack)
            if depth > (_FOOT_ZONE if at_foot else _HEAD_ZONE) or any(
                piece.bulleted or piece.is_equation for piece in stack
            ):
                break
            inner = inner[len(stack) :]
            if self._is_furniture(stack, inner, sheet, at_foot):
                peeled += undecided + stack
                undecided = []
            elif at_foot and len(stack) <= 3 and not any(ends_sentence(piece.text) for piece in stack):
                undecided += stack
            else:
                break
        return peeled

    def _is_furniture(self, stack: Stack, inner: list[TextPiece], sheet: Sheet, at_foot: bool) -> bool:
        clearance = _clearance(stack, inner)
        if _says_so([piece.text for piece in stack], sheet.number, stands_clear=clearance > _CLEAR):
            return True
        if self._is_footnote(stack):
            return False
        if self.repeats(stack, sheet):
            return self._is_running(stack, sheet, at_foot, clearance)
        if clearance <= _CLEAR or not all(near_edge(piece, sheet) for piece in stack):
            return False
        # Small print at the head of the first page may be the date or the number of the notice.
        is_small_print = (at_foot or sheet.number > 1) and all(map(self._is_small_print, stack))
        return is_small_print or self._drawn_out_of_turn(stack, inner, at_foot)

    def _is_small_print(self, piece: TextPiece) -> bool:
        return (
            piece.size < 0.9 * self.body_size
            and piece.size not in self.inner_sizes
            and not is_prose(piece.text)
        )

    def _drawn_out_of_turn(self, stack: Stack, inner: list[TextPiece], at_foot: bool) -> bool:
        """A page's template is drawn before or after all of its body."""
        body = sorted(piece.order for piece in inner)
        if len(body) < 5 or any(piece.size > 1.05 * self.body_size or ":" in piece.text for piece in stack):
            return False
        return all(piece.order < body[2] if at_foot else piece.order > body[-4] for piece in stack)

    def _is_running(self, stack: Stack, sheet: Sheet, at_foot: bool, clearance: float) -> bool:
        """Text that repeats may still be the title, a table's header, or a coincidence."""
        size = max(piece.size for piece in stack)
        if size > 1.1 * self.body_size:
            return at_foot or sheet.number > 1
        if size not in self.inner_sizes:
            return True
        if self.is_on_every_page(stack, sheet) and all(near_edge(piece, sheet) for piece in stack):
            return clearance > (_CLEAR if any(is_prose(piece.text) for piece in stack) else 1.6)
        return clearance > 2.5 and not ends_sentence(stack[-1].text)

    def _is_footnote(self, stack: Stack) -> bool:
        first = min(stack, key=lambda piece: (round(piece.baseline), piece.left))
        return first.size < _NOTE_SIZE * self.body_size and bool(_FOOTNOTE.match(first.text))


def _says_so(texts: list[str], page: int, stands_clear: bool) -> bool:
    """Whether the wording is that of a page number or an address."""
    labels = [text for text in texts if is_page_label(text, page)]
    if len(labels) == len(texts) or (is_address(texts) and (stands_clear or len(texts) <= ADDRESS_LINES)):
        return True
    is_link = len(texts) == 1 and " " not in texts[0] and bool(CONTACT.match(texts[0]))
    # A bare figure beside other text may be a value in a table.
    return stands_clear and (is_link or not all(map(str.isdigit, labels)))


def _wording(piece: TextPiece) -> str:
    """The text without its page's number."""
    page = str(piece.page)
    if page not in piece.text:
        return piece.text
    return _NUMBER.sub(lambda number: "#" if number[0] == page else number[0], piece.text, count=1)


def near_edge(piece: TextPiece, sheet: Sheet) -> bool:
    """Whether the piece is in the top or the bottom tenth of its page."""
    return not _EDGE_ZONE < _depth(piece, sheet) < 1 - _EDGE_ZONE


def _depth(piece: TextPiece, sheet: Sheet) -> float:
    _, top, _, bottom = sheet.bounds
    return (piece.baseline - top) / (bottom - top)


def _clearance(stack: Stack, inner: list[TextPiece]) -> float:
    """How far the stack is from the rest of the page, in font sizes."""
    if not inner:
        return float("inf")
    return abs(inner[0].baseline - stack[-1].baseline) / min(inner[0].size, stack[-1].size)


def _stacks(lines: list[list[TextPiece]]) -> Iterator[Stack]:
    stack: Stack = []
    for line in lines:
        if stack:
            last = stack[-1]
            distance = abs(line[0].baseline - last.baseline) / last.size
            if not (distance < 0.9 or (distance < 1.6 and any(map(last.same_size, line)))):
                yield stack
                stack = []
        stack += line
    if stack:
        yield stack
