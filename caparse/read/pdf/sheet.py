"""One page as pieces of text, turned so that most of it is upright."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from caparse.read.characters import EQUATION_SPACE, UNKNOWN, clean
from caparse.read.cues import BULLETS, NUMBERING
from caparse.read.document import Box
from caparse.read.layout.piece import Rule, TextPiece, visual_lines
from caparse.read.pdf.equations import rebuild_equations
from caparse.read.pdf.gaps import Gaps
from caparse.read.pdf.page import Page, Picture, Point, turn, turn_box
from caparse.read.pdf.words import Word, find_words

_SIGNS = frozenset(BULLETS)
# Dashes, and what the bullets of symbol fonts come out as. These count only before a word.
_STAND_INS = frozenset("-–—−*o§ØÜüqlnv" + UNKNOWN)
_MARKS = _SIGNS | _STAND_INS | {mark + UNKNOWN for mark in _STAND_INS}
_WATERMARK_SIZE = 2.5
_MANY_SHAPES = 500


@dataclass(eq=False)
class Sheet:
    """A page's pieces of text, its lines and its pictures."""

    number: int
    bounds: Box
    pieces: list[TextPiece]
    strays: list[TextPiece]
    """Text at another angle, off the page, or huge and printed across other text."""
    rules: list[Rule]
    walls: list[Rule]
    """The vertical lines, where `rules` are the horizontal ones."""
    pictures: list[Picture]
    """The images, and any mass of outlines. Either may be text that cannot be read."""

    @classmethod
    def of(cls, page: Page, number: int) -> "Sheet":
        """Groups a page's glyphs into pieces."""
        glyph_counts: Counter[int] = Counter()
        for run in page.runs:
            glyph_counts[run.angle] += len(run.glyphs)
        main = next((angle for angle, _ in glyph_counts.most_common() if angle % 90 == 0), 0)
        bounds = turn_box((0, 0, page.width, page.height), main)
        horizontals, verticals = _rules(page, main)
        runs = [run for run in page.runs if run.angle == main]
        runs, horizontals = rebuild_equations(runs, horizontals, verticals)
        words, stray_words = _set_apart(find_words(runs), bounds)
        pieces = _pieces(words, verticals, [turn(x, y, main) for x, y in page.dots], main)
        strays = _pieces(stray_words, (), (), main)
        for angle in sorted(glyph_counts.keys() - {main}):
            strays += _pieces(find_words(run for run in page.runs if run.angle == angle), (), (), angle)
        for piece in pieces + strays:
            piece.page = number
        outlines = [Picture(page.shapes, page.width * page.height)] if page.shapes > _MANY_SHAPES else []
        return cls(number, bounds, pieces, strays, horizontals, verticals, page.pictures + outlines)

    def is_pictured(self, backgrounds: Collection[int]) -> bool:
        """Whether pictures other than those with these checksums take up much of the page."""
        left, top, right, bottom = self.bounds
        area = sum(picture.area for picture in self.pictures if picture.checksum not in backgrounds)
        return area > 0.15 * (right - left) * (bottom - top)


def _rules(page: Page, angle: int) -> tuple[list[Rule], list[Rule]]:
    horizontals, verticals = set(), set()
    for start, end in page.edges:
        (x0, y0), (x1, y1) = (turn(*start, angle), turn(*end, angle)) if angle else (start, end)
        if abs(y1 - y0) < 0.5 and abs(x1 - x0) > 4:
            horizontals.add(Rule(y0, min(x0, x1), max(x0, x1)))
        elif abs(x1 - x0) < 0.5 and abs(y1 - y0) > 5:
            verticals.add(Rule(x0, min(y0, y1), max(y0, y1)))
    return sorted(horizontals), sorted(verticals)


def _set_apart(words: list[Word], bounds: Box) -> tuple[list[Word], list[Word]]:
    """The words of the page proper, and those of a watermark or beyond its edges."""
    if not words:
        return [], []
    left, top, right, bottom = bounds
    sizes = sorted([word.size for word in words])
    huge = _WATERMARK_SIZE * sizes[len(words) // 2]
    large = [word for word in words if word.size > huge] if sizes[-1] > huge else []
    marks = {word.size for word in large if _covers_text(word, words)}
    strays = [
        word
        for word in words
        if word.size in marks
        or not (top < word.baseline < bottom + 2 and word.right > left and word.left < right)
    ]
    if not strays:
        return words, []
    apart = set(strays)
    return [word for word in words if word not in apart], strays


def _covers_text(mark: Word, words: list[Word]) -> bool:
    top = mark.baseline - 0.7 * mark.size
    return mark.size >= 40 or any(
        word.size < mark.size and top < word.baseline < mark.baseline and word.overlaps(mark)
        for word in words
    )


def _pieces(
    words: list[Word], verticals: Sequence[Rule], dots: Sequence[Point], angle: int
) -> list[TextPiece]:
    if not words:
        return []
    lines = visual_lines(words)
    bulleted = _strip_bullets(lines)
    gaps = Gaps(lines, verticals)
    pieces = []
    for index, line in enumerate(lines):
        starts = [at for at in gaps.cell_starts(index) if not _is_numbered_item(line, at)]
        for cell in [line[a:b] for a, b in pairwise((0, *starts, len(line)))] if starts else [line]:
            piece = _piece(cell, angle)
            if cell[0] in bulleted or (dots and any(_is_bullet_of(dot, piece) for dot in dots)):
                piece.bulleted = True
            if piece.text:
                pieces.append(piece)
    return pieces


def _strip_bullets(lines: list[list[Word]]) -> set[Word]:
    """Take the bullets out of the lines, and return the words that they stood before."""
    bulleted = set()
    for line in lines:
        for at in reversed([at for at, word in enumerate(line[:-1]) if word.text in _MARKS]):
            if _is_bullet(line, at):
                bulleted.add(line[at + 1])
                del line[at]
    return bulleted


def _is_bullet(line: list[Word], at: int) -> bool:
    mark, word = line[at], line[at + 1]
    gap = (word.left - mark.right) / word.size
    if gap > 4 or (at and mark.left - line[at - 1].right < 1.5 * word.size):
        return False
    if at and abs(mark.left - line[at - 1].right - gap * word.size) < 0.2 * word.size:
        return False  # a separator between evenly spaced words
    if mark.text in _SIGNS:
        return True
    if mark.text[0] not in _STAND_INS or not word.text[0].isalpha():
        return False
    return gap > 0.5 if mark.text.isalpha() or at else gap > 0.5 or word.text[0].isupper()


def _is_numbered_item(line: list[Word], at: int) -> bool:
    number, word = line[at - 1], line[at]
    return at == 1 and word.left - number.right < 4 * word.size and bool(NUMBERING.fullmatch(number.text))


def _is_bullet_of(dot: Point, piece: TextPiece) -> bool:
    x, y = dot
    return 0 < piece.baseline - y < 0.7 * piece.size and 0 < piece.left - x < 3 * piece.size


def _piece(words: list[Word], angle: int) -> TextPiece:
    first, last = words[0], words[-1]
    main = words[len(words) // 2]
    box = first.left, main.baseline - 0.85 * main.size, last.right, main.baseline + 0.25 * main.size
    text = " ".join([word.text for word in words])
    return TextPiece(
        clean(text),
        first.left,
        last.right,
        main.baseline,
        main.size,
        first.order,
        first.right - first.left,
        box=turn_box(box, -angle),
        is_equation=EQUATION_SPACE in text,
    )
