"""Compiles a language's files in `grammars/sentences/` to a table of nodes."""

import pickle
from collections import defaultdict
from enum import IntEnum, auto
from functools import cache, reduce
from operator import or_
from typing import NamedTuple, cast

from lark import Lark, Token, Tree

from caparse.parse.syntax.grammar_files import GRAMMARS, compiled
from caparse.parse.syntax.wordings import ANY_START, wordings_of


class Kind(IntEnum):
    """What a node does with its parts."""

    LEAF = auto()
    SEQUENCE = auto()
    """Its first part, then its second."""
    CHOICE = auto()
    LOOP = auto()
    """Its one part, any number of times."""


class Node(NamedTuple):
    """A piece of a rule."""

    kind: Kind
    parts: tuple[int, ...]
    openers: int
    """The leaves that it can start with, one bit for each."""
    may_be_empty: bool
    asks: int = 0
    """The bit of the fact that a choice asks for."""


class SentenceGrammar(NamedTuple):
    """The rules of one language, and the leaves that each label and each word fits."""

    nodes: list[Node]
    start: int
    facts: list[str]
    labels: dict[str, int]
    words: dict[str, int]
    endings: dict[str, int]
    """The last parts of compounds."""
    ignored: frozenset[str]


@cache
def sentence_grammar(language: str) -> SentenceGrammar:
    """The compiled grammar."""
    grammar: SentenceGrammar = compiled(
        f"sentences-{language}", lambda: _Builder(language).grammar(), pickle.load, pickle.dump
    )
    return grammar


class _Builder:
    """Lark reads the notation. Its own parsers need a grammar without ambiguity, or are too slow here."""

    def __init__(self, language: str) -> None:
        folder = GRAMMARS / "sentences"
        paths = [*sorted(folder.glob("*.lark")), *sorted((folder / language).glob("*.lark"))]
        notation = Lark.open_from_package(
            "lark", "lark.lark", ["grammars"], parser="lalr", maybe_placeholders=False
        )
        trees = [notation.parse(path.read_text("utf-8")) for path in paths]
        self._sources: dict[str, Tree[Token]] = {}
        for rule in (rule for tree in trees for rule in tree.find_data("rule")):
            name = str(rule.children[0])
            if name in self._sources:
                raise ValueError(f"The sentence rule {name} is defined twice.")
            self._sources[name] = cast("Tree[Token]", rule.children[-1])
        ignores = (statement for tree in trees for statement in tree.find_data("ignore"))
        self._ignored = frozenset(str(name) for line in ignores for name in line.scan_values(bool))
        self._nodes: list[Node] = []
        self._rules: dict[str, int] = {}
        self._facts: dict[str, int] = {}
        self._leaves: dict[frozenset[str], int] = {}

    def grammar(self) -> SentenceGrammar:
        start = self._rule("start")
        if unused := sorted(self._sources):
            raise ValueError(f"No sentence uses the rules {', '.join(unused)}.")
        labels, words, endings = (defaultdict[str, int](int) for _ in range(3))
        for symbols, leaf in self._leaves.items():
            for symbol in symbols:
                table = labels if symbol.isupper() else endings if symbol[0] == ANY_START else words
                table[symbol.removeprefix(ANY_START)] |= self._nodes[leaf].openers
        tables = {**labels}, {**words}, {**endings}
        return SentenceGrammar(self._nodes, start, list(self._facts), *tables, self._ignored)

    def _rule(self, name: str) -> int:
        if name not in self._rules:
            if name not in self._sources:
                raise ValueError(f"The sentence rule {name} is not defined, or uses itself.")
            self._rules[name] = self._expression(self._sources.pop(name))
        return self._rules[name]

    def _expression(self, tree: Tree[Token]) -> int:
        if tree.data == "name":
            name = str(tree.children[0])
            return self._leaf({name}) if name.isupper() else self._rule(name)
        if tree.data == "literal":
            return self._wordings(str(tree.children[0])[1:-1])
        parts = [self._expression(child) for child in tree.children if isinstance(child, Tree)]
        if tree.data == "alias":
            return self._asking(parts[0], str(tree.children[1]))
        if tree.data == "expr":
            return self._repeated(parts[0], str(tree.children[1]))
        return self._sequence(parts) if tree.data == "expansion" else self._choice(parts)

    def _wordings(self, pattern: str) -> int:
        wordings = sorted(wordings_of(pattern))
        single = {words[0] for words in wordings if len(words) == 1}
        longer = [self._sequence([self._leaf({word}) for word in words]) for words in wordings if words[1:]]
        return self._choice([self._leaf(single), *longer] if single else longer)

    def _asking(self, part: int, fact: str) -> int:
        if self._nodes[part].may_be_empty:
            raise ValueError(f"An alternative that may be empty cannot ask for the fact {fact}.")
        bit = self._facts.setdefault(fact, 1 << len(self._facts))
        return self._add(Node(Kind.CHOICE, (part,), self._nodes[part].openers, False, bit))

    def _repeated(self, part: int, operator: str) -> int:
        openers = self._nodes[part].openers
        if operator == "?":
            return self._add(Node(Kind.CHOICE, (part,), openers, True))
        loop = self._add(Node(Kind.LOOP, (part,), openers, True))
        return self._sequence({"*": [loop], "+": [part, loop]}[operator])

    def _sequence(self, parts: list[int]) -> int:
        if len(parts) == 1:
            return parts[0]
        pair = parts[0], self._sequence(parts[1:])
        head, tail = (self._nodes[part] for part in pair)
        openers = head.openers | (tail.openers if head.may_be_empty else 0)
        return self._add(Node(Kind.SEQUENCE, pair, openers, head.may_be_empty and tail.may_be_empty))

    def _choice(self, parts: list[int]) -> int:
        if len(parts) == 1:
            return parts[0]
        nodes = [self._nodes[part] for part in parts]
        openers = reduce(or_, (node.openers for node in nodes))
        return self._add(Node(Kind.CHOICE, tuple(parts), openers, any(node.may_be_empty for node in nodes)))

    def _leaf(self, symbols: set[str]) -> int:
        key = frozenset(symbols)
        if key not in self._leaves:
            self._leaves[key] = self._add(Node(Kind.LEAF, (), 1 << len(self._leaves), False))
        return self._leaves[key]

    def _add(self, node: Node) -> int:
        self._nodes.append(node)
        return len(self._nodes) - 1
