import pytest
from typer.testing import CliRunner

from caparse.cli.app import app


def run(*arguments):
    return CliRunner().invoke(app, ["text", *map(str, arguments)])


@pytest.mark.parametrize("reader", ["pdfplumber", "pdfium"])
def test_each_block_is_shown_with_its_place(fixtures, reader):
    result = run(fixtures / "demo" / "circular.pdf", "--reader", reader)
    assert result.exit_code == 0
    assert "1:6    row        Company | Nordwerk AG" in result.stdout.splitlines()


@pytest.mark.parametrize(
    ("content", "status", "message"),
    [(None, 2, "cannot read"), (b"", 1, "empty-file"), (b"EUR (cid:3)", 1, ":1:1: unreadable-characters")],
)
def test_trouble_goes_to_standard_error(tmp_path, content, status, message):
    path = tmp_path / "notice.pdf"
    if content is not None:
        path.write_bytes(content)
    result = run(path)
    assert result.exit_code == status
    assert message in result.stderr
