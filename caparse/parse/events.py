"""The events: what the heading names, with the terms that the text gives for each."""

from collections.abc import Collection, Sequence

from pydantic import TypeAdapter

from caparse.model.events import Event
from caparse.model.products import ProductChange
from caparse.model.wording import event_name
from caparse.parse.event_terms import cash_terms, share_terms
from caparse.parse.mentions import CASH_EVENTS, OFFERS, SHARE_EVENTS
from caparse.parse.prose import Prose

_PRICE_EVENTS = (*CASH_EVENTS, *SHARE_EVENTS)
_REFERENCE_DATA_EVENTS = ("isin_change", "name_change", "delisting")
# Words that Eurex uses for each other within one notice.
_STANDS_FOR = {
    "stock_split": ("reverse_split",),
    "special_dividend": ("capital_repayment", "spin_off"),
    "capital_repayment": ("special_dividend",),
    "spin_off": ("special_dividend",),
    "merger": ("takeover_offer",),
    "takeover_offer": ("merger",),
}
_EVENT: TypeAdapter[Event] = TypeAdapter(Event, config={"defer_build": True})


def build_events(
    prose: Prose, changes: Sequence[ProductChange], has_table: bool, has_factor: bool
) -> list[Event]:
    types = _event_types(prose, changes, has_table, has_factor)
    events: list[Event] = []
    for event_type in types:
        path = f"events.{len(events)}"
        named = prose.mentions.in_heading.get(event_type) or prose.mentions.in_body.get(event_type)
        if named:
            prose.reading.cite(path, named[:1])
        for terms in _terms(prose, event_type, path, changes, types):
            events.append(_EVENT.validate_python({"type": event_type, **terms}))
    return events


def _terms(
    prose: Prose, event: str, path: str, changes: Sequence[ProductChange], types: Sequence[str]
) -> list[dict[str, object]]:
    if event == "isin_change":
        return _isin_changes(prose, path, changes)
    if event == "name_change":
        renamed = next((change for change in changes if change.name_new), None)
        old = prose.names.governing("old_name", f"{path}.old_name")
        new = prose.names.governing("new_name", f"{path}.new_name") or (renamed and renamed.name_new)
        return [
            {"old_name": old or (prose.company if new and new != prose.company else None), "new_name": new}
        ]
    return [cash_terms(prose, event, path, types) | share_terms(prose, event, path)]


def _event_types(
    prose: Prose, changes: Sequence[ProductChange], has_table: bool, has_factor: bool
) -> list[str]:
    heading, body = prose.mentions.in_heading, prose.mentions.in_body
    with_terms = [field.partition(".")[0] for field in prose.amounts.fields() if "." in field]
    with_terms += prose.ratios.fields() + prose.bare_ratios.fields()
    types = [
        event for event in heading if event in with_terms or not _is_misnamed(event, with_terms, heading)
    ]
    types += with_terms
    if not heading and not with_terms:
        types += [event for event in body if event not in _REFERENCE_DATA_EVENTS][:1]
    # An offer that ends in an R-factor was one for shares, even where the page does not give its terms.
    if has_factor and "takeover_offer" not in with_terms:
        types = ["merger" if event == "takeover_offer" else event for event in types]
    types += [
        event
        for event in body
        if event in (*_REFERENCE_DATA_EVENTS, *OFFERS) and not _stand_in(event, types, OFFERS)
    ]
    if "merger" in types and "name_change" not in heading and "new_name" not in prose.names:
        types = [event for event in types if event != "name_change"]
    new_underlying = {"merger", "spin_off", "takeover_offer"} & set(types)
    if "new_isin" in prose.names or (
        not new_underlying and (_isin_pairs(changes) or (has_table and not changes))
    ):
        types.append("isin_change")
    types = list(dict.fromkeys(types))
    _check_names(prose, types, with_terms)
    return types


def _is_misnamed(event: str, with_terms: Sequence[str], heading: Collection[str]) -> bool:
    """The heading's word for an event that the text gives under another."""
    return _stand_in(event, [other for other in with_terms if other in OFFERS or other not in heading])


def _stand_in(event: str, present: Sequence[str], among: Sequence[str] | None = None) -> bool:
    return any(other in present and (among is None or other in among) for other in _STANDS_FOR.get(event, ()))


def _check_names(prose: Prose, types: Sequence[str], with_terms: Sequence[str]) -> None:
    heading, flag = prose.mentions.in_heading, prose.reading.flag
    headed = " and ".join(map(event_name, heading))
    for event in dict.fromkeys(with_terms):
        if (
            heading
            and event not in heading
            and not _stand_in(event, list(heading), OFFERS)
            and "delisting" not in heading
        ):
            message = f"The heading announces: {headed}. The text gives the terms of: {event_name(event)}."
            flag(next(iter(heading.values()))[:1], "heading-mismatch", message)
    for event, terms in prose.mentions.in_body.items():
        if event in types or event not in _PRICE_EVENTS or _stand_in(event, types):
            continue
        if event == "bonus_issue" and {"stock_split", "reverse_split"} & set(types):
            flag(
                terms[:1],
                "template-slip",
                "Eurex's template speaks of bonus shares; the event is a split.",
                "info",
            )
        elif any(term.type != "CAPITAL_INCREASE" for term in terms):
            flag(
                terms[:1],
                "event-without-terms",
                f"The text also names a {event_name(event)}, and gives no terms for it.",
            )


def _isin_pairs(changes: Sequence[ProductChange]) -> dict[tuple[str | None, str | None], int]:
    """The share's old and new ISINs with their first row."""
    pairs: dict[tuple[str | None, str | None], int] = {}
    for row, change in enumerate(changes):
        if change.changes_share_isin:
            pairs.setdefault((change.underlying_isin_old, change.underlying_isin_new), row)
    return pairs


def _isin_changes(prose: Prose, path: str, changes: Sequence[ProductChange]) -> list[dict[str, object]]:
    old = prose.names.governing("old_isin", f"{path}.old_isin")
    new = prose.names.governing("new_isin", f"{path}.new_isin")
    pairs = _isin_pairs(changes)
    if not pairs:
        return [{"old_isin": old, "new_isin": new}]
    first = int(path.rpartition(".")[2])
    for offset, row in enumerate(pairs.values()):
        for name in ("old_isin", "new_isin"):
            source = prose.reading.sources[f"product_changes.{row}"]
            prose.reading.sources.setdefault(f"events.{first + offset}.{name}", source)
    if not any(old in (None, pair[0]) and new in (None, pair[1]) for pair in pairs):
        stated = prose.names.all("new_isin") or prose.names.all("old_isin")
        prose.reading.flag(
            stated[0].terms, "conflicting-values", "The text and the ISIN table name different ISINs."
        )
    return [{"old_isin": pair[0], "new_isin": pair[1]} for pair in pairs]
