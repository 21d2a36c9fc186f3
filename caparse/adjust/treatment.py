"""Decides, once for each product and kind, what is done with its rows."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from caparse.adjust.arithmetic import ZERO, divide, multiply, rounded, trimmed
from caparse.adjust.contracts import UNSEEN_KINDS, Contracts, required_size
from caparse.adjust.errors import AdjustmentError, FieldError
from caparse.adjust.event_rules import effects_of
from caparse.adjust.governing import GoverningFactor, positive
from caparse.adjust.holdings import Holding, is_index
from caparse.adjust.payments import PublishedPayments
from caparse.adjust.plan import Plan
from caparse.adjust.quotation import quotation_of
from caparse.adjust.rules import SIZE_DECIMALS
from caparse.adjust.scope import Scope
from caparse.adjust.series import AdjustedSeries, Outcome, Series, SeriesKind
from caparse.adjust.terms import GIVE_R, distributes_cash, regular_dividend_of
from caparse.model.base import plain
from caparse.model.result import Result

Treatment = Callable[[Series], AdjustedSeries]
OPTION_KINDS = frozenset({"option", "lepo"})


def treatment(plan: Plan, scope: Scope, code: str, kind: SeriesKind, flex: bool) -> Treatment:
    """The function that adjusts, relabels or passes over the rows of this product and kind."""
    exemption = scope.exemption(code)
    if plan.method not in ("r_factor", "basket"):
        labels = _labels(plan, scope, code, kind) if plan.method == "none" else {}
        return _labelled(_always("relabelled" if labels else "unchanged"), labels)
    labels = _labels(plan, scope, code, kind)
    includes_flex = (plan.options if kind in OPTION_KINDS else plan.futures).includes_flex
    if flex and includes_flex is False:
        exemption = exemption or "not_adjusted"
    if exemption:
        # A basket's code and ISIN are for adjusted contracts only, but a share's new ISIN holds for all.
        labels = {name: v for name, v in labels.items() if name != "new_product" and plan.method != "basket"}
        return _labelled(_always(exemption), labels)
    if plan.factor is None:
        return _labelled(partial(_with_deliverable, plan), labels)
    return _labelled(_by_factor(plan, plan.factor, code, kind, scope.holdings[code]), labels)


def _always(outcome: Outcome) -> Treatment:
    result = AdjustedSeries(outcome)
    return lambda _: result


def _labelled(treat: Treatment, labels: dict[str, str]) -> Treatment:
    if not labels:
        return treat
    first = AdjustedSeries._fields.index("new_product")
    values = tuple(labels.get(name) for name in AdjustedSeries._fields[first:-1])

    def with_labels(row: Series) -> AdjustedSeries:
        new = treat(row)
        return AdjustedSeries._make((*new[:first], *values, new.deliverable))

    return with_labels


def _labels(plan: Plan, scope: Scope, code: str, kind: SeriesKind) -> dict[str, str]:
    """The codes and ISINs that change."""
    if plan.action is None or plan.action.withdrawn:
        return {}
    if change := scope.changes.get(code):
        pairs = {
            "new_product": (change.code, change.new_code),
            "new_underlying_isin": (change.underlying_isin_old, change.underlying_isin_new),
            "new_product_isin": (change.product_isin_old, change.product_isin_new),
        }
        return {name: new for name, (old, new) in pairs.items() if new and new != old}
    rows = scope.holdings[code].samples
    if kind == "dividend_future" or any(is_index(row.underlying_isin or "") for row in rows):
        if any(effect.new_isin for effect in effects_of(plan.action)):
            plan.warn(
                f"{code} is on a dividend index, for which the notice gives no new ISIN. It keeps its own."
            )
        return {}
    new = next((effect.new_isin for effect in effects_of(plan.action) if effect.new_isin), None)
    return {"new_underlying_isin": new} if new else {}


def _with_deliverable(plan: Plan, row: Series) -> AdjustedSeries:
    size = required_size(row.contract_size)
    parts = [
        f"{_amount(divide(multiply(size, each.shares), each.per))} {each.name or 'unnamed share'}"
        for each in plan.basket
    ]
    for effect in effects_of(plan.action, "payout"):
        if effect.cash and not effect.is_cash_event:
            parts.append(f"{effect.cash.currency or 'cash'} {_amount(multiply(size, effect.cash.value))}")
    return AdjustedSeries("adjusted", row.strike, row.version, size, deliverable=" + ".join(parts))


def _amount(value: Decimal) -> str:
    return plain(trimmed(rounded(value, SIZE_DECIMALS)))


def _by_factor(
    plan: Plan, factor: GoverningFactor, code: str, kind: SeriesKind, holding: Holding
) -> Treatment:
    result = plan.result
    own = next((each.r_factor for each in result.other_r_factors if code in each.products), None)
    if own is not None:
        plan.note(f"{code} is adjusted with its own published R {plain(own)}.")
        factor = GoverningFactor(positive(own, "Check the notice."), "published")
    elif kind not in OPTION_KINDS and plan.futures.same_r_factor is False and factor.origin != "given":
        raise AdjustmentError(f"The notice says that futures get another R. Adjust them apart. {GIVE_R}")
    elif kind == "total_return_future" and _needs_a_person(plan, result, code):
        return _always("manual")
    if kind == "tracking_future" and (dividend := regular_dividend_of(plan.action, plan.prices)):
        plan.note(f"{code}: the price loses the regular dividend {dividend} before R is applied (inferred).")
    if kind in UNSEEN_KINDS:
        plan.note(f"{code}: the futures rule is applied to a {kind.replace('_', ' ')} (inferred).")
    if kind == "lepo":
        _remark_on_lepo(plan)
    quotation = quotation_of(plan, code, kind, holding, factor.value)
    # Payments that were published for another R say nothing of this one.
    is_overruled = factor.origin == "given" and factor.value != result.r_factor
    payments = PublishedPayments(Result() if is_overruled else result, code)
    contracts = Contracts(plan, factor, quotation, payments)
    treat = partial(contracts.option if kind in OPTION_KINDS else contracts.future, kind)
    return _once_only(treat, result, code)


def _needs_a_person(plan: Plan, result: Result, code: str) -> bool:
    if plan.action is None:
        plan.warn(f"{code} is a total return future: R must leave out any cash distributed.")
        return False
    if not distributes_cash(plan.action) or any(row.product == code for row in result.sizes):
        return False
    plan.warn(
        f"{code} is not adjusted and needs a person: it is a total return future, cash is distributed, "
        "and the notice does not say what to do. Ask Eurex, then adjust it apart with `r_factor`."
    )
    return True


def _remark_on_lepo(plan: Plan) -> None:
    action, prices = plan.action, plan.prices
    if effects_of(action, "offer"):
        if not prices.second_closes:
            plan.note("LEPO sizes take `close` for the acquirer's close; `second_close` overrides it.")
    elif prices.regular_dividend is None and not (plan.factor and plan.factor.follows_from_terms):
        plan.note("If a regular dividend has the same ex day, LEPO sizes need `regular_dividend`.")


def _once_only(treat: Treatment, result: Result, code: str) -> Treatment:
    """Refuses a row that already has an odd size which Eurex published as the outcome of this action."""
    sizes = [row for row in result.sizes if row.product == code]
    old = {row.old for row in sizes}
    spent = {(r.new_version, r.new) for r in sizes if r.new not in old and not _is_round(r.new)}
    if not spent:
        return treat

    def guarded(row: Series) -> AdjustedSeries:
        size = row.contract_size or ZERO
        if (row.version, size) in spent or (None, size) in spent:
            raise FieldError(
                "contract_size", f"{plain(size)} is what this notice gives as the new size: already adjusted"
            )
        return treat(row)

    return guarded


def _is_round(size: Decimal) -> bool:
    return size == int(size) // 10 * 10
