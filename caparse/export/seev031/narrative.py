"""What the message has no element for, as additional information."""

import textwrap
from collections.abc import Iterable, Iterator

from caparse.export.facts import governing_r_factor
from caparse.export.seev031.elements import Element, group, node
from caparse.model.base import plain
from caparse.model.events import Event
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_component, describe_event

_TEXT_LIMIT = 8000


def narrative(tracked: TrackedAction, event: Event) -> Element | None:
    return group(
        "AddtlInf",
        _texts("AddtlTxt", "en", [*_warnings(tracked), *_facts(tracked, event)]),
        _texts("InfConds", tracked.action.language, tracked.action.conditions),
    )


def _texts(path: str, language: str, lines: Iterable[str]) -> Element | None:
    pieces = [node("AddtlInf", piece) for line in lines for piece in textwrap.wrap(line, _TEXT_LIMIT)]
    return node(path, node("Lang", language), *pieces) if pieces else None


def _warnings(tracked: TrackedAction) -> Iterator[str]:
    if tracked.status == "cancelled":
        yield "CANCELLED: the event failed or was withdrawn. The terms below no longer apply."
    elif tracked.status == "review":
        yield "NOT CHECKED: the notice needs review and nobody has accepted it."
        yield from (f"{it.code}: {it.message}" for it in tracked.findings if it.severity != "info")


def _facts(tracked: TrackedAction, event: Event) -> Iterator[str]:
    action = tracked.action
    yield f"Terms: {describe_event(event)}"
    if action.products:
        yield f"Eurex products: {', '.join(product.code for product in action.products)}"
    if action.method:
        yield f"Eurex adjustment method: {action.method}"
    if (r_factor := governing_r_factor(action)) is not None:
        yield f"Eurex R-factor: {plain(r_factor)}"
    for other in action.result.other_r_factors if action.result else ():
        yield f"Eurex R-factor for {', '.join(other.products)}: {plain(other.r_factor)}"
    if action.basket:
        yield f"Eurex basket: {'; '.join(map(describe_component, action.basket))}"
    for earlier in action.superseded:
        yield f"Superseded: {earlier.field} was {earlier.value}"
