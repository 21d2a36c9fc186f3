"""The method of adjustment, out of all that the text says and publishes."""

from collections.abc import Sequence

from caparse.model.action import DocumentKind, Method
from caparse.model.result import Result
from caparse.parse.mentions import OFFERS
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.statements import FINAL
from caparse.parse.terms import of_type, text_of


def settle_method(prose: Prose, sentences: Sequence[Sentence], has_factor: bool) -> Method | None:
    _weigh_denials(prose, has_factor)
    method = prose.methods.governing("method")
    flag = prose.reading.flag
    if has_factor and not (method == "none" and prose.is_withdrawn):
        if method not in (None, "r_factor"):
            message = f"The text lays down the method {method}, and yet gives an R-factor."
            flag(prose.methods.all("method")[-1].terms, "conflicting-values", message)
        method = "r_factor"
    if prose.unchanged and method == "r_factor":
        message = "This says that contracts stay as they are, although they are adjusted with an R-factor."
        flag(prose.unchanged[:1], "conflicting-values", message)
    if method is None and prose.conditional_methods and _seems_decided(prose, sentences):
        message = "This reads as a condition, but the text also speaks as if it had been met."
        flag(prose.conditional_methods[-1].terms, "outcome-unclear", message)
    return method or _implied_method(prose, sentences)


def _weigh_denials(prose: Prose, has_factor: bool) -> None:
    """To rule out one method is to say that nothing is done, unless the text lays down another."""
    stated = prose.methods.all("method")
    chosen = {statement.value for statement in stated} | ({"r_factor"} if has_factor else set())
    has_alternative = chosen - set(prose.denied_methods) or prose.mentions.anywhere("spin_off")
    for method, denial in prose.denied_methods.items():
        if method in chosen or not has_alternative:
            prose.methods.add("method", denial)
    # One bidder may withdraw while another's offer is settled.
    settled = {statement.edition: statement for statement in stated if statement.value == "fair_value"}
    for statement in stated:
        if statement.force == FINAL and statement.edition in settled and not statement.edition.on_top:
            prose.methods.flag_conflict("method", statement, settled[statement.edition])


def open_conditions(
    prose: Prose, method: Method | None, result: Result | None, kind: DocumentKind
) -> list[str]:
    """None once there is an outcome. A circular's method is no outcome: it says what will apply."""
    is_settled = method in ("fair_value", "intrinsic_value", "none") and kind != "circular"
    if is_settled or prose.is_withdrawn or (result and result.r_factor):
        return []
    for at, sentence in enumerate(prose.conditions):
        prose.reading.cite(f"conditions.{at}", sentence.terms)
    return [text_of(sentence.terms) for sentence in prose.conditions]


def _seems_decided(prose: Prose, sentences: Sequence[Sentence]) -> bool:
    concluded = any(sentence.has("THEREFORE") for sentence in prose.conditional_methods)
    dated = (s for s in sentences if s.has("SETTLED") and s.has("DATE") and not s.has("IF", "POSSIBLY"))
    return concluded or any(sentence.has("POSITIONS", "OPTIONS", "FUTURES", "CASH") for sentence in dated)


def _implied_method(prose: Prose, sentences: Sequence[Sentence]) -> Method | None:
    if prose.mentions.anywhere("spin_off"):
        baskets = [
            term for s in sentences if not s.has("IF", "POSSIBLY") for term in of_type(s.terms, "BASKET")
        ]
        if baskets:
            prose.reading.cite("method", baskets[:1])
        return "basket" if baskets else None
    if prose.unchanged and not prose.conditions and not prose.mentions.anywhere(*OFFERS):
        prose.reading.cite("method", prose.unchanged[:1])
        return "none"
    return None
