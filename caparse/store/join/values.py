"""When two documents state the same value."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from caparse.model.base import Money, Record
from caparse.model.events import Event, ShareExchange, ShareIssue

RATIO_FIELDS = frozenset({"old_shares", "new_shares", "held_shares", "additional_shares"})
SIDE_EVENTS = frozenset({"isin_change", "name_change", "delisting"})
"""They often come with another event, and not every document mentions them."""


@lru_cache(maxsize=1024)
def canonical(value: Money | Decimal) -> str:
    """One spelling for equal figures: trailing zeros go, and pence become pounds."""
    if isinstance(value, Decimal):
        return str(Fraction(value))
    if value.currency == "GBX":
        return f"{Fraction(value.value) / 100} GBP"
    return f"{Fraction(value.value)} {value.currency or ''}".strip()


def same_canonical(first: str, second: str) -> bool:
    """Whether two canonical figures agree. One without a currency fits any currency, and pence."""
    bare, priced = sorted((first, second), key=lambda text: " " in text)
    if " " in bare or " " not in priced:
        return first == second
    figure, currency = priced.split()
    return bare == figure or (currency == "GBP" and Fraction(bare) == Fraction(figure) * 100)


def same_value(first: object, second: object) -> bool:
    """Whether two values agree; amounts do so in any spelling."""
    if isinstance(first, Money) and isinstance(second, Money):
        return same_canonical(canonical(first), canonical(second))
    return first == second


def ratio_of(event: Record) -> Fraction | None:
    """The shares that the event gives for each share, if it states both counts."""
    if isinstance(event, ShareExchange) and event.old_shares and event.new_shares:
        return Fraction(event.new_shares) / Fraction(event.old_shares)
    if isinstance(event, ShareIssue) and event.held_shares and event.additional_shares:
        return Fraction(event.additional_shares) / Fraction(event.held_shares)
    return None


def canonical_terms(event: Event) -> dict[str, str]:
    """The amounts and the ratio of an event, in canonical spelling."""
    terms = {name: canonical(value) for name, value in vars(event).items() if isinstance(value, Money)}
    if ratio := ratio_of(event):
        terms["ratio"] = str(ratio)
    return terms
