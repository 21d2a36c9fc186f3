"""Tells whether a clause is, from its first word to its last, a sentence of `grammars/sentences/`.

All readings are followed at once, so the time is linear in the clause.
"""

from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from operator import or_

from caparse.parse.syntax.sentence_grammar import Kind, Node, SentenceGrammar, sentence_grammar
from caparse.parse.syntax.slips import meant_by
from caparse.parse.syntax.wordings import words_of

Symbol = tuple[str, str]
"""What the grammar sees of a term: its labels, with spaces between them, and its text if that counts."""
_Rest = tuple[int, ...]
"""The nodes that one reading has still to match."""


class _State:
    """The readings that are alive at one place of a sentence."""

    __slots__ = ("is_whole", "rests")

    def __init__(self, nodes: list[Node], rests: frozenset[_Rest]) -> None:
        self.rests = rests
        self.is_whole = any(all(nodes[node].may_be_empty for node in rest) for rest in rests)


class Recogniser:
    """One language's sentences. It remembers its steps, as notices repeat the same few wordings."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._grammar: SentenceGrammar = sentence_grammar(language)
        self._state = lru_cache(maxsize=4096)(lambda rests: _State(self._grammar.nodes, rests))
        self._step = lru_cache(maxsize=16384)(self._behind)
        self._leaves = lru_cache(maxsize=4096)(self._leaves_of)

    def reach(self, rule: str, symbols: Iterable[Symbol]) -> tuple[int, bool]:
        """How many of the symbols can begin such a sentence, and whether all of them make one."""
        state, count = self._state(frozenset({(self._grammar.rules[rule],)})), 0
        for symbol in symbols:
            state = self._step(state, symbol)
            if not state.rests:
                return count, False
            count += 1
        return count, state.is_whole

    def _behind(self, state: _State, symbol: Symbol) -> _State:
        """A term is matched whole by a label, or word by word."""
        if (leaves := self._leaves(symbol)) is None:
            return state
        whole, by_word = leaves
        rests = self._advanced(state.rests, whole)
        return self._state(rests | reduce(self._advanced, by_word, state.rests) if by_word else rests)

    def _leaves_of(self, symbol: Symbol) -> tuple[int, list[int]] | None:
        """The leaves that fit the whole term, and those for each of several words. None if it is ignored."""
        labels, by_word = symbol[0].split(), [self._leaves_of_word(word) for word in words_of(symbol[1])]
        if labels[0] in self._grammar.ignored:
            return None
        whole = reduce(or_, (self._grammar.labels.get(label, 0) for label in labels))
        return (whole | by_word[0], []) if len(by_word) == 1 else (whole, by_word)

    def _leaves_of_word(self, word: str) -> int:
        words = self._grammar.words
        endings = (leaves for ending, leaves in self._grammar.endings.items() if word.endswith(ending))
        leaves = reduce(or_, endings, words.get(word, 0))
        return leaves or reduce(or_, (words.get(right, 0) for right in meant_by(word, self._language)), 0)

    def _advanced(self, rests: frozenset[_Rest], leaves: int) -> frozenset[_Rest]:
        nodes = self._grammar.nodes
        found: set[_Rest] = set()
        pending: set[tuple[int, _Rest]] = set()
        for rest in rests if leaves else ():
            for at, number in enumerate(rest):
                if nodes[number].openers & leaves:
                    pending.add((number, rest[at + 1 :]))
                if not nodes[number].may_be_empty:
                    break
        while pending:
            number, rest = pending.pop()
            kind, parts, _, _ = nodes[number]
            if kind is Kind.LEAF:
                found.add(rest)
            elif kind is Kind.CHOICE:
                pending.update([(part, rest) for part in parts if nodes[part].openers & leaves])
            elif kind is Kind.LOOP:
                pending.add((parts[0], (number, *rest)))
            else:
                head, tail = parts
                if nodes[head].openers & leaves:
                    pending.add((head, (tail, *rest)))
                if nodes[head].may_be_empty and nodes[tail].openers & leaves:
                    pending.add((tail, rest))
        return frozenset(found)


@cache
def recogniser(language: str) -> Recogniser:
    """The one recogniser of a language."""
    return Recogniser(language)
