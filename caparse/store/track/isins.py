"""Telling a valid ISIN from a mistyped one, wherever in a record it stands."""

import re

from stdnum import isin

from caparse.model.base import Record

_SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")


def is_isin_field(path: str) -> bool:
    """Whether the path names an ISIN or a list of them."""
    return "isin" in path


def invalid_isins(path: str, value: object) -> set[str]:
    """The mistyped ISINs in the value of the field at `path`, however deep."""
    if isinstance(value, Record):
        return {number for inner, item in value for number in invalid_isins(inner, item)}
    if isinstance(value, tuple):
        return {number for item in value for number in invalid_isins(path, item)}
    if not (isinstance(value, str) and is_isin_field(path)):
        return set()
    # stdnum's own validation refuses the prefix XC, which Eurex gives to dividend indices.
    return set() if _SHAPE.fullmatch(value) and isin.calc_check_digit(value[:-1]) == value[-1] else {value}
