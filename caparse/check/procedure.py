"""The circular's procedure against what the engine does."""

from collections.abc import Iterator

from caparse.adjust.formula import matches_engine
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.procedure import FILLED_IN
from caparse.model.report import Finding

# By path in the procedure: the usual value, and the step in an analyst's words.
_USUAL: dict[tuple[str, str], tuple[object, str]] = {
    ("options", "strike_operation"): ("multiply", "strikes are multiplied by the R-factor"),
    ("options", "size_operation"): ("divide", "the contract size is divided by the R-factor"),
    ("options", "flex_strike_decimals"): (4, "flexible strikes are rounded to 4 decimals"),
    ("options", "version_step"): (1, "the version number rises by 1"),
    ("futures", "price_operation"): ("multiply", "settlement prices are multiplied by the R-factor"),
    ("futures", "size_operation"): ("divide", "the contract size is divided by the R-factor"),
    ("formula", "decimals"): (8, "the R-factor has 8 decimals"),
}


def formula_is_the_engines(action: CorporateAction) -> Iterator[Finding]:
    """Flags a formula that does not give the usual R."""
    formula = action.procedure.formula if action.procedure else None
    if formula is None or not formula.definitions:
        return
    # A lone "S1 = closing price" is a legend, and determines nothing.
    is_legend = set(formula.definitions.values()) <= {
        "close",
        "subscription_price",
        "old_shares",
        "new_shares",
    }
    if ("R" in formula.definitions or not is_legend) and not all(map(matches_engine, _with_each_r(action))):
        printed = "; ".join(
            f"{name} = {text.replace('_', ' ')}" for name, text in formula.definitions.items()
        )
        place = action.source_of(f"procedure.formula.definitions.{list(formula.definitions)[-1]}")
        yield Finding.at(
            place, Code.FORMULA_DIFFERS, f"The formula ({printed}) does not give the usual R for these terms."
        )


def _with_each_r(action: CorporateAction) -> Iterator[CorporateAction]:
    """The record, and the same with R as the circular prints it again with its figures filled in."""
    yield action
    if action.procedure and (formula := action.procedure.formula) and FILLED_IN in formula.definitions:
        filled = formula.model_copy(
            update={"definitions": formula.definitions | {"R": formula.definitions[FILLED_IN]}}
        )
        yield action.model_copy(update={"procedure": action.procedure.model_copy(update={"formula": filled})})


def steps_are_the_engines(action: CorporateAction) -> Iterator[Finding]:
    """Flags each step that departs from Eurex's usual rule."""
    for (section, step), (usual, rule) in _USUAL.items():
        stated = getattr(getattr(action.procedure, section, None), step, None)
        if stated not in (None, usual):
            place = action.source_of(f"procedure.{section}.{step}")
            yield Finding.at(place, Code.STEP_DIFFERS, f"This step departs from Eurex's rule that {rule}.")
    options = action.procedure.options if action.procedure else None
    for at, series in enumerate(options.new_series if options else ()):
        if series.version or series.contract_size == 0:
            place = action.source_of(f"procedure.options.new_series.{at}")
            yield Finding.at(
                place, Code.STEP_DIFFERS, "New standard series have version 0 and a size above 0."
            )
    if options and options.equalization_payment and options.size_rule != "whole":
        place = action.source_of("procedure.options.equalization_payment")
        message = "An equalization payment goes with whole shares, which the procedure does not lay down."
        yield Finding.at(place, Code.STEP_DIFFERS, message)


def successors_have_a_size(action: CorporateAction) -> Iterator[Finding]:
    """Flags a successor contract with a size of zero."""
    futures = action.procedure.futures if action.procedure else None
    for at, successor in enumerate(futures.successors if futures else ()):
        if successor.contract_size == 0:
            place = action.source_of(f"procedure.futures.successors.{at}")
            yield Finding.at(place, Code.STEP_DIFFERS, "A successor contract has a size above 0.")


def products_are_listed(action: CorporateAction) -> Iterator[Finding]:
    """Flags a product that the procedure names and the header does not."""
    options = action.procedure.options if action.procedure else None
    if options is None or not action.products:
        return
    listed = {product.code for product in action.products} | {c.new_code for c in action.product_changes}
    with_series = {code for series in options.new_series for code in series.products}
    place = action.source_of("procedure.options.no_new_series") or action.source_of(
        "procedure.options.new_series.0"
    )
    for code in options.no_new_series:
        if code in with_series:
            yield Finding.at(
                place, Code.TABLE_MISMATCH, f"{code} is said both to get new series and to get none."
            )
    for code in sorted({*with_series, *options.no_new_series} - listed):
        yield Finding.at(
            place, Code.TABLE_MISMATCH, f"The procedure names {code}, which is not among the products."
        )
