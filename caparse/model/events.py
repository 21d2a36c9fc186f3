"""The corporate events and their terms. A term that the notice does not state is null."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from caparse.model.base import Figure, Money, Record

CashBasis = Literal["old_share", "remaining_share"]


class Component(Record):
    """`shares` of the company `name` for every `per` shares of the underlying."""

    name: str | None = None
    shares: Figure
    per: Figure


class Instalment(Record):
    """One part of a payment that goes ex on several days."""

    amount: Money | None = None
    ex_date: date | None = None


class CashEvent(Record):
    """A payment to the shareholders."""

    amount: Money | None = None
    regular_dividend: Money | None = None
    paid_per: CashBasis | None = None
    """Whether the amount counts before or after a consolidation in the same notice."""
    instalments: tuple[Instalment, ...] = ()
    """Every part of a payment in instalments. `amount` is then the part due on the effective date."""


class SpecialDividend(CashEvent):
    """A dividend beyond the regular one, in cash or in shares of another company."""

    type: Literal["special_dividend"] = "special_dividend"
    total_dividend: Money | None = None
    in_kind: Component | None = None


class CapitalRepayment(CashEvent):
    """A repayment of capital to the shareholders."""

    type: Literal["capital_repayment"] = "capital_repayment"
    face_value_cut: bool | None = None
    """True where the repayment is made by reducing the shares' face value."""


class ShareExchange(Record):
    """`old_shares` become `new_shares`."""

    old_shares: Figure | None = None
    new_shares: Figure | None = None


class StockSplit(ShareExchange):
    """Shares become more shares of the same company."""

    type: Literal["stock_split"] = "stock_split"


class ReverseSplit(ShareExchange):
    """Shares become fewer shares of the same company."""

    type: Literal["reverse_split"] = "reverse_split"


class Merger(ShareExchange):
    """An exchange into another company's shares, by merger or by offer."""

    type: Literal["merger"] = "merger"
    cash: Money | None = None
    """Paid for every `old_shares` shares."""
    acquirer: str | None = None
    voluntary: bool | None = None
    """True for an offer that holders may refuse, false for a merger that binds them all."""


class ShareIssue(Record):
    """Holders keep `held_shares` and get `additional_shares` on top."""

    held_shares: Figure | None = None
    additional_shares: Figure | None = None


class BonusIssue(ShareIssue):
    """New shares that holders get for free."""

    type: Literal["bonus_issue"] = "bonus_issue"
    dividend_disadvantage: Money | None = None
    stock_dividend: bool | None = None
    """True where the new shares are paid as a dividend."""


class RightsIssue(ShareIssue):
    """New shares that holders may buy at the subscription price."""

    type: Literal["rights_issue"] = "rights_issue"
    subscription_price: Money | None = None
    dividend_disadvantage: Money | None = None


class SpinOff(ShareIssue):
    """Shares of other companies that holders get beside their own."""

    type: Literal["spin_off"] = "spin_off"
    cash: Money | None = None
    """Paid for each share held."""
    components: tuple[Component, ...] = ()
    """Every company distributed; the ratio above is the first one's."""


class TakeoverOffer(Record):
    """An offer to buy the shares for cash."""

    type: Literal["takeover_offer"] = "takeover_offer"
    offer_price: Money | None = None


class IsinChange(Record):
    """A share gets a new ISIN."""

    type: Literal["isin_change"] = "isin_change"
    old_isin: str | None = None
    new_isin: str | None = None


class NameChange(Record):
    """The company gets a new name."""

    type: Literal["name_change"] = "name_change"
    old_name: str | None = None
    new_name: str | None = None


class Delisting(Record):
    """The share leaves its exchange."""

    type: Literal["delisting"] = "delisting"


Event = Annotated[
    SpecialDividend
    | CapitalRepayment
    | StockSplit
    | ReverseSplit
    | Merger
    | BonusIssue
    | RightsIssue
    | SpinOff
    | TakeoverOffer
    | IsinChange
    | NameChange
    | Delisting,
    Field(discriminator="type"),
]
EventType = Literal[
    "special_dividend",
    "capital_repayment",
    "stock_split",
    "reverse_split",
    "merger",
    "bonus_issue",
    "rights_issue",
    "spin_off",
    "takeover_offer",
    "isin_change",
    "name_change",
    "delisting",
]
