"""The terms of the events, against each other and against the announced R-factor."""

from collections.abc import Iterator
from decimal import Decimal

from caparse.adjust.factor import reproduces_published_r
from caparse.adjust.prices import STERLING
from caparse.check.audit_factor import is_cut_short
from caparse.model import events
from caparse.model.action import CorporateAction
from caparse.model.base import Money, plain
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.model.wording import describe_event
from caparse.parse.syntax.event_table import EVENT_KINDS


def currencies(action: CorporateAction) -> Iterator[Finding]:
    """Flags an amount without a currency, and two currencies without a rate."""
    amounts = dict(_amounts(action))
    for path, amount in amounts.items():
        if amount.currency is None and _is_in_the_closes_currency(action):
            message = f"The amount {amount} has no currency, and gives the published R in that of the close."
            yield Finding.at(action.source_of(path), Code.VOUCHED_BY_R_FACTOR, message, "info")
        elif amount.currency is None:
            yield Finding.at(
                action.source_of(path), Code.CURRENCY_MISSING, f"The amount {amount} has no currency."
            )
    named = {amount.currency: path for path, amount in amounts.items() if amount.currency}
    if len(named) > 1 and set(named) != STERLING and action.exchange_rate is None:
        message = f"The terms mix {' and '.join(named)}, and the notice gives no exchange rate."
        yield Finding.at(action.source_of(next(iter(named.values()))), Code.CURRENCY_MISMATCH, message)


def positive_amounts(action: CorporateAction) -> Iterator[Finding]:
    """Flags an amount that is not above zero."""
    for path, amount in _amounts(action):
        if amount.value < 0 or (amount.value == 0 and not path.endswith("regular_dividend")):
            yield Finding.at(
                action.source_of(path), Code.IMPLAUSIBLE_TERMS, f"The amount {amount} is not positive."
            )


def split_direction(action: CorporateAction) -> Iterator[Finding]:
    """Flags a split that lowers the count of shares, or a consolidation that raises it."""
    for at, event in enumerate(action.events):
        if (
            isinstance(event, events.StockSplit | events.ReverseSplit)
            and event.old_shares
            and event.new_shares
        ):
            growth = event.new_shares - event.old_shares
            if not (growth > 0 if isinstance(event, events.StockSplit) else growth < 0):
                message = (
                    f"A split raises the share count and a reverse split lowers it: {describe_event(event)}."
                )
                yield Finding.at(action.source_of(f"events.{at}.new_shares"), Code.IMPLAUSIBLE_TERMS, message)


def isin_differs(action: CorporateAction) -> Iterator[Finding]:
    """Flags a change to the ISIN that the share has already."""
    for at, event in enumerate(action.events):
        if isinstance(event, events.IsinChange) and event.new_isin and event.new_isin == event.old_isin:
            message = f"The new ISIN is the old one, {event.new_isin}."
            yield Finding.at(action.source_of(f"events.{at}.new_isin"), Code.IMPLAUSIBLE_TERMS, message)


def method_fits_event(action: CorporateAction) -> Iterator[Finding]:
    """Flags a method that Eurex does not apply to such an event."""
    types = {event.type for event in action.events}
    methods = {
        None,
        "none",
        "r_factor",
        *(method for event in types for method in EVENT_KINDS[event].methods),
    }
    if types and action.method not in methods:
        message = f"The method {action.method} is not one that Eurex applies to this kind of event."
        yield Finding.at(action.source_of("method"), Code.IMPLAUSIBLE_TERMS, message)
    if action.basket and action.method == "r_factor":
        message = "The notice has both a basket and an R-factor. Check which products each applies to."
        yield Finding.at(action.source_of("basket"), Code.IMPLAUSIBLE_TERMS, message)
    if {"merger", "takeover_offer"} <= types:
        message = "The notice gives both a cash price and an exchange into shares. Check which one applies."
        yield Finding.at(action.source_of("events.0"), Code.IMPLAUSIBLE_TERMS, message)


