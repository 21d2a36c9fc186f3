"""Company names among the terms, and whether two spellings mean one company."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from caparse.parse.grammar import lone_terminal, term_class
from caparse.parse.phrases import match_phrases
from caparse.parse.terms import Term, merged

_NOT_A_LETTER = re.compile(r"[\W_]+")


def with_names(terms: Sequence[Term], company: str | None = None) -> list[Term]:
    """The terms with each name folded into one, so that no word or digit in it is read as a term."""
    terms = with_company(terms, company)
    if not any(term.type == "LEGAL_FORM" for term in terms):
        return terms
    types = [None if term.read else _name_type(term) for term in terms]
    return _folded(terms, [(at[0], at[-1] + 1) for _, at in match_phrases("names", types, reach=0)])


def with_company(terms: Sequence[Term], company: str | None) -> list[Term]:
    return _folded(terms, list(_spelled_out(terms, company)) if company else [])


def is_name_word(term: Term) -> bool:
    return _name_type(term) in ("CAPITALISED", "HOLDING", "CODES", "NAME", "LEGAL_FORM")


def same_company(one: str, other: str) -> bool:
    """Whether one name is the other, or its short form. Legal forms and spelling do not count."""
    shorter, longer = sorted((core(one), core(other)), key=len)
    letters = "".join(shorter)
    return bool(letters) and any("".join(longer[:count]) == letters for count in range(1, len(longer) + 1))


def same_first_word(one: str, other: str) -> bool:
    return same_company(one, other) or core(one)[:1] == core(other)[:1]


@lru_cache(maxsize=512)
def core(name: str) -> tuple[str, ...]:
    """The words of a name without its legal form, accents and punctuation."""
    first_word, _, rest = name.partition(" ")
    name = f"{first_word} {lone_terminal('tokens', 'LEGAL_FORM').sub('', rest)}"
    letters = "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    words = letters.casefold().replace("ue", "u").replace("oe", "o").replace("ae", "a").split()
    return tuple(filter(None, (_NOT_A_LETTER.sub("", word) for word in words)))


def _name_type(term: Term) -> str:
    return "CAPITALISED" if term.text[0].isupper() and term.type in term_class("name_like") else term.type


def _spelled_out(terms: Sequence[Term], company: str) -> Iterator[tuple[int, int]]:
    """Where the known name stands. A name that is a bare code stays one, as it may be the product's too."""
    letters = "".join(company.split())
    start = 0
    while start < len(terms):
        if terms[start].text[0] != letters[0]:
            start += 1
            continue
        end, rest = start, letters
        while rest and end < len(terms) and rest.startswith(piece := terms[end].text.replace(" ", "")):
            rest = rest[len(piece) :]
            end += 1
        if not rest and (end - start > 1 or terms[start].type != "CODES"):
            yield start, end
            start = end
        else:
            start += 1


def _folded(terms: Sequence[Term], spans: Sequence[tuple[int, int]]) -> list[Term]:
    folded: list[Term] = []
    done = 0
    for start, end in spans:
        folded += [*terms[done:start], merged(terms[start:end], "NAME")]
        done = end
    return [*folded, *terms[done:]]
