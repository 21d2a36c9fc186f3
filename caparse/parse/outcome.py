"""What happens to the contracts: the method, a withdrawal, conditions, and products left alone."""

from collections.abc import Sequence

from caparse.model.action import Method
from caparse.parse.mentions import HEADING_TERMS
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.statements import FINAL, PLAIN, REVISING, Statement
from caparse.parse.terms import Phrase, Term, codes_of, find, mark_read, of_type, text_of

METHOD_BY_TERM: dict[str, Method] = {
    "R_FACTOR_METHOD": "r_factor",
    "BASKET_METHOD": "basket",
    "FAIR_VALUE": "fair_value",
    "INTRINSIC_VALUE": "intrinsic_value",
}
PRODUCT_TERMS = ("OPTIONS", "FUTURES", "DIVIDEND_FUTURES", "TRACKING_FUTURES", "TOTAL_RETURN_FUTURES")
_EVENT_WORDS = (*HEADING_TERMS, "TRANSACTION", "OFFER", "DIVIDEND", "CORPORATE_ACTION", "ADJUST", "RESULT")
_REACH = 6


def read_outcome(prose: Prose, sentence: Sentence) -> None:
    phrases = find("outcome", sentence.terms, _REACH)
    names = {phrase.name for phrase in phrases}
    mark_read(term for phrase in phrases if phrase.name == "nothing_new" for term in phrase.terms)
    if sentence.has("IF") or (sentence.has("POSSIBLY") and "method" in names):
        _read_condition(prose, sentence, phrases)
        return
    for phrase in phrases:
        if phrase.name == "method":
            force = REVISING if sentence.revises else PLAIN
            _note(prose, sentence, METHOD_BY_TERM[phrase.terms[0].type], phrase.terms, force)
        elif phrase.name == "method_denied" and "method" not in names:
            _note(prose, sentence, "none", phrase.terms, REVISING)
        elif phrase.name == "called_off" and _is_a_withdrawal(sentence):
            _note(prose, sentence, "none", phrase.terms, FINAL)
    if names & {"not_adjusted", "no_open_interest"}:
        _read_unadjusted(prose, sentence, phrases)
    if sentence.has("UNCHANGED") and sentence.has(
        "STRIKES", "SIZE", "CONTRACTS", "THESE_CONTRACTS", *PRODUCT_TERMS
    ):
        if not sentence.has("PRODUCT_CODE", "PRODUCT_ISIN", "ISIN_LABEL") or sentence.has("STRIKES", "SIZE"):
            prose.unchanged += of_type(sentence.terms, "UNCHANGED")


def _read_condition(prose: Prose, sentence: Sentence, phrases: list[Phrase]) -> None:
    """A condition is kept in its own words, and settles nothing."""
    if sentence.has(*_EVENT_WORDS, *METHOD_BY_TERM, "NO_ADJUSTMENT", "SUBSCRIPTION_RIGHT", "SETTLED"):
        prose.reading.cite(f"conditions.{len(prose.conditions)}", sentence.terms)
        prose.conditions.append(text_of(sentence.terms))
    # With terms in the same sentence, a "not" may as well deny those.
    if not sentence.has("MONEY", "RATIO", "NUMBER"):
        mark_read(of_type(sentence.terms, "NOT"))
    if sentence.has("IF"):
        mark_read(term for phrase in phrases for term in phrase.terms)


def _is_a_withdrawal(sentence: Sentence) -> bool:
    """Shares, orders and listings are cancelled too, and "may be withdrawn" withdraws nothing."""
    about_something_else = (
        "ORDERS",
        "POSSIBLY",
        "OTHER_DATE",
        "EX_DATE",
        "DELISTING",
        "TRADING_MATTER",
        "SHARES",
    )
    return sentence.has(*_EVENT_WORDS) and not sentence.has(*about_something_else, "NOT", "REGULAR_DIVIDEND")


def _note(prose: Prose, sentence: Sentence, method: Method, terms: Sequence[Term], force: int) -> None:
    mark_read(terms)
    prose.methods.add("method", Statement(method, terms, sentence.edition, force))


def _read_unadjusted(prose: Prose, sentence: Sentence, phrases: list[Phrase]) -> None:
    denials = [phrase for phrase in phrases if phrase.name in ("not_adjusted", "no_open_interest")]
    mark_read(term for phrase in denials for term in phrase.terms)
    lists = _product_lists(sentence)
    if any(not term.read for term in of_type(sentence.terms, "ADJUST")) and lists:
        message = "This sentence names products that are adjusted and others that are not."
        prose.reading.flag(sentence.terms, "outcome-unclear", message)
    elif lists:
        mark_read(lists)
        prose.not_adjusted |= {code: term for term in lists for code in codes_of([term])}
    elif not sentence.has("NO_OPEN_INTEREST"):
        if len({term.type for term in of_type(sentence.terms, *PRODUCT_TERMS)}) == 1:
            message = "This sentence exempts one kind of product from the adjustment and names no code."
            prose.reading.flag(sentence.terms, "outcome-unclear", message)
        else:
            _note(prose, sentence, "none", denials[0].terms, REVISING if sentence.revises else PLAIN)


def _product_lists(sentence: Sentence) -> list[Term]:
    """In "futures on OMV (OMVF)" the codes are those in brackets."""
    terms = sentence.terms
    lists = [(at, term) for at, term in enumerate(terms) if term.type == "CODES"]
    return [
        term
        for at, term in lists
        if [t.type for t in terms[at + 1 : at + 3]] != ["OPEN", "CODES"]
        and "SHARES" not in [t.type for t in terms[at + 1 : at + 3]]
    ]
