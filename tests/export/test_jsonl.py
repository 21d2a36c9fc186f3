import json
from typing import get_args

import jsonschema
import pytest

from caparse.export.jsonl import json_schema, write_jsonl
from caparse.model.events import EventType
from caparse.model.tracked import TrackedAction
from tests.support.tracked import event, tracked

ACTIONS = [
    *(tracked(event(kind)) for kind in get_args(EventType)),
    tracked(company="Zürich\u2028\x85\x1b\n AG", r_factor="0.00000001", result={"r_factor": "10.00000000"}),
]


@pytest.fixture
def lines(tmp_path):
    assert write_jsonl(ACTIONS, tmp_path / "out.jsonl") == len(ACTIONS)
    return (tmp_path / "out.jsonl").read_text("utf-8").splitlines()


def test_lines_load_back_into_equal_records(lines):
    assert [TrackedAction.model_validate_json(line) for line in lines] == ACTIONS
    assert '"r_factor":"0.00000001"' in lines[-1]


def test_schema_describes_the_lines(lines):
    schema = json_schema(TrackedAction)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    records = [json.loads(line) for line in lines]
    assert all(map(validator.is_valid, records))
    assert not validator.is_valid(records[0] | {"other": 1})
    assert not validator.is_valid(records[0] | {"action": records[0]["action"] | {"r_factor": 0.5}})
