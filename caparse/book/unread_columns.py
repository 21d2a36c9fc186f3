"""Refuses a column that is not understood but looks as if it changes what the rows mean."""

import re
from collections.abc import Container, Iterable

from caparse.book.headers import key
from caparse.book.table import BookError, CellValue, cell_text
from caparse.book.values import FLEX_WORDS, SIDE_WORDS

_MOST_VALUES = 12
_WORDS_OF_A_NAME = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-zäöü]+")
_SIDE_NAMES = frozenset({"side", "direction", "richtung", "seite", "sign", "vorzeichen"})
_LONG_NAMES = frozenset({"long", "buy", "bought", "kauf"})
_SHORT_NAMES = frozenset({"short", "sell", "sold", "verkauf"})
_LETTER_PAIRS = ({"b", "s"}, {"l", "s"}, {"k", "v"})
_LONGEST_FLAG = 2


class UnreadColumn:
    """Watches the values of a column that gives no field."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._values: set[CellValue] = set()

    def see(self, cells: Iterable[CellValue]) -> bool:
        """Takes note of these cells, and tells whether further ones could still matter."""
        self._values.update(cells)
        return len(self._values) <= _MOST_VALUES

    def refuse_if_telling(self, fields: Container[str]) -> None:
        """Raises BookError if the column seems to give something that `fields` lack."""
        field = self._likely_field(fields)
        if field:
            raise BookError(
                f'the column "{self._name}" looks as if it gives the {field.replace("_", " ")}, which would '
                f'change the result. Give `columns` "{field}={self._name}" if it does, else `columns` '
                f'"ignore={self._name}"'
            )

    def _likely_field(self, fields: Container[str]) -> str | None:
        values = {key(text) or text for cell in self._values if (text := cell_text(cell).strip())}
        if not values:
            return None
        words = {word.lower() for word in _WORDS_OF_A_NAME.findall(self._name)}
        are_figures = all(value.isdigit() for value in values)
        are_flags = all(len(v) <= _LONGEST_FLAG or v in FLEX_WORDS or v in SIDE_WORDS for v in values)
        named_flex = any(word.startswith("flex") for word in words)
        if "flex" not in fields and (named_flex or any(v.startswith("flex") for v in values)):
            is_telling = named_flex or values & FLEX_WORDS.keys() or values & {"flexoption", "flexfuture"}
            if is_telling:
                return "flex"
        for field, names, opposite in (
            ("long_quantity", _LONG_NAMES, _SHORT_NAMES),
            ("short_quantity", _SHORT_NAMES, _LONG_NAMES),
        ):
            is_balance = are_figures and words & names and not words & (opposite | {"name", "code", "id"})
            if is_balance and field not in fields and "side" not in fields:
                return field
        if "quantity" not in fields or "side" in fields or "short_quantity" in fields:
            return None
        spelled_out = values <= SIDE_WORDS.keys() and any(len(value) > 1 for value in values)
        named_side = words & _SIDE_NAMES or (are_flags and words & (_LONG_NAMES | _SHORT_NAMES))
        return "side" if spelled_out or values in _LETTER_PAIRS or named_side else None
