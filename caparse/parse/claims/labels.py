"""Whether a figure is the amount that the label before it names."""

from itertools import pairwise

from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, of_type

_ARTICLES = (T.DEFINITE, T.INDEFINITE)
_DIVIDENDS = (T.CASH_EVENT, T.REGULAR_DIVIDEND)
_LABELS = (
    *_DIVIDENDS,
    T.DIVIDEND,
    T.TOTAL_DIVIDEND,
    T.SUBSCRIPTION_PRICE,
    T.OFFER_PRICE,
    T.PRICE,
    T.CASH_COMPONENT,
    T.OFFER,
    T.OFFER_EVENT,
)
_NAMES_AN_AMOUNT = ("amount", "value", "betrag", "höhe")


def is_the_labels(labels: Terms, name: Term, figure: Term, clause: Clause) -> bool:
    """Whether nothing gives the figure to another noun than `name`, the nearest of the labels that tells."""
    before = clause.before(name)
    between = [term for term in clause.behind(name) if term.at < figure.at]
    # "A par value reduction to CHF 1" gives what is left.
    is_a_rest = name.value.variant == "FACE_VALUE_CUT" and of_type(between[-1:], T.TO, T.ON)
    # "The regular dividend payable with the special dividend is ..."
    is_an_aside = len({term.type for term in of_type(labels, *_DIVIDENDS)}) > 1 and of_type(
        before[-2:], T.WITH, T.OPENER
    )
    # "EUR 1 and the special dividend amount to ..."
    is_a_sum = (
        name.type is T.CASH_EVENT
        and of_type(before, T.MONEY)
        and of_type(before[-1:], T.DEFINITE)
        and of_type(between[:1], T.WORD)
    )
    return not (is_a_rest or is_an_aside or is_a_sum or _has_another_noun(name, between))


def gives_the_new_amount(revision: Terms, figure: Term, clause: Clause) -> bool:
    """Whether the figure is the new amount, as in "raised to EUR 2", and not "an increase of EUR 2"."""
    changes = of_type(revision, T.INCREASED, T.DECREASED)
    if not changes or figure.value.replaces or figure.value.variant:
        return True
    before = clause.before(figure)
    is_led_to = of_type(before[-1:], T.TO, T.ON) and not of_type(before[-2:], T.WORD, T.AUXILIARY)
    has_an_article = of_type(clause.before(changes[-1])[-1:], *_ARTICLES, T.OF)
    return bool(is_led_to or (has_an_article and of_type(clause.behind(changes[-1])[:1], *_LABELS)))


def _has_another_noun(name: Term, between: Terms) -> bool:
    """As in "bringing the payout to", "from its earnings of" and "the price of the rights is"."""
    if any(one.type in _ARTICLES and other.type is T.DISTRIBUTION for one, other in pairwise(between)):
        return True
    if name.type is T.PRICE and of_type(between, T.RIGHTS):
        return True
    is_owned = of_type(between[:1], T.OF) and of_type(between[-1:], T.AUXILIARY)
    nouns = of_type(between[-2:-1], T.WORD) if is_owned or of_type(between[-1:], T.OF, T.FROM) else []
    return any(noun.text.lower() not in _NAMES_AN_AMOUNT for noun in nouns) and bool(
        of_type(between, *_ARTICLES, T.OF)
    )
