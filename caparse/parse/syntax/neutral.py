"""The words that never change what a notice lays down, from `grammars/neutral/`."""

from enum import IntEnum
from functools import cache, lru_cache

from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE, GRAMMARS

_UMLAUTS = {"ae": "ä", "oe": "ö", "ue": "ü"}
_COMPOUNDING = ("de",)
_ANY_START = "*"
_SHORTEST_PART = 4
_LONGEST_WORD = 40


class WordPlace(IntEnum):
    """How near a word stands to what the record holds. The nearer, the fewer words are neutral."""

    BACKGROUND = 0
    """In a clause that does not bear on the event."""
    EVENT = 1
    TERMS = 2
    """Inside or behind an amount, a ratio, an ex date, a method or a step."""


_LISTS = {WordPlace.BACKGROUND: "-background", WordPlace.EVENT: "", WordPlace.TERMS: "-terms"}


@cache
def neutral_words(language: str, place: WordPlace = WordPlace.BACKGROUND) -> frozenset[str]:
    """Every form that is neutral in such a place."""
    return frozenset().union(*(_listed(language + name) for own, name in _LISTS.items() if own >= place))


def _listed(name: str) -> frozenset[str]:
    words: set[str] = set()
    endings = [""]
    for line in (GRAMMARS / "neutral" / f"{name}.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            endings = [ending.strip("-") for ending in line.strip("[]").split()]
        elif not line.startswith("#"):
            words.update(_form(stem, ending) for stem in line.casefold().split() for ending in endings)
    return frozenset(words)


@lru_cache(maxsize=8192)
def is_neutral(word: str, language: str, place: WordPlace = WordPlace.BACKGROUND) -> bool:
    """Whether the word is in the list of this language or of English, or is a compound of such words."""
    is_a_noun, word = word[0].isupper(), word.casefold()
    own = neutral_words(language, place)
    if word in own or word in neutral_words(FALLBACK_LANGUAGE, place):
        return True
    if language not in _COMPOUNDING or len(word) > _LONGEST_WORD:
        return False
    for spelling, umlaut in _UMLAUTS.items():
        word = word if word in own else word.replace(spelling, umlaut)
    return word in own or (is_a_noun and (word.endswith(_heads(own)) or _is_compound(word, own)))


@cache
def _heads(words: frozenset[str]) -> tuple[str, ...]:
    return tuple(word.removeprefix(_ANY_START) for word in words if word.startswith(_ANY_START))


def _form(stem: str, ending: str) -> str:
    return ending.replace("~", stem) if "~" in ending else stem + ending


def _is_compound(word: str, words: frozenset[str]) -> bool:
    return any(
        (word[:at] in words or word[:at].removesuffix("s") in words)
        and (word[at:] in words or _is_compound(word[at:], words))
        for at in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
    )
