"""The components of a basket, from a table or from the spin-off's terms."""

from collections.abc import Sequence
from decimal import Decimal

from caparse.model.events import Component, Event, SpinOff
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.terms import find, mark_read

_ONE = Decimal(1)


def is_basket_row(sentence: Sentence) -> bool:
    phrases = find("basket", sentence.terms, reach=0) if sentence.terms[0].column is not None else []
    return len(phrases) == 1 and len(phrases[0].terms) == len(sentence.terms)


def read_basket_row(prose: Prose, sentence: Sentence) -> None:
    if prose.mentions.anywhere("spin_off") and is_basket_row(sentence):
        row = find("basket", sentence.terms)[0]
        if shares := prose.reading.number(row.one("NUMBER")):
            prose.reading.cite(f"basket.{len(prose.basket)}", row.terms)
            prose.basket.append(Component(name=row.one("NAME").text, shares=shares, per=_ONE))
            mark_read(row.terms)


def implied_basket(company: str | None, events: Sequence[Event]) -> tuple[Component, ...]:
    spun_off = [part for event in events if isinstance(event, SpinOff) for part in event.components]
    return (Component(name=company, shares=_ONE, per=_ONE), *spun_off) if spun_off else ()
