"""Everything that the text says about a field, and which statement governs."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from caparse.model.action import Superseded
from caparse.model.paths import as_text
from caparse.parse.lexing import Lexeme
from caparse.parse.reading import Reading
from caparse.parse.sentences import ORIGINAL, Edition, Sentence
from caparse.parse.terms import Term, source_of

_T = TypeVar("_T")
REPLACED, PLAIN, REVISING, FINAL = range(-1, 3)


@dataclass(frozen=True)
class Statement(Generic[_T]):
    value: _T
    terms: Sequence[Term]
    edition: Edition = ORIGINAL
    force: int = PLAIN
    """Within one edition, "increased to" outranks a plain statement, and a withdrawal outranks both."""
    sentence: Sentence | None = None

    @property
    def rank(self) -> tuple[Edition, int, int]:
        return self.edition, self.force, self.terms[0].index


class Statements(Generic[_T]):
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._by_field: defaultdict[str, list[Statement[_T]]] = defaultdict(list)

    def __contains__(self, field: str) -> bool:
        return bool(self._by_field.get(field))

    def all(self, field: str) -> Sequence[Statement[_T]]:
        return self._by_field.get(field, ())

    def fields(self) -> list[str]:
        return list(self._by_field)

    def add(self, field: str, statement: Statement[_T]) -> None:
        self._by_field[field].append(statement)

    def add_figure(
        self,
        field: str,
        sentence: Sentence,
        figure: Term,
        value_of: Callable[[Term, Lexeme], _T | None],
        force: int = PLAIN,
    ) -> None:
        """Notes a figure, and the one it replaces if it reads "from ... to ..."."""
        figure.read = True
        old = figure.lexeme.replaces
        if force == PLAIN and (sentence.revises or old):
            force = REVISING
        for lexeme, weight in ((old, REPLACED), (figure.lexeme, force)):
            if lexeme and (value := value_of(figure, lexeme)) is not None:
                self.add(field, Statement(value, [figure], sentence.edition, weight, sentence))

    def governing(self, field: str, path: str | None = None) -> _T | None:
        """The value in force, cited under `path`. An older one stays visible; a rival is flagged."""
        statements = self.all(field)
        if not statements:
            return None
        path = path or field
        winner = max(statements, key=lambda statement: statement.rank)
        self._reading.cite(path, winner.terms)
        replaced = {statement.value for statement in statements if statement.force == REPLACED}
        seen = {winner.value}
        for rival in statements:
            if rival.value in seen:
                continue
            seen.add(rival.value)
            if rival.value in replaced or _overrides(winner, rival):
                earlier = Superseded(field=path, value=as_text(rival.value), source=source_of(rival.terms))
                self._reading.superseded.append(earlier)
            else:
                self.flag_conflict(field, winner, rival)
        return winner.value

    def flag_conflict(self, field: str, one: Statement[_T], other: Statement[_T]) -> None:
        what = field.rpartition(".")[2].replace("_", " ")
        self._reading.flag(
            one.terms,
            "conflicting-values",
            f"The {what} is {as_text(one.value)} here but {as_text(other.value)} in line "
            f"{other.terms[0].line.number}, and nothing says which of them holds.",
        )


def _overrides(winner: Statement[_T], rival: Statement[_T]) -> bool:
    if winner.edition != rival.edition:
        return True
    stands_later = winner.terms[0].index > rival.terms[0].index
    if winner.force == rival.force:
        in_one_sentence = winner.sentence is not None and winner.sentence is rival.sentence
        return winner.force > PLAIN and stands_later and not (winner.edition.on_top or in_one_sentence)
    return stands_later or winner.edition.on_top or rival.force == REPLACED
