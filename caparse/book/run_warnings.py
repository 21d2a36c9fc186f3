"""What a run has to say besides its figures."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from caparse.adjust.adjuster import Adjuster
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.selection import name_list
from caparse.book.assessment import Assessment, Assessor, title_of
from caparse.book.bookings import CurrencyTotal
from caparse.book.restated_rows import Application
from caparse.store.runs import outdated_notice


def run_warnings(
    assessor: Assessor,
    assessed: Sequence[Assessment],
    applications: Sequence[Application],
    left_out: Collection[str],
    totals: Sequence[CurrencyTotal],
) -> Iterator[str]:
    """The warnings of each action, then those about the book as a whole."""
    for each in assessed:
        if each.tracked.id in left_out and each.pending:
            yield f"{each.title} is left out, so {name_list(sorted(each.pending))} keep(s) the old figures."
        yield from (f"{each.title}: {warning}" for warning in each.warnings)
        yield from _on_earlier_runs(each, assessor)
    for application in applications:
        title = application.assessment.title
        yield from (f"{title}: {warning}" for warning in application.adjuster.summary().warnings)
    for action_id in sorted({*left_out} - {each.tracked.id for each in assessed}):
        yield f"{action_id} does not go ex on this day, so `leave_out` changes nothing."
    for tracked in assessor.undated:
        if (found := assessor.assess(tracked)).pending and tracked.id not in left_out:
            yield (
                f"{title_of(tracked)} has no ex day and was not applied, but it matches {found.rows} "
                f"row(s) of {name_list(sorted(found.pending))}. If it goes ex on this day, correct its "
                "effective_date."
            )
    if unpriced := sum(total.positions_without_price for total in totals):
        yield f"{unpriced} position(s) have no settlement price and are missing from the account totals."
    if any(total.currency is None for total in totals):
        yield "Some amounts have no currency. Give the share a row in `prices`, or the book that column."


def _on_earlier_runs(each: Assessment, assessor: Assessor) -> Iterator[str]:
    done, day = each.progress.rows, each.tracked.action.effective_date
    if day and (later := assessor.history.later_runs(day, each.pending)):
        yield (
            f"{each.title}: its products were already restated for the later ex day {later[0].ex_date}. "
            "Out of order, figures can round differently from Eurex's."
        )
    if not done:
        return
    if each.pending:
        yield (
            f"{each.title}: the book mixes {done.total()} restated row(s) with others, which are taken to be "
            "from before the ex day. Series listed since then must not be restated."
        )
    for run in each.progress.runs.values():
        for applied in run.actions:
            is_open = applied.id == each.tracked.id and applied.superseded_by is None
            if is_open and (notice := outdated_notice(run, applied, each.tracked)):
                yield notice
    with suppress(AdjustmentError):  # Rows that are left alone need no inputs.
        adjuster = Adjuster(each.tracked.action, each.inputs, assessor.holdings, each.selection)
        for code, used in sorted(each.progress.factors):
            factor = adjuster.by_product[code].plan.factor if code in adjuster.by_product else None
            if used and factor and Decimal(used) != factor.value:
                yield (
                    f"{each.title}: {code} was restated with R {used}, and the inputs now give "
                    f"{factor.value:f}. To correct that, restate the original book."
                )