def announced_factor(action: CorporateAction) -> Iterator[Finding]:
    """R against the ratio in the text, and both against the share counts in the procedure."""
    announced = action.model_copy(update={"result": None})
    if (
        action.r_factor is not None
        and reproduces_published_r(announced) is False
        and not is_cut_short(action)
    ):
        terms = "; ".join(map(describe_event, action.events))
        message = f"The R-factor {plain(action.r_factor)} does not follow from the terms ({terms})."
        yield Finding.at(action.source_of("r_factor"), Code.R_FACTOR_MISMATCH, message)
    formula = action.procedure.formula if action.procedure else None
    if formula is None or (formula.old_shares is None and formula.new_shares is None):
        return
    place = action.source_of("procedure.formula.new_shares") or action.source_of(
        "procedure.formula.old_shares"
    )
    lacks_factor = action.r_factor is None and not formula.definitions and not any(_amounts(action))
    if formula.old_shares is None or formula.new_shares is None or lacks_factor:
        yield Finding.at(place, Code.MISSING_STEP, "The table of share counts and R-factor lacks a row.")
    elif (counts := _share_counts(action)) and not any(
        old * formula.new_shares == new * formula.old_shares for old, new in counts
    ):
        stated = f"{plain(formula.old_shares)} old and {plain(formula.new_shares)} new shares"
        yield Finding.at(
            place,
            Code.R_FACTOR_MISMATCH,
            f"The procedure counts {stated}, which is not the ratio in the text.",
        )


def basket_fits_spin_off(action: CorporateAction) -> Iterator[Finding]:
    """Flags a basket that disagrees with the spin-off's ratio."""
    spin_off = action.event(events.SpinOff)
    if spin_off and action.basket and action.method == "basket":
        expected = sorted([Decimal(1), *(part.shares / part.per for part in spin_off.components)])
        stated = sorted(part.shares / part.per for part in action.basket)
        own = [part for part in action.basket if part.name and part.name == action.company]
        is_swapped = any(part.shares != part.per for part in own)
        if is_swapped or (
            spin_off.components and [round(n, 4) for n in expected] != [round(n, 4) for n in stated]
        ):
            message = "The basket is not one share plus what the spin-off distributes for it."
            yield Finding.at(
                action.source_of("basket") or action.source_of("method"), Code.IMPLAUSIBLE_TERMS, message
            )


def standing(action: CorporateAction) -> Iterator[Finding]:
    """Reports open conditions, and an event that was called off after its result."""
    if action.withdrawn and action.result and action.result.r_factor:
        message = (
            "The event was called off after Eurex had published an adjustment. Check how it is reversed."
        )
        yield Finding.at(action.source_of("method"), Code.ADJUSTMENT_REVOKED, message, "warning")
    if action.conditions:
        message = "What happens to the contracts depends on a condition that is still open."
        yield Finding.at(action.source_of("conditions.0"), Code.CONDITIONAL, message, "info")


def _is_in_the_closes_currency(action: CorporateAction) -> bool:
    close = action.result.closing_price if action.result else None
    return bool(close and close.currency and reproduces_published_r(action))


def _amounts(action: CorporateAction) -> Iterator[tuple[str, Money]]:
    for at, event in enumerate(action.events):
        yield from ((f"events.{at}.{name}", value) for name, value in event if isinstance(value, Money))


def _share_counts(action: CorporateAction) -> list[tuple[Decimal, Decimal]]:
    """Old and new counts as a procedure may give them; for an issue, "new" may include the old or not."""
    counts = []
    for event in action.events:
        if isinstance(event, events.ShareExchange) and event.old_shares and event.new_shares:
            counts.append((event.old_shares, event.new_shares))
        if isinstance(event, events.ShareIssue) and event.held_shares and event.additional_shares:
            held, additional = event.held_shares, event.additional_shares
            counts += [(held, held + additional), (held, additional)]
    return counts
