"""One paragraph or cell as lexemes: its tokens, with neighbours that make one figure folded together."""

from functools import lru_cache

from caparse.parse.syntax import numbers
from caparse.parse.syntax.figures import Figures, Revisions
from caparse.parse.syntax.lexicon import scan
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.values import NO_VALUE, Lexeme, Numeral, Value

_IGNORED = frozenset({T.LETTERHEAD, T.PAGE_NUMBER, T.FOOTNOTE})
# These shapes matter only for telling figures apart.
_DIGITS = frozenset({T.NUMBER, T.SMALL, T.YEAR, T.FOUR_DIGITS, T.SPACED_NUMBER})
_PLAIN = dict.fromkeys(_DIGITS, T.NUMBER) | {T.RATIO_MARK: T.COLON}
_INITIALS = frozenset({T.OTHER_VENUE, T.MARKET, T.MEETING})
_BEFORE_A_CODE = frozenset({T.KIND, T.CONTRACTS, T.PRODUCT_CODE, T.SIZES_HEADING, T.STRIKES_HEADING})
_LONGEST_CACHED_TEXT = 1000


def lex(language: str, text: str) -> list[Lexeme]:
    """The lexemes of the text."""
    return (_lex_cached if len(text) <= _LONGEST_CACHED_TEXT else _lex)(language, text)


def _lex(language: str, text: str) -> list[Lexeme]:
    lexemes: list[Lexeme] = []
    for terminal, start, end in scan(language, text):
        printed = text[start:end]
        if terminal.type in _DIGITS:
            value = Value((Numeral(printed, numbers.number_readings(printed.replace(" ", "'"), language)),))
        else:
            value = Value(variant=terminal.variant) if terminal.variant else NO_VALUE
        if terminal.type in _INITIALS and lexemes and _is_a_code(printed, lexemes[-1]):
            lexemes.append(Lexeme(T.CODE, start, end, printed))
        elif terminal.type not in _IGNORED:
            lexemes.append(Lexeme(terminal.type, start, end, printed, value))
    folded = Revisions(text).folded(Figures(text).folded(_without_footnote_marks(lexemes)))
    return [
        lexeme._replace(type=_PLAIN[lexeme.type]) if lexeme.type in _PLAIN else lexeme for lexeme in folded
    ]


# The same text comes again, wrapped at other places.
_lex_cached = lru_cache(maxsize=1024)(_lex)


def _is_a_code(initials: str, before: Lexeme) -> bool:
    """A product may have the initials of a venue or a meeting as its code: "the options NSE"."""
    return before.type in _BEFORE_A_CODE and initials.isupper() and initials.isalpha()


def _without_footnote_marks(lexemes: list[Lexeme]) -> list[Lexeme]:
    """Drops a digit before a bracket that nothing opened, as in "EUR 5.26 1) per share"."""
    kept: list[Lexeme] = []
    depth = 0
    for at, lexeme in enumerate(lexemes):
        if lexeme.type is T.CLOSE and not depth and kept and _is_a_mark(kept, lexemes[at + 1 : at + 2]):
            kept.pop()
            continue
        depth = max(0, depth + (lexeme.type is T.OPEN) - (lexeme.type is T.CLOSE))
        kept.append(lexeme)
    return kept


def _is_a_mark(before: list[Lexeme], behind: list[Lexeme]) -> bool:
    """A converter may have put the opening bracket of "(Version 0 -> 1):" into another cell."""
    if before[-1].type is not T.SMALL or len(before[-1].text) > 1:
        return False
    if len(before) == 1:
        return bool(behind) and behind[0].type is not T.COLON
    return before[-2].type not in (T.ARROW, T.VERSION)
