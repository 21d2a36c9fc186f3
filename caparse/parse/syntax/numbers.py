"""Numbers as Decimals. The language does not settle the decimal mark, so the shape is checked first."""

from decimal import Decimal
from functools import cache, lru_cache

from babel.numbers import NumberFormatError, get_group_symbol, parse_decimal

_LOCALE_BY_DECIMAL_MARK = {".": "en", ",": "de"}
_OTHER_MARK = {".": ",", ",": "."}
_GROUP_LENGTH = 3
_MOST_DIGITS = 20


@lru_cache(maxsize=4096)
def number_readings(text: str, language: str) -> tuple[Decimal, ...]:
    """What the figure can mean: nothing if it is malformed, two values (the decimal first) if ambiguous."""
    if len(text) > _MOST_DIGITS:
        return ()
    if text.isdecimal():
        return (Decimal(text),)
    if text[-1] in "-–":
        text = text.rstrip("-–") + "00"
    mark = next((char for char in reversed(text) if char in _OTHER_MARK), None)
    if mark is None or "'" in text or "’" in text:
        mark = mark or "."
        return _strict(text.replace("’", "'").replace("'", _OTHER_MARK[mark]), mark)
    if text.count(mark) > 1:
        return _strict(text, _OTHER_MARK[mark])
    whole, _, fraction = text.partition(mark)
    could_be_grouped = (
        mark == _group_mark(language)
        and len(fraction) == _GROUP_LENGTH
        and len(whole) <= _GROUP_LENGTH
        and not whole.startswith("0")
    )
    return _strict(text, mark) + (_strict(text, _OTHER_MARK[mark]) if could_be_grouped else ())


def _strict(text: str, decimal_mark: str) -> tuple[Decimal, ...]:
    try:
        return (parse_decimal(text, locale=_LOCALE_BY_DECIMAL_MARK[decimal_mark], strict=True),)
    except NumberFormatError:
        return ()


@cache
def _group_mark(language: str) -> str:
    return get_group_symbol(language)
