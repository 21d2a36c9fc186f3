"""Compares a report with the answer beside its sample. An answer lists only what it checks."""

import json
from decimal import Decimal, InvalidOperation
from pathlib import Path

from caparse import parse_bytes
from caparse.parse.syntax.event_table import DATA_EVENTS

FIXTURES = Path(__file__).parents[2] / "fixtures"
RATIOS = (("old_shares", "new_shares"), ("held_shares", "additional_shares"))


def samples(folder):
    return sorted(
        path
        for path in (FIXTURES / folder).iterdir()
        if path.suffix in (".txt", ".html", ".pdf", ".eml", ".mhtml")
    )


def answer_for(path):
    return json.loads(path.with_suffix(".json").read_text("utf-8"))


def wrong_fields(answer, report):
    """The names of the record's fields that the answer contradicts."""
    record = report.action.model_dump(mode="json") if report.action else {}
    expected = dict(answer.get("action", {}))
    if answer.get("loose_company") and _first_word(expected.get("company")) == _first_word(
        record.get("company")
    ):
        expected.pop("company", None)
    return [field for field, value in expected.items() if not matches(value, record.get(field), field)]


def matches(expected, actual, field=""):
    if isinstance(expected, dict):
        expected, actual = _as_proportions(expected), _as_proportions(actual or {})
        return all(matches(value, actual.get(key), key) for key, value in expected.items())
    if isinstance(expected, list):
        actual = actual or []
        # A notice may imply an ISIN change, say, that its answer does not list.
        listed = [row for row in actual if field != "events" or row["type"] not in DATA_EVENTS]
        is_whole = all(any(matches(item, row) for item in expected) for row in listed)
        return is_whole and all(any(matches(item, other) for other in actual) for item in expected)
    return _number(expected) == _number(actual)


def _as_proportions(event):
    event = dict(event)
    for first, second in RATIOS:
        if event.get(first) and event.get(second):
            event[second] = Decimal(event.pop(second)) / Decimal(event.pop(first))
    return event


def _number(value):
    try:
        return Decimal(value) if isinstance(value, str) else value
    except InvalidOperation:
        return value


def _first_word(name):
    return (name or "").casefold().split()[:1]


def page(title, *paragraphs):
    """The report on a web page with this title and text."""
    return parse_bytes("\n\n".join(["Corporate actions\nMay 12, 2026", title, *paragraphs]).encode())


def problems(report):
    return [finding.code for finding in report.findings if finding.severity != "info"]
