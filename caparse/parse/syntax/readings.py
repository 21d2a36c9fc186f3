"""The ways in which the start of a sentence can be read, each known by a number."""

from threading import Lock

from caparse.parse.syntax.sentence_grammar import Kind, SentenceGrammar

_Rest = tuple[int, ...]
"""The nodes that a reading has still to match."""
# Looking a member up in its enum is slow, and `behind` is the innermost loop.
_CHOICE, _SEQUENCE, _LOOP = Kind.CHOICE, Kind.SEQUENCE, Kind.LOOP


class Readings:
    """Numbers each reading as it is first met. No rule uses itself, so there are only so many."""

    def __init__(self, grammar: SentenceGrammar) -> None:
        self._nodes = grammar.nodes
        self._numbers: dict[tuple[int, _Rest], int] = {}
        self._known: list[tuple[int, _Rest]] = []
        self._numbering = Lock()
        self.openers: list[int] = []
        """The leaves that each reading can go on with."""
        self.start = self._number(0, (grammar.start,))

    def asked_if_whole(self, reading: int) -> int | None:
        """The facts that it has asked for, one bit for each. None if the sentence cannot end here."""
        asked, rest = self._known[reading]
        return asked if all(self._nodes[node].may_be_empty for node in rest) else None

    def behind(self, reading: int, leaves: int) -> tuple[int, ...]:
        """What becomes of it once one of the leaves has been matched."""
        nodes, found = self._nodes, set[int]()
        asked, rest = self._known[reading]
        pending = [(asked, node, rest[at + 1 :]) for at, node in enumerate(self._next_of(rest))]
        for asked, number, rest in pending:
            kind, parts, openers, _, asks = nodes[number]
            if not openers & leaves:
                continue
            if kind is _CHOICE:
                pending += [(asked | asks, part, rest) for part in parts if nodes[part].openers & leaves]
            elif kind is _SEQUENCE:
                pending.append((asked, parts[0], (parts[1], *rest)))
                if nodes[parts[0]].may_be_empty:
                    pending.append((asked, parts[1], rest))
            elif kind is _LOOP:
                pending.append((asked, parts[0], (number, *rest)))
            else:
                found.add(self._number(asked, rest))
        return tuple(found)

    def _next_of(self, rest: _Rest) -> _Rest:
        """The nodes up to the first that cannot be left out."""
        for at, node in enumerate(rest):
            if not self._nodes[node].may_be_empty:
                return rest[: at + 1]
        return rest

    def _number(self, asked: int, rest: _Rest) -> int:
        reading = asked, rest
        with self._numbering:
            if reading not in self._numbers:
                openers = 0
                for node in self._next_of(rest):
                    openers |= self._nodes[node].openers
                self._numbers[reading] = len(self._known)
                self._known.append(reading)
                self.openers.append(openers)
            return self._numbers[reading]
