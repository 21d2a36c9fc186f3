"""What a notice of its kind has to state."""

from collections.abc import Iterator

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.events import Event, SpecialDividend
from caparse.model.report import Finding
from caparse.model.wording import event_name
from caparse.parse.syntax.event_table import DATA_EVENTS, EVENT_KINDS, OFFER_EVENTS

_CIRCULAR_FIELDS = {
    "issue_date": "issue date",
    "isins": "ISIN",
    "rule_sections": "section of the rule book",
    "products": "product",
}
_OPTION_STEPS = {
    "strike_operation": "the strikes",
    "size_operation": "the contract size",
    "version_step": "the version number",
    "orders_deleted": "orders and quotes",
    "includes_flex": "flexible contracts",
}
_FUTURE_STEPS = {"price_operation": "the settlement prices", "size_operation": "the contract size"}
_AGAIN = "The text may be cut off; compare it with the original."


def required_fields(action: CorporateAction) -> Iterator[Finding]:
    """Flags a missing company or event, and in a circular a missing field of the header."""
    required = {"company": "company", "events": "kind of corporate action"}
    if action.document_kind == "circular":
        required |= _CIRCULAR_FIELDS
        # No section of the rule book is about a new ISIN or name.
        if all(event.type in ("isin_change", "name_change") for event in action.events):
            del required["rule_sections"]
        # An offer or a delisting is announced before anyone knows its date.
        if not action.withdrawn and not (action.conditions and _is_open_ended(action)):
            required["effective_date"] = "effective date"
    place = action.source_of("company") or action.source_of("issue_date") or action.source_of("events.0")
    for field, what in required.items():
        if not getattr(action, field):
            yield Finding.at(place, Code.MISSING_FIELD, f"No {what} could be read.")


def required_terms(action: CorporateAction) -> Iterator[Finding]:
    """Flags an event without its amount, ratio or price."""
    if action.withdrawn:
        return
    for at, event in enumerate(action.events):
        required = EVENT_KINDS[event.type].required
        if event.type == "isin_change" and (action.document_kind == "circular" or len(action.events) == 1):
            required = {"new_isin": "new ISIN"}
        missing = [what for field, what in required.items() if getattr(event, field) is None]
        in_kind = isinstance(event, SpecialDividend) and event.in_kind
        if (
            missing
            and not in_kind
            and not _gives_only_a_result(action, event)
            and not _is_news(action, event)
        ):
            message = f"The {event_name(event.type)} has no {' and no '.join(missing)} that could be read."
            yield Finding.at(action.source_of(f"events.{at}"), Code.MISSING_TERMS, message)


def required_consequence(action: CorporateAction) -> Iterator[Finding]:
    """A delisting has no terms, so only its consequence shows that the notice was understood."""
    if [event.type for event in action.events] == ["delisting"] and not (action.method or action.conditions):
        message = "The notice does not say how the contracts on the delisted share are settled."
        yield Finding.at(action.source_of("events.0"), Code.MISSING_TERMS, message)


def required_steps(action: CorporateAction) -> Iterator[Finding]:
    """Flags a circular whose procedure is missing, or lacks a usual step."""
    if action.document_kind != "circular":
        return
    place = action.source_of("method") or action.source_of("events.0")
    needs_method = any(event.type not in DATA_EVENTS for event in action.events)
    if action.method is None and needs_method and not action.conditions:
        yield Finding.at(place, Code.CUT_OFF, f"The circular has no procedure. {_AGAIN}")
    elif action.method == "r_factor" and (missing := list(_missing_steps(action))):
        yield Finding.at(
            place, Code.MISSING_STEP, f"The procedure is silent on {', '.join(missing)}. {_AGAIN}"
        )


def _missing_steps(action: CorporateAction) -> Iterator[str]:
    procedure = action.procedure
    options, futures = (procedure.options, procedure.futures) if procedure else (None, None)
    kinds = {product.kind for product in action.products}
    if "option" in kinds:
        yield from (
            f"{what} of options" for step, what in _OPTION_STEPS.items() if not getattr(options, step, None)
        )
        if not (options and (options.new_series or options.no_new_series)):
            yield "new option series"
        if options and options.size_rule == "whole" and options.equalization_payment is None:
            yield "the equalization payment"
    if kinds & {"future", "dividend_future"}:
        yield from (
            f"{what} of futures" for step, what in _FUTURE_STEPS.items() if not getattr(futures, step, None)
        )
        if not (futures and (futures.successors or futures.no_new_expiries)):
            yield "successor contracts"
        if not (procedure and procedure.skip_without_open_interest):
            yield "contracts without open interest"


def _is_news(action: CorporateAction, event: Event) -> bool:
    """A page on how an offer stands need not repeat its price, as long as nothing is settled on it."""
    is_pending = action.method is None and bool(action.conditions)
    return event.type == "takeover_offer" and is_pending and action.document_kind != "circular"


def _is_open_ended(action: CorporateAction) -> bool:
    return any(event.type in (*OFFER_EVENTS, "delisting") for event in action.events)


def _gives_only_a_result(action: CorporateAction, event: Event) -> bool:
    """A post has the outcome and no terms; so has the last update of an offer's page."""
    has_outcome = action.result is not None and any(value for _, value in action.result)
    states_nothing = not any(
        value
        for name, value in event
        if name not in ("type", "voluntary", "stock_dividend", "face_value_cut")
    )
    return has_outcome and states_nothing and (action.document_kind == "newsboard" or event.type == "merger")
