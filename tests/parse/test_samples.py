from typing import get_args

import pytest

from caparse.model.events import EventType
from caparse.model.paths import flatten
from tests.support.answers import FIXTURES, answer_for, samples, wrong_fields
from tests.support.expected import all_samples, expected_path, rendered, report_on

KNOWN_MISSES, KNOWN_GAPS = (
    dict(line.split(": ", 1) for line in (FIXTURES / name).read_text("utf-8").splitlines())
    for name in ("known-misses.txt", "known-gaps.txt")
)
DERIVED = (
    "language",
    "document_kind",
    "withdrawn",
    "update_date",
    "method",
    "basket",
    "result.closing_price_of",
)


def name_of(path):
    return f"{path.parent.name}/{path.stem}"


def each(folder):
    return pytest.mark.parametrize("path", samples(folder), ids=name_of)


def with_known_misses():
    for path in (path for path in all_samples() if path.parent.name != "foreign"):
        reason = (KNOWN_MISSES | KNOWN_GAPS).get(name_of(path))
        yield pytest.param(
            path, id=name_of(path), marks=[pytest.mark.xfail(reason=reason, strict=True)] if reason else []
        )


@pytest.mark.parametrize("path", list(with_known_misses()))
def test_a_sample_gives_its_answer(path):
    answer, report = answer_for(path), report_on(path)
    assert report.status in answer["status"], report.findings
    assert wrong_fields(answer, report) == []


@pytest.mark.parametrize("name", KNOWN_MISSES)
def test_a_known_miss_is_never_ok(name):
    [path] = [path for path in all_samples() if name_of(path) == name]
    assert report_on(path).status != "ok"


@each("notices")
def test_each_value_knows_its_place(path):
    action = report_on(path).action
    unplaced = [
        field
        for field in (flatten(action) if action else ())
        if not field.startswith(DERIVED) and not field.endswith(".type") and action.source_of(field) is None
    ]
    assert unplaced == []


@each("foreign")
def test_another_kind_of_document_is_rejected(path):
    report = report_on(path)
    assert (report.status, report.action) == ("rejected", None)
    assert report.findings[0].code in ("other-venue", "not-a-notice", "housekeeping")


@pytest.mark.parametrize("language", ["en", "de"])
def test_each_event_type_has_a_sample_in_each_language(language):
    actions = [answer_for(path).get("action", {}) for path in samples("notices")]
    types = {event["type"] for a in actions if a.get("language") == language for event in a.get("events", [])}
    assert types == set(get_args(EventType)), "add a sample and its answer to fixtures/notices"


@pytest.mark.parametrize("path", all_samples(), ids=name_of)
def test_the_whole_report_is_the_recorded_one(path):
    assert rendered(path) == expected_path(path).read_text("utf-8"), "If the change is right: make expected"
