"""The procedure section of a circular: where it stands, and whether all of it was understood."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from caparse.model.procedure import Procedure
from caparse.parse.basket import is_basket_row
from caparse.parse.formula import read_formula
from caparse.parse.grammar import term_class
from caparse.parse.outcome import METHOD_BY_TERM
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence, sentences_of
from caparse.parse.statements import Statement
from caparse.parse.steps import Steps, step_terms
from caparse.parse.terms import Term, mark_read, of_type, unread

_OPENERS = ("FACTOR_HEADING", "OPTIONS_HEADING", "FUTURES_HEADING")
_IN_A_POINTER = frozenset({"SLASH", "CODES", "DATE", "POSSIBLY"})


class ProcedureText(NamedTuple):
    procedure: Procedure | None
    r_factor: Decimal | None
    prose: list[Sentence]
    """The sentences that are no steps, for the readers of running text."""


def split_off_procedure(terms: Sequence[Term]) -> tuple[Sequence[Term], Sequence[Term], Sequence[Term]]:
    """The text before the procedure, the procedure, and a result behind it."""
    start = next((at for at in range(len(terms)) if _opens_procedure(terms, at)), len(terms))
    end = next(
        (at for at in range(start, len(terms)) if terms[at].type == "RESULT" and terms[at].opens_line),
        len(terms),
    )
    return terms[:start], terms[start:end], terms[end:]


def _opens_procedure(terms: Sequence[Term], at: int) -> bool:
    term, following = terms[at], terms[at + 1 : at + 2]
    if term.type == "PROCEDURE":
        alone = term.opens_line and all(t.opens_line or t.type == "COLON" for t in following)
        return (alone and term.text[0].isupper()) or bool(of_type(following, *METHOD_BY_TERM))
    stands_alone = term.opens_block and all(t.opens_block for t in following)
    return (term.type in _OPENERS and term.opens_line) or (term.type == "R_FACTOR_METHOD" and stands_alone)


def read_procedure(terms: Sequence[Term], prose: Prose) -> ProcedureText:
    reading = prose.reading
    sentences = sentences_of(terms, reading, prose.company)
    terms = [term for sentence in sentences for term in sentence.terms]
    methods = of_type(terms[:6], *METHOD_BY_TERM) or of_type(terms, "FACTOR_HEADING", "R_FACTOR")[:1]
    for term in methods:
        prose.methods.add("method", Statement(METHOD_BY_TERM.get(term.type, "r_factor"), [term]))
    by_factor = any(METHOD_BY_TERM.get(term.type, "r_factor") == "r_factor" for term in methods)
    mark_read(of_type(terms[:1], "PROCEDURE"))
    formula, r_factor = read_formula(terms, reading) if by_factor else (None, None)
    steps = Steps(reading)
    understood = [steps.read(sentence) for sentence in sentences]
    prose.unchanged += steps.unchanged
    last_step = max((at for at, is_step in enumerate(understood) if is_step), default=0)
    others = []
    for at, sentence in enumerate(sentences):
        if understood[at]:
            continue
        if (
            is_basket_row(sentence)
            or _is_harmless(sentence, at < last_step)
            or (not by_factor and _is_settlement_routine(sentence))
        ):
            others.append(sentence)
        else:
            message = "This step of the procedure is not understood, so the engine may not do what it says."
            reading.flag(sentence.terms, "unknown-step", message)
            mark_read(sentence.terms)
    return ProcedureText(steps.procedure(formula), r_factor, others)


def _is_harmless(sentence: Sentence, among_steps: bool) -> bool:
    """A pointer to a website, a name or an address; or, below the last step, anything off the subject."""
    left = unread(sentence.terms)
    step_words = {term.type for term in left if term.type in step_terms()} - _IN_A_POINTER
    if step_words - (set() if among_steps or sentence.has(*term_class("at_stake")) else {"NOT"}):
        return sentence.has("PUBLISHED") and step_words <= term_class("publishable")
    if sentence.has(*term_class("pointer")):
        return not sentence.has("TRADING_MATTER") or sentence.has("CONTACT", "COURTESY")
    is_a_sentence = any(term.text.islower() for term in left)
    return not sentence.has(*term_class("step_subject")) and not (among_steps and is_a_sentence)


def _is_settlement_routine(sentence: Sentence) -> bool:
    return sentence.has(*term_class("settlement_matter")) and not sentence.has(*term_class("arithmetic"))
