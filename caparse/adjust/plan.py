"""All that is decided before the first row: the method, R, the ex day and the size rule."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from caparse.adjust.arithmetic import exact
from caparse.adjust.calendar import is_exchange_day, last_cum_day
from caparse.adjust.departures import departures_of
from caparse.adjust.errors import AdjustmentError
from caparse.adjust.event_rules import effects_of
from caparse.adjust.factor import printed_prices, published_r
from caparse.adjust.governing import GoverningFactor, governing_factor
from caparse.adjust.inputs import Inputs
from caparse.adjust.plausibility import remarks_on_prices
from caparse.adjust.prices import Prices
from caparse.adjust.rules import size_rule_on
from caparse.adjust.terms import lacking_r, price_events
from caparse.model import events
from caparse.model.action import CorporateAction, Method
from caparse.model.procedure import FuturesProcedure, OptionsProcedure, Procedure, SizeRule
from caparse.model.result import Result

_CLOSED_OUT = "Open positions are closed at the {} that Eurex publishes; caparse does not compute them."
_STATEMENTS: dict[Method, str] = {
    "fair_value": "No series is adjusted. " + _CLOSED_OUT.format("fair values"),
    "intrinsic_value": "No series is adjusted. " + _CLOSED_OUT.format("intrinsic values"),
    "none": "The notice says that no contract is adjusted.",
    "basket": "Basket method: strikes and sizes stay, and each contract delivers the package.",
}


@dataclass(frozen=True)
class Plan:
    """How the rows of one share class are to be adjusted."""

    action: CorporateAction | None
    method: Method
    prices: Prices
    ex_date: date | None
    factor: GoverningFactor | None = None
    size_rule: SizeRule | None = None
    basket: tuple[events.Component, ...] = ()
    statement: str | None = None
    """In plain words, what happens where no R is applied."""
    share: str | None = None
    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)

    def note(self, *notes: str) -> None:
        """Keeps each note once, in order."""
        self.notes.update(dict.fromkeys(notes))

    def warn(self, *warnings: str) -> None:
        """Keeps each warning once, in order."""
        self.warnings.update(dict.fromkeys(warnings))

    @property
    def result(self) -> Result:
        """The published result; an empty one where there is none."""
        return (self.action.result if self.action else None) or Result()

    @property
    def procedure(self) -> Procedure:
        """The notice's procedure; an empty one where it has none."""
        return (self.action.procedure if self.action else None) or Procedure()

    @property
    def options(self) -> OptionsProcedure:
        """The steps that it lays down for options."""
        return self.procedure.options or OptionsProcedure()

    @property
    def futures(self) -> FuturesProcedure:
        """The steps that it lays down for futures."""
        return self.procedure.futures or FuturesProcedure()

    @property
    def stated_cum_date(self) -> date | None:
        """The notice's last cum day, unless the user has moved the ex day."""
        if self.action and self.action.effective_date in (None, self.ex_date):
            return self.action.last_cum_date
        return None

    @property
    def last_cum_date(self) -> date | None:
        """The last day on the old terms: as stated, else by the calendar."""
        return self.stated_cum_date or (last_cum_day(self.ex_date) if self.ex_date else None)

    @cached_property
    def equalizes(self) -> bool:
        """Whether the rounding of option sizes is paid for."""
        stated = self.options.equalization_payment
        return self.size_rule == "whole" if stated is None else stated


@exact
def make_plan(action: CorporateAction | None, inputs: Inputs, share: str | None) -> Plan:
    """Decides the method, R and the size rule. Raises AdjustmentError where an input is lacking."""
    method, statement = _method(action, inputs)
    prices, ex_date = _prices(action, inputs.prices), _ex_date(action, inputs)
    plan = Plan(action, method, prices, ex_date, statement=statement, share=share)
    _remark_on_inputs(plan, inputs)
    if method == "basket" and action:
        return replace(plan, basket=_basket(action))
    if method != "r_factor":
        return plan
    factor = governing_factor(action, plan.prices, inputs.r_factor)
    if factor is None:
        statement = "The subscription price is not below the close, so the right has no value: no adjustment."
        return replace(plan, method="none", statement=statement)
    plan.note(*factor.notes)
    plan.warn(*factor.warnings, *(departures_of(action) if action else ()))
    return replace(plan, factor=factor, size_rule=_size_rule(plan, inputs.size_rule))


