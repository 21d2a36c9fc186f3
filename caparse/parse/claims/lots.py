"""Lots of shares, as in "every 15 existing shares", for the readers of amounts and ratios."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from caparse.parse.claims.claim import Setting
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.neutral import is_neutral
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms

_ONE = Decimal(1)
_OLD = frozenset({T.OLD, T.BEFORE_CONSOLIDATION})
_NEW = frozenset({T.NEW, T.REMAINING, T.ADDITIONAL, T.AFTER_CONSOLIDATION, T.FREE_SHARES})
_ADJECTIVE_ENDINGS = ("ed", "ic", "al", "ory", "e", "en")
_DESCRIBED = (T.SHARES, T.CLASS_SHARES, T.NAME, T.LOOSE_NAME)
# What can follow a lot that leaves out the word "shares".
_ENDS_A_LOT = frozenset(
    {
        T.STOP,
        T.COMMA,
        T.SEMICOLON,
        T.CLOSE,
        T.OPEN,
        T.FOR,
        T.AND,
        T.PLUS,
        T.INTO,
        T.AUXILIARY,
        T.AT,
        T.TO,
        T.PER,
        T.RECEIVE,
        T.IN,
    }
    | {T.AGAINST, T.SUBSCRIBE, T.ON, T.NUMBER, T.NUMBER_WORD, T.INDEFINITE}
)


@dataclass(slots=True)
class Piece:
    """A lot with what its words say, or any other term of the clause on its own."""

    type: T
    terms: Terms
    count: Decimal = _ONE
    per: int = 1
    """The denominator of a count such as "one third"."""
    owner: Term | None = None
    share_class: str | None = None
    marks: frozenset[T] = frozenset()
    """Its words such as "existing", "new" and "held"."""

    @property
    def is_old(self) -> bool:
        """Whether it is marked as held before the event."""
        return not self.marks.isdisjoint({*_OLD, T.HELD, T.TENDERED}) and not self.is_new

    @property
    def is_new(self) -> bool:
        """Whether it is marked as received in the event, or as left after it."""
        return not self.marks.isdisjoint(_NEW)


Pieces = tuple[Piece, ...]


def pieces_of(clause: Clause, setting: Setting) -> list[Piece]:
    """The clause's terms, with each lot as one piece."""
    following = [*(term.type for term in clause.terms[1:]), None]
    pieces = [
        Piece(T.ADJECTIVE if after in _DESCRIBED and is_an_adjective(term, setting) else term.type, (term,))
        for term, after in zip(clause.terms, following, strict=True)
    ]
    return _Lots(pieces, setting).folded(pieces)


def is_an_adjective(term: Term, setting: Setting) -> bool:
    """Whether this is a neutral word that can describe a noun, as in "the planned merger"."""
    is_a_word = term.type is T.WORD and term.text.islower()
    return is_a_word and term.text.endswith(_ADJECTIVE_ENDINGS) and is_neutral(term.text, setting.language)


def terms_in_pieces(pieces: Sequence[Piece]) -> list[Term]:
    """The terms that these pieces are made of."""
    return [term for piece in pieces for term in piece.terms]


def share_class_of(term: Term) -> str | None:
    """The class that a term such as "preference shares" names."""
    variant = term.value.variant if term.type is T.CLASS_SHARES else ""
    return (variant if len(variant) == 1 else variant.lower()) or None


class _Lots(PhraseReader[Piece, Piece]):
    family = "lots"
    reach = 0

    def __init__(self, pieces: Sequence[Piece], setting: Setting) -> None:
        self._pieces, self._setting = pieces, setting

    def lot(
        self,
        phrase: Phrase[Piece],
        each: Pieces = (),
        count: Pieces = (),
        times: Pieces = (),
        age: Pieces = (),
        held: Pieces = (),
        owner: Pieces = (),
        kind: Pieces = (),
        late_age: Pieces = (),
        bidder: Pieces = (),
    ) -> Iterator[Piece]:
        size = self._size(phrase, count)
        if size is None or not (kind or self._ends_there(phrase, count, held)):
            return
        marks = frozenset(piece.type for piece in (*age, *held, *kind, *late_age)) - {
            T.SHARES,
            T.CLASS_SHARES,
        }
        lot = Piece(
            T.LOT,
            terms_in_pieces(phrase.terms),
            *size,
            (owner or bidder)[-1].terms[0] if owner or bidder else None,
            share_class_of(kind[0].terms[0]) if kind else None,
            marks,
        )
        if each and size == (_ONE, 1):
            lot_type = T.UNIT_LOT
        elif lot.is_new:
            lot_type = T.LOT if marks & _OLD else T.NEW_LOT
        else:
            lot_type = T.HELD_LOT if lot.is_old or each else T.LOT
        yield Piece(lot_type, lot.terms, lot.count, lot.per, lot.owner, lot.share_class, marks)

    def rights(
        self, phrase: Phrase[Piece], count: Pieces, each: Pieces = (), held: Pieces = ()
    ) -> Iterator[Piece]:
        if size := self._size(phrase, count):
            yield Piece(T.RIGHTS_LOT, terms_in_pieces(phrase.terms), *size)

    def par_value(self, phrase: Phrase[Piece]) -> Iterator[Piece]:
        yield Piece(T.PAR_VALUE, terms_in_pieces(phrase.terms))

    def _size(self, phrase: Phrase[Piece], count: Pieces) -> tuple[Decimal, int] | None:
        """Without a count it is one, for the grammar then has "each" right before the shares."""
        if phrase.start and self._pieces[phrase.start - 1].type is T.HEDGE:
            return None
        if not count or count[0].type is T.INDEFINITE:
            return _ONE, 1
        numeral = count[0].terms[0].value.numbers[0]
        number = self._setting.number(numeral._replace(per=1))
        return (number, numeral.per) if number else None

    def _ends_there(self, phrase: Phrase[Piece], count: Pieces, held: Pieces) -> bool:
        """Whether a lot without its noun is whole: "for 10 old," is, and "a new ISIN" is none."""
        following = self._pieces[phrase.start + len(phrase.span) :][:1]
        is_an_article = bool(count) and count[0].terms[0].text in ("a", "an", "A", "An")
        return not is_an_article and (bool(held) or all(piece.type in _ENDS_A_LOT for piece in following))
