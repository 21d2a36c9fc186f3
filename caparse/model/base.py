"""What all records share: immutability, exact decimals, money and a place in the source."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, StringConstraints


def _refuse_float(value: object) -> object:
    if isinstance(value, float):
        raise ValueError("give the figure as a string or a Decimal; a float has already lost its digits")
    return value


def plain(value: Decimal) -> str:
    """The digits as published; `str` would turn 0.00000001 into 1E-8."""
    return format(value, "f")


Figure = Annotated[
    Decimal, BeforeValidator(_refuse_float), PlainSerializer(plain, return_type=str, when_used="json")
]
Currency = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]


class Record(BaseModel):
    """The base of all records: frozen, and without unknown fields."""

    # Deferred building keeps start-up short: a command pays only for the types it uses.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Money(Record):
    """An amount; pence are GBX, and the currency is null where the notice names none."""

    value: Figure
    currency: Currency | None = None

    def __str__(self) -> str:
        return f"{self.currency} {plain(self.value)}" if self.currency else plain(self.value)


class Source(Record):
    """Where a value stands: the page, the line on that page (both from 1) and the words read."""

    page: int
    line: int
    text: str
