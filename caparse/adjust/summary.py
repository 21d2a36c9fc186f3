"""What is said about an adjustment as a whole."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from caparse.adjust.arithmetic import ZERO, add
from caparse.adjust.factor import Basis, Step
from caparse.adjust.governing import Origin
from caparse.adjust.plan import Plan
from caparse.adjust.series import AdjustedSeries, Outcome, SeriesKind
from caparse.model.action import Method
from caparse.model.procedure import SizeRule


class NewContract(NamedTuple):
    """What Eurex lists beside the adjusted `product`; `contract_size` is None where the notice names none."""

    product: str
    kind: Literal["standard_series", "successor"]
    contract_size: Decimal | None
    version: int | None = None
    code: str | None = None


class ClassFactor(NamedTuple):
    """The R of one share class, with its working. The fields mean what those of `Summary` do."""

    share: str | None
    """The class's ISIN, else its name."""
    products: tuple[str, ...]
    r_factor: Decimal | None = None
    r_factor_origin: Origin | None = None
    steps: tuple[Step, ...] = ()
    basis: Basis | None = None


class AccountTotal(NamedTuple):
    """What the adjustment means in money for one account."""

    account: str | None
    equalization_amount: Decimal | None = None
    """The sum of the positions' rounded amounts. Positive: the account pays."""
    equalization_direction: Literal["pays", "receives"] | None = None
    variation_margin_base: Decimal | None = None
    positions_without_price: int = 0
    """Positions that are missing from the sums for want of a settlement price."""


@dataclass(frozen=True)
class Summary:
    """The method, R, the totals and the remarks of one adjustment."""

    method: Method
    statement: str | None
    """In plain words, what happens where no R is applied."""
    r_factor: Decimal | None
    r_factor_origin: Origin | None
    steps: tuple[Step, ...]
    """The working of the R that the terms give; empty where they cannot be worked out."""
    basis: Basis | None
    """How sure the formula in `steps` is."""
    ex_date: date | None
    last_cum_date: date | None
    size_rule: SizeRule | None
    outcomes: dict[Outcome, int]
    accounts: tuple[AccountTotal, ...]
    new_contracts: tuple[NewContract, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    share_classes: tuple[ClassFactor, ...] = field(default=(), kw_only=True)
    """Each share class that the rows belong to. Where their R differs, `r_factor` above is None."""


class Tally:
    """Running totals for one account."""

    __slots__ = ("equalization", "margin_base", "unpriced")

    def __init__(self) -> None:
        self.equalization: Decimal | None = None
        self.margin_base: Decimal | None = None
        self.unpriced = 0

    def book(self, new: AdjustedSeries) -> None:
        """Adds one position's amounts."""
        if new.equalization_amount is not None:
            self.equalization = add(self.equalization or ZERO, new.equalization_amount)
        elif new.variation_margin_base is not None:
            self.margin_base = add(self.margin_base or ZERO, new.variation_margin_base)
        else:
            self.unpriced += 1

    def total(self, account: str | None) -> AccountTotal:
        """The sums so far."""
        cash = self.equalization
        return AccountTotal(account, cash, direction_of(cash), self.margin_base, self.unpriced)


def direction_of(amount: Decimal | None) -> Literal["pays", "receives"] | None:
    """Whether an account with this amount pays or receives; None for nothing."""
    if not amount:
        return None
    return "pays" if amount > ZERO else "receives"


def new_contracts(plan: Plan, adjusted: dict[str, SeriesKind]) -> list[NewContract]:
    """The new standard series and successors that the notice names for the products adjusted."""
    found = []
    for code, kind in adjusted.items():
        if kind not in ("option", "lepo"):
            successors = [each for each in plan.futures.successors if each.kind == kind]
            found += [
                NewContract(code, "successor", each.contract_size, code=each.code) for each in successors
            ]
        elif code not in plan.options.no_new_series:
            steps = plan.options.new_series
            named = [step for step in steps if code in step.products] or [s for s in steps if not s.products]
            found += [
                NewContract(code, "standard_series", s.contract_size, s.version or 0) for s in named[:1]
            ]
    return found
