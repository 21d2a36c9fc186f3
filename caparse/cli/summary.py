"""A report or a record as a few readable lines."""

from collections.abc import Iterator

from caparse.cli.terminal import safe
from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.report import Finding, Report
from caparse.model.result import Result
from caparse.model.wording import describe_component, describe_event

_DATES = {
    "issue_date": "Issued",
    "update_date": "Updated",
    "page_date": "Page date",
    "last_cum_date": "Last cum day",
    "effective_date": "Effective",
    "last_trading_date": "Trading ends",
    "book_out_date": "Book-out",
}
_TABLES = ("sizes", "strikes", "settlement_prices", "equalization", "option_prices")


def describe(report: Report) -> str:
    """A file's status, its record and its findings."""
    lines = [f"{safe(report.file)}: {report.status}"]
    if report.action:
        lines.append(describe_action(report.action))
    return "\n".join([*lines, *map(_finding, report.findings)])


def describe_action(action: CorporateAction) -> str:
    """A line for each value that a person looks for first."""
    return "\n".join(f"  {label:<13}{safe(value)}" for label, value in _fields(action) if value)


def _fields(action: CorporateAction) -> Iterator[tuple[str, str | None]]:
    yield "Company", action.company
    yield "Share class", action.share_class
    yield "ISIN", ", ".join(action.isins)
    yield from (("Event", describe_event(event)) for event in action.events)
    yield from ((label, str(day)) for field, label in _DATES.items() if (day := getattr(action, field)))
    kinds = ((product.code, (product.kind or "").replace("_", " ")) for product in action.products)
    yield "Products", ", ".join(f"{code} ({kind})" if kind else code for code, kind in kinds)
    method = (action.method or "").replace("r_factor", "R-factor").replace("_", " ")
    yield "Method", f"{method} (the event was called off)" if action.withdrawn else method
    yield "R-factor", plain(action.r_factor) if action.r_factor else None
    yield "Basket", " + ".join(map(describe_component, action.basket))
    yield from (("Condition", condition) for condition in action.conditions)
    yield from (("Superseded", f"{earlier.field} was {earlier.value}") for earlier in action.superseded)
    for part in (part for event in action.events for part in getattr(event, "instalments", ())):
        yield "Instalment", f"{part.amount or 'amount not stated'}, ex {part.ex_date or 'day not stated'}"
    if action.result and not action.share_classes:
        yield "Result", ", ".join(_result(action.result))
    for each in action.share_classes:
        yield "Share class", " ".join(filter(None, (each.name, each.isin, *each.products))) or "not named"
        yield from (("  Event", describe_event(event)) for event in each.events)
        yield "  Result", ", ".join(_result(each.result)) if each.result else None


def _result(result: Result) -> Iterator[str]:
    if result.closing_price:
        yield f"close {result.closing_price}"
    if result.r_factor:
        yield f"R {plain(result.r_factor)}"
    yield from (
        f"{name.replace('_', ' ')}: {len(rows)}" for name in _TABLES if (rows := getattr(result, name))
    )
    if result.not_adjusted:
        yield f"not adjusted: {' '.join(result.not_adjusted)}"


def _finding(finding: Finding) -> str:
    place = f"page {finding.page}, line {finding.line}: " if finding.line else ""
    quoted = f'\n      "{safe(finding.text)}"' if finding.text else ""
    return f"  {place}{finding.severity} {finding.code}: {safe(finding.message)}{quoted}"
