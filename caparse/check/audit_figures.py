"""What one printed row of a result should say. Each function gives the right figures, the usual one first."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from operator import ne

from caparse.adjust.arithmetic import decimals_of, rounded, trimmed
from caparse.adjust.rules import LEPO_STRIKE, SIZE_DECIMALS, lepo_size, rounded_size
from caparse.model.base import plain
from caparse.model.procedure import SizeRule
from caparse.model.result import Result, SettlementRow, SizeRow, StrikeRow

_PRICE_DECIMALS = (2, 3, 4)
_PRINTED_LEPO_STRIKES = (Decimal(1), LEPO_STRIKE)
_STANDARD_SIZES = (10, 100, 500, 1000)
_HALF = Decimal("0.5")
_NEGLIGIBLE = Decimal("0.0005")


def right_strikes(row: StrikeRow, r: Decimal) -> list[Decimal]:
    """The adjusted strikes that are right for this row."""
    usual = rounded(row.old * r, max(decimals_of(row.old), decimals_of(row.new)))
    return [row.old, usual] if row.old in _PRINTED_LEPO_STRIKES else [usual]


def right_prices(row: SettlementRow, r: Decimal) -> list[Decimal]:
    """A listing has two to four decimals, no fewer than its old price shows; trailing zeros get dropped."""
    if row.old is None:
        return []
    fewest = min(decimals_of(trimmed(row.old)), max(_PRICE_DECIMALS))
    possible = [decimals for decimals in _PRICE_DECIMALS if decimals >= fewest]
    possible.sort(key=lambda decimals: abs(decimals - decimals_of(row.new)))
    right = [rounded(row.old * r, decimals) for decimals in possible]
    return [*right, row.new] if _within_rounding(row.old, row.new, r) else right


def _within_rounding(old: Decimal, new: Decimal, r: Decimal) -> bool:
    """Whether the old price is printed shorter than Eurex computed with, which explains the new one."""
    slack = _HALF.scaleb(-decimals_of(old))
    is_shortened = decimals_of(old) < decimals_of(new) and slack < old * _NEGLIGIBLE
    return is_shortened and abs(new - old * r) <= slack * r + _HALF.scaleb(-decimals_of(new))


def right_sizes(row: SizeRow, r: Decimal, rules: list[SizeRule]) -> list[Decimal]:
    """Empty where the old size is not printed and need not have been a whole number."""
    old = row.old if row.old is not None else rounded(row.new * r, 0)
    right = [rounded_size(old / r, rule) for rule in rules]
    if row.old is not None or row.old_version == 0 or row.new in right:
        return right
    # An earlier adjustment would hardly leave a size that is just one digit off a standard size's outcome.
    usual = (rounded_size(size / r, "fractional") for size in _STANDARD_SIZES)
    return [size for size in usual if _one_digit_apart(size, row.new)]


def _one_digit_apart(size: Decimal, printed: Decimal) -> bool:
    one, other = plain(size), plain(rounded(printed, SIZE_DECIMALS))
    return bool(size % 1) and len(one) == len(other) and sum(map(ne, one, other)) == 1


def right_lepo_sizes(row: SizeRow, r: Decimal, rules: list[SizeRule], prices: list[Decimal]) -> list[Decimal]:
    """`prices` are the values that S2 may have. Any size between the results for them counts as right."""
    growths = [lepo_size(Decimal(1), r, price) for price in prices]
    # Eurex has also rounded the ex price to four decimals instead of eight.
    growths += [(s2 - LEPO_STRIKE) / (rounded(s2 * r, SIZE_DECIMALS) - LEPO_STRIKE) for s2 in prices]
    old = row.old if row.old is not None else rounded(row.new / growths[0], 0)
    for rule in rules:
        sizes = [rounded_size(old * growth, rule) for growth in growths]
        if min(sizes) <= row.new <= max(sizes) and rounded_size(row.new, rule) == row.new:
            return [row.new]
    known = row.old is not None or row.old_version == 0
    return [rounded_size(old * growths[0], rules[0])] if known else []


def common_r(result: Result) -> Decimal | None:
    """The R that most rows agree on, for a part of a result that prints none."""
    spans = list(_spans(result))
    if len(spans) < 2:
        return None
    edges = sorted([(low, 1) for low, _ in spans] + [(high, -1) for _, high in spans])
    depths = list(accumulate(change for _, change in edges))
    best = depths.index(max(depths))
    return (edges[best][0] + edges[best + 1][0]) / 2


def _spans(result: Result) -> Iterator[tuple[Decimal, Decimal]]:
    """The range of R that each row allows."""
    pairs = [(row.old, row.new) for row in result.strikes if row.old not in _PRINTED_LEPO_STRIKES]
    for old, new in pairs + [(row.old, row.new) for row in result.settlement_prices if row.old]:
        if old > 0 and new > 0:
            slack = _HALF.scaleb(-max(decimals_of(trimmed(old)), decimals_of(trimmed(new))))
            yield (new - slack) / old, (new + slack) / old
    for row in result.sizes:
        if row.old and row.old > 0 and row.new > 0 and not row.lepo:
            slack = _HALF.scaleb(-max(decimals_of(row.new), SIZE_DECIMALS)) if row.new % 1 else _HALF
            yield row.old / (row.new + slack), row.old / (row.new - slack)
