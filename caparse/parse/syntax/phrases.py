"""Finds a family's phrases among terms, and hands each phrase's roles to a reader.

A family sees only the terms that it names. At each place the longest phrase wins, and the search goes on
behind it, so the time is linear in the text. What a family skips is not thereby explained: `coverage`
still asks for a reason for every word.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

from lark import Token, Transformer, Tree
from lark.parsers.lalr_analysis import Shift

from caparse.parse.syntax.grammar import ALTERNATIVE, phrase_parser, rules_of, symbols_of, terms_below
from caparse.parse.syntax.term_types import T

ANYWHERE = 1_000_000
_LONGEST_PHRASE = 120
_LONGEST_CACHED_RUN = 60
_END = "$END"
_TYPE = attrgetter("type")


class Typed(Protocol):
    """Anything that has a type of term."""

    @property
    def type(self) -> T:
        """What the grammars see of it."""


_Item = TypeVar("_Item", bound=Typed)
_Result = TypeVar("_Result")
Shape = tuple[T, ...]
"""The types of some terms, in their order."""
_Roles = tuple[tuple[str, tuple[int, ...]], ...]


class Phrase(NamedTuple, Generic[_Item]):
    """One match of a rule."""

    rule: str
    terms: tuple[_Item, ...]
    span: Sequence[_Item]
    """The terms and whatever stands between them."""
    start: int
    """Where the span starts among all the terms that were searched."""
    roles: dict[str, tuple[_Item, ...]]


class PhraseReader(Generic[_Item, _Result]):
    """Turns a family's phrases into values. Each rule has a method, with a keyword for each of its roles."""

    family: ClassVar[str]
    reach: ClassVar[int] = ANYWHERE
    """How many other terms may stand between two terms of a phrase."""

    def read(self, terms: Sequence[_Item], shape: Shape = ()) -> list[_Result]:
        """The values of all phrases among the terms. A caller that has their shape can spare its making."""
        values: list[_Result] = []
        for phrase in find(self.family, terms, self.reach, shape=shape):
            values += self.values(phrase)
        return values

    def values(self, phrase: Phrase[_Item]) -> Iterable[_Result]:
        """What the rule's method makes of one phrase."""
        values: Iterable[_Result] = getattr(self, phrase.rule)(phrase, **phrase.roles)
        return values

    def folded(self: "PhraseReader[_Item, _Item]", terms: Sequence[_Item]) -> list[_Item]:
        """The terms with each phrase replaced by its value; one that gives none stays as it was."""
        kept: list[_Item] = []
        done = 0
        for phrase in find(self.family, terms, self.reach):
            if values := list(self.values(phrase)):
                kept += [*terms[done : phrase.start], *values]
                done = phrase.start + len(phrase.span)
        return [*kept, *terms[done:]]


def shape_of(terms: Iterable[Typed]) -> Shape:
    """The types of the terms."""
    return tuple(map(_TYPE, terms))


def find(
    family: str, terms: Sequence[_Item], reach: int = ANYWHERE, *, apart: bool = False, shape: Shape = ()
) -> list[Phrase[_Item]]:
    """The family's phrases among the terms. With `apart`, each rule is looked for as if it were alone."""
    types = shape or shape_of(terms)
    matches = (_matches_cached if len(types) <= _LONGEST_CACHED_RUN else _matches)(
        family, types, reach, apart
    )
    phrases = []
    for rule, places, roles in matches:
        own = tuple(map(terms.__getitem__, places))
        filled = {role: tuple(map(own.__getitem__, among)) for role, among in roles} if roles else {}
        phrases.append(Phrase(rule, own, terms[places[0] : places[-1] + 1], places[0], filled))
    return phrases


class _Automaton(NamedTuple):
    """A family's LALR table."""

    visible: frozenset[str]
    barriers: frozenset[str]
    states: Any
    starts: dict[str, list[tuple[str, int, int]]]
    """By opening term: each start symbol with its first and its last state, in the file's order."""


@cache
def automaton(family: str, rule: str = "start") -> _Automaton:
    """The parse table of a family or of one of its rules, indexed by the terms that can open a phrase."""
    parser, rules = phrase_parser(family), rules_of(f"phrases/{family}")
    starts: dict[str, list[tuple[str, int, int]]] = {}
    for symbol in (
        name for name in parser.options.start if rule in ("start", name.partition(ALTERNATIVE)[0])
    ):
        table = parser.parse_interactive("", start=symbol).parser_state.parse_conf
        for opener in table.states[table.start_state]:
            starts.setdefault(opener, []).append((symbol, table.start_state, table.end_state))
    return _Automaton(terms_below(rules, rule), terms_below(rules, "barrier"), table.states, starts)


