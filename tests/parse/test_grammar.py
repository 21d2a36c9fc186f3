import pytest

from caparse import parse_file
from caparse.parse import grammar, grammar_files
from caparse.parse.lexing import lex
from caparse.parse.phrases import visible_terms
from tests.support.answers import samples

MADE_BY_READERS = {"NAME"}


def defined_terms():
    lexed = {
        name.rpartition("__")[2] for code in grammar.LANGUAGES for name in grammar.lexer(code).groupindex
    }
    figures = {rule.origin.name.upper() for rule in grammar.phrase_parser("figures").rules}
    return lexed | figures | MADE_BY_READERS


@pytest.mark.parametrize("family", grammar.FAMILIES)
def test_a_family_uses_only_terms_that_exist(family):
    assert visible_terms(family) - defined_terms() == set()


def test_a_class_has_only_terms_that_exist():
    names = {rule.origin.name for rule in grammar._classes().rules}
    assert {term for name in names for term in grammar.term_class(name)} - defined_terms() == set()


@pytest.mark.parametrize(
    ("language", "text", "term"),
    [
        ("de", "Futures-Kontrakt auf Aktien", "FUTURES"),
        ("de", "Futures-Kontrakt auf Aktiendividenden", "DIVIDEND_FUTURES"),
        ("de", "RFaktor", "R_FACTOR"),
        ("de", "ExTag", "EX_DATE"),
        ("de", "Kapitalerhöhung aus Gesellschaftsmitteln", "BONUS_ISSUE"),
        ("de", "unter Ausschluss der Bezugsrechte", "RIGHTS_EXCLUDED"),
        ("de", "Adjustment result", "RESULT"),
        ("en", "R- Factor", "R_FACTOR"),
        ("en", "Bonus dividend", "SPECIAL_DIVIDEND"),
        ("en", "open offer", "RIGHTS_ISSUE"),
        ("en", "reverse stock split", "REVERSE_SPLIT"),
        ("en", "tender offer price", "OFFER_PRICE"),
        ("en", "1PEU/PER", "CODES"),
    ],
)
def test_a_term_of_art_is_one_term(language, text, term):
    assert [lexeme.type for lexeme in lex(language, text)] == [term]


def test_a_damaged_or_unwritable_cache_is_built_again(tmp_path, monkeypatch):
    (tmp_path / "names.lark-cache").write_bytes(b"cut off")
    for folder in (tmp_path, tmp_path / "names.lark-cache" / "under a file"):
        monkeypatch.setattr(grammar_files, "_cache_folder", lambda folder=folder: folder)
        assert grammar.phrase_parser.__wrapped__("names").rules


def test_no_message_shows_grammar_internals():
    messages = [finding.message for path in samples("messy") for finding in parse_file(path).findings]
    internals = {term for term in defined_terms() if "_" in term}
    assert messages
    assert [message for message in messages if internals & set(message.split())] == []
