"""Splits an action by share class, as each class has its own close, terms and result."""

from collections import defaultdict
from collections.abc import Set
from typing import NamedTuple

from caparse.adjust.errors import AdjustmentError, MissingInputError
from caparse.adjust.event_rules import effect_of, effects_of
from caparse.adjust.factor import published_r
from caparse.adjust.holdings import Holdings
from caparse.adjust.inputs import Inputs
from caparse.adjust.prices import Prices
from caparse.adjust.selection import name_list, products_in, share_isins
from caparse.adjust.terms import Recount, factor_terms, price_events
from caparse.model.action import CorporateAction, ShareClass
from caparse.model.result import Result


class ClassPart(NamedTuple):
    """An action and its inputs as they hold for the products of one share class."""

    share: str | None
    """The class's ISIN, else its name; None where neither is known."""
    action: CorporateAction | None
    inputs: Inputs
    products: frozenset[str]
    has_siblings: bool = False


def class_parts(
    action: CorporateAction | None, inputs: Inputs, holdings: Holdings, products: frozenset[str]
) -> list[ClassPart]:
    """One part for each class that `products` belong to, and at least one.

    Raises AdjustmentError where classes differ and a product or a figure cannot be given to one of them.
    """
    held = sorted({share for code in products for share in holdings[code].shares})
    classes = _classes(action, holdings, held) if action else []
    if action is None or len(classes) < 2:
        share = next(filter(None, [*(each.isin for each in classes), *held, inputs.isin]), None)
        own = inputs.for_share(share, *held, *sorted(products))
        return [ClassPart(share, action, own, products)]
    groups: defaultdict[ShareClass | None, set[str]] = defaultdict(set)
    for code in sorted(products):
        groups[_class_of(code, holdings[code].shares, classes)].add(code)
    alike = _one_r_for_all(action)
    if not alike:
        _refuse_doubts(action, inputs, classes, groups)
    parts = []
    for found, codes in (groups or {None: set()}).items():
        each = found or next((c for c in classes if inputs.isin and c.isin == inputs.isin), ShareClass())
        share = each.isin or each.name
        own = inputs.for_share(share, *sorted(codes))
        parts.append(ClassPart(share, _view(action, each, codes, own, alike), own, frozenset(codes), True))
    return parts


def _classes(action: CorporateAction, holdings: Holdings, held: list[str]) -> list[ShareClass]:
    classes = []
    for each in action.share_classes:
        codes = {code.upper() for code in each.products} | products_in(each.result)
        shares = {share for code in codes & holdings.keys() for share in holdings[code].shares}
        isin = each.isin or (shares.pop() if len(shares) == 1 else None)
        classes.append(each.model_copy(update={"isin": isin, "products": tuple(sorted(codes))}))
    known = {each.isin for each in classes} | {each.name.upper() for each in classes if each.name}
    known |= {effect.new_isin for effect in effects_of(action) if effect.new_isin != effect.old_isin}
    known |= {change.underlying_isin_new for change in action.product_changes if change.changes_share_isin}
    return classes + [ShareClass(isin=isin) for isin in sorted({*(share_isins(action) or held)} - known)]


def _class_of(code: str, shares: set[str], classes: list[ShareClass]) -> ShareClass | None:
    found = [each for each in classes if code in each.products]
    if len(found) != 1:
        found = [each for each in classes if each.isin in shares or (each.name or "").upper() in shares]
    return found[0] if len(found) == 1 else None


def _terms_differ(action: CorporateAction) -> bool:
    return any(each.events and each.events != action.events for each in action.share_classes)


def _one_r_for_all(action: CorporateAction) -> bool:
    """True where no close enters R, as in a split, or where there is no R."""
    if action.withdrawn or action.method not in (None, "r_factor"):
        return True
    if _terms_differ(action):
        return False
    try:
        return isinstance(factor_terms(action, Prices()), Recount)
    except AdjustmentError:
        return not (price_events(action) or action.result or action.r_factor)


def _refuse_doubts(
    action: CorporateAction,
    inputs: Inputs,
    classes: list[ShareClass],
    groups: dict[ShareClass | None, set[str]],
) -> None:
    stated = classes[: len(action.share_classes)] if _terms_differ(action) else classes
    unpaired = sorted(code for each, codes in groups.items() if each not in stated for code in codes)
    is_alone = sum(map(len, groups.values())) == 1 and (inputs.isin or not inputs.by_share)
    if unpaired and (_terms_differ(action) or not is_alone):
        names = [name for each in stated if (name := each.isin or each.name)]
        raise MissingInputError(
            "products",
            f"Each share class ({', '.join(names)}) has its own R, and nothing says to which "
            f"{name_list(unpaired)} belong(s). Fill the column underlying_isin, or pair each with `products` "
            f'"{names[0] if names else "ISIN"}={unpaired[0]}".',
        )
    if len(groups) > 1 and (inputs.prices.close or inputs.r_factor):
        shares = [str(each.isin or each.name) for each in groups if each]
        raise MissingInputError(
            "close",
            f"The file holds {len(groups)} share classes ({', '.join(shares)}), each with its own close and "
            f'R. Give a close for each, as `close` "{shares[0]}=PRICE".',
        )


def _view(
    action: CorporateAction, each: ShareClass, codes: Set[str], inputs: Inputs, alike: bool
) -> CorporateAction:
    """The action as if this class were its only one."""
    events = tuple(
        event
        for event in each.events or action.events
        if each.events or not effect_of(event).new_isin or effect_of(event).old_isin == each.isin
    )
    result = each.result
    if result is None and (alike or not action.share_classes):
        result = action.result if alike else _own_result(action.result, codes, inputs)
    return action.model_copy(
        update={
            "isins": (each.isin,) if each.isin else (),
            "share_classes": (),
            "events": events,
            "result": result,
            "r_factor": action.r_factor if alike else None,
            "method": action.method or ("r_factor" if published_r(action) else None),
        }
    )


def _own_result(result: Result | None, codes: Set[str], inputs: Inputs) -> Result | None:
    """A result that does not name its class is this one's if it names its products or prints its close."""
    if result is None:
        return None
    for factor in result.other_r_factors:
        if codes & set(factor.products):
            return result.model_copy(update={"r_factor": factor.r_factor, "closing_price": None})
    if named := products_in(result):
        return result if named & codes else None
    given, printed = inputs.prices.close, result.closing_price
    return result if given and printed and given.value == printed.value else None
