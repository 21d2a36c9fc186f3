"""The record of one notice."""

from datetime import date
from typing import Literal, TypeVar

from caparse.model.base import Currency, Figure, Record, Source, plain
from caparse.model.events import Component, Event
from caparse.model.procedure import Procedure
from caparse.model.products import Product, ProductChange
from caparse.model.result import Result

Method = Literal["r_factor", "basket", "fair_value", "intrinsic_value", "none"]
DocumentKind = Literal["circular", "numbered_circular", "web_page", "newsboard"]
_E = TypeVar("_E")


class ExchangeRate(Record):
    """One `base` costs `rate` of `quote`; both are null where the notice gives no direction."""

    rate: Figure
    base: Currency | None = None
    quote: Currency | None = None

    def __str__(self) -> str:
        return f"1 {self.base} = {plain(self.rate)} {self.quote}" if self.base else plain(self.rate)


class Superseded(Record):
    """A value that later text replaced. `field` is a path, as in `CorporateAction.sources`."""

    field: str
    value: str
    source: Source | None = None


class ShareClass(Record):
    """One class of the company's shares, with the terms and the result that are its own."""

    name: str | None = None
    isin: str | None = None
    products: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()
    """Empty where the action's own events hold for this class."""
    result: Result | None = None


class CorporateAction(Record):
    """All that one notice says: the company, its events, the procedure and any result."""

    schema_version: Literal[1] = 1
    language: str
    document_kind: DocumentKind | None = None
    circular_number: str | None = None
    part: int | None = None
    """N of a newsboard post titled "Part N"."""
    issue_date: date | None = None
    effective_date: date | None = None
    last_cum_date: date | None = None
    last_trading_date: date | None = None
    """The day on which trading in the contracts ends, as after a takeover."""
    book_out_date: date | None = None
    """The day on which open positions are closed."""
    page_date: date | None = None
    """A web page's or a post's bare date line, which is neither the issue date nor the ex date."""
    update_date: date | None = None
    """The date of the latest update or correction in the text."""
    company: str | None = None
    share_class: str | None = None
    """The one class that the notice is about, where its title names one: "registered", "preference"."""
    isins: tuple[str, ...] = ()
    rule_sections: tuple[str, ...] = ()
    products: tuple[Product, ...] = ()
    events: tuple[Event, ...] = ()
    method: Method | None = None
    withdrawn: bool = False
    """The event failed, or was withdrawn or revoked; `method` is then `none`."""
    conditions: tuple[str, ...] = ()
    """The sentences that make the event or the adjustment depend on something still open."""
    r_factor: Figure | None = None
    exchange_rate: ExchangeRate | None = None
    basket: tuple[Component, ...] = ()
    """What stands for one old share under the basket method, the old share included."""
    product_changes: tuple[ProductChange, ...] = ()
    procedure: Procedure | None = None
    result: Result | None = None
    share_classes: tuple[ShareClass, ...] = ()
    """Each class, where their terms or results differ. `events` and `result` repeat the first one's."""
    superseded: tuple[Superseded, ...] = ()
    sources: dict[str, Source] = {}
    """Each value's place, by dotted path: `company`, `events.0.amount`, `result.strikes.12`."""

    def event(self, kind: type[_E]) -> _E | None:
        """The first event of this class, if the notice has one."""
        return next((event for event in self.events if isinstance(event, kind)), None)

    def source_of(self, path: str) -> Source | None:
        """The place of the value at `path`, else of the nearest value that contains it."""
        while path and path not in self.sources:
            path = path.rpartition(".")[0]
        return self.sources.get(path)


def all_events(action: CorporateAction) -> list[Event]:
    """The action's own events, then those of each share class."""
    return [*action.events, *(event for each in action.share_classes for event in each.events)]
