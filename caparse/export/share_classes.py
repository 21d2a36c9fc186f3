"""An action as it concerns each class of the company's shares, which has its own ISIN, terms and R."""

from decimal import Decimal
from typing import Literal, NamedTuple

from caparse.adjust.factor import published_r
from caparse.export.facts import underlying_isins
from caparse.model.action import CorporateAction, ShareClass
from caparse.model.events import Event, IsinChange, NameChange
from caparse.store.join.evidence import result_codes


class ClassView(NamedTuple):
    """The action with the name, ISINs, products, terms and result of one share class."""

    action: CorporateAction
    kind: Literal["paired", "unpaired", "rest"] = "paired"
    """An unpaired class has every ISIN that is left. The rest is what belongs to no known class."""


def class_views(action: CorporateAction) -> list[ClassView]:
    """A view for each share class, and one for the rest. Without classes, the action itself."""
    classes = list(filter(_is_told_apart, action.share_classes))
    if not classes:
        return [ClassView(action)]
    stated = [_isin_of(action, share_class) for share_class in classes]
    free = tuple(isin for isin in underlying_isins(action) if isin not in stated)
    is_last_pair = stated.count(None) == len(free) == 1
    views = [
        ClassView(
            _narrowed(action, each, (isin,) if isin else free),
            "paired" if isin or is_last_pair else "unpaired",
        )
        for each, isin in zip(classes, stated, strict=True)
    ]
    placed = {product.code for view in views for product in view.action.products}
    unplaced = tuple(product for product in action.products if product.code not in placed)
    spare_isins = () if None in stated else free
    if unplaced or spare_isins:
        rest = _rest(action, views, spare_isins).model_copy(update={"products": unplaced})
        views.append(ClassView(rest, "rest"))
    return views


def have_same_terms(views: list[ClassView]) -> bool:
    """Whether the events are the same for each of these classes."""
    return all(view.action.events == views[0].action.events for view in views if view.kind != "rest")


def as_it_concerns(action: CorporateAction, product: str) -> CorporateAction:
    """The action without a result and a class's name that may not be the product's.

    Beside several ISINs, a result holds only for the products that it names: the others may be
    those of a class whose result the record lacks.
    """
    if action.result is None or len(underlying_isins(action)) < 2:
        return action
    named = result_codes(action.result).union(*(other.products for other in action.result.other_r_factors))
    is_covered = not result_codes(action.result) or product in named
    if is_covered or action.share_classes:
        return action
    return action.model_copy(update={"result": None, "share_class": None})


def governing_r_factor(action: CorporateAction, product: str | None = None) -> Decimal | None:
    """The published R, which governs, else the announced one."""
    others = action.result.other_r_factors if action.result else ()
    return next((other.r_factor for other in others if product in other.products), published_r(action))


def _is_told_apart(share_class: ShareClass) -> bool:
    """Not so the nameless entry in which the store keeps result rows that fit no class."""
    result = share_class.result
    return bool(share_class.name or share_class.isin or not result or result.r_factor or result.closing_price)


def _codes_of(share_class: ShareClass) -> set[str]:
    return {*share_class.products, *result_codes(share_class.result)}


def _isin_of(action: CorporateAction, share_class: ShareClass) -> str | None:
    """As stated, else as the table of ISINs gives it for the class's products."""
    codes = _codes_of(share_class)
    listed = {change.underlying_isin_old for change in action.product_changes if change.code in codes}
    listed &= set(underlying_isins(action))
    return share_class.isin or (listed.pop() if len(listed) == 1 else None)


def _narrowed(action: CorporateAction, share_class: ShareClass, isins: tuple[str, ...]) -> CorporateAction:
    codes = _codes_of(share_class)
    if len(isins) == 1:
        codes |= {change.code for change in action.product_changes if change.underlying_isin_old in isins}
    events = _with_company_events(action, share_class.events) if share_class.events else action.events
    has_own_terms = not all(event in action.events for event in events)
    return action.model_copy(
        update={
            "share_class": share_class.name,
            "isins": isins,
            "products": tuple(product for product in action.products if product.code in codes),
            "events": events,
            "r_factor": None if has_own_terms else action.r_factor,
            "result": share_class.result,
        }
    )


def _with_company_events(action: CorporateAction, own: tuple[Event, ...]) -> tuple[Event, ...]:
    types = {event.type for event in own}
    shared = (event for event in action.events if isinstance(event, IsinChange | NameChange))
    return (*own, *(event for event in shared if event.type not in types))


def _rest(action: CorporateAction, classes: list[ClassView], isins: tuple[str, ...]) -> CorporateAction:
    """What holds whatever the class: no result, and terms only where all classes have the same."""
    update = {"share_class": None, "isins": isins or underlying_isins(action), "result": None}
    if have_same_terms(classes):
        return action.model_copy(update=update)
    bare = tuple(type(event)() for event in action.events)
    return action.model_copy(update=update | {"events": bare, "r_factor": None})
