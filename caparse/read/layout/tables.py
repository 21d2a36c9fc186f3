"""Bands to blocks: cells, the columns that show which cells are empty, and page breaks."""

from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter

from caparse.read.cues import dangles, ends_sentence, reads_on
from caparse.read.document import Block, Cell, Line
from caparse.read.layout.piece import Frame, TextPiece, visual_lines

_ROWS_COMPARED = 8
_LEFT = attrgetter("left")


@dataclass(eq=False, slots=True)
class _Cell:
    left: float
    right: float
    pieces: list[TextPiece] = field(default_factory=list)

    def overlaps(self, other: "_Cell") -> bool:
        return self.left < other.right and other.left < self.right

    def absorb(self, other: "_Cell") -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.pieces += other.pieces

    def was_unfinished_at(self, piece: TextPiece) -> bool:
        """Whether the piece was drawn between two of this cell's, and so is one of them."""
        orders = [own.order for own in self.pieces]
        return min(orders) < piece.order < max(orders)

    def lines(self) -> Cell:
        lines: list[Line] = []
        for piece in self.pieces:
            line = piece.line()
            if lines and lines[-1].number == piece.number and lines[-1].page == piece.page:
                line = _side_by_side(lines.pop(), line)
            lines.append(line)
        return tuple(lines)


def _side_by_side(left: Line, right: Line) -> Line:
    box = None
    if left.box and right.box:
        lefts, tops, rights, bottoms = zip(left.box, right.box, strict=True)
        box = min(lefts), min(tops), max(rights), max(bottoms)
    return left._replace(text=f"{left.text} {right.text}", box=box)


@dataclass(eq=False)
class Passage:
    """A paragraph or a row, with the cells that hold text."""

    cells: list[_Cell]
    frame: Frame
    """Where its last line is."""

    @classmethod
    def of(cls, band: list[TextPiece], frame: Frame, drawn_by_cell: bool) -> "Passage":
        """Cuts a band of pieces into cells."""
        cells: list[_Cell] = []
        for piece in sorted(band, key=_LEFT):
            left, right = piece.left - frame.indent, piece.right - frame.indent
            if cells and (
                left < cells[-1].right - 0.5 or (drawn_by_cell and cells[-1].was_unfinished_at(piece))
            ):
                cells[-1].right = max(cells[-1].right, right)
                cells[-1].pieces.append(piece)
            else:
                cells.append(_Cell(left, right, [piece]))
        for cell in cells:
            if len(cell.pieces) > 1:
                cell.pieces = [piece for line in visual_lines(cell.pieces) for piece in line]
        return cls(cells, frame)

    def text(self) -> list[list[str]]:
        """The texts of the pieces in each cell."""
        return [[piece.text for piece in cell.pieces] for cell in self.cells]

    def absorb(self, rest: "Passage") -> None:
        """Adds the rest of this row, each cell to the one above it."""
        for cell in rest.cells:
            if above := next((own for own in self.cells if own.overlaps(cell)), None):
                above.absorb(cell)
            else:
                self.cells.append(cell)
        self.cells.sort(key=attrgetter("left"))
        self.frame = rest.frame


