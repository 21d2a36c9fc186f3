"""All that an adjustment still lacks, found at once instead of one refusal at a time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from caparse.adjust.class_adjuster import ClassAdjuster
from caparse.adjust.errors import AdjustmentError, FieldError, MissingInputError
from caparse.adjust.holdings import Holdings
from caparse.adjust.inputs import Inputs
from caparse.adjust.share_classes import ClassPart, class_parts
from caparse.adjust.terms import amounts_of
from caparse.model.action import CorporateAction
from caparse.model.base import Money

_STAND_IN_CLOSE = Decimal(10**9)
"""Above any amount, so that it brings no refusal of its own."""


class Gap(NamedTuple):
    """One reason why an adjustment would be refused."""

    share: str | None
    products: tuple[str, ...]
    error: AdjustmentError


def gaps_in(
    action: CorporateAction, inputs: Inputs, holdings: Holdings, products: frozenset[str]
) -> Iterator[Gap]:
    """Tries the adjustment of `products` on the book's samples, class by class."""
    try:
        parts = class_parts(action, inputs, holdings, products)
    except AdjustmentError as error:
        yield Gap(None, tuple(sorted(products)), error)
        return
    for part in parts:
        first = _refusal(part._replace(has_siblings=False), holdings)
        if first is None:
            continue
        yield Gap(part.share, tuple(sorted(part.products)), first)
        if isinstance(first, MissingInputError) and first.keyword == "close":
            second = _refusal(_with_stand_in_close(action, part), holdings)
            if isinstance(second, MissingInputError):
                yield Gap(part.share, tuple(sorted(part.products)), second)


def _refusal(part: ClassPart, holdings: Holdings) -> AdjustmentError | None:
    try:
        adjuster = ClassAdjuster(part, holdings)
        for code in sorted(part.products):
            for row in holdings[code].samples:
                with suppress(FieldError):  # A bad cell is named with its row when the book is written.
                    adjuster.adjust(row)
    except AdjustmentError as error:
        return error
    return None


def _with_stand_in_close(action: CorporateAction, part: ClassPart) -> ClassPart:
    currency = next((amount.currency for amount in amounts_of(action) if amount.currency), None)
    prices = replace(part.inputs.prices, close=Money(value=_STAND_IN_CLOSE, currency=currency))
    return part._replace(inputs=replace(part.inputs, prices=prices), has_siblings=False)
