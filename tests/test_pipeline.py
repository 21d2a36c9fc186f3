import decimal

import pytest

import caparse
from caparse import Report, parse_bytes, parse_file, pipeline
from tests.support.answers import FIXTURES, problems

DEMO = FIXTURES / "demo" / "circular.pdf"


def test_a_path_and_its_bytes_give_one_report():
    report = parse_file(DEMO)
    assert report.status == "ok"
    assert parse_bytes(DEMO.read_bytes(), name=str(DEMO)) == report
    assert Report.model_validate_json(report.model_dump_json()) == report


@pytest.mark.parametrize(
    ("data", "name", "code"),
    [
        (b"", "a.pdf", "empty-file"),
        (DEMO.read_bytes()[:2000], "a.pdf", "damaged"),
        (b"<html><body><h1>404</h1><p>Not found.</p></body></html>", "a.PDF", "html-not-pdf"),
        (b"Minutes of the works council.", "a.txt", "not-a-notice"),
        (b"Options Clearing Corporation\n\nAlvaro Inc.: Stock Split", "a.txt", "other-venue"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_rejection_names_its_cause(data, name, code):
    report = parse_bytes(data, name=name)
    assert (report.status, report.action, problems(report)) == ("rejected", None, [code])


def test_the_cross_check_passes_readers_that_agree():
    assert parse_file(DEMO, cross_check=True) == parse_file(DEMO)


def test_the_cross_check_flags_a_difference(monkeypatch):
    read = pipeline.read_document
    other = (FIXTURES / "notices" / "special-dividend-circular-en.txt").read_bytes()
    monkeypatch.setattr(
        pipeline, "read_document", lambda data, reader: read(other if reader == "pdfium" else data)
    )
    report = parse_file(DEMO, cross_check=True)
    assert (report.status, set(problems(report))) == ("review", {"readers-differ"})
    assert any(finding.message.startswith("company is") for finding in report.findings)


@pytest.mark.parametrize(
    "names",
    [
        ("special-dividend-circular-en", "special-dividend-circular-de"),
        ("special-dividend-circular-en", "special-dividend-circular-en"),
        ("stock-split-circular-de", "special-dividend-newsboard-en"),
        ("spin-off-page-en", "takeover-offer-page-en"),
        ("special-dividend-newsboard-en", "name-change-circular-en"),
        ("name-change-circular-en", "takeover-offer-page-en"),
    ],
)
def test_two_notices_in_one_file_are_never_ok(names):
    texts = [(FIXTURES / "notices" / f"{name}.txt").read_bytes() for name in names]
    assert "several-notices" in problems(parse_bytes(b"\n".join(texts)))


def test_the_callers_decimal_context_does_not_matter():
    path = FIXTURES / "notices" / "merger-mixed-offer-page-en.txt"
    with decimal.localcontext(decimal.Context(prec=2, rounding=decimal.ROUND_DOWN)):
        report = parse_file(path)
    assert report == parse_file(path)


def test_every_public_name_resolves():
    assert all(getattr(caparse, name) for name in caparse.__all__)
