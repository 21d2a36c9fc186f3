"""Nothing unknown is skipped: properties over all the samples that are `ok`."""

import random
import re

import pytest

from caparse import parse_bytes
from caparse.parse.sections import divide
from caparse.parse.sections.clauses import PROCEDURE, Part
from caparse.parse.syntax.groups import Group
from caparse.read import read_document
from tests.support.expected import good_samples

GOOD = [path for path in good_samples() if path.suffix == ".txt"]
CIRCULARS = [
    path for path in GOOD if '"document_kind": "circular"' in path.with_suffix(".expected").read_text("utf-8")
]
WORDS_FOR_EACH = 6
NAMING_SENTENCES = {
    "en": (
        "The futures {0} {1}.",
        "{2} the options are {0}.",
        "The adjustment {0} {1}.",
        "For the contracts a {0} applies.",
    ),
    "de": (
        "Die Futures {0} {1}.",
        "{2} werden die Optionen {0}.",
        "Die Anpassung {0} {1}.",
        "Für die Kontrakte gilt ein {2}.",
    ),
}


def made_up(rng):
    return "".join(rng.choice("bdgkmpvz") + rng.choice("aeiou") for _ in range(3)) + "x"


def gaps(text, language):
    """Each place before a word of a clause on the terms or the procedure, as a line and a column."""
    lines = text.split("\n")
    for clause in divide(read_document(text.encode(), "pdfplumber"), language).clauses:
        is_on_the_terms = clause.part is Part.ANNOUNCEMENT and (
            clause.has_any(Group.EVENT) or clause.has_any(Group.FIGURE)
        )
        if is_on_the_terms or (clause.part in PROCEDURE and clause.has_any(Group.TOUCHING)):
            for term in clause.terms:
                number = term.line.number - 1
                for match in re.finditer(rf"(?<!\S){re.escape(term.text)}(?!\w)", lines[number]):
                    is_alone = lines[number].count(term.text) == 1
                    spaces = [at for at, char in enumerate(match[0], 1) if char == " "]
                    yield from (
                        (number, match.start() + at) for at in (0, *spaces) if is_alone and term.spaced
                    )


def language_of(text):
    return parse_bytes(text.encode()).action.language


@pytest.mark.parametrize("path", CIRCULARS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_made_up_word_in_a_circular_is_never_ok(path):
    text, rng = path.read_text("utf-8"), random.Random(path.name)
    places = sorted(set(gaps(text, language_of(text))))
    assert places
    for number, column in rng.sample(places, min(WORDS_FOR_EACH, len(places))):
        lines = text.split("\n")
        lines[number] = f"{lines[number][:column]}{made_up(rng)} {lines[number][column:]}"
        assert parse_bytes("\n".join(lines).encode()).status != "ok", lines[number]


@pytest.mark.parametrize("path", GOOD, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_an_added_sentence_on_a_product_or_the_adjustment_is_never_ok(path):
    text, rng = path.read_text("utf-8"), random.Random(path.name)
    language = language_of(text)
    notice = divide(read_document(text.encode(), "pdfplumber"), language)
    # Behind the last line of a paragraph of the body.
    blocks = [term for term in notice.outline.body if term.opens_block] or notice.outline.body[:1]
    number = rng.choice(blocks).line.number - 1
    words = made_up(rng), made_up(rng), made_up(rng).title()
    lines = text.split("\n")
    lines[number:number] = ["", rng.choice(NAMING_SENTENCES[language]).format(*words), ""]
    assert parse_bytes("\n".join(lines).encode()).status != "ok", lines[number + 1]


def test_a_finding_quotes_the_clause_and_names_the_word(fixtures):
    text = (fixtures / "notices" / "special-dividend-circular-en.txt").read_text("utf-8")
    clause = "Exercises are blorped over the weekend."
    report = parse_bytes(text.replace("\nProcedure\n", f"\n{clause}\n\nProcedure\n").encode())
    [finding] = report.findings
    assert (finding.code, finding.text) == ("unknown-wording", clause)
    assert '"blorped"' in finding.message
