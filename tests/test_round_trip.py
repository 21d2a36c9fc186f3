"""Random circulars are typeset as PDFs, and each record must come back exactly."""

import random

import pytest

from caparse.pipeline import parse_bytes, parse_file
from tests.support import demo_circular
from tests.support.circulars import random_circular
from tests.support.typeset import LAYOUTS, typeset

READERS = ("pdfplumber", "pdfium")


def assert_reads_as(report, circular):
    assert [finding for finding in report.findings if finding.severity != "info"] == []
    assert report.status == "ok"
    assert (
        stated(report.action.model_dump(mode="json", exclude={"sources", "schema_version"}))
        == circular.expected
    )


def stated(value):
    """Without the fields that the notice leaves open."""
    if isinstance(value, list):
        return [stated(item) for item in value]
    if isinstance(value, dict):
        return {
            name: stated(item)
            for name, item in value.items()
            if item not in (None, [], {}) and (name, item) != ("withdrawn", False)
        }
    return value


@pytest.mark.parametrize("split", [False, True], ids=["dividend", "split"])
@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_a_typeset_circular_gives_its_record_with_both_readers(layout, language, split):
    circular = random_circular(random.Random(f"{layout} {language} {split}"), language, split)
    pdf = typeset(circular, layout)
    default, fast = (parse_bytes(pdf, reader=reader) for reader in READERS)
    assert_reads_as(default, circular)
    assert fast == default


@pytest.mark.parametrize("seed", range(20))
def test_other_facts_come_back_from_a_pdf_and_from_text(seed):
    rng = random.Random(seed)
    circular = random_circular(rng)
    assert_reads_as(parse_bytes(typeset(circular, rng.choice(LAYOUTS)), reader="pdfium"), circular)
    assert_reads_as(parse_bytes(circular.text().encode()), circular)


def test_the_demo_circular_gives_the_record_it_was_written_from():
    assert_reads_as(parse_file(demo_circular.PATH), demo_circular.CIRCULAR)
