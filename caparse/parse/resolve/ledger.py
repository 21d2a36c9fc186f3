"""The claims of a notice, which of them the record accepts, and which one governs where they differ."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from caparse.model.action import Superseded
from caparse.model.base import Source
from caparse.model.codes import Code
from caparse.model.paths import as_text
from caparse.model.report import Finding, Severity
from caparse.parse.claims.claim import Claim, Force, Subject
from caparse.parse.sections.clauses import Clause, Edition
from caparse.parse.syntax.terms import Terms, source_of

_V = TypeVar("_V")
_W = TypeVar("_W")


class Ledger:
    """Only adds: nothing that is noted here is changed or taken back."""

    def __init__(self, claims: Iterable[Claim[Any]], picks: Mapping[str, int]) -> None:
        self._claims: defaultdict[Subject[Any], list[Claim[Any]]] = defaultdict(list)
        for claim in claims:
            self._claims[claim.subject].append(claim)
        self._picks = picks
        self._accepted_in: defaultdict[Clause, set[Subject[Any]]] = defaultdict(set)
        self.accepted: list[Claim[Any]] = []
        self.findings: list[Finding] = []
        self.sources: dict[str, Source] = {}
        self.superseded: list[Superseded] = []
        self.open_choices: list[str] = []

    def of(self, subject: Subject[_V]) -> Sequence[Claim[_V]]:
        """The claims on a subject. To look at them accepts none."""
        return self._claims.get(subject, ())

    def take(self, subject: Subject[_V]) -> Sequence[Claim[_V]]:
        """The claims on a subject, all accepted."""
        self.accept(*self.of(subject))
        return self.of(subject)

    def accept(self, *claims: Claim[Any]) -> None:
        """Notes that the record holds what these claims say, or that a finding names them."""
        self.accepted += claims
        for claim in claims:
            self._accepted_in[claim.clause].add(claim.subject)

    def subjects_in(self, clause: Clause) -> set[Subject[Any]]:
        """What the claims that were accepted in this clause are about."""
        return self._accepted_in[clause]

    def states_a_value(self, clause: Clause) -> bool:
        """Whether the record holds an amount, a ratio or an ex date from this clause."""
        return any(subject.is_exact for subject in self._accepted_in[clause])

    def flag(self, terms: Terms, code: Code, message: str, severity: Severity = "error") -> None:
        """Adds a finding at these terms."""
        self.findings.append(Finding.at(source_of(terms) if terms else None, code, message, severity))

    def cite(self, path: str, terms: Terms) -> None:
        """Notes where the value at this path of the record stands."""
        self.sources[path] = source_of(terms)

    def governing(self, claims: Sequence[Claim[_V]], path: str, what: str = "") -> _V | None:
        """The value in force, cited under `path`. An older one stays visible; a rival is flagged."""
        if not claims:
            return None
        self.accept(*claims)
        if len(claims) == 1:
            self.cite(path, claims[0].cited)
            return claims[0].value
        winner = latest(claims)
        self.cite(path, winner.cited)
        replaced = [claim.value for claim in claims if claim.force is Force.REPLACED]
        seen = [winner.value]
        for rival in claims:
            if rival.value in seen:
                continue
            seen.append(rival.value)
            if rival.value in replaced or _overrides(winner, rival):
                self.superseded.append(
                    Superseded(field=path, value=as_text(rival.value), source=source_of(rival.cited))
                )
            else:
                self.flag_conflict(what or path.rpartition(".")[2].replace("_", " "), winner, rival)
        return winner.value

    def flag_conflict(self, what: str, one: Claim[Any], other: Claim[Any]) -> None:
        """Flags two values for one thing."""
        self.flag(
            one.cited,
            Code.CONFLICTING_VALUES,
            f"The {what} is {as_text(one.value)} here but {as_text(other.value)} in line "
            f"{other.cited[0].line.number}, and nothing says which of them holds.",
        )

    def choose(self, terms: Terms, options: Sequence[_V], doubt: str) -> _V:
        """One of a ratio's two readings: the one being tried out, else the likelier, which is flagged."""
        key = f"ratio {terms[0].at}"
        if key in self._picks:
            self.flag(terms, Code.SETTLED_BY_R_FACTOR, f"{doubt} The R-factor settles it.", "info")
            return options[self._picks[key]]
        self.open_choices.append(key)
        self.flag(
            terms, Code.AMBIGUOUS_RATIO, f"{doubt} The record holds the first reading; confirm or correct it."
        )
        return options[0]


def latest(claims: Sequence[Claim[_V]]) -> Claim[_V]:
    """The claim of the latest edition; within one, the firmest; among equals, the last."""
    return max(claims, key=_rank)


def valued(claim: Claim[Any], value: _W, force: Force | None = None) -> Claim[_W]:
    """The same claim with its value in another form."""
    force = claim.force if force is None else force
    return Claim(claim.subject, value, claim.clause, claim.terms, claim.cited, force)


def _rank(claim: Claim[Any]) -> tuple[Edition, int, int]:
    return claim.clause.edition, claim.force, claim.at


def _overrides(winner: Claim[Any], rival: Claim[Any]) -> bool:
    edition = winner.clause.edition
    if edition != (other := rival.clause.edition):
        # Updates are stacked in either order, so only their days can rank them.
        return edition.dated != other.dated or not other.is_a_later_update
    stands_later = winner.at > rival.at
    if winner.force == rival.force:
        return (
            winner.force > Force.PLAIN
            and stands_later
            and not (edition.on_top or winner.clause is rival.clause)
        )
    return stands_later or edition.on_top or rival.force is Force.REPLACED
