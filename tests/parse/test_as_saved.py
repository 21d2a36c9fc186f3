"""A notice as people save it gives the same record as the clean text."""

import re
import textwrap

import pytest

from caparse import parse_bytes
from caparse.model.paths import flatten
from tests.support.answers import FIXTURES, page, problems

NAMES = (
    "special-dividend-circular-de",
    "stock-split-circular-en",
    "merger-mixed-offer-page-en",
    "rights-issue-numbered-de",
    "rights-issue-newsboard-part2-en",
)


def wrapped(text):
    lines = (line if re.search(r"[\t|>#]", line) else textwrap.fill(line, 50) for line in text.split("\n"))
    return "\n".join(lines)


WAYS = {
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "indented": lambda text: textwrap.indent(text, "    ").encode(),
    "spaces for tabs": lambda text: text.expandtabs().encode(),
    "no blank lines": lambda text: re.sub(r"\n\n+", "\n", text).encode(),
    "wrapped": lambda text: wrapped(text).encode(),
}


def text_of(name):
    return (FIXTURES / "notices" / f"{name}.txt").read_text("utf-8")


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", NAMES)
def test_the_record_is_the_same(name, way):
    clean, saved = parse_bytes(text_of(name).encode()), parse_bytes(WAYS[way](text_of(name)))
    assert (problems(saved), flatten(saved.action)) == ([], flatten(clean.action))


@pytest.mark.parametrize("change", [str.upper, str.lower])
def test_a_text_in_one_letter_case_is_flagged(change):
    assert "letter-case" in problems(parse_bytes(change(text_of(NAMES[1])).encode()))


def test_a_list_of_products_may_stand_below_its_label():
    report = page(
        "Alvaro AG: Stock Split", "Alvaro AG plans a 1:4 split.", "Affected products:", "ALV2,", "ALVF"
    )
    assert [product.code for product in report.action.products] == ["ALV2", "ALVF"]
