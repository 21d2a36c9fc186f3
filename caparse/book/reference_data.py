"""Contracts as Eurex's reference data API delivers them, or any JSON list of such objects."""

import json
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from caparse.adjust.typed_figures import within_range
from caparse.book.columns import ALREADY_ADJUSTED
from caparse.book.expiries import read_expiry
from caparse.book.headers import HeaderNames, key
from caparse.book.table import BookError, CellValue, Editor, Table, cell_text

_DAY_OLD_PRICE, _PRICE = "previousdaysettlementprice", "settlementprice"
_DAY_OLD_WARNING = (
    "PreviousDaySettlementPrice in data of the last cum day is a day too old. The payments and futures "
    "prices of listed series need the settlement price of the last cum day itself."
)
_Contract = dict[str, Any]


class _Number(str):
    """A JSON number as it is written, so that it loses no digit on the way through."""


def read_reference_data(path: Path, encoding: str, names: HeaderNames) -> Table:
    """Opens the listed and the flexible contracts as one table, with a column `flex` if it has the latter."""
    document = _load(path, encoding)
    listed, flexible, days = _lists(document)
    contracts = [*listed, *flexible]
    header = list(dict.fromkeys(name for contract in contracts for name in contract))
    if not names.score(header):
        raise BookError("it lists no contracts with Product and fields such as Strike and ContractSize")
    prices = {key(name): name for name in header if key(name) in (_DAY_OLD_PRICE, _PRICE)}
    rows = [[_cell(each.get(_name_in(each, name))) for name in header] for each in contracts]
    if flexible:
        if not (marks := [name for name in header if key(name) == "flex"]):
            header.append("flex")
            rows = [[*row, "no"] for row in rows]
        for row in rows[len(listed) :]:
            row[header.index(marks[0] if marks else "flex")] = "yes"
    is_stale = _DAY_OLD_PRICE in prices and any(
        key(_name_in(each, prices.get(_PRICE, prices[_DAY_OLD_PRICE]))) == _DAY_OLD_PRICE
        and each.get(prices[_DAY_OLD_PRICE]) is not None
        for each in listed
    )
    return Table(
        [_encodable(name) for name in header],
        lambda: enumerate(rows, start=1),
        partial(_rewrite, path, encoding, header, rows),
        ".json",
        as_of=days,
        warnings={_DAY_OLD_WARNING: None} if is_stale else {},
    )


def _load(path: Path, encoding: str) -> Any:
    try:
        return json.loads(
            path.read_text(encoding), parse_float=_Number, parse_int=_Number, parse_constant=_Number
        )
    except (ValueError, RecursionError) as error:
        raise BookError(f"it is not valid JSON ({error})") from None


def _lists(document: Any) -> tuple[list[_Contract], list[_Contract], tuple[date, ...]]:
    """The listed contracts, the flexible ones, and the days that they are of."""
    if isinstance(document, dict) and {"r_factor", "series"} <= document.keys():
        raise BookError(ALREADY_ADJUSTED)
    if errors := _member(document, "errors"):
        first = errors[0] if isinstance(errors, list) else errors
        cause = _encodable(str(_member(first, "message") or first))[:200]
        raise BookError(f"the API answered with an error, so contracts may be missing: {cause}. Ask it again")
    data = _member(document, "data", document)
    flexible = _member(data, "flexiblecontracts")
    parts = [_member(data, "contracts", document if flexible is None else None), flexible]
    lists: list[Any] = [[] if part is None else _member(part, "data", part) for part in parts]
    if not all(isinstance(each, list) and all(isinstance(one, dict) for one in each) for each in lists):
        raise BookError("it has no list of contracts at data.Contracts.data")
    return lists[0], lists[1], tuple(_day(text) for part in parts if (text := _member(part, "date")))


def _member(value: Any, name: str, default: Any = None) -> Any:
    if not isinstance(value, dict):
        return default
    return next((member for each, member in value.items() if key(each) == name), default)


def _day(text: object) -> date:
    cause = "is a month, and no day"
    try:
        if isinstance(day := read_expiry(str(text).strip(), lambda: None), date):
            return day
    except ValueError as error:
        cause = str(error).replace("an expiry like 2026-06, JUN26 or", "a date like")
    raise BookError(f'the date "{_encodable(str(text))[:40]}" of its contracts {cause}')


def _name_in(contract: _Contract, name: str) -> str:
    """The two lists name their price differently, and the table has one column for both."""
    if name in contract or key(name) != _PRICE:
        return name
    return next((each for each in contract if key(each) == _DAY_OLD_PRICE), name)


def _cell(value: object) -> CellValue:
    if isinstance(value, _Number):
        try:
            return within_range(Decimal(value))
        except (ValueError, ArithmeticError):
            return str(value)  # A long identifier passes through; in a known field it is a bad cell.
    if value is None:
        return ""
    return _encodable(value if isinstance(value, str) else "".join(_written(value, None)))


def _encodable(text: str) -> str:
    """JSON can spell half of a surrogate pair, which no output file could hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def _rewrite(
    path: Path, encoding: str, header: list[str], rows: list[list[CellValue]], target: Path, edit: Editor
) -> None:
    document = _load(path, encoding)
    listed, flexible, _ = _lists(document)
    for number, (contract, cells) in enumerate(zip([*listed, *flexible], rows, strict=False), start=1):
        for index, cell in edit(number, cells) or ():
            name = _name_in(contract, header[index])
            contract[name] = _Number(cell_text(cell)) if isinstance(cell, Decimal) else cell
    with target.open("w", encoding=encoding) as file:
        try:
            file.writelines(_written(document, "\n"))
        except RecursionError:
            raise BookError("it is nested too deeply to be written again") from None
        file.write("\n")


def _written(value: object, indent: str | None) -> Iterator[str]:
    """JSON with its numbers as they were read. `json.dumps` would put them in quotes."""
    if not isinstance(value, dict | list):
        yield value if isinstance(value, _Number) else json.dumps(value)
        return
    members = value.items() if isinstance(value, dict) else [(None, each) for each in value]
    is_flat = indent is None or not any(isinstance(each, dict | list) for _, each in members)
    inner = None if is_flat else f"{indent} "
    yield "{" if isinstance(value, dict) else "["
    for index, (name, each) in enumerate(members):
        yield f",{inner or ' '}" if index else inner or ""
        yield "" if name is None else f"{json.dumps(name)}: "
        yield from _written(each, inner)
    yield "}" if isinstance(value, dict) else "]"
