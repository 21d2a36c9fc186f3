"""Adjusts series one at a time and keeps the totals, so that a file of any length can stream through."""

from collections import defaultdict
from collections.abc import Iterator

from caparse.adjust.class_adjuster import ClassAdjuster
from caparse.adjust.event_rules import instalment_due
from caparse.adjust.holdings import Holdings
from caparse.adjust.inputs import Inputs
from caparse.adjust.selection import Selection, select_products, with_pairings
from caparse.adjust.series import AdjustedSeries, Outcome, Series
from caparse.adjust.share_classes import class_parts
from caparse.adjust.summary import ClassFactor, Summary, Tally
from caparse.model.action import CorporateAction

_NOT_AFFECTED, _NOT_ADJUSTED = AdjustedSeries("not_affected"), AdjustedSeries("not_adjusted")


class Adjuster:
    """One action applied to one book. Call `adjust` with each row, then `summary`.

    Without a `selection`, the user chose the action for this file, so that all its rows may be meant.
    Raises AdjustmentError where an input is missing, ambiguous or impossible.
    """

    def __init__(
        self,
        action: CorporateAction | None,
        inputs: Inputs,
        holdings: Holdings,
        selection: Selection | None = None,
    ) -> None:
        action = action and instalment_due(action, inputs.ex_date)
        holdings = with_pairings(holdings, inputs)
        self._action = action
        self._selection = selection or select_products(action, inputs, holdings, may_be_whole=True)
        parts = class_parts(action, inputs, holdings, self._selection.products)
        self._classes = [ClassAdjuster(part, holdings) for part in parts]
        self.by_product = {code: each for each in self._classes for code in each.products}
        """The adjuster of each affected product's share class."""
        self.ex_date = self._classes[0].plan.ex_date
        self.last_cum_date = self._classes[0].plan.last_cum_date
        self._exempt = {code.upper() for each in self._classes for code in each.plan.result.not_adjusted}
        self._outcomes: defaultdict[Outcome, int] = defaultdict(int)
        self._ledgers: defaultdict[str | None, Tally] = defaultdict(Tally)

    def adjust(self, row: Series) -> AdjustedSeries:
        """What becomes of the row. Raises FieldError for a value at fault, or AdjustmentError."""
        own = self.by_product.get(row.product) or self.by_product.get(row.product.upper())
        if own is None:
            new = _NOT_ADJUSTED if row.product.upper() in self._exempt else _NOT_AFFECTED
        else:
            new = own.adjust(row)
            if row.quantity is not None and new.r_factor and (new.new_strike is None or own.plan.equalizes):
                self._ledgers[row.account].book(new)
        self._outcomes[new.outcome] += 1
        return new

    def summary(self) -> Summary:
        """All that there is to say of the rows adjusted so far."""
        classes = self._classes
        plan = next((each.plan for each in classes if each.plan.factor), classes[0].plan)
        factors = [each.factor() for each in classes]
        common = factors[0] if len({each.r_factor for each in factors}) == 1 else ClassFactor(None, ())
        applies = plan.method in ("r_factor", "basket") or "relabelled" in self._outcomes
        notes = [*(self._selection.notes if applies else ()), *(n for each in classes for n in each.notes())]
        return Summary(
            method=plan.method,
            statement=next((each.plan.statement for each in classes if each.plan.statement), None),
            r_factor=common.r_factor,
            r_factor_origin=common.r_factor_origin,
            steps=common.steps,
            basis=common.basis,
            ex_date=plan.ex_date,
            last_cum_date=plan.last_cum_date,
            size_rule=plan.size_rule,
            outcomes=dict(self._outcomes),
            accounts=tuple(ledger.total(account) for account, ledger in self._ledgers.items()),
            new_contracts=tuple(contract for each in classes for contract in each.new_contracts()),
            notes=tuple(dict.fromkeys(notes)),
            warnings=tuple(dict.fromkeys(self._warnings())),
            share_classes=tuple(factors),
        )

    def _warnings(self) -> Iterator[str]:
        yield from self._selection.warnings
        for each in self._classes:
            yield from each.plan.warnings
        if set(self._outcomes) == {"not_affected"}:
            listed = ", ".join(each.code for each in self._action.products) if self._action else ""
            yield f"No row belongs to the notice's {f'products ({listed})' if listed else 'share'}."
        if unpriced := sum(ledger.unpriced for ledger in self._ledgers.values()):
            yield f"{unpriced} position(s) have no settlement price and are missing from the account totals."
