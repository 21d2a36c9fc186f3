"""Telling news from another spelling of what a receiver already has."""

import json
from decimal import Decimal
from typing import Any, NamedTuple

from caparse.export.facts import digest, open_findings
from caparse.model.base import Money, Record, plain
from caparse.model.events import Merger, ShareExchange, ShareIssue
from caparse.model.report import Finding
from caparse.model.tracked import TrackedAction
from caparse.store.join.values import ratio_of

# They describe a document, and not the action.
_ABOUT_THE_DOCUMENT: dict[str, Any] = {
    "language": "en",
    "rule_sections": (),
    "superseded": (),
    "sources": {},
    **dict.fromkeys(("document_kind", "circular_number", "part", "issue_date", "page_date", "update_date")),
}
_NAMES = frozenset(
    {"company", "share_class", "acquirer", "closing_price_of", "name"}
    | {"old_name", "new_name", "name_old", "name_new"}
)
_ORDER_MATTERS = frozenset({"events", "components", "share_classes"})
_LARGEST_COUNT = 10**15


class Fingerprint(NamedTuple):
    """What one message said, as checksums."""

    record: str
    """Of the whole record. While it is the same, nothing more needs comparing."""
    terms: str
    wording: str
    """Of the terms together with names and conditions."""
    language: str
    edition: str
    """Changes with each update and correction."""

    @classmethod
    def from_json(cls, text: str) -> "Fingerprint | None":
        """The stored fingerprint. A doubt and a cancellation have none, so whatever follows is news."""
        return cls(*json.loads(text)) if text else None

    def is_news_after(self, sent: "Fingerprint") -> bool:
        """Whether it says something else. Other words are no news where they come from a translation."""
        is_translation = self.language != sent.language and self.edition == sent.edition
        return self.terms != sent.terms or (self.wording != sent.wording and not is_translation)


def edition_of(tracked: TrackedAction) -> str:
    """A text that changes with each update and correction of the action, but not with a twin."""
    return f"{tracked.revision} {tracked.action.issue_date} {tracked.action.update_date}"


def record_digest(tracked: TrackedAction, keys: object) -> str:
    """A checksum of all that the action's messages are made from."""
    stated = tracked.model_dump_json(include={"status", "action", "flags"}, exclude_defaults=True)
    return digest(stated + repr(keys))


def normalised(tracked: TrackedAction, *, wording: bool) -> TrackedAction:
    """The action without its provenance and with one spelling for each figure, for comparing only."""
    events = tuple(sorted(tracked.action.events, key=lambda event: event.type))
    action = tracked.action.model_copy(update=_ABOUT_THE_DOCUMENT | {"events": events})
    codes = sorted({it.code for it in open_findings(tracked)}) if tracked.status == "review" else []
    return TrackedAction(
        id=tracked.id,
        status="ok" if tracked.status == "accepted" else tracked.status,
        action=_normal("action", action, wording),
        findings=tuple(Finding(code=code, severity="error", message="") for code in codes),
    )


def _normal(field: str, value: Any, wording: bool) -> Any:
    if not wording and (field in _NAMES or field in ("conditions", "definitions")):
        return {"conditions": ("...",) if value else (), "definitions": {}}.get(field)
    if isinstance(value, Decimal):
        return _without_trailing_zeros(value)
    if isinstance(value, Money) and value.currency == "GBX":
        value = Money(value=Decimal(f"{plain(value.value)}E-2"), currency="GBP")
    if isinstance(value, Record):
        fields = {name: _normal(name, item, wording) for name, item in value}
        return value.model_copy(update=fields | _lowest_terms(value))
    if isinstance(value, tuple):
        items = [_normal(field, item, wording) for item in value]
        return tuple(items if field in _ORDER_MATTERS else sorted(items, key=repr))
    return value


def _without_trailing_zeros(value: Decimal) -> Decimal:
    whole, _, decimals = plain(value).partition(".")
    return Decimal(f"{whole}.{decimals.rstrip('0')}")


def _lowest_terms(event: Record) -> dict[str, Decimal]:
    if not isinstance(event, ShareExchange | ShareIssue) or (isinstance(event, Merger) and event.cash):
        return {}  # A merger's cash counts for the stated number of shares.
    ratio = ratio_of(event)
    if ratio is None or max(ratio.as_integer_ratio()) > _LARGEST_COUNT:
        return {}
    is_exchange = isinstance(event, ShareExchange)
    names = ("new_shares", "old_shares") if is_exchange else ("additional_shares", "held_shares")
    return dict(zip(names, map(Decimal, ratio.as_integer_ratio()), strict=True))
