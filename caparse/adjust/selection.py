"""Which of a book's products an action is about."""

from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from caparse.adjust.arithmetic import ZERO, exact
from caparse.adjust.errors import MissingInputError
from caparse.adjust.event_rules import effects_of
from caparse.adjust.holdings import Holding, Holdings, is_index, is_lepo
from caparse.adjust.inputs import Inputs
from caparse.model.action import CorporateAction
from caparse.model.result import Result

_STRIKE_REACH, _PRICE_REACH = Decimal(4), Decimal("1.5")
"""How many times above or below a product's strikes, and its prices, the share may stand."""
_FAMILY_LETTERS = 3
_MOST_OPTION_FAMILIES = 2
"""After a merger, one share can carry the options of both companies."""
_MOST_CODES_NAMED = 8


class Selection(NamedTuple):
    """The affected products among those held, and what there is to say about the choice."""

    products: frozenset[str]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def with_pairings(holdings: Holdings, inputs: Inputs) -> Holdings:
    """The holdings, with the shares that the user paired products with in place of the book's."""
    paired = {
        code: replace(holdings[code], shares={share})
        for code, share in inputs.products.items()
        if share and code in holdings
    }
    return holdings | paired if paired else holdings


def select_products(
    action: CorporateAction | None, inputs: Inputs, holdings: Holdings, may_be_whole: bool
) -> Selection:
    """The notice's list decides, else the user's, else the ISINs.

    Failing these, all products are taken if `may_be_whole` and nothing shows a second underlying.
    """
    isins = share_isins(action) or {*filter(None, [inputs.isin])}
    given = {c for c, share in inputs.products.items() if may_be_whole or share is None}
    if action and action.products:
        return _by_list(action, inputs, holdings, isins)
    if given:
        absent = sorted(given - holdings.keys())
        warnings = (f"The file has no row of {name_list(absent)}.",) if absent else ()
        return Selection(frozenset(given & holdings.keys()), warnings=warnings)
    named = named_products(action) & holdings.keys()
    isins = isins or {isin for code in named for isin in holdings[code].shares}
    shares = {isin for holding in holdings.values() for isin in holding.shares}
    if not may_be_whole or (isins and not shares <= isins):
        return _by_isin(holdings, isins, named)
    source = "The notice lists no products" if action else "There is no notice to list the products"
    unnamed = sorted(code for code, each in holdings.items() if code not in named and not each.shares)
    evidence = _second_underlying(holdings, set() if isins else shares, named)
    if action and action.share_class and named and unnamed:
        evidence = (
            evidence or f"{name_list(unnamed)} may be on another class than the {action.share_class} shares"
        )
    if evidence is None:
        note = f"{source}, so every row counts as affected."
        return Selection(frozenset(holdings), (note,), _on_options_not_named(action, holdings))
    if isins and shares:
        return _by_isin(holdings, isins, named)
    raise MissingInputError(
        "products",
        f"{source}, and the file seems to hold more than one underlying: {evidence}. "
        "Name each affected product with `products`.",
    )


def share_isins(action: CorporateAction | None) -> set[str]:
    """The ISINs of the affected shares before the event, wherever the notice gives them."""
    if action is None:
        return set()
    found = [
        *action.isins,
        *(each.isin for each in action.share_classes),
        *(effect.old_isin for effect in effects_of(action)),
        *(change.underlying_isin_old for change in action.product_changes),
    ]
    return {isin for isin in found if isin and not is_index(isin)}


def named_products(action: CorporateAction | None) -> set[str]:
    """The codes that the notice shows to be affected without listing them: in results and ISIN tables."""
    if action is None:
        return set()
    codes = {change.code.upper() for change in action.product_changes} | products_in(action.result)
    for each in action.share_classes:
        codes |= {code.upper() for code in each.products} | products_in(each.result)
    return codes


def products_in(result: Result | None) -> set[str]:
    """The codes for which a result gives figures."""
    if result is None:
        return set()
    tables = (result.sizes, result.strikes, result.settlement_prices, result.equalization)
    codes = [row.product for table in (*tables, result.option_prices) for row in table]
    codes += [code for factor in result.other_r_factors for code in factor.products]
    return {code.upper() for code in codes if code}


