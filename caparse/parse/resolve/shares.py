"""Each event's share ratio, out of all that the text says about ratios."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from caparse.model.base import plain
from caparse.model.events import Component, EventType
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.lots import Piece
from caparse.parse.claims.ratios import (
    ALLOTMENT,
    QUOTED_RATIO,
    RIGHTS_PER_SHARE,
    SHARES_FOR_RIGHTS,
    Allotment,
    Direction,
)
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import latest, valued
from caparse.parse.resolve.naming import RATIO_EVENTS
from caparse.parse.resolve.scene import Scene
from caparse.parse.syntax.event_table import EVENT_KINDS, RatioCounts
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

Allotments = dict[EventType, list[Claim[Allotment]]]
_SPLITS = ("stock_split", "reverse_split")
_IN_OTHER_SHARES = ("spin_off", "merger", "special_dividend")


@dataclass(frozen=True, eq=False)
class Proportion:
    """Shares received for shares held. 10:17 and 1:1.7 are the same proportion."""

    held: Decimal
    received: Decimal
    components: tuple[Component, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proportion) and self._fraction() == other._fraction()

    def __hash__(self) -> int:
        return hash(self._fraction())

    def __str__(self) -> str:
        return f"{plain(self.received)} for {plain(self.held)}"

    def turned(self) -> "Proportion":
        """The same counts the other way round."""
        return Proportion(self.received, self.held)

    def _fraction(self) -> Fraction:
        return Fraction(self.received) / Fraction(self.held)


def assign_allotments(scene: Scene) -> Allotments:
    """The ratios by event. One that fits no event, or counts another company's shares, is left out."""
    found: Allotments = defaultdict(list)
    for claim in (*scene.ledger.of(ALLOTMENT), *_through_rights(scene)):
        event = _event_for(scene, claim)
        if event and (allotment := _fitted(scene, event, claim.value)):
            found[event].append(valued(claim, allotment))
    return dict(found)


def share_terms(
    scene: Scene, event: EventType, claims: list[Claim[Allotment]], path: str
) -> dict[str, object]:
    """The fields of an event that its ratio fills."""
    ledger = scene.ledger
    is_total = EVENT_KINDS[event].counts is RatioCounts.TOTAL
    names = ("old_shares", "new_shares") if is_total else ("held_shares", "additional_shares")
    cited = f"{path}.in_kind" if event == "special_dividend" else f"{path}.{names[1]}"
    ratio = _proportion(scene, event, claims, cited)
    if ratio is None:
        return {}
    ledger.accept(*(c for c in ledger.of(QUOTED_RATIO) if Proportion(Decimal(1), c.value) == ratio))
    components = ratio.components or (Component(shares=ratio.received, per=ratio.held),)
    if event == "special_dividend":
        return {"in_kind": components[0]}
    ledger.sources[f"{path}.{names[0]}"] = ledger.sources[cited]
    terms: dict[str, object] = {names[0]: ratio.held, names[1]: ratio.received}
    if event == "spin_off":
        terms["components"] = components
    if event == "merger":
        terms["acquirer"] = components[0].name
    return terms


def component_of(lot: Piece, held: Piece | None = None) -> Component:
    """So many shares of the lot's company for the held lot, or for one share."""
    count, per = (held.count, held.per) if held else (Decimal(1), 1)
    name = lot.owner.text if lot.owner and lot.owner.type is not T.BIDDER else None
    return Component(name=name, shares=lot.count * per, per=count * lot.per)


def _through_rights(scene: Scene) -> list[Claim[Allotment]]:
    """Rights for each share, and new shares for so many rights, make shares for shares."""
    granted, used = scene.ledger.of(RIGHTS_PER_SHARE), scene.ledger.of(SHARES_FOR_RIGHTS)
    rates = {Fraction(c.value.received[0].count) / Fraction(c.value.held.count) for c in granted}
    if len(rates) != 1 or not scene.naming.anywhere("rights_issue"):
        return []
    rate = rates.pop()
    if used or rate == 1:
        scene.ledger.accept(*granted)
    return [
        valued(
            claim,
            Allotment(
                Piece(T.HELD_LOT, (), claim.value.held.count * rate.denominator),
                tuple(
                    Piece(T.NEW_LOT, (), lot.count * rate.numerator, lot.per, marks=frozenset({T.NEW}))
                    for lot in claim.value.received
                ),
            ),
        )
        for claim in used
    ]


def _event_for(scene: Scene, claim: Claim[Allotment]) -> EventType | None:
    naming, clause, heading = scene.naming, claim.clause, scene.naming.in_heading
    # In "a 5-for-1 split" the event stands right behind its ratio.
    inside = (naming.event_at(term.at) for term in of_type(claim.terms, T.FREE_SHARES))
    event = naming.event_at(claim.cited[-1].at + 1) or next(inside, None)
    event = event or naming.event_for(claim.at, clause, RATIO_EVENTS)
    if event == "takeover_offer":
        return "merger"
    if "special_dividend" in heading and not set(heading) & set(RATIO_EVENTS) and event in (None, "spin_off"):
        return "special_dividend"
    if event == "stock_split" and "reverse_split" in heading and event not in heading:
        return "reverse_split"
    # Eurex's template speaks of bonus shares in a split.
    if event == "bonus_issue" and "stock_split" in heading and event not in heading:
        return "stock_split"
    return event if event in RATIO_EVENTS else naming.event_for(claim.at, clause, ["special_dividend"])


