"""Adjusts series one at a time and keeps the totals, so that a file of any length can stream through."""

from collections import defaultdict
from collections.abc import Container, Iterable

from caparse.adjust.errors import FieldError
from caparse.adjust.inputs import Inputs
from caparse.adjust.plan import make_plan
from caparse.adjust.plausibility import remarks_on_close
from caparse.adjust.rules import LEPO_STRIKE
from caparse.adjust.scope import Scope
from caparse.adjust.series import AdjustedSeries, Outcome, Series, SeriesKind
from caparse.adjust.summary import Ledger, Summary, new_contracts
from caparse.adjust.treatment import OPTION_KINDS, Treatment, treatment
from caparse.model.action import CorporateAction
from caparse.model.events import Merger

_EXPIRED = AdjustedSeries("expired")


class Adjuster:
    """Call `survey` with all rows if any has an open interest, then `adjust` with each, then `summary`."""

    def __init__(self, action: CorporateAction | None, inputs: Inputs) -> None:
        self._plan = plan = make_plan(action, inputs)
        self._scope = Scope(plan)
        self._ex_month = f"{plan.ex_date:%Y-%m}" if plan.ex_date else ""
        self._equalizes = plan.equalizes
        self._treatments: dict[tuple[str, SeriesKind, bool | None], Treatment] = {}
        self._adjusted: dict[str, SeriesKind] = {}
        self._outcomes: defaultdict[Outcome, int] = defaultdict(int)
        self._ledgers: defaultdict[str | None, Ledger] = defaultdict(Ledger)
        self._notes: dict[str, None] = {}
        self._warnings: dict[str, None] = {}

    @property
    def products_held(self) -> Container[str]:
        """Those found so far to have open interest; `survey` needs no further row of them."""
        return self._scope.held

    def survey(self, series: Iterable[Series]) -> None:
        self._scope.survey(series)

    def adjust(self, row: Series) -> AdjustedSeries:
        kind = row.kind
        if kind is None or (kind == "option" and row.strike == LEPO_STRIKE):
            kind = self._kind_of(row)
        if self._scope.has_expired(row) and self._scope.exemption(row.product.upper()) != "not_affected":
            new = _EXPIRED
        else:
            new = (self._treatments.get((row.product, kind, row.flex)) or self._treatment(row, kind))(row)
        outcome = new.outcome
        self._outcomes[outcome] += 1
        if row.expiry == self._ex_month and outcome in ("adjusted", "expired"):
            self._remark_on_ex_month()
        if outcome == "adjusted" and self._plan.factor:
            self._adjusted[row.product] = kind
            if row.quantity is not None and (self._equalizes or kind not in OPTION_KINDS):
                self._ledgers[row.account].book(new)
        return new

    def summary(self) -> Summary:
        plan, factor = self._plan, self._plan.factor
        working = factor.working if factor else None
        adjusted = {code.upper(): kind for code, kind in self._adjusted.items()}
        return Summary(
            method=plan.method,
            statement=plan.statement,
            r_factor=factor.value if factor else None,
            r_factor_origin=factor.origin if factor else None,
            steps=working.steps if working else (),
            basis=working.basis if working else None,
            ex_date=plan.ex_date,
            last_cum_date=plan.last_cum_date,
            size_rule=plan.size_rule,
            outcomes=dict(self._outcomes),
            accounts=tuple(ledger.total(account) for account, ledger in self._ledgers.items()),
            new_contracts=tuple(new_contracts(plan, adjusted)),
            notes=tuple(dict.fromkeys([*plan.notes, *self._notes, *self._notes_on_scope(adjusted)])),
            warnings=tuple(dict.fromkeys([*plan.warnings, *self._warnings, *self._warnings_on_rows()])),
        )

    def _treatment(self, row: Series, kind: SeriesKind) -> Treatment:
        code = row.product.upper()
        listed = self._scope.kinds.get(code)
        if listed and (listed == "option") != (kind in OPTION_KINDS):
            raise FieldError("kind", f"the row is of kind {kind}, but the notice lists {code} as {listed}")
        found = treatment(self._plan, self._scope, code, kind, bool(row.flex))
        self._treatments[row.product, kind, row.flex] = found
        if (row.kind or listed or kind == "lepo") and self._scope.exemption(code) is None:
            self._check_close(row, kind)
        return found

    def _check_close(self, row: Series, kind: SeriesKind) -> None:
        plan = self._plan
        # In a share exchange, the close may be the acquirer's.
        if plan.factor and plan.prices.close and not (plan.action and plan.action.event(Merger)):
            self._warnings.update(dict.fromkeys(remarks_on_close(plan.prices.close, row, kind)))

    def _kind_of(self, row: Series) -> SeriesKind:
        if row.strike == LEPO_STRIKE and row.put_call != "P" and not row.flex:
            self._notes[f"A call with the strike {LEPO_STRIKE} is taken as a LEPO."] = None
            return "lepo"
        if row.strike or row.put_call:
            return "option"
        code = row.product.upper()
        if listed := self._scope.kinds.get(code):
            return listed
        if self._plan.factor and self._scope.exemption(code) is None:
            self._warnings[f"{code} has no kind and no strike, and is taken as a stock future."] = None
        return "future"

    def _remark_on_ex_month(self) -> None:
        warning = (
            f"Series that give only the month {self._ex_month} are taken to expire on its third Friday "
            "(inferred). Give the date for weekly and flexible series."
        )
        self._warnings[warning] = None

    def _notes_on_scope(self, adjusted: dict[str, SeriesKind]) -> Iterable[str]:
        plan = self._plan
        if not (plan.method in ("r_factor", "basket") or "relabelled" in self._outcomes):
            return
        if not self._scope.kinds:
            source = "The notice lists no products" if plan.action else "There is no notice"
            yield f"{source}, so every row counts as affected."
        if plan.ex_date is None:
            yield "The ex day is not known, so no series counts as expired. Give it with --ex-date."
        if idle := sorted(c for c in self._scope.idle if self._scope.exemption(c) == "no_open_interest"):
            yield f"No open interest in the file, so no adjustment and no successor: {', '.join(idle)}."
        if barred := [code for code in adjusted if code in plan.options.no_new_series]:
            yield f"No new series are introduced in {', '.join(barred)}."
        if OPTION_KINDS.isdisjoint(adjusted.values()):
            return
        if self._equalizes:
            yield "Equalization = settlement price x (new size x R - old size); this formula is inferred."
        if plan.size_rule == "fractional":
            yield "On exercise, whole shares are delivered and the fraction is settled in cash."

    def _warnings_on_rows(self) -> Iterable[str]:
        if set(self._outcomes) == {"not_affected"}:
            yield f"No row belongs to the notice's products ({', '.join(self._scope.kinds)})."
        if unpriced := sum(ledger.unpriced for ledger in self._ledgers.values()):
            yield f"{unpriced} position(s) have no settlement price and are missing from the account totals."
