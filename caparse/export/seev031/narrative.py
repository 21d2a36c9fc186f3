"""What the message has no element for, as additional information."""

import textwrap
from collections.abc import Iterable, Iterator

from caparse.export.facts import open_findings, underlying_isins
from caparse.export.rows import term_in_words
from caparse.export.seev031.elements import XmlElement, node, optional_node
from caparse.export.seev031.subjects import MessageSubject
from caparse.export.share_classes import governing_r_factor
from caparse.model.action import CorporateAction
from caparse.model.base import plain
from caparse.model.tracked import TrackedAction
from caparse.model.wording import describe_event
from caparse.store.join.evidence import result_codes

_TEXT_LIMIT = 8000
_TERMS_WITHOUT_ELEMENT = ("total_dividend", "dividend_disadvantage", "instalments")


def narrative(tracked: TrackedAction, subject: MessageSubject) -> XmlElement | None:
    """The message's texts: warnings, the terms in words, what Eurex does, and the conditions."""
    lines = [*_warnings(tracked, subject), *_terms(subject), *_adjustment(tracked.action, subject)]
    return optional_node(
        "AddtlInf",
        texts("AddtlTxt", "en", lines),
        texts("InfConds", tracked.action.language, tracked.action.conditions),
    )


def texts(path: str, language: str, lines: Iterable[str]) -> XmlElement | None:
    """Lines of text in one language, broken where the schema needs it."""
    pieces = [node("AddtlInf", piece) for line in lines for piece in textwrap.wrap(line, _TEXT_LIMIT)]
    return node(path, node("Lang", language), *pieces) if pieces else None


def _warnings(tracked: TrackedAction, subject: MessageSubject) -> Iterator[str]:
    if tracked.status == "review":
        yield "NOT CHECKED: the notice needs review and nobody has accepted it."
        yield from (f"{it.code}: {it.message}" for it in open_findings(tracked))
    if subject.codes.assumption:
        yield f"Assumed: {subject.codes.assumption}"


def _terms(subject: MessageSubject) -> Iterator[str]:
    yield f"Terms: {describe_event(subject.event)}"
    for term in _TERMS_WITHOUT_ELEMENT:
        if value := getattr(subject.event, term, None):
            yield f"{term.replace('_', ' ').capitalize()}: {term_in_words(value)}"


def _adjustment(action: CorporateAction, subject: MessageSubject) -> Iterator[str]:
    is_own = len(subject.classes) == 1 and underlying_isins(subject.classes[0]) == (subject.isin,)
    if is_own and subject.classes[0].share_class:
        yield f"Share class: {subject.classes[0].share_class}"
    products = (subject.classes[0].products if is_own else ()) or action.products
    stated = {
        "products": ", ".join(product.code for product in products),
        "adjustment method": action.method,
        "basket": term_in_words(action.basket),
        "last trading day": action.last_trading_date,
        "book-out day": action.book_out_date,
    }
    yield from (f"Eurex {label}: {value}" for label, value in stated.items() if value)
    for share_class in subject.classes:
        yield from _r_factors(share_class, is_own)
    for earlier in action.superseded:
        yield f"Superseded: {earlier.field} was {earlier.value}"


def _r_factors(action: CorporateAction, is_own: bool) -> Iterator[str]:
    r_factor = governing_r_factor(action)
    if r_factor is not None and (is_own or (r_factor == action.r_factor and not action.share_class)):
        yield f"Eurex R-factor: {plain(r_factor)}"
    elif r_factor is not None:
        whose = f"the {action.share_class} shares" if action.share_class else "one share class"
        codes = ", ".join(sorted(result_codes(action.result))) or "products not stated"
        yield f"Eurex R-factor for {whose} ({codes}), which may have another ISIN: {plain(r_factor)}"
    for other in action.result.other_r_factors if action.result else ():
        yield f"Eurex R-factor for {', '.join(other.products)}: {plain(other.r_factor)}"