class _Table:
    """Consecutive passages whose cells fall into the same columns. A paragraph is a table of one cell."""

    def __init__(self, first: Passage) -> None:
        self.rows = [first]
        self.columns = [_Cell(cell.left, cell.right) for cell in first.cells]

    def accepts(self, row: Passage) -> bool:
        first = row.cells[0].pieces[0]
        if len(self.columns) == 1 or first.bulleted or first.is_equation:
            return False
        hits = [[column for column in self.columns if column.overlaps(cell)] for cell in row.cells]
        taken = [column for hit in hits for column in hit]
        return all(len(hit) <= 1 for hit in hits) and len(set(taken)) == len(taken) >= len(hits) / 2

    def add(self, row: Passage) -> None:
        last = self.rows[-1]
        if row.frame is not last.frame and row.text() == self.rows[0].text() and len(row.cells) > 1:
            return  # the header again, which would come between the halves of a parted row
        if self._is_rest_of(last, row):
            last.absorb(row)
        else:
            self.rows.append(row)
        if len(row.cells) > 1:
            self._widen_columns(row)

    def _widen_columns(self, row: Passage) -> None:
        for cell in row.cells:
            extent = _Cell(cell.left, cell.right)
            if column := next((column for column in self.columns if column.overlaps(cell)), None):
                column.absorb(extent)
            else:
                self.columns.append(extent)
        self.columns.sort(key=attrgetter("left"))

    def _is_rest_of(self, last: Passage, row: Passage) -> bool:
        if row.frame is last.frame:
            return self._is_next_line_of_cell(last, row)
        label, rest = last.cells[0], row.cells[0]
        if label.left > self.columns[0].right or rest.left > self.columns[0].right:
            return True  # one half has no label
        upper, lower = label.pieces[-1], rest.pieces[0]
        if not (upper.same_size(lower) and label.overlaps(rest)) or ends_sentence(upper.text):
            return False
        if reads_on(upper.text, lower.text) or any(dangles(cell.pieces[-1].text) for cell in last.cells):
            return True
        if len(row.cells) > 2:
            return sum(cell.pieces[0].text[0].islower() for cell in row.cells) * 2 >= len(row.cells)
        one_word = (
            len(self.columns) == 2
            and len(row.cells) == len(rest.pieces) == 1
            and " " not in lower.text
            and " " in upper.text
        )
        return one_word and upper.is_full(lower, self.columns[1].left + last.frame.indent - upper.size)

    def _is_next_line_of_cell(self, last: Passage, row: Passage) -> bool:
        """Whether the row is only more of the last cell so far, set closer to it than rows are."""
        if len(row.cells) > 1 or not last.cells[-1].overlaps(row.cells[0]):
            return False
        upper, lower = last.cells[-1].pieces[-1], row.cells[0].pieces[0]
        gaps = [
            _gap(above, below)
            for above, below in pairwise(self.rows[:_ROWS_COMPARED])
            if above.frame is below.frame and len(above.cells) > 1
        ]
        is_value = row.cells[0].left > self.columns[0].right
        limit = max(1.7 * upper.size * is_value, min(gaps, default=0) - 1.5)
        return (
            upper.same_size(lower)
            and 0 < _gap(last, row) < limit
            and (is_value or not ends_sentence(upper.text))
        )

    def blocks(self) -> list[Block]:
        return [self._block(row) for row in self.rows]

    def _block(self, row: Passage) -> Block:
        if len(row.cells) == 1 and (len(self.columns) == 1 or row.cells[0].left < self.columns[0].right):
            return Block("paragraph", (row.cells[0].lines(),))
        cells: list[Cell] = [()] * len(self.columns)
        for cell in row.cells:
            position = min(range(len(cells)), key=lambda index: _distance(self.columns[index], cell))
            cells[position] += cell.lines()
        return Block("row", tuple(cells))


def _gap(above: Passage, below: Passage) -> float:
    bottom = max((cell.pieces[-1] for cell in above.cells), key=attrgetter("page", "number")).baseline
    return min(cell.pieces[0].baseline for cell in below.cells) - bottom


def _distance(column: _Cell, cell: _Cell) -> float:
    return max(column.left, cell.left) - min(column.right, cell.right)


def assemble(passages: list[Passage]) -> list[Block]:
    """Lines the passages up in tables, joins what page breaks parted, and gives their blocks."""
    tables: list[_Table] = []
    for passage in passages:
        if tables and tables[-1].accepts(passage):
            tables[-1].add(passage)
        elif tables and _paragraph_goes_on(tables[-1].rows[-1], passage):
            tables[-1].rows[-1].cells[0].absorb(passage.cells[0])
            tables[-1].rows[-1].frame = passage.frame
        else:
            tables.append(_Table(passage))
    return [block for table in tables for block in table.blocks()]


def _paragraph_goes_on(last: Passage, passage: Passage) -> bool:
    if last.frame is passage.frame or len(last.cells) > 1 or len(passage.cells) > 1:
        return False
    before, after = last.cells[0], passage.cells[0]
    upper, lower = before.pieces[-1], after.pieces[0]
    if lower.bulleted or lower.is_equation or upper.is_equation or not upper.same_size(lower):
        return False
    if reads_on(upper.text, lower.text):
        return True
    is_full = upper.is_full(lower, last.frame.right)
    if not ends_sentence(upper.text):
        return is_full or upper.is_long(last.frame.right)
    in_line = abs(upper.left - last.frame.indent - after.left) < 1
    return is_full and in_line and after.pieces[-1].text.endswith(".")
