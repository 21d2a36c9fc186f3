"""Display equations of stacked fractions, rebuilt as one line from their bars and positions."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from statistics import median_low
from typing import NamedTuple

from caparse.read.characters import EQUATION_SPACE, linear_fraction, superscript
from caparse.read.layout.piece import Rule
from caparse.read.pdf.page import GlyphRun
from caparse.read.pdf.words import WORD_GAP, Word, find_words

_OPERATORS = "=+×∗*·⋅∙−"
_OPERATOR = re.compile(f"[{re.escape(_OPERATORS)}]")
_TYPED_BAR = re.compile("[─━—―_]{3,}")
# A tall bracket is set from parts. Its top stands for the whole.
_BRACKET_PARTS = str.maketrans("⎛⎞⎡⎤⎧⎫", "()[]{}", "⎜⎝⎟⎠⎢⎣⎥⎦⎨⎩⎬⎭⎪")

# In font sizes.
_AXIS = 0.3  # how far the middle of an operator, and so a bar, is above the baseline
_OFF_AXIS = 0.75
_TO_THE_BAR = 2.2  # from the middle of a numerator or a denominator
_WIDEST_GAP = 4
_TALLEST = 5

_USUAL_SIZE = 11  # points; an operator from another font may be much smaller than its equation


class _Term(NamedTuple):
    """A word, or a whole fraction."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    size: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def rebuild_equations(
    runs: list[GlyphRun], horizontals: list[Rule], verticals: Sequence[Rule]
) -> tuple[list[GlyphRun], list[Rule]]:
    """The runs with each equation as a single word, and the rules that are no fraction bars."""
    texts = [glyphs if isinstance(glyphs := run.glyphs, str) else "".join(glyphs) for run in runs]
    whole = "\n".join(texts)
    if "=" not in whole:
        return runs, horizontals
    bars = horizontals + (list(_typed_bars(runs)) if _TYPED_BAR.search(whole) else [])
    if not bars:
        return runs, horizontals
    above: _Term | None = None
    for operator in sorted(_operators(runs, texts), key=attrgetter("middle")):
        if above and _covers(above, operator.left, operator.middle):
            continue
        if not (equation := _equation_at(operator, runs, bars, verticals)):
            continue
        if above and _goes_on(above, equation):
            left, right = min(above.left, equation.left), max(above.right, equation.right)
            equation = equation._replace(
                text=f"{above.text} {equation.text}", left=left, right=right, top=above.top
            )
        if "=" not in equation.text:
            continue
        horizontals = [rule for rule in horizontals if not _covers(equation, rule.start + 1, rule.at)]
        runs, above = _with_equation(runs, equation), equation
    return runs, horizontals


def _operators(runs: list[GlyphRun], texts: list[str]) -> Iterator[_Term]:
    for run, text in zip(runs, texts, strict=True):
        if _OPERATOR.search(text):
            for glyph, start, end in zip(*run[:3], strict=True):
                if glyph and glyph in _OPERATORS:
                    yield _term(Word(glyph, start, end, run.baseline, run.size, 0, False))


def _typed_bars(runs: list[GlyphRun]) -> Iterator[Rule]:
    for word in find_words(runs):
        if _TYPED_BAR.fullmatch(word.text):
            yield Rule(word.baseline - (0 if "_" in word.text else _AXIS * word.size), word.left, word.right)


def _term(word: Word) -> _Term:
    middle, half = word.baseline - _AXIS * word.size, word.size / 2
    return _Term(word.text, word.left, word.right, middle - half, middle + half, word.size)


def _equation_at(
    operator: _Term, runs: list[GlyphRun], bars: list[Rule], verticals: Sequence[Rule]
) -> _Term | None:
    """The line of fractions that this operator stands in, if it does."""
    axis, size = operator.middle, max(operator.size, _USUAL_SIZE)
    level = [bar for bar in bars if abs(bar.at - axis) < _OFF_AXIS * size]
    if not level or any(bar.start < operator.left and operator.right < bar.end for bar in level):
        return None
    walls = [rule.at for rule in verticals if rule.start - 1 < axis < rule.end + 1]
    left = max((x for x in walls if x < operator.left), default=float("-inf"))
    right = min((x for x in walls if x > operator.left), default=float("inf"))
    terms = [term for term in _terms_near(runs, axis, size) if left < term.left < right]
    bars = [bar for bar in bars if abs(bar.at - axis) < _TALLEST * size and left + 1 < bar.start < right]
    on_axis = [term for term in terms if abs(term.middle - axis) < 0.25 * term.size]
    fractions: list[_Term] = []
    for bar in sorted(level, key=lambda bar: bar.start - bar.end):
        is_new = bar in bars and not any(
            _covers(known, (bar.start + bar.end) / 2, bar.at) for known in fractions
        )
        is_underline = any(bar.start < (term.left + term.right) / 2 < bar.end for term in on_axis)
        if is_new and not is_underline and (fraction := _fraction(bar, terms, bars)):
            fractions.append(fraction)
    if not fractions:
        return None
    top, bottom = min(each.top for each in fractions), max(each.bottom for each in fractions)
    beside = [term for term in _outside(terms, fractions) if top < term.middle < bottom]
    line = _unbroken_around(operator, sorted(fractions + beside, key=attrgetter("left")))
    is_equation = any(_is_linked(a, b) and (a in fractions or b in fractions) for a, b in pairwise(line))
    return _joined(line) if is_equation else None


