"""How the amounts of a clause relate to each other, and whether one is paid in instalments."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from caparse.parse.claims.amounts import AMOUNT, Amount
from caparse.parse.claims.claim import Claim, Force, Setting, Subject
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type


class AmountLink(NamedTuple):
    """Amounts that are paid beside each other, or as parts of a whole."""

    amounts: tuple[Claim[Amount], ...]
    are_parts: bool
    whole: Claim[Amount] | None = None
    """None where the whole stands in an earlier clause: "It consists of"."""


class Instalments(NamedTuple):
    """A payment in parts. Their number is None where the clause only speaks of an instalment."""

    parts: int | None
    are_equal: bool


LINK: Subject[AmountLink] = Subject()
INSTALMENTS: Subject[Instalments] = Subject(Group.BESIDE_INSTALMENTS)


def read_links(clause: Clause, claims: Sequence[Claim[Any]]) -> list[Claim[AmountLink]]:
    """The links between the amounts that these claims state."""
    amounts = {c.at: c for c in claims if c.subject is AMOUNT and c.force is not Force.REPLACED}
    terms = [term._replace(type=T.AMOUNT) if term.at in amounts else term for term in clause.terms]
    return _Links(clause, amounts).read(terms) if amounts else []


def read_instalments(clause: Clause, setting: Setting) -> list[Claim[Instalments]]:
    """What the clause says of a payment in parts."""
    counted = _Instalments(clause, setting).read(clause.terms)
    named = of_type(clause.terms, T.INSTALMENT)
    return counted or ([INSTALMENTS.claim(Instalments(None, False), clause, named)] if named else [])


class _Links(PhraseReader[Term, Claim[AmountLink]]):
    family = "links"

    def __init__(self, clause: Clause, amounts: dict[int, Claim[Amount]]) -> None:
        self._clause, self._amounts = clause, amounts

    def added(self, phrase: Phrase[Term], amounts: Terms, link: Terms) -> Iterator[Claim[AmountLink]]:
        # A lone "and" joins two statements, not two amounts.
        if len(amounts) > 1 or of_type(link, T.IN_ADDITION, T.ALSO):
            yield LINK.claim(AmountLink(self._claims(amounts), are_parts=False), self._clause, link)

    def contained(
        self, phrase: Phrase[Term], amounts: Terms, whole: Terms = (), link: Terms = (), including: Terms = ()
    ) -> Iterator[Claim[AmountLink]]:
        value = AmountLink(self._claims(amounts), True, next(iter(self._claims(whole)), None))
        yield LINK.claim(value, self._clause, [term for term in phrase.terms if term.type is not T.AMOUNT])

    def _claims(self, amounts: Terms) -> tuple[Claim[Amount], ...]:
        return tuple(self._amounts[term.at] for term in amounts)


class _Instalments(PhraseReader[Term, Claim[Instalments]]):
    family = "instalments"
    reach = 0

    def __init__(self, clause: Clause, setting: Setting) -> None:
        self._clause, self._setting = clause, setting

    def in_parts(self, phrase: Phrase[Term], count: Terms, equal: Terms = ()) -> Iterator[Claim[Instalments]]:
        number = self._setting.number(count[0].value.numbers[0])
        if number and number % 1 == 0 and number > 1:
            yield INSTALMENTS.claim(Instalments(int(number), bool(equal)), self._clause, phrase.terms)
