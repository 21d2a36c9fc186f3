"""Finds a grammar's phrases among terms, skipping whatever the grammar does not name.

Each file in `grammars/phrases/` is one family of phrases. At each place the longest phrase wins, and the
search goes on behind it, so the time is linear in the text and no catch-all rule is needed.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache

from lark import Token, Tree
from lark.exceptions import UnexpectedInput
from lark.parsers.lalr_interactive_parser import InteractiveParser

from caparse.parse.grammar import phrase_parser

Match = tuple[str, tuple[int, ...]]
"""The name of a rule, and the positions of its terms."""

ANYWHERE = 1_000_000
_LONGEST_PHRASE = 120
_LONGEST_CACHED_RUN = 60
_END = "$END"


def match_phrases(family: str, types: Sequence[str | None], reach: int) -> Iterator[Match]:
    """At most `reach` other terms may stand between two of a phrase, and never a None."""
    visible = visible_terms(family)
    run: list[int] = []
    for position, term_type in enumerate(types):
        if term_type in visible:
            if run and position - run[-1] > reach + 1:
                yield from _in_run(family, types, run)
                run = []
            run.append(position)
        elif term_type is None and run:
            yield from _in_run(family, types, run)
            run = []
    if run:
        yield from _in_run(family, types, run)


@cache
def visible_terms(family: str) -> frozenset[str]:
    rules = phrase_parser(family).rules
    return frozenset(symbol.name for rule in rules for symbol in rule.expansion if symbol.is_term)


def _in_run(family: str, types: Sequence[str | None], run: list[int]) -> Iterator[Match]:
    scan = _scan_cached if len(run) <= _LONGEST_CACHED_RUN else _scan
    for name, start, end in scan(family, tuple([str(types[position]) for position in run])):
        if name != "barrier":
            yield name, tuple(run[start:end])


def _scan(family: str, types: tuple[str, ...]) -> list[tuple[str, int, int]]:
    found = []
    openers = opening_terms(family)
    start = 0
    while start < len(types):
        window = types[start : start + _LONGEST_PHRASE] if types[start] in openers else ()
        name, length = _longest(family, window) if window else ("", 0)
        if length:
            found.append((name, start, start + length))
        start += length or 1
    return found


# Notices repeat the same few shapes: a table's rows, and the procedure's sentences.
_scan_cached = lru_cache(maxsize=8192)(_scan)


@cache
def opening_terms(family: str) -> frozenset[str]:
    return frozenset(_choices(phrase_parser(family).parse_interactive("")))


def _choices(state: InteractiveParser) -> Collection[str]:
    """The terms that may come next."""
    choices: dict[str, object] = state.choices()  # type: ignore[no-untyped-call]
    return choices


def _longest(family: str, types: tuple[str, ...]) -> tuple[str, int]:
    state = phrase_parser(family).parse_interactive("")
    possible_ends = []
    for length, term_type in enumerate(types, 1):
        if term_type not in _choices(state):
            break
        try:
            state.feed_token(Token(term_type, ""))
        except UnexpectedInput:
            break
        if _END in _choices(state):
            possible_ends.append(length)
    for length in reversed(possible_ends):
        if name := _rule_for(family, types[:length]):
            return name, length
    return "", 0


@lru_cache(maxsize=4096)
def _rule_for(family: str, types: tuple[str, ...]) -> str | None:
    """An LALR table may offer an end that the grammar then refuses, so each candidate is parsed whole."""
    state = phrase_parser(family).parse_interactive("")
    try:
        for term_type in types:
            state.feed_token(Token(term_type, ""))
        tree: Tree[Token] = state.feed_token(Token(_END, ""))
    except UnexpectedInput:
        return None
    return str(tree.data)