def name_list(names: list[str]) -> str:
    """The names with commas between them, cut short if they are many."""
    more = len(names) - _MOST_CODES_NAMED
    return ", ".join(names[:_MOST_CODES_NAMED]) + (f" and {more} more" if more > 0 else "")


def _by_list(action: CorporateAction, inputs: Inputs, holdings: Holdings, isins: set[str]) -> Selection:
    listed = {each.code.upper() for each in action.products}
    listed |= {each.code.upper() for each in action.product_changes}
    added = {code for code, share in inputs.products.items() if share is None} - listed
    products = frozenset((listed | added) & holdings.keys())
    warnings = [f"{code} is not in the notice's list, and is adjusted as you ask." for code in sorted(added)]
    renamed = {change.new_code for change in action.product_changes}
    if left := sorted(c for c in holdings.keys() - products - renamed if holdings[c].shares & isins):
        warnings.append(f"{name_list(left)}: on the notice's share but not in its list, so left alone.")
    return Selection(products, warnings=tuple(warnings))


def _on_options_not_named(action: CorporateAction | None, holdings: Holdings) -> tuple[str, ...]:
    named = named_products(action)
    vouched = {isin for code in named & holdings.keys() for isin in holdings[code].shares} | share_isins(
        action
    )
    others = sorted(
        c for c, each in holdings.items() if each.strikes and c not in named and not each.shares & vouched
    )
    if not (action and products_in(action.result) and others):
        return ()
    return (
        f"The result names {name_list(sorted(named))}, not {name_list(others)}. Check that all is one share.",
    )


def _by_isin(holdings: Holdings, isins: set[str], named: set[str]) -> Selection:
    products = frozenset(named | {code for code, holding in holdings.items() if holding.shares & isins})
    if not products:
        return Selection(products)
    note = (
        f"The notice lists no products. By ISIN or by its result, it affects {name_list(sorted(products))}."
    )
    unknown = sorted(code for code, holding in holdings.items() if not (holding.shares or code in products))
    warning = (
        f"The notice lists no products, and no share's ISIN is known for {name_list(unknown)}. They are left "
        "alone; if one is affected, name every affected product with `products`."
    )
    return Selection(products, (note,), (warning,) if unknown else ())


@exact
def _second_underlying(holdings: Holdings, shares: set[str], named: set[str]) -> str | None:
    """What shows that the products cannot all be on one share, if anything does."""
    if len(shares) > 1:
        return f"its rows name {name_list(sorted(shares))}"
    if all(holding.shares for holding in holdings.values()):
        return None
    options = sorted(code for code, holding in holdings.items() if holding.strikes)
    families = {code[:_FAMILY_LETTERS] for code in options}
    known = {code[:_FAMILY_LETTERS] for code in options if code in named}
    if len(families) > _MOST_OPTION_FAMILIES or (known and families - known):
        return f"it has the options {name_list(options)}"
    ranges = {code: span for code, held in holdings.items() if (span := _share_price_range(code, held))}
    for one, other in combinations(ranges, 2):
        (low, high), (other_low, other_high) = ranges[one], ranges[other]
        if one[:_FAMILY_LETTERS] != other[:_FAMILY_LETTERS] and (high < other_low or other_high < low):
            return f"the prices of {one} and {other} cannot belong to one share"
    return None


def _share_price_range(code: str, holding: Holding) -> tuple[Decimal, Decimal] | None:
    """Where the share's price must lie, going by one product."""
    priced = [(row, row.settlement_price) for row in holding.samples if row.settlement_price]
    # A row that says no more than "future" may be a dividend future, whose code has a digit second.
    is_stock_future = not (holding.strikes or code[1:2].isdigit())
    near = [p for row, p in priced if is_lepo(row) or (is_stock_future and row.kind in (None, "future"))]
    if near and min(near) > ZERO:
        return min(near) / _PRICE_REACH, max(near) * _PRICE_REACH
    if not (strikes := holding.strikes):
        return None
    # A call is worth at least the share less the strike, and a put the reverse.
    above = [(r.strike + price) * _PRICE_REACH for r, price in priced if r.strike and r.put_call == "C"]
    below = [(r.strike - price) / _PRICE_REACH for r, price in priced if r.strike and r.put_call == "P"]
    return max([min(strikes) / _STRIKE_REACH, *below]), min([max(strikes) * _STRIKE_REACH, *above])
