"""Each clause of a circular is a known kind of sentence, and true of the record."""

from typing import get_args

import pytest

from caparse import parse_bytes
from caparse.model.events import Event
from caparse.parse.readback.facts import Fact
from caparse.parse.readback.labels import Role
from caparse.parse.syntax import sentence_grammar as builder
from caparse.parse.syntax.event_table import EVENT_WORDINGS
from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.lexicon import terminals
from caparse.parse.syntax.sentence_grammar import sentence_grammar
from caparse.parse.syntax.sentences import recogniser
from caparse.parse.syntax.term_types import TermType
from caparse.parse.syntax.wordings import wordings_of
from tests.support.answers import FIXTURES

HEADINGS = {"en": "\nProcedure\n", "de": "\nProzedere\n"}


def flags_on(sample, sentence):
    """The flags on a good circular that has one more sentence above its procedure."""
    event, language = sample.rsplit("-", 1)
    text = (FIXTURES / "notices" / f"{event}-circular-{language}.txt").read_text("utf-8")
    assert text.count(HEADINGS[language]) == 1
    report = parse_bytes(text.replace(HEADINGS[language], f"\n{sentence}\n{HEADINGS[language]}").encode())
    return [finding for finding in report.findings if finding.severity != "info"]


@pytest.mark.parametrize(
    ("sample", "sentence"),
    [
        ("special-dividend-en", "The special dividend will be paid on 21 April 2026."),
        ("special-dividend-en", "The ISIN of the shares remains unchanged."),
        ("special-dividend-en", "The contracts will be adjusted on 16 April 2026."),
        ("rights-issue-de", "Der Bezugspreis beträgt EUR 6,20 je neue Aktie."),
        ("spin-off-en", "Fractions will be settled in cash."),
    ],
)
def test_a_sentence_that_is_true_of_the_record_passes(sample, sentence):
    assert flags_on(sample, sentence) == []


@pytest.mark.parametrize(
    ("sample", "sentence", "words"),
    [
        ("special-dividend-en", "The company has published amended terms on its website.", "terms"),
        (
            "special-dividend-de",
            "Der Vorstand hat beschlossen, die Sonderdividende herabzusetzen.",
            "herabzusetzen",
        ),
    ],
)
def test_known_words_in_no_known_sentence_are_flagged_from_where_it_fails(sample, sentence, words):
    [finding] = flags_on(sample, sentence)
    assert (finding.code, finding.text) == ("unknown-wording", sentence)
    assert finding.message.startswith(f'From "{words}')


@pytest.mark.parametrize(
    ("sample", "sentence", "reason"),
    [
        ("special-dividend-en", "The ex date will be announced in a separate circular.", Fact.UNDATED.value),
        ("special-dividend-en", "The special dividend will be paid on 2 March 2026.", '"2 March 2026"'),
        ("special-dividend-en", "The company has announced a dividend in kind.", '"dividend in kind"'),
        ("special-dividend-en", "It will also pay an interim dividend of NOK 9.00.", Fact.NEWS.value),
        (
            "rights-issue-de",
            "Die Aktionäre erhalten für je sieben alte Aktien unentgeltlich drei neue Aktien.",
            Fact.FOR_NOTHING.value,
        ),
    ],
)
def test_a_known_sentence_that_is_not_true_of_the_record_is_flagged(sample, sentence, reason):
    [finding] = flags_on(sample, sentence)
    assert (finding.code, finding.text) == ("sentence-mismatch", sentence)
    assert reason in finding.message


@pytest.mark.parametrize(
    ("sample", "sentence"),
    [
        ("special-dividend-en", "Interested participants will find more on the issuer's website."),
        ("spin-off-en", "Eurex will take account of the spin-off by adjusting the contracts named above."),
    ],
)
def test_a_sentence_of_no_known_form_passes_if_it_only_restates_the_record(sample, sentence):
    assert flags_on(sample, sentence) == []


def test_a_pointer_does_not_excuse_words_on_which_holders_are_paid():
    sentence = "Die Kapitalrückzahlung erhalten die Aktionäre, die teilnehmen, siehe Website."
    assert [finding.text for finding in flags_on("capital-repayment-de", sentence)] == [sentence]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_grammar_names_only_labels_that_exist(language):
    fields = {field.upper() for event in get_args(get_args(Event)[0]) for field in event.model_fields}
    lexed = {terminal.name.partition("__")[2] for terminal in terminals(f"vocabulary/{language}")}
    variants = {*EVENT_WORDINGS, *lexed, *fields, "INSTALMENT"}
    grammar = sentence_grammar(language)
    for label in {*grammar.labels, *grammar.ignored}:
        kind, _, variant = label.partition("__")
        assert kind in {*TermType, *Role} and (not variant or variant in variants), label


def test_the_facts_are_those_that_the_grammars_ask_for():
    asked = {fact.upper() for language in LANGUAGES for fact in sentence_grammar(language).facts}
    assert asked == set(Fact.__members__)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("start: /a/ start?", "start is not defined, or uses itself"),
        ("start: missing", "missing is not defined"),
        ("start: /a/\nspare: /b/", "No sentence uses the rules spare"),
        ("start: /a/\nstart: /b/", "start is defined twice"),
        ("start: /a/? -> withdrawn", "cannot ask for the fact withdrawn"),
        ("start: /a+/", "only finite wordings"),
    ],
)
def test_a_faulty_grammar_names_its_fault(rules, cause, tmp_path, monkeypatch):
    (tmp_path / "sentences").mkdir()
    (tmp_path / "sentences" / "shared.lark").write_text(rules + "\n", "utf-8")
    monkeypatch.setattr(builder, "GRAMMARS", tmp_path)
    with pytest.raises(ValueError, match=cause):
        builder._Builder("xx").grammar()


def test_a_pattern_is_spelled_out_word_by_word():
    assert wordings_of("pays?( out)?") == {("pay",), ("pays",), ("pay", "out"), ("pays", "out")}


def test_a_longer_sentence_needs_no_more_states():
    """So the time for each further word is constant."""
    sentence = [("WORD", word) for word in ["the", "measure", "requires", "an", "adjustment", "and"]]
    states = []
    for count in (3, 300):
        assert recogniser("en").reach((sentence * count)[:-1])[1]
        states.append(recogniser("en")._step.cache_info().misses)
    assert states[0] == states[1]
