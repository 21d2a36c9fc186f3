"""One paragraph or cell as lexemes: Lark's tokens, with neighbours that make one figure folded together."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from caparse.parse.grammar import NAMESPACE, lexer
from caparse.parse.phrases import match_phrases

_IGNORED = frozenset({"SPACE", "LETTERHEAD", "PAGE_NUMBER", "FOOTNOTE"})
# These shapes matter only for telling figures apart.
_PLAIN_TYPE = {"SMALL": "NUMBER", "YEAR": "NUMBER", "FOUR_DIGITS": "NUMBER"}
_LONGEST_CACHED_TEXT = 1000


class Lexeme(NamedTuple):
    type: str
    start: int
    end: int
    text: str
    parts: tuple["Lexeme", ...] = ()
    replaces: "Lexeme | None" = None
    """The old figure in "from EUR 5 to EUR 6"."""


def lex(language: str, text: str) -> list[Lexeme]:
    return (_lex_cached if len(text) <= _LONGEST_CACHED_TEXT else _lex)(language, text)


def _lex(language: str, text: str) -> list[Lexeme]:
    lexemes = []
    for token in lexer(language).finditer(text):
        term_type = str(token.lastgroup).rpartition(NAMESPACE)[2]
        if term_type not in _IGNORED:
            lexemes.append(Lexeme(term_type, token.start(), token.end(), token[0]))

    def figure(rule: str, parts: list[Lexeme]) -> Lexeme:
        start, end = parts[0].start, parts[-1].end
        return Lexeme(rule.upper(), start, end, text[start:end], tuple(parts))

    def revision(rule: str, parts: list[Lexeme]) -> Lexeme:
        if rule == "difference":
            return figure("LOOSE_AMOUNT", parts)
        first, second = (part for part in parts if part.parts)
        if rule == "stepped":
            return figure("MONEY", parts)._replace(parts=second.parts)
        old, new = (first, second) if rule == "old_first" else (second, first)
        whole = figure(new.type if new.type == old.type else "GARBLED", parts)
        return whole._replace(parts=new.parts, replaces=old)

    folded = _fold(_fold(_without_footnote_marks(lexemes), "figures", figure), "revisions", revision)
    return [
        lexeme._replace(type=_PLAIN_TYPE[lexeme.type]) if lexeme.type in _PLAIN_TYPE else lexeme
        for lexeme in folded
    ]


# Most of a circular is the same text as in the one before.
_lex_cached = lru_cache(maxsize=1024)(_lex)


def _without_footnote_marks(lexemes: list[Lexeme]) -> list[Lexeme]:
    """A digit before a bracket that nothing opened, as in "EUR 5.26 1) per share"."""
    kept: list[Lexeme] = []
    depth = 0
    for lexeme in lexemes:
        if (
            lexeme.type == "CLOSE"
            and not depth
            and kept
            and kept[-1].type == "SMALL"
            and len(kept[-1].text) == 1
        ):
            kept.pop()
            continue
        depth = max(0, depth + (lexeme.type == "OPEN") - (lexeme.type == "CLOSE"))
        kept.append(lexeme)
    return kept


def _fold(lexemes: list[Lexeme], family: str, combine: Callable[[str, list[Lexeme]], Lexeme]) -> list[Lexeme]:
    folded: list[Lexeme] = []
    done = 0
    for rule, positions in match_phrases(family, [lexeme.type for lexeme in lexemes], reach=0):
        folded += lexemes[done : positions[0]]
        done = positions[-1] + 1
        folded.append(combine(rule, lexemes[positions[0] : done]))
    return folded + lexemes[done:]
