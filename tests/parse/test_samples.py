from typing import get_args

import pytest

from caparse import parse_file
from caparse.model.events import EventType
from caparse.model.paths import flatten
from tests.support.answers import answer_for, samples, wrong_fields
from tests.support.expected import all_samples, expected_path, rendered

DERIVED = (
    "language",
    "document_kind",
    "withdrawn",
    "update_date",
    "method",
    "basket",
    "result.closing_price_of",
)


def each(folder):
    return pytest.mark.parametrize("path", samples(folder), ids=lambda path: path.stem)


@each("notices")
def test_a_sample_gives_its_answer(path):
    answer, report = answer_for(path), parse_file(path)
    assert report.status in answer["status"], report.findings
    assert wrong_fields(answer, report) == []


@each("notices")
def test_each_value_knows_its_place(path):
    action = parse_file(path).action
    unplaced = [
        field
        for field in (flatten(action) if action else ())
        if not field.startswith(DERIVED) and not field.endswith(".type") and action.source_of(field) is None
    ]
    assert unplaced == []


@each("messy")
def test_a_messy_sample_is_read_right_or_flagged(path):
    answer, report = answer_for(path), parse_file(path)
    is_right = "ok" in answer["status"] and wrong_fields(answer, report) == []
    assert is_right if report.status == "ok" else report.status in ("review", *answer["status"])


def test_most_messy_samples_need_no_person():
    assert sum(parse_file(path).status == "ok" for path in samples("messy")) >= 95


@each("foreign")
def test_another_kind_of_document_is_rejected(path):
    report = parse_file(path)
    assert (report.status, report.action) == ("rejected", None)
    assert report.findings[0].code in ("other-venue", "not-a-notice", "housekeeping")


@pytest.mark.parametrize("language", ["en", "de"])
def test_each_event_type_has_a_sample_in_each_language(language):
    actions = [answer_for(path).get("action", {}) for path in samples("notices")]
    types = {event["type"] for a in actions if a.get("language") == language for event in a.get("events", [])}
    assert types == set(get_args(EventType))


@pytest.mark.parametrize("path", all_samples(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_whole_report_is_the_recorded_one(path):
    assert rendered(path) == expected_path(path).read_text("utf-8"), "If the change is right: make expected"
