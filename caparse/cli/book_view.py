"""The output of `caparse impact`, `restate`, `reconcile` and `runs`."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import groupby

from caparse.book import Impact, Reconciliation, Restatement
from caparse.book.sinks import as_json_value
from caparse.cli.book_layout import fitted_table, payment, say_wrapped, warn_of, wrapped_for_stderr
from caparse.cli.book_options import with_flags
from caparse.cli.display import counted
from caparse.cli.terminal import safe, say, warn
from caparse.model.paths import as_text
from caparse.store.runs import Run

_MOST_ACCOUNTS = 20
_worded = partial(with_flags, figures_in_file=True)


def show_impact(impact: Impact, as_json: bool) -> None:
    """Each action with its rows and needs."""
    actions = [replace(each, needs=tuple(map(_worded, each.needs))) for each in impact.actions]
    for each in () if as_json else actions:
        done = f", {each.restated_rows} restated" if each.restated_rows else ""
        say_wrapped(
            [
                f"{each.effective_date or 'no ex day '}  {each.id}  {each.status}  {each.company or '-'}",
                f"  {each.events or 'no event was read'}",
                f"  {counted(each.rows, 'row')}{done}: {', '.join(each.products)}",
                *(f"  needs {need}" for need in each.needs),
            ]
        )
        say()
    if as_json:
        _print_lines(actions)
    warn_of(map(_worded, impact.warnings))
    if as_json:
        warn_of(need.removeprefix("rerun: ") for a in actions for need in a.needs if need.startswith("rerun"))
    waiting = sum(bool(each.needs) for each in actions)
    warn(f"{counted(len(actions), 'action')} for this book, {waiting} with something still needed")


def show_restatement(done: Restatement, as_json: bool) -> None:
    """The working of each action, the accounts' totals and the files."""
    done = replace(done, warnings=tuple(map(_worded, done.warnings)))
    if as_json:
        _print_lines([done])
    else:
        for each in done.actions:
            say_wrapped([f"{each.id}: {counted(each.rows, 'row')} restated", *map(_worded, each.working)])
            say()
        _show_accounts(done)
    warn_of(done.warnings)
    changed = sum(each.rows for each in done.actions)
    lines = [f"Run {done.run}: {changed} of {counted(done.rows, 'row')} restated for {done.ex_date}."]
    if done.supersedes:
        lines.append(f"It supersedes run {', '.join(map(str, done.supersedes))}: use these bookings instead.")
    lines.append(f"Wrote {', '.join(each.name for each in done.files)} to {done.files[0].parent}")
    warn(wrapped_for_stderr("\n".join(map(safe, lines))))


def show_reconciliation(found: Reconciliation, as_json: bool) -> None:
    """The differences, then what could not be compared."""
    if as_json:
        _print_lines(found.differences)
    for (action_id, run), group in groupby(() if as_json else found.differences, lambda d: (d.id, d.run)):
        rows = [
            {
                name: as_text(getattr(each, name))
                for name in ("product", "field", "series", "ours", "published")
            }
            for each in group
        ]
        say(f"{action_id}, run {run}\n{fitted_table(rows, keys=2)}\n")
    warn_of(found.warnings)
    warn_of(found.not_compared, "not compared")
    warn(f"{counted(found.compared, 'figure')} compared, {counted(len(found.differences), 'difference')}")


def show_runs(runs: list[Run], as_json: bool) -> None:
    """Each run with its inputs and actions."""
    if as_json:
        _print_lines(runs)
        return
    for run in runs:
        say_wrapped(_run_lines(run))
        say()
    warn(f"{counted(len(runs), 'run')} recorded")


def _run_lines(run: Run) -> Iterator[str]:
    yield f"Run {run.number} for {run.ex_date}, by {run.by} on {run.at.astimezone():%Y-%m-%d %H:%M}"
    yield from (f"  from {run.book}", f"  to {run.folder}")
    for each in run.actions:
        later = f", superseded by run {each.superseded_by}" if each.superseded_by else ""
        yield f"  {each.id}, revision {each.revision}: {counted(each.rows, 'row')}{later}"
        for used in run.inputs["prices"]:
            if used["action"] == each.recorded_id:
                yield "    " + ", ".join(f"{k} {v}" for k, v in used.items() if v and k != "action")


def _show_accounts(done: Restatement) -> None:
    rows = [
        {
            "account": total.account or "(none)",
            "currency": total.currency or "",
            "equalization": payment(total.equalization_direction, total.equalization_amount),
            "margin base": ""
            if total.variation_margin_base is None
            else as_text(total.variation_margin_base),
            "without a price": str(total.positions_without_price or ""),
        }
        for total in done.accounts[:_MOST_ACCOUNTS]
    ]
    if rows:
        say(fitted_table(rows))
    if hidden := len(done.accounts) - len(rows):
        say(f"... and {hidden} more in accounts.csv")


def _print_lines(records: Iterable[object]) -> None:
    def text(value: object) -> str:
        return value.isoformat() if isinstance(value, datetime) else as_text(value)

    for record in records:
        print(json.dumps(as_json_value(record), default=text))
