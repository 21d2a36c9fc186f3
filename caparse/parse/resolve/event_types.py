"""Which events a notice announces: those of its heading, and those whose terms it gives."""

from collections.abc import Collection, Sequence

from caparse.model.codes import Code
from caparse.model.events import EventType
from caparse.model.wording import event_name
from caparse.parse.claims.amounts import PRICE_SUM
from caparse.parse.resolve.scene import Scene
from caparse.parse.syntax.event_table import CASH_EVENTS, DATA_EVENTS, EVENT_KINDS, OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

# These may only describe how another event is carried out.
_INCIDENTAL = ("", "CAPITAL_INCREASE", "FACE_VALUE_CUT", "DIVIDEND_IN_KIND")


def event_types(
    scene: Scene, with_terms: Sequence[EventType], *, has_factor: bool, renames: bool
) -> list[EventType]:
    """The types in the order of the heading, then of the text. An ISIN change may still be added."""
    heading, body = scene.naming.in_heading, scene.naming.in_body
    types = [
        event for event in heading if event in with_terms or not _is_misnamed(event, with_terms, heading)
    ]
    types += with_terms
    if not types:
        types += [
            event
            for event, claims in body.items()
            if event not in DATA_EVENTS and any(c.value.wording for c in claims)
        ][:1]
    # An offer that ends in an R-factor was one for shares, even where the page does not give its terms.
    if has_factor and "takeover_offer" not in with_terms:
        types = ["merger" if event == "takeover_offer" else event for event in types]
    # The offer that led to a delisting is history, unless its price is given.
    for event in body:
        if event in (
            DATA_EVENTS if "delisting" in heading else (*DATA_EVENTS, *OFFER_EVENTS)
        ) and not _has_a_stand_in(event, types):
            types.append(event)
    # In a merger or a spin-off it is the contracts that are renamed, unless a new company name is given.
    if not renames and ("spin_off" in types or "merger" in types):
        types = [event for event in types if event != "name_change"]
    types = list(dict.fromkeys(types))
    _check_heading(scene, with_terms)
    _check_unused_names(scene, types)
    return types


def _is_misnamed(event: EventType, with_terms: Sequence[EventType], heading: Collection[EventType]) -> bool:
    """Whether the heading's word is for an event that the text gives under another."""
    return _has_a_stand_in(
        event, [other for other in with_terms if other in OFFER_EVENTS or other not in heading]
    )


def _has_a_stand_in(event: EventType, present: Collection[EventType]) -> bool:
    return any(other in present for other in EVENT_KINDS[event].stands_for)


def _check_heading(scene: Scene, with_terms: Sequence[EventType]) -> None:
    heading = scene.naming.in_heading
    if not heading or "delisting" in heading:
        return
    # Two names for cash are one event on a page. In a circular's header the name is chosen from a list.
    alike = OFFER_EVENTS if scene.notice.outline.header else (*OFFER_EVENTS, *CASH_EVENTS)
    # A capital reduction is carried out by a consolidation or a repayment.
    reduces = bool(of_type(scene.notice.outline.heading, T.CAPITAL_REDUCTION, T.TOPIC))
    for event in dict.fromkeys(
        e for e in with_terms if not (reduces and e in ("reverse_split", "capital_repayment"))
    ):
        if event not in heading and not (
            event in alike and _has_a_stand_in(event, [e for e in heading if e in alike])
        ):
            headed = " and ".join(map(event_name, heading))
            message = f"The heading announces: {headed}. The text gives the terms of: {event_name(event)}."
            scene.ledger.flag(next(iter(heading.values()))[0].cited, Code.HEADING_MISMATCH, message)


def _check_unused_names(scene: Scene, types: Sequence[EventType]) -> None:
    history = OFFER_EVENTS if "delisting" in types else ()
    in_sums = {term.at for claim in scene.ledger.of(PRICE_SUM) for term in claim.terms}
    for event, claims in scene.naming.in_body.items():
        named = [
            claim for claim in claims if claim.value.wording not in _INCIDENTAL and claim.at not in in_sums
        ]
        if event in (*types, *DATA_EVENTS, *history) or not named or _has_a_stand_in(event, types):
            continue
        if event == "bonus_issue" and {"stock_split", "reverse_split"} & set(types):
            message = "Eurex's template speaks of bonus shares; the event is a split."
            scene.ledger.flag(named[0].cited, Code.TEMPLATE_SLIP, message, "info")
        else:
            message = f"The text also names a {event_name(event)}, and gives no terms for it."
            scene.ledger.flag(named[0].cited, Code.EVENT_WITHOUT_TERMS, message)
