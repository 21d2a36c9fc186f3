"""What a term means, as far as its own characters tell."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from caparse.parse.syntax.term_types import T


class Numeral(NamedTuple):
    """A number in digits or in words. It has no reading if it is malformed, and two if it is ambiguous."""

    text: str
    readings: tuple[Decimal, ...]
    per: int = 1
    """The denominator of a fraction such as "one third"."""


class Value(NamedTuple):
    """The figures of one term. Each type of term fills the fields that it has."""

    numbers: tuple[Numeral, ...] = ()
    currency: str | None = None
    in_cents: bool = False
    days: tuple[date, ...] = ()
    """No day if the date does not exist, and two for 04/05/2026."""
    labels: tuple[str, ...] = ()
    """Product codes, or expiry months as in 2026-06."""
    variant: str = ""
    """What follows the two underscores in its terminal's name."""
    replaces: "Value | None" = None
    """The old figure in "from EUR 5 to EUR 6"."""


NO_VALUE = Value()


class Lexeme(NamedTuple):
    """A token, or neighbouring tokens that make one figure, with its place in a paragraph's text."""

    type: T
    start: int
    end: int
    text: str
    value: Value = NO_VALUE