def _terms_near(runs: list[GlyphRun], axis: float, size: float) -> Iterator[_Term]:
    """Each baseline is cut into words on its own, or a numerator would pass for a superscript."""
    near = [run for run in runs if abs(run.baseline - axis) < _TALLEST * size]
    for _, level in groupby(near, lambda run: round(run.baseline)):
        yield from (_term(word) for word in find_words(level) if not _TYPED_BAR.fullmatch(word.text))


def _fraction(bar: Rule, terms: list[_Term], bars: list[Rule]) -> _Term | None:
    spanned = [term for term in terms if term.left < bar.end - 1 and term.right > bar.start + 1]
    inner = [rule for rule in bars if bar.start - 1 < rule.start and rule.end < bar.end + 1]
    numerator, denominator = (_side(bar, spanned, inner, sign) for sign in (-1, 1))
    if not (numerator and denominator):
        return None
    for part in (numerator, denominator):
        if part.left < bar.start - part.size / 2 or part.right > bar.end + part.size / 2:
            return None
        if abs(part.left + part.right - bar.start - bar.end) / 2 > part.size:
            return None  # the cells of a table, which are not centred on its rule
    text = linear_fraction(numerator.text, denominator.text)
    return _Term(text, bar.start, bar.end, numerator.top, denominator.bottom, numerator.size)


def _side(bar: Rule, terms: list[_Term], bars: list[Rule], sign: int) -> _Term | None:
    """What stands above the bar, for a sign of -1, or below it."""

    def distance(y: float) -> float:
        return sign * (y - bar.at)

    terms = [term for term in terms if distance(term.middle) > 0]
    if not terms:
        return None
    nearest = min(terms, key=lambda term: distance(term.middle))
    if distance(nearest.middle) > _TO_THE_BAR * nearest.size:
        return None
    further = [rule for rule in bars if distance(rule.at) > distance(nearest.middle)]
    nested: list[_Term] = []
    for rule in further:
        if abs(rule.at - nearest.middle) < nearest.size and (fraction := _fraction(rule, terms, further)):
            nested += _outside([fraction], nested)
    reach = max(distance(y) for term in (nearest, *nested) for y in (term.top, term.bottom))
    line = nested + [term for term in _outside(terms, nested) if distance(term.middle) < reach + 1]
    return _joined(sorted(line, key=attrgetter("left")))


def _covers(term: _Term, x: float, y: float) -> bool:
    return term.left - 1 < x < term.right + 1 and term.top < y < term.bottom


def _outside(terms: list[_Term], fractions: list[_Term]) -> list[_Term]:
    return [
        term
        for term in terms
        if not any(_covers(fraction, (term.left + term.right) / 2, term.middle) for fraction in fractions)
    ]


def _unbroken_around(operator: _Term, line: list[_Term]) -> list[_Term]:
    """The part of the line that no wide gap parts from the operator, as it parts a label or a margin."""
    parts = [line[:1]]
    for before, term in pairwise(line):
        if not _is_linked(before, term) and term.left - before.right > _WIDEST_GAP * term.size:
            parts.append([])
        parts[-1].append(term)
    return next((part for part in parts if part[0].left <= operator.left < part[-1].right), [])


def _is_linked(before: _Term, after: _Term) -> bool:
    return before.text[-1] in _OPERATORS + "-(" or after.text[0] in _OPERATORS + ")"


def _joined(line: list[_Term]) -> _Term:
    text = line[0].text
    for before, term in pairwise(line):
        touches = term.left - before.right < WORD_GAP * before.size
        is_raised = term.size < 0.9 * before.size and term.middle < before.middle - 0.15 * before.size
        if touches and is_raised and term.text.isdigit():
            text += superscript(term.text)
        else:
            text += term.text if touches and (text[-1] + term.text[0]).isalnum() else f" {term.text}"
    _, lefts, rights, tops, bottoms, sizes = zip(*line, strict=True)
    return _Term(text, min(lefts), max(rights), min(tops), max(bottoms), median_low(sizes))


def _goes_on(above: _Term, below: _Term) -> bool:
    return _is_linked(above, below) and below.top - above.bottom < 1.5 * below.size


def _with_equation(runs: list[GlyphRun], equation: _Term) -> list[GlyphRun]:
    """The runs with the equation in the place of its first glyph, and without its other glyphs."""
    text = EQUATION_SPACE.join(equation.text.translate(_BRACKET_PARTS).split())
    width = (equation.right - equation.left) / len(text)
    edges = [equation.left + width * at for at in range(len(text) + 1)]
    baseline = equation.middle + _AXIS * equation.size
    pending = [GlyphRun(text, edges[:-1], edges[1:], baseline, equation.size, runs[0].angle)]
    result = []
    for run in runs:
        y = run.baseline - _AXIS * run.size
        if not equation.top < y < equation.bottom:
            result.append(run)
            continue
        glyphs = zip(*run[:3], strict=True)
        for inside, group in groupby(glyphs, lambda each: equation.left - 1 < each[1] < equation.right):
            if inside:
                result, pending = result + pending, []
            else:
                kept, starts, ends = zip(*group, strict=True)
                result.append(run._replace(glyphs=kept, starts=starts, ends=ends))
    return result
