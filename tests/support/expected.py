"""The whole expected report beside each sample. `python -m tests.support.expected` writes them anew."""

import json
from functools import cache

from caparse import parse_bytes
from tests.support.answers import FIXTURES, samples


def all_samples():
    folders = sorted(path.name for path in FIXTURES.iterdir() if path.is_dir() and path.name != "demo")
    return [path for folder in folders for path in samples(folder)]


def good_samples():
    """The samples that are recorded as `ok`."""
    return [path for path in all_samples() if '\n "status": "ok"' in expected_path(path).read_text("utf-8")]


def expected_path(sample):
    return sample.with_suffix(".expected")


@cache
def report_on(sample):
    return parse_bytes(sample.read_bytes(), name=sample.name)


def rendered(sample):
    """The report as JSON with one line for each finding, field, row and place, so that a diff is readable."""
    return _lines(report_on(sample).model_dump(mode="json", exclude_none=True), 0) + "\n"


def _lines(value, depth):
    flat = json.dumps(value, ensure_ascii=False)
    if (
        len(flat) <= 100
        or not isinstance(value, dict | list)
        or (isinstance(value, dict) and "line" in value)
    ):
        return flat
    indent = " " * (depth + 1)
    if isinstance(value, list):
        items = [indent + _lines(item, depth + 1) for item in value]
    else:
        items = [f'{indent}"{key}": {_lines(item, depth + 1)}' for key, item in value.items() if item != []]
    return flat[0] + "\n" + ",\n".join(items) + "\n" + " " * depth + flat[-1]


if __name__ == "__main__":
    for path in all_samples():
        expected_path(path).write_text(rendered(path), "utf-8")