def _method(action: CorporateAction | None, inputs: Inputs) -> tuple[Method, str | None]:
    if action is None:
        return "r_factor", None
    if action.withdrawn:
        return "none", "The event has failed or was withdrawn: no contract is adjusted."
    if action.method in _STATEMENTS:
        return action.method, _STATEMENTS[action.method]
    if inputs.r_factor is not None:
        return "r_factor", None
    has_r = action.method == "r_factor" or published_r(action) is not None
    if action.basket and not has_r:
        return "basket", _STATEMENTS["basket"]
    if action.basket and not (action.result and (action.result.sizes or action.result.strikes)):
        raise AdjustmentError(
            "The notice has both a basket and an R-factor, and does not show what R applies to. "
            "If Eurex confirms that it applies to strikes and sizes, give it with `r_factor`."
        )
    if has_r or price_events(action):
        return "r_factor", None
    roles = {effect.role for effect in effects_of(action)}
    if not roles:
        raise lacking_r("The notice names no event.")
    if roles == {"label"}:
        return "none", "Strikes, sizes and prices stay as they are; only names, codes or ISINs change."
    return "none", "The notice does not say how the contracts are settled, so no series is adjusted."


def _prices(action: CorporateAction | None, given: Prices) -> Prices:
    if action is None:
        return given
    printed = printed_prices(action)
    # Only a published R can show which of the printed closes is whose.
    seconds = printed.second_closes if published_r(action) is not None else ()
    return replace(given, close=given.close or printed.close, second_closes=given.second_closes or seconds)


def _ex_date(action: CorporateAction | None, inputs: Inputs) -> date | None:
    return inputs.ex_date or (action.effective_date if action else None)


def _remark_on_inputs(plan: Plan, inputs: Inputs) -> None:
    action = plan.action
    if inputs.ex_date and not is_exchange_day(inputs.ex_date):
        plan.warn(f"Eurex is closed on {inputs.ex_date}, the given ex day.")
    if plan.ex_date and not plan.stated_cum_date:
        plan.note("The last cum day is inferred from Eurex's calendar, without the home market's.")
    plan.warn(*remarks_on_prices(action, inputs.prices))
    if action is None:
        return
    if action.effective_date not in (None, plan.ex_date):
        plan.warn(f"The given ex day is used; the notice says {action.effective_date}.")
    unused_r: Decimal | None = inputs.r_factor or (published_r(action) if plan.method == "basket" else None)
    if unused_r and plan.method != "r_factor":
        plan.warn(f"R {unused_r:f} is not applied, as the notice uses no R-factor method.")
    if action.conditions and action.result is None and plan.method in ("r_factor", "basket"):
        plan.warn(f"The notice makes this conditional: {' '.join(action.conditions)}")


def _size_rule(plan: Plan, given: SizeRule | None) -> SizeRule | None:
    rule, source = plan.options.size_rule, "the notice's procedure"
    if rule is None and plan.ex_date:
        rule, source = size_rule_on(plan.ex_date), f"the ex day {plan.ex_date}"
    if rule and given not in (None, rule):
        plan.warn(f"`size_rule` {given} is not used: {source} makes option sizes {rule}.")
    return rule or given


def _basket(action: CorporateAction) -> tuple[events.Component, ...]:
    components = action.basket
    distributed = [each for effect in effects_of(action) for each in effect.shares_distributed]
    if not components and distributed:
        own = events.Component(name=action.company, shares=Decimal(1), per=Decimal(1))
        components = (own, *distributed)
    if not components or any(min(each.shares, each.per) <= 0 for each in components):
        raise AdjustmentError("The notice uses the basket method but does not say what the basket holds.")
    return components
