"""The grammars, and the names that the code has for their parts, stay in step."""

import inspect
from typing import get_args

import pytest

from caparse import parse_file
from caparse.model.events import EventType
from caparse.parse.claims.routine import Form
from caparse.parse.syntax import grammar, grammar_files
from caparse.parse.syntax.event_table import EVENT_KINDS, EVENT_WORDINGS
from caparse.parse.syntax.grammar import FAMILIES, rules_of, symbols_of
from caparse.parse.syntax.grammar_files import LANGUAGES
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.lexicon import terminals
from caparse.parse.syntax.lexing import lex
from caparse.parse.syntax.neutral import is_neutral, neutral_words
from caparse.parse.syntax.phrases import PhraseReader
from caparse.parse.syntax.slips import is_a_slip
from caparse.parse.syntax.term_types import T, TermType
from tests.support.answers import samples

MODULES = ["groups", *(f"phrases/{family}" for family in FAMILIES)]
NEVER_NEUTRAL = {
    "en": "only or each including after further half preference instalment not no except before other more "
    "another again off out up down back remain replace add",
    "de": "nur oder jede einschließlich nach weitere halbe vorzugsaktie rate nicht kein außer vor andere "
    "erneut zurück statt hinzu teil",
}


def terminal_names(module):
    return {terminal.name for terminal in terminals(module)}


def terms_used(module):
    return {symbol for rule in rules_of(module).values() for symbol in symbols_of(rule) if symbol.isupper()}


def readers(base=PhraseReader):
    for reader in base.__subclasses__():
        yield from [reader] if "family" in vars(reader) else []
        yield from readers(reader)


def roles_of(rules, rule):
    """The roles that a rule names, directly or through rules that start with an underscore."""
    names = {symbol for symbol in symbols_of(rules[rule]) if not symbol.isupper()}
    helpers = {name for name in names if name.startswith("_") and name != rule}
    return (names - helpers - {rule}).union(*(roles_of(rules, name) for name in helpers))


@pytest.mark.parametrize("module", MODULES)
def test_a_grammar_uses_only_terms_that_exist(module):
    assert terms_used(module) - set(TermType) == set()


def test_every_type_of_term_is_in_a_grammar():
    modules = ["tokens", *(f"vocabulary/{language}" for language in LANGUAGES)]
    lexed = {name.partition("__")[0] for module in modules for name in terminal_names(module)}
    assert lexed - {"EVENT", "COMMON_WORDS"} <= set(TermType)
    assert set(TermType) - lexed.union(*map(terms_used, MODULES)) == set()


def test_the_groups_and_the_harmless_forms_are_those_of_their_files():
    assert set(Group) == {name for name in rules_of("groups") if not name.startswith("_")}
    assert set(Form) == set(symbols_of(rules_of("phrases/routine")["start"]))


@pytest.mark.parametrize("reader", list(readers()), ids=lambda reader: reader.family)
def test_a_reader_has_a_method_for_each_phrase_and_a_keyword_for_each_role(reader):
    rules = rules_of(f"phrases/{reader.family}")
    for rule in symbols_of(rules["start"]):
        keywords = set(inspect.signature(getattr(reader, rule)).parameters) - {"self", "phrase"}
        assert roles_of(rules, rule) <= keywords, rule


@pytest.mark.parametrize("event", get_args(EventType))
def test_an_event_type_has_a_row_in_the_table_and_a_wording_in_each_language(event):
    assert event in EVENT_KINDS, f"add {event} to caparse/parse/syntax/event_table.py"
    wordings = {f"EVENT__{name}" for name in EVENT_KINDS[event].wordings}
    for language in LANGUAGES:
        missing = f"add one of {sorted(wordings)} to the part for {language} in grammars/events.lark"
        assert wordings & terminal_names(f"vocabulary/{language}"), missing


