"""One event's amounts and ratio, out of all that the text said about them."""

from collections.abc import Sequence

from caparse.model.base import Money, plain
from caparse.model.events import Component
from caparse.parse.amounts import REGULAR_DIVIDEND, TOTAL_DIVIDEND, UNQUALIFIED_DIVIDEND
from caparse.parse.mentions import CASH_EVENTS
from caparse.parse.prose import Prose, Ratio

_EXCHANGES = ("stock_split", "reverse_split", "merger")


def cash_terms(prose: Prose, event: str, path: str, types: Sequence[str]) -> dict[str, object]:
    amounts = {
        name: prose.amounts.governing(field, f"{path}.{name}")
        for field in prose.amounts.fields()
        for owner, _, name in [field.partition(".")]
        if owner == event
    }
    if event not in CASH_EVENTS:
        return dict(amounts)
    # With both kinds of cash in one notice, the regular dividend is still paid only once.
    if event == next(other for other in CASH_EVENTS if other in types):
        amounts[REGULAR_DIVIDEND] = prose.amounts.governing(REGULAR_DIVIDEND, f"{path}.{REGULAR_DIVIDEND}")
        _split_total(prose, amounts, path, event)
    return {**amounts, "paid_per": prose.paid_per.get(event)}


def _split_total(prose: Prose, amounts: dict[str, Money | None], path: str, event: str) -> None:
    """A total must be its regular and special parts; with one part stated, the other is the rest."""
    field = TOTAL_DIVIDEND if TOTAL_DIVIDEND in prose.amounts else UNQUALIFIED_DIVIDEND
    total = prose.amounts.governing(field, f"{path}.{TOTAL_DIVIDEND}")
    if total is None:
        return
    reading, where = prose.reading, prose.amounts.all(field)[-1].terms
    parts = {name: amounts.get(name) for name in ("amount", REGULAR_DIVIDEND)}
    stated = [part for part in parts.values() if part]
    rest = total.value - sum(part.value for part in stated)
    if event == "special_dividend":
        amounts[TOTAL_DIVIDEND] = total
    if field == UNQUALIFIED_DIVIDEND and (len(stated) < 2 or rest):
        reading.flag(where, "unread-figure", f"The dividend of {total} could be the regular one, or a total.")
    elif any(part.currency != total.currency for part in stated) or rest < 0 or (len(stated) == 2 and rest):
        reading.flag(
            where, "total-mismatch", f"The parts ({' and '.join(map(str, stated))}) do not make {total}."
        )
    elif len(stated) == 1 and rest:
        missing = next(name for name, part in parts.items() if part is None)
        amounts[missing] = Money(value=rest, currency=total.currency)
        reading.cite(f"{path}.{missing}", where)
        reading.flag(where, "amount-derived", f"{amounts[missing]} is the total less {stated[0]}.", "info")


def share_terms(prose: Prose, event: str, path: str) -> dict[str, object]:
    names = ("old_shares", "new_shares") if event in _EXCHANGES else ("held_shares", "additional_shares")
    cited = f"{path}.in_kind" if event == "special_dividend" else f"{path}.{names[1]}"
    ratio = _ratio(prose, event, cited)
    if ratio is None:
        return {}
    components = ratio.components or (Component(shares=ratio.received, per=ratio.held),)
    if event == "special_dividend":
        return {"in_kind": components[0]}
    prose.reading.sources[f"{path}.{names[0]}"] = prose.reading.sources[cited]
    terms: dict[str, object] = {names[0]: ratio.held, names[1]: ratio.received}
    if event == "spin_off":
        terms["components"] = components
    if event == "merger":
        terms["acquirer"] = components[0].name
        if ratio.held != 1 and "merger.cash" in prose.amounts:
            message = f"The cash could be paid for each share or for every {plain(ratio.held)} shares."
            prose.reading.flag(prose.amounts.all("merger.cash")[-1].terms, "ambiguous-ratio", message)
    return terms


def _ratio(prose: Prose, event: str, path: str) -> Ratio | None:
    bare = prose.bare_ratios.governing(event, path)
    worded = prose.ratios.governing(event, path)
    if worded and bare and worded not in (bare, bare.turned()):
        prose.ratios.flag_conflict(
            f"{event} ratio", prose.ratios.all(event)[-1], prose.bare_ratios.all(event)[-1]
        )
    ratio = worded or bare
    if ratio is None or ratio.held == ratio.received:
        return ratio
    # A split raises the count and a consolidation lowers it, whichever way round "a for b" is printed.
    raises = ratio if ratio.received > ratio.held else ratio.turned()
    spelled_out = worded is not None and any(t.type == "SHARES" for t in prose.ratios.all(event)[-1].terms)
    if event in ("stock_split", "reverse_split") and not spelled_out:
        return raises if event == "stock_split" else raises.turned()
    if worded:
        return worded
    term = prose.bare_ratios.all(event)[-1].terms[0]
    options = (ratio, ratio.turned()) if event == "merger" else (raises.turned(), raises)
    doubt = f"The ratio {term.text} has no direction: it can mean {options[0]} held, or {options[1]} held."
    return prose.reading.choose(term, "direction", options, "ambiguous-ratio", doubt)
