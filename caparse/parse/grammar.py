"""Builds the Lark lexers and parsers from `grammars/`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from lark import Lark, Token
from lark.lexer import BasicLexer, Lexer, PatternRE, TerminalDef

from caparse.parse.grammar_files import GRAMMARS, compiled
from caparse.parse.months import month_pattern

LANGUAGES = tuple(sorted(path.stem for path in (GRAMMARS / "vocabulary").glob("*.lark")))
FAMILIES = tuple(sorted(path.stem for path in (GRAMMARS / "phrases").glob("*.lark")))
# Eurex prints titles and results in English on the pages of every language.
FALLBACK_LANGUAGE = "en"
NAMESPACE = "__"

_DEFINITION = re.compile(r"^([A-Z][A-Z_0-9]*)(?:\.(-?\d+))?:", re.MULTILINE)
_RULE = re.compile(r"^([a-z_]+):", re.MULTILINE)
_TERM_NAME = re.compile(r"\b[A-Z][A-Z_0-9]+\b")
_CAPTURE = re.compile(r"(?<![\\\[])\((?![?)\]])")
_COMMENT = re.compile(r"//.*")
_DETECTION_TERM = "COMMON_WORDS"
_GAP = "[ -]{0,3}"
# The second branch lets a product code follow without a space, as in "contract sizeI3XD".
_WORD_END = r"(?:(?!\w)|(?<!\w)|(?<=[a-z])(?=[A-Z][A-Z0-9]))"


class _FedByHand(Lexer):
    """Phrase grammars get their terms from `phrases.py`, not from text."""

    def __init__(self, conf: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Token]:
        return iter(())


@cache
def lexer(language: str) -> re.Pattern[str]:
    """The terminals of this language in Lark's order; a match's `lastgroup` is the terminal's name.

    Lark's own scanner opens a group before each terminal, which costs time quadratic in their number.
    Marking only the terminal that matched is several times as fast.
    """
    conf = compiled(f"lexer-{language}", lambda: _build_lexer(language)).lexer_conf
    return re.compile(
        "|".join(f"(?:{term.pattern.to_regexp()})(?P<{term.name}>)" for term in BasicLexer(conf).terminals)
    )


@cache
def phrase_parser(family: str) -> Lark:
    return compiled(family, lambda: _build_phrase_parser(family))


@cache
def term_class(name: str) -> frozenset[str]:
    """The terms of a rule in `classes.lark`."""
    symbols = [symbol for rule in _classes().rules if rule.origin.name == name for symbol in rule.expansion]
    return frozenset().union(*({s.name} if s.is_term else term_class(s.name) for s in symbols))


@cache
def _classes() -> Lark:
    text = _rules("classes")
    return compiled("classes", lambda: Lark(text, parser="lalr", lexer=_FedByHand, start=_RULE.findall(text)))


def detect_language(text: str) -> str:
    """The language whose common words are the most frequent; a page of bare figures counts as English."""
    words = Counter(text.lower().split())
    counts = {}
    for language in LANGUAGES:
        common = lone_terminal(f"vocabulary.{language}", _DETECTION_TERM)
        counts[language] = sum(count for word, count in words.items() if common.fullmatch(word))
    return max(counts, key=lambda language: (counts[language], language == FALLBACK_LANGUAGE))


@cache
def lone_terminal(module: str, name: str) -> re.Pattern[str]:
    """One terminal, for a question too small to load a language's whole lexer for."""
    parser = compiled(f"{module}.{name}", lambda: _terminal_grammar([(module, name, name)]))
    return re.compile(rf"\b(?:{parser.get_terminal(name).pattern.to_regexp()})")


def _build_lexer(language: str) -> Lark:
    imports = [("tokens", name, name) for name, _ in _definitions("tokens")]
    for source in dict.fromkeys((language, FALLBACK_LANGUAGE)):
        imports += [
            (f"vocabulary.{source}", name, f"{source.upper()}{NAMESPACE}{name}")
            for name, priority in _definitions(f"vocabulary/{source}")
            if name != _DETECTION_TERM and (source == language or priority >= 0)
        ]
    month = f"ANY{NAMESPACE}MONTH"
    return _terminal_grammar(imports, {month: f"/{month_pattern(LANGUAGES)}/"})


def _terminal_grammar(imports: Iterable[tuple[str, str, str]], own: dict[str, str] | None = None) -> Lark:
    lines = {alias: f"%import {module}.{name} -> {alias}" for module, name, alias in imports}
    lines |= {name: f"{name}: {pattern}" for name, pattern in (own or {}).items()}
    text = "\n".join([*lines.values(), f"start: {' | '.join(lines)}"])
    return Lark(text, parser="lalr", lexer="basic", import_paths=[str(GRAMMARS)], edit_terminals=_loosen)


def _loosen(terminal: TerminalDef) -> None:
    """Applies the conventions that the vocabulary files state in their first lines."""
    pattern = _CAPTURE.sub("(?:", terminal.pattern.to_regexp())
    if NAMESPACE in terminal.name:
        pattern = f"(?i:{pattern.replace(' ', _GAP)}){_WORD_END}"
    terminal.pattern = PatternRE(pattern)


def _build_phrase_parser(family: str) -> Lark:
    return Lark(_rules(f"phrases/{family}"), parser="lalr", lexer=_FedByHand, strict=True)


def _rules(module: str) -> str:
    """The file's rules, with the terms that they use declared."""
    text = _COMMENT.sub("", (GRAMMARS / f"{module}.lark").read_text("utf-8"))
    return f"{text}\n%declare {' '.join(sorted(set(_TERM_NAME.findall(text))))}\n"


def _definitions(module: str) -> list[tuple[str, int]]:
    text = (GRAMMARS / f"{module}.lark").read_text("utf-8")
    return [(name, int(priority or 0)) for name, priority in _DEFINITION.findall(text)]
