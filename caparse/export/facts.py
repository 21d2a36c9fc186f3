"""What every export reads off a record in the same way."""

from decimal import Decimal

from caparse.adjust.factor import published_r
from caparse.model.action import CorporateAction
from caparse.model.events import IsinChange

_Pairs = list[tuple[str | None, str | None]]


def governing_r_factor(action: CorporateAction, product: str | None = None) -> Decimal | None:
    """The published R, which governs, else the announced one."""
    others = action.result.other_r_factors if action.result else ()
    return next((other.r_factor for other in others if product in other.products), published_r(action))


def underlying_isins(action: CorporateAction) -> tuple[str, ...]:
    """The ISINs before the event; some notices name them only where they announce the new ones."""
    pairs = _announced_changes(action) + _table_changes(action)
    return action.isins or tuple(dict.fromkeys(old for old, _ in pairs if old))


def new_isins(action: CorporateAction, isin: str) -> tuple[str, ...]:
    """What the notice says that `isin` becomes: as a rule nothing, or one ISIN."""
    is_only = underlying_isins(action) == (isin,)

    def successors(pairs: _Pairs) -> tuple[str, ...]:
        stated = (new for old, new in pairs if old == isin or (old is None and is_only))
        return tuple(dict.fromkeys(new for new in stated if new and new != isin))

    # Under the basket method the table's new underlying is Eurex's basket, which no holder receives.
    table = [] if action.method == "basket" else _table_changes(action)
    return successors(_announced_changes(action)) or successors(table)


def _announced_changes(action: CorporateAction) -> _Pairs:
    return [(event.old_isin, event.new_isin) for event in action.events if isinstance(event, IsinChange)]


def _table_changes(action: CorporateAction) -> _Pairs:
    return [(change.underlying_isin_old, change.underlying_isin_new) for change in action.product_changes]
