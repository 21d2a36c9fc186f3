"""What happens to the contracts: the method, a withdrawal, conditions, and products left alone."""

from collections.abc import Sequence

from caparse.model.action import Method
from caparse.parse.grammar import term_class
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.statements import FINAL, PLAIN, REVISING, Statement
from caparse.parse.terms import Phrase, Term, codes_of, find, mark_read, of_type, unread

METHOD_BY_TERM: dict[str, Method] = {
    "R_FACTOR_METHOD": "r_factor",
    "BASKET_METHOD": "basket",
    "FAIR_VALUE": "fair_value",
    "INTRINSIC_VALUE": "intrinsic_value",
}
_REACH = 6
_WITHDRAWAL_REACH = 9


def read_outcome(prose: Prose, sentence: Sentence) -> None:
    phrases = find("outcome", sentence.terms, _REACH)
    names = {phrase.name for phrase in phrases}
    mark_read(term for phrase in phrases if phrase.name == "nothing_new" for term in phrase.terms)
    if sentence.has("IF") or (sentence.has("POSSIBLY") and "method" in names):
        _read_condition(prose, sentence, phrases)
        return
    for phrase in phrases:
        if phrase.name == "method":
            _note(prose, sentence, METHOD_BY_TERM[phrase.terms[0].type], phrase.terms, PLAIN)
        elif phrase.name == "method_denied":
            mark_read(phrase.all("NOT", "NOT_DONE"))
            denied = METHOD_BY_TERM.get(phrase.one("R_FACTOR", *METHOD_BY_TERM).type, "r_factor")
            prose.denied_methods[denied] = Statement("none", phrase.span, sentence.edition, REVISING)
    if names & {"not_adjusted", "no_open_interest"}:
        _read_unadjusted(prose, sentence, phrases)
    # "May be withdrawn" withdraws nothing, and a missed deadline may lead to a longer one.
    if sentence.has("WITHDRAWN", "NOT_DONE") and not sentence.has("POSSIBLY", "OTHER_DATE"):
        for phrase in find("withdrawal", sentence.terms, _WITHDRAWAL_REACH):
            _note(prose, sentence, "none", phrase.span, FINAL)
    if _leaves_contracts_alone(sentence):
        prose.unchanged += of_type(sentence.terms, "UNCHANGED")


def _leaves_contracts_alone(sentence: Sentence) -> bool:
    """A product code or an ISIN that stays the same says nothing about an adjustment."""
    names_contracts = sentence.has("CONTRACTS", "THESE_CONTRACTS", *term_class("product_kind"))
    is_reference_data = sentence.has("PRODUCT_CODE", "PRODUCT_ISIN", "ISIN_LABEL")
    return sentence.has("STRIKES", "SIZE") or (names_contracts and not is_reference_data)


def _read_condition(prose: Prose, sentence: Sentence, phrases: list[Phrase]) -> None:
    """A condition is kept in its own words, and settles nothing."""
    if sentence.has(*term_class("consequence")):
        prose.conditions.append(sentence)
    # With terms in the same sentence, a "not" may as well deny those.
    if not sentence.has("MONEY", "RATIO", "NUMBER"):
        mark_read(of_type(sentence.terms, "NOT"))
    if sentence.has("IF"):
        mark_read(of_type(sentence.terms, "WITHDRAWN", "NOT_DONE"))
    prose.conditional_methods += [sentence for phrase in phrases if phrase.name == "method"]


def _note(prose: Prose, sentence: Sentence, method: Method, terms: Sequence[Term], force: int) -> None:
    mark_read(of_type(terms, "NOT", "NOT_DONE", "WITHDRAWN"))
    prose.methods.add("method", Statement(method, terms, sentence.edition, force))


def _read_unadjusted(prose: Prose, sentence: Sentence, phrases: list[Phrase]) -> None:
    denials = [phrase for phrase in phrases if phrase.name in ("not_adjusted", "no_open_interest")]
    mark_read(term for phrase in denials for term in phrase.terms)
    lists = _product_lists(sentence)
    mixed = unread(of_type(sentence.terms, "ADJUST", "OPEN_INTEREST"))
    if prose.is_withdrawn:
        return
    if len(lists) > 1 and (mixed or not all(_in_clause_of(denials, term, sentence) for term in lists)):
        message = "This sentence names products that are adjusted and others that are not."
        prose.reading.flag(sentence.terms, "outcome-unclear", message)
    elif lists:
        mark_read(lists)
        prose.not_adjusted |= {code: term for term in lists for code in codes_of([term])}
    elif not sentence.has("NO_OPEN_INTEREST"):
        if len({term.type for term in of_type(sentence.terms, *term_class("product_kind"))}) == 1:
            message = "This sentence exempts one kind of product from the adjustment and names no code."
            prose.reading.flag(sentence.terms, "outcome-unclear", message)
        else:
            _note(prose, sentence, "none", denials[0].terms, REVISING if sentence.revises else PLAIN)


def _in_clause_of(denials: list[Phrase], term: Term, sentence: Sentence) -> bool:
    """No comma stands between the term and a denial, unless it divides two lists of codes."""
    terms = sentence.terms
    commas = [
        comma.index
        for before, comma, after in zip(terms, terms[1:], terms[2:], strict=False)
        if comma.type == "COMMA" and not (before.type == "CLOSE" or after.type in term_class("product_kind"))
    ]
    ends = (sorted((term.index, denial.terms[0].index)) for denial in denials)
    return any(not any(start < comma < end for comma in commas) for start, end in ends)


def _product_lists(sentence: Sentence) -> list[Term]:
    """Not the capitals of a name, as in "futures on OMV (OMVF)" or "on RTL Group shares"."""
    lists = []
    for at, term in enumerate(sentence.terms):
        behind = [t.type for t in sentence.terms[at + 1 : at + 3] if t.type != "DASH" and not t.opens_line]
        is_a_name = behind == ["OPEN", "CODES"] or behind[:1] in (["SHARES"], ["CAPITALISED"], ["HOLDING"])
        if term.type == "CODES" and not is_a_name:
            lists.append(term)
    return lists
