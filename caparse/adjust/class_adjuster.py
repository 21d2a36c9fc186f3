"""Adjusts the series of one share class, and says what it assumed."""

from collections.abc import Iterator
from statistics import median_low

from caparse.adjust.errors import FieldError, MissingInputError
from caparse.adjust.event_rules import effects_of
from caparse.adjust.holdings import Holdings, is_lepo
from caparse.adjust.plan import make_plan
from caparse.adjust.plausibility import remarks_on_close
from caparse.adjust.quotation import currency_of
from caparse.adjust.rules import LEPO_STRIKE
from caparse.adjust.scope import Scope
from caparse.adjust.series import AdjustedSeries, Series, SeriesKind
from caparse.adjust.share_classes import ClassPart
from caparse.adjust.summary import ClassFactor, NewContract, new_contracts
from caparse.adjust.treatment import OPTION_KINDS, Treatment, treatment

_EXPIRED = AdjustedSeries("expired")


class ClassAdjuster:
    """One plan, applied to the products of one class."""

    def __init__(self, part: ClassPart, holdings: Holdings) -> None:
        try:
            self.plan = plan = make_plan(part.action, part.inputs, part.share)
        except MissingInputError as error:
            if not (part.has_siblings and part.share):
                raise
            message = str(error).replace('`close` "', f'`close` "{part.share}=')
            raise MissingInputError(error.keyword, f"{part.share}: {message}") from None
        self.products = part.products
        self._scope = Scope(plan, holdings, part.products)
        self._ex_month = f"{plan.ex_date:%Y-%m}" if plan.ex_date else ""
        self._treatments: dict[tuple[str, SeriesKind, bool | None], Treatment] = {}
        self._adjusted: dict[str, SeriesKind] = {}
        self._has_relabelled = False

    def adjust(self, row: Series) -> AdjustedSeries:
        """What becomes of a row of this class. Raises FieldError or AdjustmentError."""
        kind = self.kind_of(row)
        if self._scope.has_expired(row):
            new = _EXPIRED
        else:
            new = (self._treatments.get((row.product, kind, row.flex)) or self._treatment(row, kind))(row)
        if new.outcome == "adjusted" and self.plan.factor:
            self._adjusted[row.product] = kind
        elif new.outcome == "relabelled":
            self._has_relabelled = True
        if row.expiry == self._ex_month and new.outcome in ("adjusted", "expired"):
            self.plan.warn(
                f"Series that give only the month {self._ex_month} are taken to expire on its third Friday "
                "(inferred). Give the date for weekly and flexible series."
            )
        return new

    def kind_of(self, row: Series) -> SeriesKind:
        """The row's own kind, else what its figures or the notice show."""
        if row.kind == "future":  # Position systems call every future so, and the notice knows better.
            listed = self._scope.kinds.get(row.product.upper())
            return listed if listed and listed != "option" else "future"
        if row.kind:
            if row.strike == LEPO_STRIKE and row.kind == "option" and row.put_call != "P":
                self.plan.warn(
                    f"{row.product}: a call with the strike {LEPO_STRIKE} and the kind option is adjusted as "
                    "an ordinary option. If it is a LEPO, give it the kind lepo."
                )
            return row.kind
        if is_lepo(row):
            self.plan.note(f"A call with the strike {LEPO_STRIKE} is taken as a LEPO.")
            return "lepo"
        if row.strike or row.put_call:
            return "option"
        code = row.product.upper()
        if listed := self._scope.kinds.get(code):
            return listed
        if self.plan.factor and self._scope.exemption(code) is None:
            self.plan.warn(f"{code} has no kind and no strike, and is taken as a stock future.")
        return "future"

    def currency(self, row: Series) -> str | None:
        """The unit of the row's prices, and so of its payments."""
        return currency_of(self.plan, self.kind_of(row), self._scope.holdings[row.product.upper()])

    def factor(self) -> ClassFactor:
        """This class's R with its working."""
        factor, products = self.plan.factor, tuple(sorted(self.products))
        if factor is None:
            return ClassFactor(self.plan.share, products)
        steps, basis = factor.working or ((), None)
        return ClassFactor(self.plan.share, products, factor.value, factor.origin, steps, basis)

    def new_contracts(self) -> list[NewContract]:
        """What Eurex lists beside the products adjusted so far."""
        return new_contracts(self.plan, {code.upper(): kind for code, kind in self._adjusted.items()})

    def notes(self) -> Iterator[str]:
        """What a reader should know about the rows adjusted so far."""
        plan = self.plan
        yield from plan.notes
        if not (plan.method in ("r_factor", "basket") or self._has_relabelled):
            return
        if plan.ex_date is None:
            yield "The ex day is not known, so no series counts as expired. Give it with `ex_date`."
        if idle := sorted(self._scope.idle):
            yield f"No open interest in the file, so no adjustment and no successor: {', '.join(idle)}."
        if barred := [code.upper() for code in self._adjusted if code.upper() in plan.options.no_new_series]:
            yield f"No new series are introduced in {', '.join(barred)}."
        if OPTION_KINDS.isdisjoint(self._adjusted.values()):
            return
        if plan.equalizes:
            yield "Equalization = settlement price x (new size x R - old size); this formula is inferred."
        if plan.size_rule == "fractional":
            yield "On exercise, whole shares are delivered and the fraction is settled in cash."

    def _treatment(self, row: Series, kind: SeriesKind) -> Treatment:
        plan, code = self.plan, row.product.upper()
        listed = self._scope.kinds.get(code)
        if listed and (listed == "option") != (kind in OPTION_KINDS):
            raise FieldError("kind", f"the row is of kind {kind}, but the notice lists {code} as {listed}")
        found = treatment(plan, self._scope, code, kind, bool(row.flex))
        self._treatments[row.product, kind, row.flex] = found
        is_sure = (row.kind or listed or kind in OPTION_KINDS) and self._scope.exemption(code) is None
        # In a share exchange, the close may be the acquirer's.
        if is_sure and plan.factor and plan.prices.close and not effects_of(plan.action, "offer"):
            strikes = self._scope.holdings[code].strikes
            typical = row._replace(strike=median_low(strikes)) if strikes else row
            plan.warn(*remarks_on_close(plan.prices.close, typical, kind))
        return found
