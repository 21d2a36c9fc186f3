"""From the links between records to actions. Only the set of records counts, never their order."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from caparse.store.join.evidence import Evidence
from caparse.store.join.matching import Link, are_announced_together, compare

Links = Mapping[tuple[str, str], Link]
"""Every pair of records, by their keys, whose link is doubtful or better."""
Declared = Mapping[str, Mapping[str, bool]]
"""For a record, the others that a person has declared the same action (True) or a different one."""
_Group = frozenset[str]
_Graph = dict[_Group, set[_Group]]


class PossibleMatch(NamedTuple):
    """Another action that may be the same one."""

    other_id: str
    other_members: frozenset[str]
    needs_a_person: bool


class Joined(NamedTuple):
    """One action: its id, the keys of its records, and the actions that may be the same one."""

    id: str
    members: frozenset[str]
    doubts: tuple[PossibleMatch, ...]


def group_records(records: Mapping[str, Evidence], links: Links, declared: Declared) -> list[Joined]:
    """The actions that the records make up. One that fits two actions equally well joins neither."""
    groups = _Groups(records, links, declared)
    for strength in (Link.CERTAIN, Link.STRONG, Link.LIKELY):
        groups.join_along(strength)
    return groups.finish()


class _Groups:
    def __init__(self, records: Mapping[str, Evidence], links: Links, declared: Declared) -> None:
        self._declared = declared
        self._records = records
        self._links = links
        self._group_of = {key: frozenset({key}) for key in records}

    def join_along(self, strength: Link) -> None:
        graph = self._graph(strength)
        if strength is Link.CERTAIN:  # they share an id, so nothing may keep them apart
            joinable = list(_components(graph))
        else:
            clear = {node for node in graph if not self._is_torn(node, graph, strength)}
            parts = _components({node: graph[node] & clear for node in clear})
            joinable = [part for part in parts if not self._any_conflict(part, strength)]
        for part in joinable:
            joined = frozenset().union(*part)
            self._group_of.update(dict.fromkeys(joined, joined))

    def finish(self) -> list[Joined]:
        graph = self._graph(Link.DOUBTFUL)
        ids = {members: self._id(members) for members in set(self._group_of.values())}
        return [
            Joined(
                action_id,
                members,
                tuple(
                    PossibleMatch(ids[other], other, self._needs_a_person(members, other))
                    for other in sorted(graph.get(members, ()), key=ids.__getitem__)
                ),
            )
            for members, action_id in ids.items()
        ]

    def _graph(self, strength: Link) -> _Graph:
        pairs = {
            frozenset((self._group_of[a], self._group_of[b]))
            for (a, b), link in self._links.items()
            if link >= strength and self._group_of[a] is not self._group_of[b]
        }
        graph: _Graph = defaultdict(set)
        for a, b in pairs:
            if strength is Link.CERTAIN or not self._any_conflict((a, b), strength):
                graph[a].add(b)
                graph[b].add(a)
        return dict(graph)

    def _is_torn(self, node: _Group, graph: _Graph, strength: Link) -> bool:
        if self._any_conflict(graph[node], strength):
            return True
        # A circular may bridge two others, as when a date moves twice. A loosely dated page may not.
        if strength is Link.LIKELY and not self._is_firm(node):
            dated = [other for other in graph[node] if any(self._records[key].day for key in other)]
            return any(
                b not in graph[a] and not self._is_withdrawal_between(node, a, b)
                for a, b in combinations(dated, 2)
            )
        return False

    def _is_withdrawal_between(self, node: _Group, a: _Group, b: _Group) -> bool:
        """Such a page bridges an announcement and the one that follows its withdrawal."""
        first, last = sorted(min(self._records[key].written or 0 for key in each) for each in (a, b))
        records = (self._records[key] for key in node)
        return any(each.withdrawn and 0 < first < (each.written or 0) < last for each in records)

    def _any_conflict(self, groups: Iterable[_Group], strength: Link) -> bool:
        return any(
            self._conflict(a, b)
            # One's twin may look like a misprint of the other.
            or (strength is Link.LIKELY and are_announced_together(self._records[a], self._records[b]))
            for first, second in combinations(groups, 2)
            for a in first
            for b in second
        )

    def _conflict(self, a: str, b: str) -> bool:
        if b in self._declared.get(a, ()):
            return not self._declared[a][b]
        if compare(self._records[a], self._records[b]) is not Link.DIFFERENT:
            return False
        # What fits one of two records that were declared the same need not fit the other as well.
        return not any(
            is_same and self._links.get((min(partner, other), max(partner, other)), Link.NONE) >= Link.LIKELY
            for one, other in ((a, b), (b, a))
            for partner, is_same in self._declared.get(one, {}).items()
        )

    def _is_firm(self, members: _Group) -> bool:
        return any(self._records[key].ex for key in members)

    def _needs_a_person(self, members: _Group, other: _Group) -> bool:
        """A stray page does not put a sound circular in doubt, unless it withdraws or updates something."""
        revises = any(self._records[key].withdrawn or self._records[key].is_update for key in other)
        return revises or self._is_firm(other) or not self._is_firm(members)

    def _id(self, members: _Group) -> str:
        """That of the first announcement, which twins, updates and results leave as it is."""
        return min((self._records[key] for key in members), key=_seniority).own_id


def _seniority(record: Evidence) -> tuple[bool, bool, bool, int, bool, str]:
    return (
        not record.types,
        not (record.isins and record.ex),
        record.written is None,
        record.written or 0,
        record.language != "en",
        record.own_id,
    )


def _components(graph: _Graph) -> Iterator[set[_Group]]:
    unvisited = set(graph)
    while unvisited:
        part, pending = set(), [unvisited.pop()]
        while pending:
            node = pending.pop()
            part.add(node)
            pending += graph[node] & unvisited
            unvisited -= graph[node]
        yield part
