"""`caparse adjust` from a notice file."""

import json

from typer.testing import CliRunner

from caparse.cli.app import app


def adjust(fixtures, notice, *arguments):
    call = ["adjust", str(notice), "--series", str(fixtures / "demo/series.csv"), "--json", *arguments]
    return CliRunner().invoke(app, call, catch_exceptions=False)


def test_the_demo_adjusts_every_row(fixtures):
    result = adjust(fixtures, fixtures / "demo/circular.pdf", "--close", "EUR 48.60")
    output = json.loads(result.stdout)
    assert (result.exit_code, output["outcomes"], output["warnings"]) == (0, {"adjusted": 7}, [])
    assert [step["name"] for step in output["steps"]] == ["S1", "S2", "S3", "R"]


def test_a_notice_in_review_is_used_only_on_request(fixtures):
    notice, rule = fixtures / "notices/review-r-differs-page-en.txt", ("--size-rule", "fractional")
    refused = adjust(fixtures, notice, *rule)
    assert (refused.exit_code, refused.stdout, "--accept-review" in refused.stderr) == (1, "", True)
    accepted = adjust(fixtures, notice, *rule, "--accept-review")
    assert (accepted.exit_code, "the terms give" in accepted.stderr) == (0, True)


def test_a_rejected_file_is_never_used(fixtures, tmp_path):
    (tmp_path / "empty.pdf").touch()
    result = adjust(fixtures, tmp_path / "empty.pdf", "--accept-review", "--r-factor", "0.5")
    assert (result.exit_code, "rejected" in result.stderr) == (1, True)
