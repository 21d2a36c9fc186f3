"""The prices file: a row for each share, with its close and whatever else its action needs."""

import os
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from stdnum import isin

from caparse.adjust.errors import AdjustmentError
from caparse.adjust.inputs import Inputs, Price, read_inputs
from caparse.adjust.typed_figures import AmbiguousFigureError, Mark, figure
from caparse.book.decimal_mark import MarkEvidence
from caparse.book.formats import open_table
from caparse.book.headers import HeaderNames, key
from caparse.book.table import BookError, CellValue, cell_text

PricesGiven = str | os.PathLike[str] | Mapping[str, Inputs | Price] | None
"""A prices file, what `read_prices` made of one, or closes by ISIN."""

_AMOUNTS = ("close", "regular_dividend", "dividend_disadvantage")
_FIGURES = (*_AMOUNTS, "r_factor")
_FIELDS = ("isin", *_FIGURES, "currency", "second_close", "exchange_rate", "paid_per")
_OTHER_NAMES = {
    "isin": "underlyingisin",
    "close": "closingprice closeprice schlusskurs",
    "currency": "ccy wahrung waehrung",
}
_NAMES = HeaderNames(
    ({field: key(field) for field in _FIELDS}, _OTHER_NAMES, {"close": "price kurs"}),
    "It needs the columns isin, close and currency",
)
_NOTHING = frozenset({"", "-", "n/a", "#n/a", "null"})
_NAMES_A_CURRENCY = re.compile(r"[A-Za-z€£]").search
_ISIN_SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]").fullmatch


def read_prices(path: str | os.PathLike[str], *, decimal_mark: Mark | None = None) -> dict[str, Inputs]:
    """Reads a file with the columns isin, close and currency, for the keyword `prices`.

    Raises BookError, naming the file, where the content is at fault, and OSError where it cannot be read.
    """
    try:
        return _read(Path(path), decimal_mark)
    except BookError as error:
        raise BookError(f"the prices file {path}: {error}") from None


def as_prices(given: PricesGiven) -> dict[str, Inputs]:
    """The inputs of each share, from any of the forms that the keyword `prices` takes."""
    if not isinstance(given, Mapping):
        return {} if given is None else read_prices(given)
    return {
        name.strip().upper(): value if isinstance(value, Inputs) else read_inputs(close=value)
        for name, value in given.items()
    }


def _read(path: Path, decimal_mark: Mark | None) -> dict[str, Inputs]:
    table = open_table(path, _NAMES)
    columns, rows = _NAMES.locate(table.header), list(table.rows())
    evidence = MarkEvidence(table.delimiter)
    evidence.see([cells[columns[field]] for _, cells in rows for field in _FIGURES if field in columns])
    mark = decimal_mark or evidence.mark()
    prices: dict[str, Inputs] = {}
    for number, cells in rows:
        share = "".join(cell_text(cells[columns["isin"]]).split()).upper()
        try:
            inputs = read_inputs(**_keywords(cells, columns, mark))
        except AdjustmentError as error:
            raise BookError(f"row {number}: {str(error).replace('`', '')}") from None
        except ValueError as error:
            raise BookError(f"row {number}: {error}") from None
        if inputs == Inputs():
            continue
        if not share or (_ISIN_SHAPE(share) and not isin.is_valid(share)):
            raise BookError(f'row {number}: "{share}" is no valid ISIN')
        if prices.setdefault(share, inputs) != inputs:
            raise BookError(f"row {number} gives {share} again, with other figures. Keep the right row")
    return prices


def _keywords(cells: Sequence[CellValue], columns: Mapping[str, int], mark: Mark | None) -> dict[str, Any]:
    texts = {field: cell_text(cells[index]).strip() for field, index in columns.items() if field != "isin"}
    found: dict[str, Any] = {field: text for field, text in texts.items() if text.lower() not in _NOTHING}
    currency = found.pop("currency", "")
    for field in found.keys() & _FIGURES:
        cell = cells[columns[field]]
        if isinstance(cell, Decimal) or not _NAMES_A_CURRENCY(found[field]):
            value = cell if isinstance(cell, Decimal) else _figure(field, found[field], mark)
            found[field] = f"{currency} {value:f}" if field in _AMOUNTS else value
    if "second_close" in found:
        found["second_close"] = found["second_close"].split("+")
    if "paid_per" in found:
        found["paid_per"] = re.sub(r"\W", "_", found["paid_per"].lower())
    return found


def _figure(field: str, text: str, mark: Mark | None) -> Decimal:
    try:
        return figure(text, mark)
    except ValueError as error:
        advice = ". Give `decimal_mark`" if isinstance(error, AmbiguousFigureError) else ""
        raise ValueError(f'{field} "{text[:40]}" {error}{advice}') from None
