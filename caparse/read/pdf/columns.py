"""Text that stands beside the body of a page: a side margin, or a second column."""

from itertools import pairwise
from operator import attrgetter

from caparse.read.cues import is_address
from caparse.read.layout.piece import Piece
from caparse.read.pdf.furniture import Furniture
from caparse.read.pdf.sheet import Sheet

_WIDEST_MARGIN = 0.33
_LINES_IN_A_COLUMN = 8


def split_margins(sheet: Sheet, furniture: Furniture) -> tuple[list[Piece], list[Piece], list[Piece]]:
    """The body; the furniture in the side margins; and other text there, which is read on its own."""
    body, asides, notes = sheet.pieces, [], []
    for margin in _margins(sheet):
        drawn_apart = _drawn_in_one_go(margin, sheet.pieces)
        taken = []
        for stack in _stacks(margin):
            small = all(piece.size < 0.9 * furniture.body_size for piece in stack)
            if is_address([piece.text for piece in stack]) or (
                (small or drawn_apart) and furniture.repeats(stack, sheet)
            ):
                taken += stack
        rest = [piece for piece in margin if piece not in taken]
        if taken and (drawn_apart or all(piece.size < furniture.body_size for piece in rest)):
            # A date or a figure in the margin may be part of what the document says.
            if any(char.isdigit() for piece in rest for char in piece.text):
                notes += rest
            else:
                taken += rest
        elif drawn_apart and len(rest) > 2 and is_address([piece.text for piece in rest]):
            taken = rest
        asides += taken
    gone = {*asides, *notes}
    return [piece for piece in body if piece not in gone], asides, notes


def _margins(sheet: Sheet) -> list[list[Piece]]:
    """What lies beyond the outermost strip, on either side, that no line beside it reaches into."""
    left, _, right, _ = sheet.bounds
    reach = _WIDEST_MARGIN * (right - left)
    return [
        margin
        for margin in (
            _outermost([(piece.left - left, piece.right - left, piece) for piece in sheet.pieces], reach),
            _outermost([(right - piece.right, right - piece.left, piece) for piece in sheet.pieces], reach),
        )
        if margin
    ]


def _outermost(extents: list[tuple[float, float, Piece]], reach: float) -> list[Piece]:
    """`extents` gives each piece's nearer and farther end, measured from one edge of the page."""
    if not extents:
        return []
    # A header or a footer may run across the margin too.
    baselines = sorted(piece.baseline for _, far, piece in extents if far > reach) or [0]
    inner = [(near, piece) for near, far, piece in extents if far > reach]
    if len(inner) > 8:
        inner = [(near, piece) for near, piece in inner if baselines[1] < piece.baseline < baselines[-2]]
    body_edge = min((near for near, _ in inner), default=0)
    margin: list[Piece] = []
    found: list[Piece] = []
    end = 0.0
    for near, far, piece in sorted((extent for extent in extents if extent[1] <= reach), key=lambda e: e[0]):
        if margin and min(near, body_edge) > end + 3:
            found = list(margin)
            break
        margin.append(piece)
        end = max(end, far)
    else:
        found = margin if body_edge > end + 3 else []
    return found


def _drawn_in_one_go(margin: list[Piece], pieces: list[Piece]) -> bool:
    """The labels of a table alternate with their values; a margin's lines do not."""
    orders = [piece.order for piece in margin]
    first, last = min(orders), max(orders)
    return sum(first <= piece.order <= last for piece in pieces) <= len(margin) + 2


def _stacks(margin: list[Piece]) -> list[list[Piece]]:
    stacks: list[list[Piece]] = []
    for piece in sorted(margin, key=attrgetter("baseline")):
        if stacks and piece.baseline - stacks[-1][-1].baseline < 2 * piece.size:
            stacks[-1].append(piece)
        else:
            stacks.append([piece])
    return stacks


def split_columns(body: list[Piece]) -> list[list[Piece]]:
    """The columns of a page that is set like a newspaper: each is drawn whole before the next begins."""
    drawn = sorted(body, key=attrgetter("order"))
    for at, (last, first) in enumerate(pairwise(drawn), 1):
        if first.left < last.right or last.baseline - first.baseline < _LINES_IN_A_COLUMN * 1.2 * last.size:
            continue
        beside = [piece for piece in drawn[:at] if piece.baseline > first.baseline - first.size]
        after = [piece for piece in drawn[at:] if piece.baseline < last.baseline + last.size]
        gutter_is_clear = max(piece.right for piece in beside) < min(piece.left for piece in after)
        if gutter_is_clear and sum(ends_prose(piece) for piece in beside) >= 2:
            return [drawn[:at], *split_columns(drawn[at:])]
    return [body]


def ends_prose(piece: Piece) -> bool:
    return piece.text.endswith(".") and piece.text[-2:-1].isalpha()