def test_every_wording_of_an_event_is_in_the_table():
    names = {name for language in LANGUAGES for name in terminal_names(f"vocabulary/{language}")}
    assert {name.removeprefix("EVENT__") for name in names if name.startswith("EVENT__")} == set(
        EVENT_WORDINGS
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_neutral_list_is_generous_and_holds_no_word_that_changes_a_meaning(language):
    assert len(neutral_words(language)) > 2000
    assert [word for word in NEVER_NEUTRAL[language].split() if word in neutral_words(language)] == []


def test_a_compound_of_neutral_words_is_neutral():
    assert is_neutral("Handelssystem", "de")
    assert not is_neutral("Teilanpassung", "de")


@pytest.mark.parametrize(
    ("word", "is_slip"),
    [("informaton", True), ("infromation", True), ("atypical", False), ("resolts", False)],
)
def test_one_letter_may_slip_in_a_long_word(word, is_slip):
    assert is_a_slip(word, "en") is is_slip


@pytest.mark.parametrize(
    ("language", "text", "term", "variant"),
    [
        ("de", "Futures-Kontrakt auf Aktien", T.KIND, "FUTURE"),
        ("de", "Futures-Kontrakt auf Aktiendividenden", T.KIND, "DIVIDEND_FUTURE"),
        ("de", "RFaktor", T.R_FACTOR, ""),
        ("de", "ExTag", T.EX_DATE, ""),
        ("de", "Kapitalerhoehung aus Gesellschaftsmitteln", T.SHARE_EVENT, "BONUS_ISSUE"),
        ("de", "unter Ausschluss der Bezugsrechte", T.RIGHTS_EXCLUDED, ""),
        ("de", "Adjustment result", T.RESULT, ""),
        ("en", "R- Factor", T.R_FACTOR, ""),
        ("en", "Bonus dividend", T.CASH_EVENT, "SPECIAL_DIVIDEND"),
        ("en", "open offer", T.SHARE_EVENT, "RIGHTS_ISSUE"),
        ("en", "reverse stock split", T.SHARE_EVENT, "REVERSE_SPLIT"),
        ("en", "tender offer price", T.OFFER_PRICE, ""),
        ("en", "1PEU/PER", T.CODES, ""),
    ],
)
def test_a_term_of_art_is_one_term(language, text, term, variant):
    assert [(lexeme.type, lexeme.value.variant) for lexeme in lex(language, text)] == [(term, variant)]


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("en", "thirty", "30"),
        ("en", "forty-seven", "47"),
        ("en", "two hundred and ten", "210"),
        ("en", "a thousand", "1000"),
        ("en", "one and a half", "1.5"),
        ("en", "three quarters of a", "0.75"),
        ("en", "two thirds", "2/3"),
        ("en", "five (5)", "5"),
        ("de", "siebenundvierzig", "47"),
        ("de", "dreizehn", "13"),
        ("de", "zweihundertzehn", "210"),
        ("de", "zweieinhalb", "2.5"),
        ("de", "eine halbe", "0.5"),
    ],
)
def test_number_words_compose(language, text, value):
    [lexeme] = lex(language, text)
    [number] = lexeme.value.numbers
    assert f"{number.readings[0]}/{number.per}".removesuffix("/1") == value


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("DBW1,2,4,5", ("DBW1", "DBW2", "DBW4", "DBW5")),
        ("TBW, TBW1-TBW3", ("TBW", "TBW1", "TBW2", "TBW3")),
        ("DEC22/23/24", ("2022-12", "2023-12", "2024-12")),
    ],
)
def test_shorthand_is_spelled_out(text, labels):
    assert [lexeme.value.labels for lexeme in lex("en", text)] == [labels]


def test_a_damaged_or_unwritable_cache_is_built_again(tmp_path, monkeypatch):
    (tmp_path / "names.cache").write_bytes(b"cut off")
    for folder in (tmp_path, tmp_path / "names.cache" / "under a file"):
        monkeypatch.setattr(grammar_files, "_cache_folder", lambda folder=folder: folder)
        assert grammar.phrase_parser.__wrapped__("names").rules


def test_no_message_shows_grammar_internals():
    messages = [finding.message for path in samples("messy") for finding in parse_file(path).findings]
    internals = {term for term in TermType if "_" in term}
    assert messages
    assert [message for message in messages if internals & set(message.split())] == []
