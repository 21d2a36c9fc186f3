"""One record from several statements: a later one supersedes, and equals that differ disagree."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from caparse.model.action import CorporateAction
from caparse.model.base import Money, Record
from caparse.model.events import Event
from caparse.model.products import Product
from caparse.model.tracked import Disagreement
from caparse.store.join.values import RATIO_FIELDS, SIDE_EVENTS, canonical_terms, ratio_of, same_value
from caparse.store.track.disagreements import disagreement_on
from caparse.store.track.isins import invalid_isins
from caparse.store.track.statement import Statement, superseded_by
from caparse.store.track.withdrawal import overturned

_T = TypeVar("_T")
_Claims = list[tuple[Statement, _T]]

# Words, which differ between languages and pages without any disagreement.
_WORDING = frozenset(
    {"acquirer", "closing_price_of", "definitions", "name", "name_new", "name_old", "new_name", "old_name"}
    | {"other_closes", "rule_sections"}
    | {"instalments"}  # each is compared in the action of its own ex day
)
# The fields that identify a row. The rows of all documents are pooled, as a result comes in parts.
_ROW_KEYS = {
    "product_changes": ("code",),
    "sizes": ("product", "lepo", "old_version", "old"),
    "strikes": ("product", "old", "old_version"),
    "settlement_prices": ("product", "expiry", "old"),
    "equalization": ("product", "expiry", "strike", "put_call"),
    "option_prices": ("product", "expiry", "strike", "put_call"),
    "other_r_factors": ("products",),
    "components": ("shares", "per"),
}
_MERGED_AS_THEY_ARE = (
    "effective_date",
    "last_trading_date",
    "book_out_date",
    "rule_sections",
    "r_factor",
    "exchange_rate",
    "basket",
    "product_changes",
    "procedure",
    "result",
)


class Merged(NamedTuple):
    """The joined record, before any correction."""

    action: CorporateAction
    disagreements: tuple[Disagreement, ...]
    superseded: frozenset[str]
    """The keys of the statements that a later circular has replaced in full."""


def merge_fields(statements: list[Statement]) -> Merged:
    """Merges statements on one share class, which are in order of authority, field by field."""
    return _Merger(statements).merge()


class _Merger:
    def __init__(self, statements: list[Statement]) -> None:
        self._statements = statements
        self._overturned = overturned(statements)
        self._disagreements: list[Disagreement] = []
        self._governing: set[Statement] = set()

    def merge(self) -> Merged:
        actions = [each.action for each in sorted(self._statements, key=self._overturned.__contains__)]
        values = {name: self._field(name, name, self._claims(name)) for name in _MERGED_AS_THEY_ARE}
        for name in ("issue_date", "update_date", "page_date"):
            values[name] = max((day for _, day in self._claims(name)), default=None)
        withdrawn = any(s.action.withdrawn and s not in self._overturned for s in self._statements)
        methods = [claim for claim in self._claims("method") if not claim[0].action.withdrawn]
        cum_dates = [
            claim
            for claim in self._claims("last_cum_date")
            if claim[0].action.effective_date in (None, values["effective_date"])
        ]
        values |= {
            "company": next((action.company for action in actions if action.company), None),
            "share_class": next((action.share_class for action in actions if action.share_class), None),
            "isins": self._listing("isins", str),
            "products": self._products(),
            "events": self._events(),
            "method": "none" if withdrawn else self._pick("method", methods),
            "last_cum_date": self._pick("last_cum_date", cum_dates),
        }
        stated = {name: value for name, value in values.items() if value is not None}
        action = actions[0].model_copy(update=stated | {"withdrawn": withdrawn, "part": None, "sources": {}})
        return Merged(action, tuple(self._disagreements), self._superseded())

    def _claims(self, name: str) -> _Claims[Any]:
        claims = _stated((statement, getattr(statement.action, name)) for statement in self._statements)
        return [claim for claim in claims if claim[0] not in self._overturned] or claims

    def _superseded(self) -> frozenset[str]:
        is_superseded = superseded_by(s for s in self._statements if s.is_circular)
        return frozenset(s.key for s in self._statements if s not in self._governing and is_superseded(s))

    def _field(self, path: str, name: str, claims: _Claims[Any]) -> Any:
        if not claims:
            return None
        if name in _WORDING:
            return _standing(claims)[0][1]
        if name in _ROW_KEYS:
            return self._rows(path, claims, _ROW_KEYS[name])
        if name == "not_adjusted":
            self._governing.update(statement for statement, _ in claims)
            return tuple(dict.fromkeys(code for _, codes in claims for code in codes))
        first = claims[0][1]
        if isinstance(first, Record) and not isinstance(first, Money):
            return self._record(path, claims)
        return self._pick(path, claims, _without_wording)

    def _record(self, path: str, claims: _Claims[Any], settled: frozenset[str] = frozenset()) -> Any:
        first = _standing(claims)[0]
        if all(value == first[1] for _, value in claims):
            self._governing.add(first[0])
            return first[1]
        values = {
            name: self._field(
                f"{path}.{name}", name, _stated((s, getattr(value, name)) for s, value in claims)
            )
            for name in type(first[1]).model_fields
            if name not in settled
        }
        return first[1].model_copy(
            update={name: value for name, value in values.items() if value is not None}
        )

    def _pick(self, path: str, claims: _Claims[_T], key: Callable[[_T], object] = lambda v: v) -> _T | None:
        if not claims:
            return None
        standing = _standing(claims)
        if all(value == claims[0][1] for _, value in claims):
            self._governing.add(standing[0][0])
            return standing[0][1]
        if mistyped := [claim for claim in standing if invalid_isins(path, claim[1])]:
            # A valid ISIN governs, however old its document, and a person sees both.
            valid = _standing([claim for claim in claims if not invalid_isins(path, claim[1])])
            standing = valid + mistyped
        statement, value = standing[0]
        self._governing.add(statement)
        if not all(same_value(key(value), key(other)) for _, other in standing):
            self._disagree(path, standing)
        return value

    def _disagree(self, path: str, claims: Sequence[tuple[Statement, object]]) -> None:
        self._governing.update(statement for statement, _ in claims)
        self._disagreements.append(disagreement_on(path, claims))

    def _rows(
        self, path: str, claims: _Claims[Sequence[Record]], key_fields: tuple[str, ...]
    ) -> tuple[Any, ...]:
        in_print_order = sorted(claims, key=lambda claim: claim[0].action.part or 0)
        pooled = _pool(in_print_order, lambda row: tuple(getattr(row, name) for name in key_fields))
        return tuple(self._record(f"{path}.{index}", rows) for index, rows in enumerate(pooled))

    def _listing(self, name: str, key: Callable[[Any], Hashable]) -> tuple[Any, ...]:
        """A circular's list is complete; without one, the pages' lists add up."""
        claims = self._claims(name)
        complete = [claim for claim in claims if claim[0].is_circular]
        if any(invalid_isins(name, items) for _, items in complete or claims):
            complete = claims  # even a page's valid ISIN governs then
        if complete:
            return tuple(self._pick(name, complete, lambda items: set(map(key, items))) or ())
        self._governing.update(statement for statement, _ in claims)
        return tuple(dict.fromkeys(item for _, items in claims for item in items))

    def _products(self) -> tuple[Product, ...]:
        products = self._listing("products", lambda product: product)
        with_kind = {product.code for product in products if product.kind}
        return tuple(product for product in products if product.kind or product.code not in with_kind)

    def _events(self) -> tuple[Event, ...]:
        claims = self._claims("events")
        self._compare_event_types(claims)
        pooled = _pool(claims, lambda event: event.type)
        with_terms = {
            events[0][1].type for events in pooled if any(canonical_terms(event) for _, event in events)
        }
        # A post's "takeover" is the circular's share offer, or its cash offer.
        mere_titles = (
            {"takeover_offer", "merger"} - with_terms if with_terms & {"takeover_offer", "merger"} else ()
        )
        kept = [events for events in pooled if events[0][1].type not in mere_titles]
        return tuple(self._event(f"events.{index}", events) for index, events in enumerate(kept))

    def _compare_event_types(self, claims: _Claims[Sequence[Event]]) -> None:
        """No event is ever dropped for a later document's silence, so a person has to look."""
        types = _stated(
            (s, tuple(sorted({e.type for e in events if e.type not in SIDE_EVENTS and canonical_terms(e)})))
            for s, events in claims
            if not s.is_further_instalment
        )
        everything = {kind for _, kinds in types for kind in kinds}
        partial = [statement for statement, kinds in types if len(kinds) < len(everything)]
        if partial and (len(partial) == len(types) or any(statement.is_circular for statement in partial)):
            self._disagree("events", types)

    def _event(self, path: str, claims: _Claims[Event]) -> Any:
        # A circular restates all terms, so what it leaves out no longer holds.
        in_full = {
            s
            for s, event in claims
            if s.is_circular and s.is_sound and not s.is_further_instalment and canonical_terms(event)
        }
        is_restated = superseded_by(in_full)
        claims = [(s, event) for s, event in claims if not is_restated(s)]
        twins = [(s, event) for s, event in claims if s in in_full]
        for name in sorted({name for _, event in twins for name, value in event if isinstance(value, Money)}):
            values = [(s, getattr(event, name)) for s, event in twins]
            if name != "total_dividend" and any(value is None for _, value in values):
                self._disagree(f"{path}.{name}", values)
        ratios = {ratio_of(event) for _, event in claims}
        return self._record(path, claims, RATIO_FIELDS if len(ratios) == 1 and any(ratios) else frozenset())


def _stated(claims: Iterable[tuple[Statement, Any]]) -> _Claims[Any]:
    return [(statement, value) for statement, value in claims if value not in (None, (), {})]


def _standing(claims: _Claims[_T]) -> _Claims[_T]:
    if len({statement.dated for statement, _ in claims}) <= 1:
        return claims
    is_superseded = superseded_by(statement for statement, _ in claims)
    return [claim for claim in claims if not is_superseded(claim[0])]


def _pool(claims: _Claims[Sequence[_T]], key: Callable[[_T], Hashable]) -> list[_Claims[_T]]:
    """The claims on each item. An item that one document lists twice stays two."""
    pooled: dict[Hashable, _Claims[_T]] = defaultdict(list)
    for statement, items in claims:
        seen: Counter[Hashable] = Counter()
        for item in items:
            seen[key(item)] += 1
            pooled[key(item), seen[key(item)]].append((statement, item))
    return list(pooled.values())


def _without_wording(value: object) -> object:
    if isinstance(value, tuple):
        return Counter(_without_wording(item) for item in value)
    if isinstance(value, Record) and not isinstance(value, Money):
        return tuple(item for name, item in value if name not in _WORDING)
    return value
