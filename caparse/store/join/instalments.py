"""A notice that announces a payment in instalments stands for one action on each ex day."""

from datetime import date

from caparse.model.action import CorporateAction
from caparse.model.events import CashEvent, Event, Instalment


def instalments_of(action: CorporateAction) -> tuple[Instalment, ...]:
    """The parts in which the action's payment is made; empty if it is made at once."""
    listed = (event.instalments for event in action.events if isinstance(event, CashEvent))
    return next((parts for parts in listed if len(parts) > 1), ())


def own_instalment(action: CorporateAction) -> int | None:
    """The number, from 1, of the instalment that the record's amount and ex date are about."""
    days = [part.ex_date for part in instalments_of(action)]
    if not days:
        return None
    return (
        days.index(action.effective_date) + 1
        if action.effective_date and action.effective_date in days
        else 1
    )


def further_instalments(action: CorporateAction) -> dict[int, CorporateAction]:
    """A record for each other instalment that has an ex day of its own, by its number.

    One that went ex before the notice was issued is only recalled there, and gets none.
    """
    parts, own = instalments_of(action), own_instalment(action)
    days = [part.ex_date for part in parts]
    return {
        number: _on_day(action, day)
        for number, day in enumerate(days, start=1)
        if day and day >= (action.issue_date or day) and number != own and days.index(day) + 1 == number
    }


def _on_day(action: CorporateAction, day: date) -> CorporateAction:
    """The result, a regular dividend and any other event belong to the notice's own ex day."""
    classes = tuple(
        each.model_copy(update={"events": _due(each.events, day), "result": None})
        for each in action.share_classes
    )
    return action.model_copy(
        update={
            "effective_date": day,
            "events": _due(action.events, day),
            "share_classes": classes if any(each.events for each in classes) else (),
            "procedure": action.procedure and action.procedure.model_copy(update={"formula": None}),
            **dict.fromkeys(("last_cum_date", "r_factor", "result", "exchange_rate")),
            **dict.fromkeys(("product_changes", "basket", "superseded"), ()),
        }
    )


def _due(events: tuple[Event, ...], day: date) -> tuple[Event, ...]:
    due = []
    for event in events:
        if isinstance(event, CashEvent) and (parts := [p for p in event.instalments if p.ex_date == day]):
            cleared = {name: None for name in ("regular_dividend", "total_dividend") if hasattr(event, name)}
            # Two parts on one day are left without an amount, so that a person adds them up.
            due.append(event.model_copy(update=cleared | {"amount": None if parts[1:] else parts[0].amount}))
    return tuple(due)
