"""Where a notice's procedure departs from Eurex's usual rules. The engine follows it, and says so."""

from collections.abc import Iterator

from caparse.adjust.arithmetic import R_DECIMALS
from caparse.adjust.rules import FLEX_STRIKE_DECIMALS, size_rule_on
from caparse.model.action import CorporateAction

_USUAL_STEPS = (
    ("options", "strike_operation", "multiply", "what R does to strikes"),
    ("options", "size_operation", "divide", "what R does to option sizes"),
    ("options", "flex_strike_decimals", FLEX_STRIKE_DECIMALS, "the decimals of flexible strikes"),
    ("options", "version_step", 1, "the rise of the version"),
    ("futures", "price_operation", "multiply", "what R does to settlement prices"),
    ("futures", "size_operation", "divide", "what R does to futures sizes"),
    ("formula", "decimals", R_DECIMALS, "the decimals of R"),
)


def departures_of(action: CorporateAction) -> Iterator[str]:
    """A warning for each unusual step."""
    steps = [
        (what, getattr(getattr(action.procedure, section, None), step, None), usual)
        for section, step, usual, what in _USUAL_STEPS
    ]
    if options := action.procedure and action.procedure.options:
        if action.effective_date:
            steps.append(("option sizes", options.size_rule, size_rule_on(action.effective_date)))
        if options.size_rule and options.equalization_payment is not None:
            paid, usually = options.equalization_payment, options.size_rule == "whole"
            steps.append(("equalization", "paid" if paid else "none", "paid" if usually else "none"))
    for what, stated, usual in steps:
        if stated not in (None, usual):
            yield (
                f"The notice's procedure departs from the usual rules in {what}, and is followed: "
                f"{stated} instead of {usual}."
            )
