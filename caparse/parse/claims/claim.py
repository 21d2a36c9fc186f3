"""A claim: one value that a clause states, with the words that state it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from caparse.model.base import Money
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.terms import Terms
from caparse.parse.syntax.values import Numeral, Value

_V = TypeVar("_V")


class Force(IntEnum):
    """How firmly a clause states a value. Within one edition, the higher force governs."""

    REPLACED = 0
    """The old figure in "from EUR 5 to EUR 6"."""
    PLAIN = 1
    REVISING = 2
    """Stated with a word such as "raised to"."""
    FINAL = 3
    """A withdrawal."""


@dataclass(frozen=True, eq=False)
class Subject(Generic[_V]):
    """What claims can be about. The terms of `beside` need no other reason in a clause with such a claim."""

    beside: Group = Group.BESIDE_NOTHING
    is_exact: bool = False
    """It moves money, so the looser harmless forms excuse less in its clause."""
    beside_exact: Group | None = None
    """For such a form, the fewer terms that it lets stand in a clause with an exact claim."""

    def claim(
        self, value: _V, clause: Clause, terms: Terms, cited: Terms = (), force: Force = Force.PLAIN
    ) -> "Claim[_V]":
        """A claim on this subject that explains `terms`. The record cites `cited`, else all of them."""
        return Claim(self, value, clause, terms, cited or terms, force)


@dataclass(eq=False, slots=True)  # never changed, but a frozen one takes longer to make
class Claim(Generic[_V]):
    """A value with its clause. Its terms count as explained only if `resolve` accepts the claim."""

    subject: Subject[_V]
    value: _V
    clause: Clause
    terms: Terms
    cited: Terms
    force: Force

    @property
    def at(self) -> int:
        """Its position in the document."""
        return self.cited[0].at


class Setting(NamedTuple):
    """What every reader knows beyond its clause."""

    language: str
    picks: Mapping[str, int] = {}
    """Which reading to take of each ambiguous figure, when arithmetic is trying them out."""

    def number(self, numeral: Numeral) -> Decimal | None:
        """The value of a number; none if it is malformed or a fraction without an end."""
        if not numeral.readings or numeral.per != 1:
            return None
        return numeral.readings[self.picks.get(numeral.text, 0) if len(numeral.readings) > 1 else 0]

    def money(self, value: Value) -> Money | None:
        """The amount of a MONEY or NUMBER term."""
        number = self.number(value.numbers[0])
        if number is None:
            return None
        return Money(value=number.scaleb(-2) if value.in_cents else number, currency=value.currency)
