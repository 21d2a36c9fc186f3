"""Builds the events: each type with the terms that the text gives for it."""

from collections.abc import Sequence
from typing import NamedTuple, cast, get_args

from caparse.model.base import Money
from caparse.model.codes import Code
from caparse.model.events import Event, EventType, Instalment
from caparse.model.products import ProductChange
from caparse.parse.claims.amounts import FACE_VALUE, AmountRole
from caparse.parse.resolve.cash import Payments
from caparse.parse.resolve.event_types import event_types
from caparse.parse.resolve.identifiers import changes_isin, isin_change_terms, name_change_terms, renamings
from caparse.parse.resolve.instalments import settle_instalments
from caparse.parse.resolve.prices import assign_prices
from caparse.parse.resolve.scene import Scene
from caparse.parse.resolve.shares import assign_allotments, share_terms
from caparse.parse.syntax.event_table import CASH_EVENTS, EVENT_WORDINGS, OFFER_EVENTS
from caparse.parse.syntax.term_types import T

_MODELS = {model.model_fields["type"].default: model for model in get_args(get_args(Event)[0])}


class Events(NamedTuple):
    """A notice's events, and the same for each share class where their amounts differ."""

    events: list[Event]
    by_class: dict[str, list[Event]]
    payments: Payments
    instalments: tuple[Instalment, ...]


def build_events(scene: Scene, changes: Sequence[ProductChange], *, has_factor: bool) -> Events:
    """The events in the order of the heading."""
    builder = _Builder(scene, changes, has_factor)
    classes = builder.payments.share_classes()
    if classes and (len(classes) > 1 or not scene.is_the_underlying(classes[0])):
        named = ", ".join(classes)
        message = f"The amounts are for one share class each ({named}). Check which contracts are on which."
        claims = next(iter(builder.payments.by_event.values()))
        scene.ledger.flag(claims[0].clause.terms, Code.SHARE_CLASS_UNCLEAR, message)
    events = builder.events("events", classes[0] if len(classes) > 1 else None)
    others = {
        name: builder.events(f"share_classes.{at}.events", name) for at, name in enumerate(classes[1:], 1)
    }
    return Events(
        events, {classes[0]: events, **others} if others else {}, builder.payments, builder.instalments
    )


class _Builder:
    def __init__(self, scene: Scene, changes: Sequence[ProductChange], has_factor: bool) -> None:
        self._scene, self._changes = scene, changes
        self._allotments = assign_allotments(scene)
        self._prices = assign_prices(scene, self._allotments)
        self.payments = Payments(scene)
        self.instalments: tuple[Instalment, ...] = ()
        places = [(claims[0].at, event) for event, claims in self.payments.by_event.items()]
        places += [(claims[0].at, event) for event, claims in self._allotments.items()]
        places += [(claims[0].at, event) for (event, _), claims in self._prices.items()]
        with_terms = [event for _, event in sorted(places)]
        self._types = event_types(scene, with_terms, has_factor=has_factor, renames=bool(renamings(scene)))
        if "isin_change" not in self._types and changes_isin(scene, self._types, changes):
            self._types.append("isin_change")
        if self._types:
            scene.ledger.take(FACE_VALUE)

    def events(self, prefix: str, share_class: str | None) -> list[Event]:
        naming = self._scene.naming
        events: list[Event] = []
        for event in self._types:
            path = f"{prefix}.{len(events)}"
            if named := naming.in_heading.get(event) or naming.in_body.get(event):
                self._scene.ledger.cite(path, named[0].cited)
            events += [_MODELS[event](**terms) for terms in self._terms(event, path, share_class)]
        return events

    def _terms(self, event: EventType, path: str, share_class: str | None) -> list[dict[str, object]]:
        scene = self._scene
        if event == "isin_change":
            return isin_change_terms(scene, path, self._changes)
        if event == "name_change":
            return [name_change_terms(scene, path, self._changes)]
        terms = self._marks(event) | share_terms(scene, event, self._allotments.get(event, []), path)
        for (owner, field), claims in self._prices.items():
            if owner == event:
                terms[field] = scene.ledger.governing(claims, f"{path}.{field}")
        if event in CASH_EVENTS:
            # With both kinds of cash in one notice, the regular dividend is still paid only once.
            is_first = event == next(other for other in CASH_EVENTS if other in self._types)
            terms |= self.payments.terms(event, path, share_class, is_first=is_first)
            if is_first and (
                parts := settle_instalments(scene, self.payments, cast(Money | None, terms["amount"]), path)
            ):
                self.instalments = terms["instalments"] = parts
                if terms.get("regular_dividend") or self.payments.by_role[AmountRole.TOTAL]:
                    message = "The text does not say with which instalment the regular dividend goes ex."
                    scene.ledger.flag(scene.naming.in_body[event][0].cited, Code.MISSING_TERMS, message)
        return [terms]

    def _marks(self, event: EventType) -> dict[str, object]:
        """What the event's wordings say of its kind. Where they differ, the heading's word counts."""
        naming = self._scene.naming
        related = OFFER_EVENTS if event in OFFER_EVENTS else (event,)
        marks: dict[str, object] = {}
        for mentions in (naming.in_body, naming.in_heading):
            wordings = [
                c.value.wording for other in related for c in mentions.get(other, ()) if c.value.wording
            ]
            stated = {item for wording in wordings for item in EVENT_WORDINGS[wording].sets.items()}
            marks |= {field: value for field, value in stated if (field, not value) not in stated}
        if event == "merger" and "voluntary" not in marks:
            offers = any(clause.has(T.VOLUNTARY, T.TENDERED) for clause in self._scene.notice.clauses)
            marks |= {"voluntary": True} if offers else {}
        return {field: value for field, value in marks.items() if field in _MODELS[event].model_fields}
