"""Contracts as Eurex's reference data API delivers them."""

import json
from decimal import Decimal
from pathlib import Path

from caparse.adjust.typed_figures import within_range
from caparse.book.columns import ALREADY_ADJUSTED, header_score, key
from caparse.book.table import Cell, SeriesFileError, Table


def read_reference_data(path: Path, encoding: str) -> Table:
    try:
        document = json.loads(
            path.read_text(encoding), parse_float=_number, parse_int=_number, parse_constant=str
        )
    except (ValueError, RecursionError) as error:
        raise SeriesFileError(f"it is not valid JSON ({error})") from None
    if isinstance(document, dict) and {"r_factor", "series"} <= document.keys():
        raise SeriesFileError(ALREADY_ADJUSTED)
    for name in ("data", "contracts", "data"):
        if isinstance(document, dict):
            document = {key(each): value for each, value in document.items()}.get(name, document)
    if not (isinstance(document, list) and all(isinstance(each, dict) for each in document)):
        raise SeriesFileError("it has no list of contracts at data.Contracts.data")
    header = list(dict.fromkeys(name for contract in document for name in contract))
    if not header_score(header):
        raise SeriesFileError("it lists no contracts with Product and fields such as Strike and ContractSize")
    rows = [[_cell(contract.get(name)) for name in header] for contract in document]
    return Table([_encodable(name) for name in header], lambda: enumerate(rows, start=1))


def _number(text: str) -> Decimal | str:
    try:
        return within_range(Decimal(text))
    except (ValueError, ArithmeticError):
        return text  # A long identifier passes through; in a known field it is reported as a bad cell.


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, Decimal):
        return "" if value is None else value
    return _encodable(value if isinstance(value, str) else json.dumps(value, default=str))


def _encodable(text: str) -> str:
    """JSON can spell half of a surrogate pair, which no output file could hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()