def _matches(
    family: str, types: tuple[T, ...], reach: int, apart: bool
) -> tuple[tuple[str, tuple[int, ...], _Roles], ...]:
    found = []
    for rule in _phrase_rules(family) if apart else ("start",):
        table = automaton(family, rule)
        for run in _runs(table, types, reach) if not table.visible.isdisjoint(types) else ():
            shape = tuple([types[at] for at in run])
            for symbol, start, end in (_scan_cached if len(run) <= _LONGEST_CACHED_RUN else _scan)(
                family, rule, shape
            ):
                roles = _roles(family, symbol, shape[start:end])
                found.append((symbol.partition(ALTERNATIVE)[0], tuple(run[start:end]), roles))
    return tuple(found)


@cache
def _phrase_rules(family: str) -> list[str]:
    return symbols_of(rules_of(f"phrases/{family}")["start"])


def _runs(table: _Automaton, types: Sequence[T], reach: int) -> Iterator[list[int]]:
    """The places of the visible terms, cut wherever a barrier or too many other terms stand."""
    run: list[int] = []
    for at, term_type in enumerate(types):
        is_visible = term_type in table.visible
        if run and (at - run[-1] > reach + 1 if is_visible else term_type in table.barriers):
            yield run
            run = []
        if is_visible:
            run.append(at)
    if run:
        yield run


def _scan(family: str, rule: str, types: tuple[T, ...]) -> list[tuple[str, int, int]]:
    table, found, start = automaton(family, rule), [], 0
    while start < len(types):
        window = types[start : start + _LONGEST_PHRASE]
        best, longest = "", 0
        for symbol, first, last in table.starts.get(types[start], ()):
            if (length := _longest_prefix(table.states, first, last, window)) > longest:
                best, longest = symbol, length
        if longest:
            found.append((best, start, start + longest))
        start += longest or 1
    return found


# Notices repeat the same few shapes: a table's rows, and the procedure's sentences.
_matches_cached = lru_cache(maxsize=16384)(_matches)
_scan_cached = lru_cache(maxsize=8192)(_scan)


def _longest_prefix(states: Any, first: int, last: int, types: Sequence[T]) -> int:
    """How many of the terms the table accepts. No tree is built, as most tries fail."""
    stack, longest = [first], 0
    for length, term_type in enumerate(types, 1):
        if not _advance(states, stack, term_type, last):
            break
        if _END in states[stack[-1]] and _advance(states, stack[:], _END, last):
            longest = length
    return longest


def _advance(states: Any, stack: list[int], term_type: str, last: int) -> bool:
    while step := states[stack[-1]].get(term_type):
        action, argument = step
        if action is Shift:
            stack.append(argument)
            return True
        del stack[len(stack) - len(argument.expansion) :]
        stack.append(states[stack[-1]][argument.origin.name][1])
        if term_type == _END and stack[-1] == last:
            return True
    return False


class _PlacesByRole(Transformer[Token, Any]):
    """Flattens a phrase's tree: each role becomes its name and the places of all the tokens below it."""

    def __default_token__(self, token: Token) -> tuple[str, tuple[int, ...]]:
        return "", (token.start_pos or 0,)

    def __default__(self, data: str, children: list[tuple[str, tuple[int, ...]]], meta: object) -> Any:
        if ALTERNATIVE not in data:
            return str(data), tuple(at for _, places in children for at in places)
        roles = dict.fromkeys(role for role, _ in children if role)
        return tuple((role, sum((places for name, places in children if name == role), ())) for role in roles)


@lru_cache(maxsize=4096)
def _roles(family: str, symbol: str, types: tuple[T, ...]) -> _Roles:
    parser = phrase_parser(family).parse_interactive("", start=symbol)
    for at, term_type in enumerate(types):
        parser.feed_token(Token(term_type, term_type, at))
    tree: Tree[Token] = parser.feed_token(Token(_END, ""))
    roles: _Roles = _PlacesByRole().transform(tree)
    return roles
