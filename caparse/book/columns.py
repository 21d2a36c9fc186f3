"""Finds the header and tells which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count

from caparse.adjust.series import AdjustedSeries, Series
from caparse.book.table import Cell, SeriesFileError

HEADER_WITHIN = 100
NO_HEADER = (
    f"no header was found in the first {HEADER_WITHIN} rows. "
    "It needs the column product, and others such as strike and contract_size"
)
ALREADY_ADJUSTED = (
    "it is already adjusted, and adjusting it again would apply the action twice. For a further action, "
    "put the new figures in the old columns and remove the added ones"
)
_OTHER_NAMES = {
    "product": "productcode produkt produktcode",
    "kind": "producttype produktart",
    "expiry": "expirydate expiration expirationdate maturity verfall verfalltag verfallsdatum",
    "put_call": "callput cp pc",
    "strike": "strikeprice exerciseprice basispreis ausubungspreis",
    "version": "versionnr versionnumber versionsnummer",
    "contract_size": "lotsize tradingunit kontraktgrosse kontraktgroesse",
    "settlement_price": "previousdaysettlementprice abrechnungspreis",
    "open_interest": "oi",
    "account": "konto",
    "quantity": "qty anzahl menge",
}
_OWN = {field.replace("_", ""): field for field in Series._fields}
_ALIASES = {name: field for field, names in _OTHER_NAMES.items() for name in names.split()}
_MARKS_OF_ADJUSTMENT = frozenset({"newstrike", "newversion", "newcontractsize", "newsettlementprice"})


def key(text: str) -> str:
    """Letters and digits only, so that `Contract Size`, `contract_size` and `ContractSize` are one name."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text.casefold()))


def header_score(cells: Iterable[Cell]) -> int:
    """How many known columns the row names; zero if it cannot be the header."""
    names = {key(cell) for cell in cells if isinstance(cell, str)}
    fields = {_OWN.get(name) or _ALIASES.get(name) for name in names} - {None}
    return len(fields) if "product" in fields and len(fields) > 1 else 0


def find_header(rows: Sequence[Sequence[Cell]]) -> int | None:
    """The index of the row that names most columns; a title may well mention one or two."""
    scores = [header_score(cells) for cells in rows]
    return scores.index(max(scores)) if any(scores) else None


def locate(header: Sequence[str]) -> dict[str, int]:
    """The column of each field that the header names. A field's own name wins over another name for it."""
    keys = [key(name) for name in header]
    if _MARKS_OF_ADJUSTMENT.intersection(keys):
        raise SeriesFileError(ALREADY_ADJUSTED)
    columns = {}
    for field in Series._fields:
        found = [index for index, name in enumerate(keys) if _OWN.get(name) == field]
        found = found or [index for index, name in enumerate(keys) if _ALIASES.get(name) == field]
        if len(found) > 1:
            places = " and ".join(f'{index + 1} ("{header[index]}")' for index in found)
            raise SeriesFileError(f"columns {places} all give the {field}. Rename or remove all but one")
        if found:
            columns[field] = found[0]
    return columns


def distinct_names(names: Sequence[str]) -> list[str]:
    """Names for the old columns that clash neither with each other nor with the added ones."""
    taken = set(AdjustedSeries._fields)
    distinct = []
    for index, name in enumerate(names):
        base = name or f"column_{index + 1}"
        candidates = (f"{base}_{number}" if number > 1 else base for number in count(1))
        distinct.append(next(each for each in candidates if each not in taken))
        taken.add(distinct[-1])
    return distinct
