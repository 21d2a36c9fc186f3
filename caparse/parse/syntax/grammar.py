"""Builds a Lark parser for each family of phrases in `grammars/phrases/`."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from lark import Lark, Token
from lark.lexer import Lexer

from caparse.parse.syntax.grammar_files import GRAMMARS, compiled, grammar_text

FAMILIES = tuple(sorted(path.stem for path in (GRAMMARS / "phrases").glob("*.lark")))
ALTERNATIVE = "__"

_RULE = re.compile(r"^([a-z_]+):(.*(?:\n\s+\|.*)*)", re.MULTILINE)
_NEXT_ALTERNATIVE = re.compile(r"\n\s+\|")
_SYMBOL = re.compile(r"\w+")


class _FedByHand(Lexer):
    """Phrase grammars get their terms from `phrases.py`, not from text."""

    def __init__(self, conf: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Token]:
        return iter(())


@cache
def rules_of(module: str) -> dict[str, str]:
    """The right-hand side of each rule in a grammar file."""
    return dict(_RULE.findall(grammar_text(module)))


def symbols_of(expansion: str) -> list[str]:
    """The names of the terms and rules that a right-hand side uses."""
    return _SYMBOL.findall(expansion)


def terms_below(rules: Mapping[str, str], rule: str) -> frozenset[str]:
    """The terms that a rule uses, by itself or through other rules."""
    seen: set[str] = set()
    pending = [rule]
    while pending:
        fresh = set(symbols_of(rules.get(pending.pop(), ""))) - seen
        seen |= fresh
        pending += fresh
    return frozenset(symbol for symbol in seen if symbol.isupper())


@cache
def phrase_parser(family: str) -> Lark:
    """An LALR parser with one start symbol for each line of each phrase, named as in `amount__2`."""
    return compiled(family, lambda: _build(family), Lark.load, Lark.save)


def _build(family: str) -> Lark:
    rules = dict(rules_of(f"phrases/{family}"))
    rules.pop("barrier", None)
    # As start symbols of their own, two word orders of one phrase never conflict in the parse table.
    starts = {
        f"{name}{ALTERNATIVE}{number}": line
        for name in symbols_of(rules.pop("start"))
        for number, line in enumerate(_NEXT_ALTERNATIVE.split(rules.pop(name)))
    }
    text = "\n".join(f"{name}: {expansion}" for name, expansion in (starts | rules).items())
    terms = sorted({symbol for symbol in symbols_of(text) if symbol.isupper()})
    return Lark(
        f"{text}\n%declare {' '.join(terms)}\n",
        parser="lalr",
        lexer=_FedByHand,
        start=list(starts),
        strict=True,
    )
