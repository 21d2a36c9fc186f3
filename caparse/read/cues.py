"""What the words themselves say about layout: bullets, unfinished lines, page numbers, addresses."""

import re
from collections.abc import Sequence
from functools import lru_cache

BULLETS = "•◦▪▫■□●○‣⁃∙·►▶▸➢➤✓✔❖◆◊"
NUMBERING = re.compile(r"\d{1,2}(?:\.\d{1,2})*[.)]|\(?[a-z]\)|\(\d{1,2}\)")

# No label or sentence ends in one of these, in English or German.
_DANGLING = re.compile(
    r"(?:[\w][-/]|[,&>=]|(?:^| )(?:of|on|the|for|and|or|to|in|at|by|with|an?"
    r"|auf|der|des|die|das|den|dem|für|und|oder|von|zu[mr]?|mit|je))$"
)
_PAGE_WORDS = r"(?:page|seite|p\.|s\.) ?\d{1,3}(?: ?(?:of|von|/|\|) ?\d{1,3})?"
_NAMED_PAGE = re.compile(rf"[- ]*{_PAGE_WORDS}[- ]*", re.IGNORECASE)
_ENDS_IN_PAGE = re.compile(rf"^{_PAGE_WORDS} [-|·•—]|[-|·•—,] {_PAGE_WORDS}$", re.IGNORECASE)
_BARE_PAGE = re.compile(r"[-—\[( ]*(\d{1,3})(?: ?(?:of|von|/|\|) ?\d{1,3})?[-—\]) ]*")
_FOUR_SMALL_WORDS = re.compile(r"(?>(?:\S* )*?[a-zäöüß]+\.?(?: |$)){4}")
_DIGIT = re.compile(r"\d")
ADDRESS_LINES = 6
POSTCODE = re.compile(r"(?:^|[,|·•-] )(?:(?:D-|DE-)?\d{5}|(?:CH-|A-|L-)?\d{4}) [A-ZÄÖÜ][a-zäöü]{2,}")
STREET = re.compile(
    r"(?:stra(?:ß|ss)e|str\.|platz|allee|weg|gasse|ring|quai|postfach|box) \d|\d \w+ (?:street|road|square)",
    re.IGNORECASE,
)
CONTACT = re.compile(r"www\.|https?://|\w@\w|\b(?:T|F|Tel|Fax|Phone|Telefon)\b[.: ]+\+?\d")


def word_set(words: str) -> frozenset[str]:
    """The words of a list that is written as running text."""
    return frozenset(words.split())


@lru_cache(maxsize=1024)
def dangles(line: str) -> bool:
    """Whether the line cannot be the last of its label, value or sentence."""
    return bool(_DANGLING.search(line, max(0, len(line) - 6)))


def reads_on(line: str, following: str) -> bool:
    """Whether the wording shows that `following` continues `line`."""
    return dangles(line) or (following[0].islower() and not ends_sentence(line))


def ends_sentence(line: str) -> bool:
    """Whether the line ends in a full stop, a colon or the like."""
    return line.endswith((".", "!", "?", ":"))


def names_a_page(text: str) -> bool:
    """Whether the text is "Page 2 of 3" or the like, which nothing else can be mistaken for."""
    return bool(_NAMED_PAGE.fullmatch(text))


def is_page_label(text: str, page: int) -> bool:
    """Whether the text, found at the edge of this page, is its number or a title with its number."""
    if bare := _BARE_PAGE.fullmatch(text):
        return int(bare[1]) == page
    return names_a_page(text) or bool(_ENDS_IN_PAGE.search(text))


def is_address(lines: Sequence[str]) -> bool:
    """Whether the lines are a postal address: two of postcode, street and contact, and no sentence."""
    if not any(map(_DIGIT.search, lines)):
        return False
    signs = sum(any(map(sign.search, lines)) for sign in (POSTCODE, STREET, CONTACT))
    return signs >= 2 and not any(map(is_prose, lines))


@lru_cache(maxsize=4096)
def is_prose(line: str) -> bool:
    """Whether the line has the run of small words that a sentence has and a name or an address lacks."""
    return line.count(" ") > 2 and bool(_FOUR_SMALL_WORDS.match(line))
