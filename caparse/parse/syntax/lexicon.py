"""The terminals of each language, compiled by Lark, and the scanner that takes the longest of them."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from lark import Lark

from caparse.parse.syntax.event_table import EVENT_WORDINGS
from caparse.parse.syntax.grammar_files import FALLBACK_LANGUAGE, GRAMMARS, LANGUAGES, compiled, grammar_text
from caparse.parse.syntax.months import month_pattern
from caparse.parse.syntax.patterns import ANY, OPENING, alternatives, openings
from caparse.parse.syntax.term_types import T, TermType

VARIANT = "__"
_DEFINITION = re.compile(r"^([A-Z][A-Z_0-9]*)(?:\.(-?\d+))?:", re.MULTILINE)
_CAPTURE = re.compile(r"(?<![\\\[])\((?![?)\]])")
_DETECTION_TERM = "COMMON_WORDS"
_OUTRIGHT, _LEFTOVER = 4, -3
_CONVENTIONS = {
    " ": "[ -]{0,3}",
    "ä": "(?:ä|ae)",
    "ö": "(?:ö|oe)",
    "ü": "(?:ü|ue)",
    "Ü": "(?:ü|ue)",
    "ß": "(?:ß|ss)",
}
# The third branch lets a product code follow without a space, as in "contract sizeI3XD".
_WORD_END = r"(?:(?![^\W⁰¹²³⁴-⁹])|(?<!\w)|(?<=[a-z])(?=[A-Z][A-Z0-9]))"


class Terminal(NamedTuple):
    """One alternative of a terminal. `openings` are the lower-case characters that it can start with."""

    name: str
    pattern: str
    priority: int
    openings: list[str]


class Matcher(NamedTuple):
    """A terminal, ready to match."""

    pattern: re.Pattern[str]
    type: T
    variant: str
    priority: int


def scan(language: str, text: str) -> Iterator[tuple[Matcher, int, int]]:
    """Each token of the text with its start and end. Spaces are left out."""
    at = 0
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        outright, competing, leftover = _matchers(language, text[at : at + OPENING])
        found = _first(outright, text, at) or _longest(competing, text, at) or _first(leftover, text, at)
        assert found, "MARK takes any character"
        yield found[0], at, found[1]
        at = found[1]


def detect_language(text: str) -> str:
    """The language whose common words are the most frequent; a page of bare figures counts as English."""
    counts = Counter(chain.from_iterable(map(_common_in, text.lower().split())))
    return max(LANGUAGES, key=lambda language: (counts[language], language == FALLBACK_LANGUAGE))


@cache
def token_pattern(term_type: T) -> re.Pattern[str]:
    """A terminal of `tokens.lark`, to be searched for at the start of a word."""
    return re.compile(rf"\b(?:{next(t.pattern for t in terminals('tokens') if t.name == term_type)})")


@cache
def terminals(module: str) -> list[Terminal]:
    """The terminals of a grammar file, in its order."""
    return compiled(
        module.replace("/", "-"),
        lambda: _build(module),
        lambda stored: [Terminal(*fields) for fields in json.load(stored)],
        lambda built, out: out.write(json.dumps(built).encode()),
    )


def load_lexicons() -> None:
    """Loads or builds the terminals now. Each is compiled only when a text first needs it."""
    for language in LANGUAGES:
        _by_opening(language)


def _first(matchers: Iterable[Matcher], text: str, at: int) -> tuple[Matcher, int] | None:
    for matcher in matchers:
        if match := matcher.pattern.match(text, at):
            return matcher, match.end()
    return None


def _longest(matchers: Iterable[Matcher], text: str, at: int) -> tuple[Matcher, int] | None:
    best, end = None, at
    for matcher in matchers:
        if (match := matcher.pattern.match(text, at)) and match.end() > end:
            best, end = matcher, match.end()
    return (best, end) if best else None


@lru_cache(maxsize=16384)
def _matchers(language: str, opening: str) -> tuple[list[Matcher], list[Matcher], list[Matcher]]:
    """The terminals that can start with these characters, in the three ranks of `tokens.lark`."""
    letters = "".join(char.lower()[0] for char in opening)
    index = _by_opening(language)
    keys = (letters[:known].ljust(OPENING, ANY) for known in range(OPENING + 1))
    return _ranked(language, frozenset(key for key in keys if key in index))


@cache
def _ranked(language: str, openings: frozenset[str]) -> tuple[list[Matcher], list[Matcher], list[Matcher]]:
    places = {at for opening in openings for at in _by_opening(language)[opening]}
    found = [_matcher(language, at) for at in sorted(places)]
    found.sort(key=lambda matcher: -matcher.priority)
    return (
        [matcher for matcher in found if matcher.priority >= _OUTRIGHT],
        [matcher for matcher in found if _LEFTOVER < matcher.priority < _OUTRIGHT],
        [matcher for matcher in found if matcher.priority <= _LEFTOVER],
    )


@cache
def _of_language(language: str) -> list[Terminal]:
    borrowed = terminals(f"vocabulary/{FALLBACK_LANGUAGE}") if language != FALLBACK_LANGUAGE else []
    own = [
        *terminals(f"vocabulary/{language}"),
        *(t for t in borrowed if t.priority >= 0),
        *terminals("tokens"),
    ]
    return [terminal for terminal in own if terminal.name != _DETECTION_TERM]


@cache
def _by_opening(language: str) -> dict[str, list[int]]:
    index = defaultdict(list)
    for at, terminal in enumerate(_of_language(language)):
        for opening in terminal.openings:
            index[opening].append(at)
    return index


@cache
def _matcher(language: str, at: int) -> Matcher:
    terminal = _of_language(language)[at]
    name, _, variant = terminal.name.partition(VARIANT)
    term_type = EVENT_WORDINGS[variant].kind.term if name == "EVENT" else TermType(name)
    return Matcher(re.compile(terminal.pattern), term_type, variant, terminal.priority)


@cache
def _common_words(language: str) -> re.Pattern[str]:
    return re.compile(
        next(t.pattern for t in terminals(f"vocabulary/{language}") if t.name == _DETECTION_TERM)
    )


@lru_cache(maxsize=8192)
def _common_in(word: str) -> tuple[str, ...]:
    return tuple(language for language in LANGUAGES if _common_words(language).fullmatch(word))


def _build(module: str) -> list[Terminal]:
    text = grammar_text(module)
    priorities = {name: int(priority or 0) for name, priority in _DEFINITION.findall(text)}
    parser = Lark(f"{text}\nstart: {' | '.join(priorities)}\n", lexer="dynamic", source_path=str(GRAMMARS))
    patterns = {
        name: _CAPTURE.sub("(?:", parser.get_terminal(name).pattern.to_regexp()) for name in priorities
    }
    if module == "tokens":
        wordings = [*patterns.items(), (T.MONTH, _loosened(month_pattern(LANGUAGES)))]
    else:
        # Python takes the first alternative that fits, so each competes alone for being the longest.
        wordings = [
            (name, _loosened(wording))
            for name, pattern in patterns.items()
            for wording in ([pattern] if name == _DETECTION_TERM else alternatives(pattern))
        ]
    return [Terminal(name, pattern, priorities.get(name, 0), openings(pattern)) for name, pattern in wordings]


def _loosened(pattern: str) -> str:
    """Applies the conventions that the vocabulary files state in their first lines."""
    pattern = "".join(_CONVENTIONS.get(char, char) for char in pattern)
    if "~" in pattern:
        return f"(?i:{pattern.replace('~', '(?P<open>)')})(?(open)|{_WORD_END})"
    return f"(?i:{pattern}){_WORD_END}"
