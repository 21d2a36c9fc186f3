"""What a run reports: each action with the working of its R, the totals and the warnings."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from caparse.adjust.errors import AdjustmentError
from caparse.adjust.summary import Summary
from caparse.book.assessment import Assessment
from caparse.book.bookings import CurrencyTotal
from caparse.book.explanation import closing, opening
from caparse.book.restated_rows import Application


class NotReadyError(AdjustmentError):
    """Actions that touch the book are in review or lack an input, so nothing was written.

    `needs` has all that is missing, by action id, in the form of `ActionImpact.needs`.
    """

    def __init__(self, needs: Mapping[str, tuple[str, ...]], titles: Sequence[str]) -> None:
        super().__init__(needs, titles)
        self.needs = needs

    def __str__(self) -> str:
        lines = [f"Nothing was written, as {len(self.needs)} action(s) cannot be applied yet."]
        for title, needs in zip(self.args[1], self.needs.values(), strict=True):
            lines += [f"  {title} needs", *(f"    {need}" for need in needs)]
        advice = (
            "Closes and other figures go in `prices`. To go on without an action, give its id to `leave_out`."
        )
        return "\n".join([*lines, advice])


@dataclass(frozen=True)
class RestatedAction:
    """What a run did about one action that touches the book."""

    id: str
    company: str | None
    revision: int
    rows: int
    """The rows that this run changed."""
    already_restated: int
    left_out: bool
    summary: Summary | None
    """None if there was nothing to apply. Its `accounts` are empty, as the run totals all actions."""
    working: tuple[str, ...]
    """The event, and R step by step, in words."""


@dataclass(frozen=True)
class Restatement:
    """The outcome of `restate`."""

    run: int
    """The run's number in the record."""
    ex_date: date
    files: tuple[Path, ...]
    """The book, the bookings, the accounts' totals and the working."""
    rows: int
    actions: tuple[RestatedAction, ...]
    accounts: tuple[CurrencyTotal, ...]
    warnings: tuple[str, ...]
    supersedes: tuple[int, ...] = ()
    """The earlier runs whose bookings this one replaces."""

    @property
    def needs_attention(self) -> bool:
        """Whether some rows were left to a person."""
        return any(each.summary and "manual" in each.summary.outcomes for each in self.actions)


def restated_action(
    assessment: Assessment, application: Application | None, left_out: Collection[str]
) -> RestatedAction:
    """Reports on one action; `application` is None if it was not applied."""
    tracked, done = assessment.tracked, assessment.progress.rows.total()
    summary, rows, working = None, 0, []
    if application:
        summary = replace(application.adjuster.summary(), outcomes=dict(application.outcomes))
        rows, working = application.changed_rows, [*opening(tracked.action, summary), *closing(summary)]
    if tracked.id in left_out:
        working.append(f"{tracked.action.company}: left out, as you asked.")
    if done:
        working.append(f"{done} row(s) were restated by an earlier run, and are left alone.")
    company, is_out = tracked.action.company, tracked.id in left_out
    return RestatedAction(tracked.id, company, tracked.revision, rows, done, is_out, summary, tuple(working))


def working_of(restatement: Restatement) -> str:
    """The text of the file with the working. It names no time, so that a repeated run gives the same."""
    return "\n".join(_working_lines(restatement)) + "\n"


def _working_lines(restatement: Restatement) -> Iterator[str]:
    yield f"Ex day {restatement.ex_date}: {len(restatement.actions)} action(s) touch the book."
    for each in restatement.actions:
        yield from ("", f"== {each.id}, revision {each.revision}", *each.working)
    if restatement.warnings:
        yield from ("", *(f"Warning: {warning}" for warning in restatement.warnings))
