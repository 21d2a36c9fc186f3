"""Company names as Eurex's pages spell them, reduced to what tells one company from another.

Ids are derived from these words, so a change here needs a migration that keeps the old ids.
"""

import re
import unicodedata
from typing import NamedTuple

_LEGAL_FORM = re.compile(
    "ab|abp|ag|aktiengesellschaft|as|asa|bv|co|corp|corporation|gmbh|inc|kg|kgaa|limited|ltd|nv"
    "|oy|oyj|plc|publ|sa|sca|se|spa"
)
_FILLERS = frozenset({"and", "und", "the"})
_ABBREVIATIONS = {"hldg": "holding", "hldgs": "holding", "holdings": "holding", "grp": "group"}
_UNDECOMPOSED = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d"})
_HOLDING_WORDS = frozenset({"holding", "group", "groep", "groupe", "gruppe"})


class Name(NamedTuple):
    """The words that tell one company from another."""

    words: tuple[str, ...] = ()
    is_full: bool = False
    """It has a legal form, so it is no short title."""

    @property
    def key(self) -> str:
        """The words run together, as pages differ in their spaces and hyphens."""
        return "".join(self.words)

    def beginnings(self) -> list[str]:
        """The keys of its shorter spellings."""
        return ["".join(self.words[:count]) for count in range(1, len(self.words))]

    def is_short_for(self, other: "Name") -> bool:
        """Whether it is a title that gives only the first words of the other name."""
        return not self.is_full and self.key in other.beginnings()

    def lacks_holding_of(self, other: "Name") -> bool:
        """Whether the other only adds a word such as Holding, so that they may be one company or two."""
        return self.key in other.beginnings() and set(other.words[len(self.words) :]) <= _HOLDING_WORDS


def without_legal_form(company: str) -> str:
    """The name as running text shortens it: Talwerk Bank for Talwerk Bank AG."""
    words = company.split()
    while len(words) > 1 and _LEGAL_FORM.fullmatch(re.sub(r"\W", "", words[-1]).casefold()):
        words.pop()
    return " ".join(words).rstrip(",")


def name_of(company: str | None) -> Name:
    """The company's name without case, accents, punctuation and legal form."""
    text = unicodedata.normalize("NFKD", (company or "").casefold()).translate(_UNDECOMPOSED)
    text = re.sub(r"\[.*?\]|\(.*?\)", " ", text)
    text = re.sub(r"[\u0300-\u036f'’`]|(?<=\b\w)[./]\s?(?=\w\b)", "", text)  # S.p.A. and A/S are one word
    words = [_ABBREVIATIONS.get(word, word) for word in re.findall(r"[^\W_]+", text) if word not in _FILLERS]
    kept = [word for word in words if not _LEGAL_FORM.fullmatch(word)] or words
    # Rück, Rueck and Ruck are one name.
    return Name(tuple(re.sub(r"(?<=[aou])e", "", word) for word in kept), is_full=len(kept) < len(words))
