"""Whether two spellings mean one company."""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache

from caparse.parse.syntax.lexicon import token_pattern
from caparse.parse.syntax.term_types import T

_NOT_A_LETTER = re.compile(r"[\W_]+")
_SHORTEST_WITH_A_SLIP = 9
_SHORTEST_TELLING_WORD = 4


@lru_cache(maxsize=512)
def same_company(one: str, other: str) -> bool:
    """Whether one name is the other, or its short form. Legal forms and a slip of one letter do not count."""
    shorter, longer = sorted((core(one), core(other)), key=len)
    letters = "".join(shorter)
    starts = ("".join(longer[:count]) for count in range(1, len(longer) + 1))
    return bool(letters) and any(start == letters or _is_a_slip(start, letters) for start in starts)


def may_be_the_same(one: str, other: str) -> bool:
    """Whether a page could mean one company by both: they share their first word, or one is initials."""
    return (
        same_company(one, other)
        or core(one)[:1] == core(other)[:1]
        or abbreviates(one, other)
        or abbreviates(other, one)
    )


def is_part_of(words: str, name: str) -> bool:
    """Whether the words are a telling part of the name, as "Dior" is of "Christian Dior"."""
    part = core(words)
    return len("".join(part)) >= _SHORTEST_TELLING_WORD and set(part) <= set(core(name))


def has_legal_form(name: str) -> bool:
    """Whether the name ends in AG, plc or the like."""
    return len(name.split()) > len(core(name)) + name.count(" & ")


@lru_cache(maxsize=512)
def legal_form_of(name: str) -> str:
    """The letters of the name's legal form, so that "N.V." is "NV"."""
    forms = token_pattern(T.LEGAL_FORM).finditer(name.partition(" ")[2])
    return _NOT_A_LETTER.sub("", "".join(form.group() for form in forms)).casefold()


@lru_cache(maxsize=512)
def core(name: str) -> tuple[str, ...]:
    """The words of a name without its legal form, accents and punctuation."""
    first_word, _, rest = name.partition(" ")
    name = f"{first_word} {token_pattern(T.LEGAL_FORM).sub('', rest)}"
    letters = "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    words = letters.casefold().replace("ue", "u").replace("oe", "o").replace("ae", "a").split()
    return tuple(filter(None, (_NOT_A_LETTER.sub("", word) for word in words)))


def _is_a_slip(one: str, other: str) -> bool:
    if min(len(one), len(other)) < _SHORTEST_WITH_A_SLIP or abs(len(one) - len(other)) > 1:
        return False
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return max(len(one), len(other)) - shared <= 1 and one[-1] == other[-1]


def abbreviates(short: str, long: str) -> bool:
    """Whether the first name is the initials of the second, as EDF is of Electricité de France."""
    letters, words = "".join(core(short)), core(long)
    initials = {
        "".join(word[0] for word in words[:count] if len(word) > least)
        for count in range(2, len(words) + 1)
        for least in (0, 3)
    }
    return len(letters) > 1 and short.split()[0].isupper() and letters in initials