def _fitted(scene: Scene, event: EventType, allotment: Allotment) -> Allotment | None:
    """The allotment if its lots are of the right companies and classes for the event."""
    held, received = allotment.held, allotment.received

    def is_foreign(lot: Piece) -> bool:
        return (
            lot.owner is not None and scene.company is not None and not is_own(lot.owner.text, scene.company)
        )

    def is_ours(lot: Piece) -> bool:
        return lot.owner is not None and is_own(lot.owner.text, scene.company)

    if event == "merger" and len(received) == 1 and is_foreign(held) and not is_foreign(received[0]):
        # "5 shares for 2 Beta shares": the names say more than the order does.
        if held.is_old or received[0].is_new:
            return None
        held, received = received[0], (held,)
    if (
        is_foreign(held)
        or (len(received) > 1 and event != "spin_off")
        or (allotment.cash and event not in ("merger", "spin_off"))
    ):
        return None
    if event in _IN_OTHER_SHARES:
        # A successor company may bear the old name: "one Alpha NV share for each Alpha plc share".
        is_renamed = event == "merger" and all(
            lot.owner and lot.owner.text != scene.company for lot in received
        )
        fits = not any(map(is_ours, received)) or is_renamed
        fits = (
            fits
            and (event != "special_dividend" or is_foreign(received[0]))
            and not (allotment.is_total and event != "merger")
        )
    else:
        classes = {held.share_class, received[0].share_class} - {None}
        fits = (
            not is_foreign(received[0]) and len(classes) <= 1 and all(map(scene.is_the_underlying, classes))
        )
    return (
        allotment._replace(held=held, received=received)
        if fits and scene.is_the_underlying(held.share_class)
        else None
    )


def _proportion(
    scene: Scene, event: EventType, claims: list[Claim[Allotment]], path: str
) -> Proportion | None:
    ledger = scene.ledger
    directed = [claim for claim in claims if _has_direction(event, claim.value)]
    stated = [valued(claim, ratio) for claim in directed if (ratio := _counted(scene, event, claim))]
    bare = [valued(claim, _as_printed(claim.value)) for claim in claims if claim not in directed]
    # "1:10" and "10:1" say the same of a split, and a bare ratio may also give the total of a bonus issue.
    if event in _SPLITS:
        bare = [valued(claim, _in_direction(event, claim.value)) for claim in bare]
    printed, worded = ledger.governing(bare, path, "ratio"), ledger.governing(stated, path, "ratio")
    if worded and printed and worded not in (printed, printed.turned()):
        ledger.flag_conflict("ratio", latest(stated), latest(bare))
    if worded or printed is None or event in _SPLITS or printed.held == printed.received:
        return worded or printed
    raises = _in_direction("stock_split", printed)
    options = (printed, printed.turned()) if event == "merger" else (raises.turned(), raises)
    term = latest(bare).cited
    doubt = f"The ratio {term[0].text} has no direction: it can mean {options[0]} held, or {options[1]} held."
    return ledger.choose(term, options, doubt)


def _has_direction(event: EventType, allotment: Allotment) -> bool:
    return allotment.direction is Direction.WORDS or (
        allotment.direction is Direction.ORDER and event not in _SPLITS
    )


def _as_printed(allotment: Allotment) -> Proportion:
    components = tuple(component_of(lot, allotment.held) for lot in allotment.received)
    return Proportion(components[0].per, components[0].shares, components)


def _in_direction(event: EventType, ratio: Proportion) -> Proportion:
    """A split raises the count and a consolidation lowers it."""
    return ratio if (ratio.received > ratio.held) == (event == "stock_split") else ratio.turned()


def _counted(scene: Scene, event: EventType, claim: Claim[Allotment]) -> Proportion | None:
    """The ratio as the event counts it: the total for a split, and the additional shares for an issue."""
    allotment, ratio = claim.value, _as_printed(claim.value)
    marks = allotment.received[0].marks
    is_additional = allotment.is_additional
    if is_additional and (allotment.is_total or event in ("reverse_split", "merger")):
        return None
    if event == "stock_split" and is_additional:
        return Proportion(ratio.held, ratio.held + ratio.received)
    if event not in ("bonus_issue", "rights_issue") or is_additional:
        return ratio
    less_held = Proportion(ratio.held, ratio.received - ratio.held) if ratio.received > ratio.held else None
    if allotment.is_total or T.HELD in marks:
        return less_held
    if (
        less_held
        and not marks
        and allotment.direction is Direction.WORDS
        and allotment.held.terms != allotment.received[0].terms
    ):
        doubt = (
            f"The {plain(ratio.received)} shares can be the additional ones, or the total with those held."
        )
        scene.ledger.accept(claim)
        # A bonus issue rarely doubles a holding.
        options = (
            (less_held, ratio)
            if event == "bonus_issue" and ratio.received < 2 * ratio.held
            else (ratio, less_held)
        )
        return scene.ledger.choose(claim.cited, options, doubt)
    return ratio
