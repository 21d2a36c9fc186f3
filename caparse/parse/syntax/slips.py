"""Long words that are one letter away from a harmless one."""

from collections.abc import Container
from functools import lru_cache
from string import ascii_lowercase

from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.lexicon import scan
from caparse.parse.syntax.neutral import WordPlace, neutral_words
from caparse.parse.syntax.term_types import T

_LETTERS = ascii_lowercase + "äöüß"
_PREFIX = 3
_LONG_WORD = 8
_LONGEST_WORD = 40


@lru_cache(maxsize=2048)
def is_a_slip(word: str, language: str) -> bool:
    """Whether the word is a misspelling of one that is neutral beside the event."""
    return not _near(word, language).isdisjoint(neutral_words(language, WordPlace.EVENT))


def meant_by(word: str, language: str, known: Container[str]) -> list[str]:
    """The words among these that a long, unknown word may be a slip for."""
    return [spelling for spelling in _near(word, language) if spelling in known]


def is_a_slip_in_a_term(word: str, language: str) -> bool:
    """Whether the word is a misspelling of a term that says nothing by itself, such as "transaction"."""
    harmless = {*Group.GLUE.terms, *Group.IN_PASSING.terms, T.OLD, T.ROUNDING}
    tokens = ((spelling, next(scan(language, spelling))) for spelling in _near(word, language))
    return any(end == len(spelling) and found.type in harmless for spelling, (found, _, end) in tokens)


def _near(word: str, language: str) -> set[str]:
    """The long spellings one letter away; none for a word that is short, or is spelt right."""
    word = word.casefold()
    if not (_LONG_WORD <= len(word) <= _LONGEST_WORD and word.isalpha()) or word in neutral_words(language):
        return set()
    # One letter at the start can make another word: "atypical", "repealed" beside "revealed".
    cuts = [(word[:at], word[at:]) for at in range(1, len(word) + 1)]
    near = {head + tail[1:] for head, tail in cuts} | {
        head + c + tail for head, tail in cuts for c in _LETTERS
    }
    near |= {head + c + tail[1:] for head, tail in cuts[_PREFIX - 1 :] for c in _LETTERS}
    near |= {head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if len(tail) > 1}
    return {spelling for spelling in near if len(spelling) >= _LONG_WORD}
