"""Finds a file's header and tells which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from caparse.book.table import BookError, CellValue

HEADER_WITHIN = 100
IGNORE = "ignore"
"""In place of a field: the column means nothing to caparse."""
# Only units that leave the meaning as it is. "Quantity (000s)" stays unknown.
_UNIT = re.compile(r"\s*(?:[(\[](?:in )?(?:[A-Z]{3}|GBp|[€£$]|(?i:lots|contracts))[)\]]|\sin [A-Z]{3})\s*$")


def key(text: str) -> str:
    """Letters and digits only, so that `Contract Size`, `contract_size` and `ContractSize` are one name."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text.casefold()))


class HeaderNames:
    """The names that a kind of file may give its columns.

    Each of `ranks` lists names by field, and an earlier rank wins over a later one. The first field is
    required. `chosen` are the user's pairs of a field and a header, which win over all.
    """

    def __init__(
        self, ranks: Sequence[Mapping[str, str]], lacking: str, chosen: Iterable[tuple[str, str]] = ()
    ) -> None:
        self._required = next(iter(ranks[0]))
        self._known = {
            name: (rank, field)
            for rank, fields in enumerate(ranks)
            for field, names in fields.items()
            for name in names.split()
        }
        self._chosen = {_exact(header): (field, header) for field, header in chosen}
        self.no_header = f"no header was found in the first {HEADER_WITHIN} rows. {lacking}"

    def field_of(self, name: str) -> str | None:
        """The field that a column of this name gives."""
        return self._ranked(name)[1]

    def score(self, cells: Iterable[CellValue]) -> int:
        """How many known columns the row names; zero if it cannot be the header."""
        fields = {self.field_of(cell) for cell in cells if isinstance(cell, str)} - {None, IGNORE}
        return len(fields) if self._required in fields and len(fields) > 1 else 0

    def find_header(self, rows: Sequence[Sequence[CellValue]]) -> int | None:
        """The index of the row that names most columns; a title may well mention one or two."""
        scores = [self.score(cells) for cells in rows]
        return scores.index(max(scores)) if any(scores) else None

    def locate(self, header: Sequence[str]) -> dict[str, int]:
        """The column of each field that the header names."""
        present = set(map(_exact, header))
        for name, (_, given) in self._chosen.items():
            if name not in present:
                raise BookError(f'`columns` names "{given}", but the header has {", ".join(header)}')
        ranked = [self._ranked(name) for name in header]
        columns = {}
        for field in dict.fromkeys(field for _, field in ranked if field and field != IGNORE):
            best = min(rank for rank, each in ranked if each == field)
            found = [index for index, each in enumerate(ranked) if each == (best, field)]
            if len(found) > 1:
                places = " and ".join(f'{index + 1} ("{header[index]}")' for index in found)
                raise BookError(f"columns {places} all give the {field}. Rename or remove all but one")
            columns[field] = found[0]
        return columns

    def _ranked(self, name: str) -> tuple[int, str | None]:
        if chosen := self._chosen.get(_exact(name)):
            return -1, chosen[0]
        if known := self._known.get(key(name)):
            return known
        rank, field = self._known.get(key(_UNIT.sub("", name)), (0, None))
        return rank + len(self._known), field


def _exact(header: str) -> str:
    return "".join(header.casefold().split())
