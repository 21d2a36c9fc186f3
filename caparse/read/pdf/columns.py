"""Text that stands beside the body of a page: a side margin, or a second column."""

from collections import defaultdict
from itertools import pairwise
from operator import attrgetter

from caparse.read.cues import ADDRESS_LINES, is_address, is_prose
from caparse.read.layout.piece import TextPiece
from caparse.read.pdf.furniture import Furniture, near_edge
from caparse.read.pdf.sheet import Sheet

_WIDEST_MARGIN = 0.33
_LINES_IN_A_COLUMN = 8


def split_margins(
    body: list[TextPiece], sheet: Sheet, furniture: Furniture
) -> tuple[list[TextPiece], list[TextPiece], list[TextPiece]]:
    """The body; the furniture in the side margins; and other text there, which is read on its own."""
    asides: list[TextPiece] = []
    notes: list[TextPiece] = []
    for group in _margins(body, sheet):
        margin = [piece for piece in group if piece not in asides and piece not in notes]
        taken = [piece for stack in _stacks(margin) if _is_side_address(stack, body) for piece in stack]
        body = [piece for piece in body if piece not in taken]
        asides += taken
        # What is near the top or the bottom is left to be judged as a header or a footer.
        rest = [piece for piece in margin if piece not in taken and not near_edge(piece, sheet)]
        if not (rest and all(map(furniture.is_outside_prose, rest)) and _drawn_in_one_go(rest, body)):
            continue
        # A date or a figure in the margin may be part of what the document says.
        has_figures = any(char.isdigit() for piece in rest for char in piece.text)
        if (taken and not has_figures) or is_address(_texts(rest)) or furniture.repeats(rest, sheet):
            asides += rest
        elif taken or (len(rest) > 2 and any(is_prose(piece.text) for piece in _beside(rest, body))):
            notes += rest
        else:
            continue
        body = [piece for piece in body if piece not in rest]
    return body, asides, notes


def _is_side_address(stack: list[TextPiece], body: list[TextPiece]) -> bool:
    if not is_address(_texts(stack)):
        return False
    # A line that merely starts where the address does would be lost with it.
    return _drawn_in_one_go(stack, body) or len(stack) <= ADDRESS_LINES


def _texts(pieces: list[TextPiece]) -> list[str]:
    return [piece.text for piece in pieces]


def _margins(pieces: list[TextPiece], sheet: Sheet) -> list[list[TextPiece]]:
    """Lines near a side of the page that share an edge which no line of the body has."""
    left, _, right, _ = sheet.bounds
    reach = _WIDEST_MARGIN * (right - left)
    outer = {piece for piece in pieces if piece.right < left + reach or piece.left > right - reach}
    if len(outer) < 2:
        return []
    by_edge = defaultdict(list)
    for piece in pieces:
        # Each kind of edge has its own remainder.
        by_edge[3 * round(piece.left)].append(piece)
        by_edge[3 * round(piece.right) + 1].append(piece)
        by_edge[3 * round((piece.left + piece.right) / 2) + 2].append(piece)
    groups = [group for group in by_edge.values() if len(group) > 1 and outer.issuperset(group)]
    return sorted(groups, key=len, reverse=True)


def _beside(margin: list[TextPiece], body: list[TextPiece]) -> list[TextPiece]:
    top, bottom = min(piece.baseline for piece in margin), max(piece.baseline for piece in margin)
    return [piece for piece in body if top <= piece.baseline <= bottom and piece not in margin]


def _drawn_in_one_go(margin: list[TextPiece], pieces: list[TextPiece]) -> bool:
    """The labels of a table alternate with their values; a margin's lines do not."""
    orders = [piece.order for piece in margin]
    first, last = min(orders), max(orders)
    return sum(first <= piece.order <= last for piece in pieces) == len(margin)


def _stacks(margin: list[TextPiece]) -> list[list[TextPiece]]:
    stacks: list[list[TextPiece]] = []
    for piece in sorted(margin, key=attrgetter("baseline")):
        last = stacks[-1][-1] if stacks else None
        if last and piece.same_size(last) and piece.baseline - last.baseline < 1.8 * piece.size:
            stacks[-1].append(piece)
        else:
            stacks.append([piece])
    return stacks


def split_columns(body: list[TextPiece]) -> list[list[TextPiece]]:
    """The columns of a page that is set like a newspaper: each is drawn whole before the next begins."""
    drawn = sorted(body, key=attrgetter("order"))
    for at, (last, first) in enumerate(pairwise(drawn), 1):
        if first.left < last.right or last.baseline - first.baseline < _LINES_IN_A_COLUMN * 1.2 * last.size:
            continue
        beside = [piece for piece in drawn[:at] if piece.baseline > first.baseline - first.size]
        after = [piece for piece in drawn[at:] if piece.baseline < last.baseline + last.size]
        gutter_is_clear = max(piece.right for piece in beside) < min(piece.left for piece in after)
        if gutter_is_clear and sum(_ends_prose(piece) for piece in beside) >= 2:
            return [drawn[:at], *split_columns(drawn[at:])]
    return [body]


def _ends_prose(piece: TextPiece) -> bool:
    return piece.text.endswith(".") and piece.text[-2:-1].isalpha()
