"""Tells whether a clause is, from its first word to its last, a sentence of `grammars/sentences/`.

All readings are followed at once, so the time is linear in the clause.
"""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache, reduce
from itertools import chain
from operator import or_

from caparse.parse.syntax.neutral import is_neutral
from caparse.parse.syntax.readings import Readings
from caparse.parse.syntax.sentence_grammar import SentenceGrammar, sentence_grammar
from caparse.parse.syntax.slips import meant_by
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.wordings import words_of

Symbol = tuple[str, str]
"""What the grammar sees of a term: its labels, with spaces between them, and its text if that counts."""
_State = frozenset[int]
"""The readings that are alive at one place of a sentence."""
_PLAIN_WORDS = (T.WORD, T.LOOSE_NAME)


class Recogniser:
    """One language's sentences. It remembers its steps, as notices repeat the same few wordings."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._grammar: SentenceGrammar = sentence_grammar(language)
        self._readings = Readings(self._grammar)
        self._start: _State = frozenset({self._readings.start})
        self._moves = lru_cache(maxsize=32768)(self._readings.behind)
        # Equal states become one object, which a cache then finds without comparing them.
        self._shared: Callable[[_State], _State] = lru_cache(maxsize=4096)(lambda state: state)
        self._step = lru_cache(maxsize=16384)(self._behind)
        self._leaves = lru_cache(maxsize=4096)(self._leaves_of)
        self._whole = lru_cache(maxsize=4096)(self._whole_readings)

    def reach(self, symbols: Iterable[Symbol]) -> tuple[int, list[tuple[str, ...]]]:
        """How many symbols can begin a sentence, and the facts that each reading of the whole asks for."""
        state, count = self._start, 0
        for symbol in symbols:
            if not (state := self._step(state, symbol)):
                return count, []
            count += 1
        return count, self._whole(state)

    def _whole_readings(self, state: _State) -> list[tuple[str, ...]]:
        facts = self._grammar.facts
        whole = {asked for asked in map(self._readings.asked_if_whole, state) if asked is not None}
        least = [one for one in sorted(whole) if not any(other != one == one | other for other in whole)]
        return [tuple(fact for at, fact in enumerate(facts) if asked >> at & 1) for asked in least]

    def _behind(self, state: _State, symbol: Symbol) -> _State:
        """A term is matched whole by a label, or word by word."""
        if (leaves := self._leaves(symbol)) is None:
            return state
        whole, by_word = leaves
        behind = self._advanced(state, whole)
        return self._shared(behind | reduce(self._advanced, by_word, state) if by_word else behind)

    def _leaves_of(self, symbol: Symbol) -> tuple[int, list[int]] | None:
        """The leaves that fit the whole term, and those for each of several words. None if it is ignored."""
        labels, words = symbol[0].split(), words_of(symbol[1])
        if labels[0] in self._grammar.ignored:
            return None
        by_word = [self._leaves_of_word(word) for word in words]
        if by_word == [0] and labels[0] in _PLAIN_WORDS and not is_neutral(symbol[1], self._language):
            meant = meant_by(words[0], self._language, self._grammar.words)
            by_word = [reduce(or_, map(self._leaves_of_word, meant), 0)]
        whole = reduce(or_, (self._grammar.labels.get(label, 0) for label in labels))
        return (whole | by_word[0], []) if len(by_word) == 1 else (whole, by_word)

    def _leaves_of_word(self, word: str) -> int:
        endings = (leaves for ending, leaves in self._grammar.endings.items() if word.endswith(ending))
        return reduce(or_, endings, self._grammar.words.get(word, 0))

    def _advanced(self, state: _State, leaves: int) -> _State:
        """The readings that are left once one of the leaves has been matched."""
        openers = self._readings.openers
        moves = [self._moves(reading, fitting) for reading in state if (fitting := openers[reading] & leaves)]
        return frozenset(chain.from_iterable(moves))


@cache
def recogniser(language: str) -> Recogniser:
    """The one recogniser of a language."""
    return Recogniser(language)
