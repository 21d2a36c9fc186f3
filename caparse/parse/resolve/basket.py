"""The components of a basket: as the text lists them, else from the spin-off's terms."""

from collections.abc import Sequence
from decimal import Decimal

from caparse.model.action import Method
from caparse.model.events import Component, Event, SpinOff
from caparse.parse.claims.lots import Pieces
from caparse.parse.claims.ratios import BASKET, BASKET_ROW
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.resolve.shares import component_of

_ONE = Decimal(1)


def settle_basket(scene: Scene, events: Sequence[Event], method: Method | None) -> tuple[Component, ...]:
    """What stands for one old share."""
    if not scene.naming.anywhere("spin_off") and method != "basket":
        return ()
    ledger = scene.ledger
    listed = [
        valued(claim, tuple(map(component_of, claim.value)))
        for claim in ledger.of(BASKET)
        if _has_the_share(scene, claim.value)
    ]
    if rows := ledger.take(BASKET_ROW):
        listed.append(valued(rows[0], tuple(component_of(row.value[0]) for row in rows)))
    counts = [
        valued(claim, " + ".join(sorted(f"{(part.shares / part.per).normalize():f}" for part in claim.value)))
        for claim in listed
    ]
    if ledger.governing(counts, "basket"):
        return listed[-1].value
    spun_off = [part for event in events if isinstance(event, SpinOff) for part in event.components]
    return (
        (Component(name=scene.company, shares=_ONE, per=_ONE), *spun_off)
        if spun_off and method == "basket"
        else ()
    )


def _has_the_share(scene: Scene, lots: Pieces) -> bool:
    """A list of lots is the basket if the old share is among them."""
    return any(lot.owner is None or is_own(lot.owner.text, scene.company) for lot in lots)
