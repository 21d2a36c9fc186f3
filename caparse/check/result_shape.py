"""A published result as a whole: which parts it lacks, and whether its close is in the unit that it names."""

from collections.abc import Iterator
from statistics import median

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.model.result import Result

# Strikes lie around the close, so one in the same unit is within this factor of their median.
_SAME_UNIT = 5


def missing_parts(action: CorporateAction) -> Iterator[Finding]:
    """Says which parts of a result the document lacks, as when Eurex spreads it over several posts."""
    result = action.result
    if result is None or action.method not in (None, "r_factor") or action.withdrawn:
        return
    missing = list(_missing(result))
    if missing and (result.r_factor or result.sizes or result.strikes or result.equalization):
        where = f"This is part {action.part} of a result" if action.part else "This is not the whole result"
        message = f"{where}: it lacks {' and '.join(missing)}. The rest may be in another post."
        place = action.source_of("part") or action.source_of("result.r_factor") or action.source_of("company")
        yield Finding.at(place, Code.RESULT_INCOMPLETE, message, "info")


def close_in_its_unit(action: CorporateAction) -> Iterator[Finding]:
    """British strikes and prices are printed in pence, so a close of their size is not in pounds."""
    result = action.result
    if result is None or result.closing_price is None or result.closing_price.currency != "GBP":
        return
    close = result.closing_price
    prices = [row.old for row in result.strikes] or [row.old for row in result.settlement_prices if row.old]
    if prices and close.value * _SAME_UNIT > median(prices) > close.value / _SAME_UNIT:
        message = f"The close is labelled {close}, but the rows beside it show that it is in pence."
        yield Finding.at(action.source_of("result.closing_price"), Code.RESULT_CLOSE_IN_PENCE, message)


def _missing(result: Result) -> Iterator[str]:
    if result.r_factor is None:
        yield "the R-factor"
    if not result.sizes:
        yield "the contract sizes"
    if not result.strikes and (result.equalization or any(row.new_version for row in result.sizes)):
        yield "the strikes"
