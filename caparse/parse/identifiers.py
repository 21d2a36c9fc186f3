"""ISINs, product codes, rule-book sections and changed names, wherever the text gives them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from caparse.model.products import Product, ProductKind
from caparse.parse.names import same_company
from caparse.parse.prose import Prose
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.statements import PLAIN, REVISING, Statement
from caparse.parse.terms import Phrase, Term, codes_of, find, mark_read, of_type

KIND_BY_TERM: dict[str, ProductKind] = {
    "OPTIONS": "option",
    "FUTURES": "future",
    "DIVIDEND_FUTURES": "dividend_future",
    "TRACKING_FUTURES": "tracking_future",
    "TOTAL_RETURN_FUTURES": "total_return_future",
}
_FIELDS_BY_PHRASE = {
    "old_and_new": ("old", "new"),
    "new_and_old": ("new", "old"),
    "new_isin": ("new",),
    "old_isin": ("old",),
    "new_name": ("new",),
    "old_name": ("old",),
}
_REACH = 12


@dataclass
class Identifiers:
    """Each is kept once, in the order of first mention."""

    reading: Reading
    isins: list[str] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)
    kinds: dict[str, ProductKind | None] = field(default_factory=dict)

    def add_isin(self, isin: str, terms: Sequence[Term]) -> None:
        mark_read(terms)
        if isin not in self.isins:
            self.reading.cite(f"isins.{len(self.isins)}", terms)
            self.isins.append(isin)

    def add_sections(self, terms: Iterable[Term]) -> None:
        for term in of_type(terms, "SECTION"):
            section = term.text.replace(" ", "").replace("(", " (")
            if section not in self.sections:
                self.reading.cite(f"rule_sections.{len(self.sections)}", [term])
                self.sections.append(section)

    def add_products(self, term: Term, kind: ProductKind | None) -> None:
        term.read = True
        for code in codes_of([term]):
            if code not in self.kinds:
                self.reading.cite(f"products.{len(self.kinds)}", [term])
            elif kind and self.kinds[code] not in (None, kind):
                self.reading.flag([term], "conflicting-values", f"{code} is listed as two kinds of product.")
            self.kinds[code] = self.kinds.get(code) or kind

    def products(self) -> tuple[Product, ...]:
        return tuple(Product(code=code, kind=kind) for code, kind in self.kinds.items())


def read_identifiers(prose: Prose, sentence: Sentence, found: Identifiers, *, lists_products: bool) -> None:
    if sentence.has("ISIN", "CODES"):
        for phrase in find("identifiers", sentence.terms, _REACH):
            if phrase.name == "isin":
                _read_isin(prose, sentence, phrase.one("ISIN"), found)
            elif phrase.name in _FIELDS_BY_PHRASE:
                if _changes_the_shares_isin(prose, phrase):
                    _note_change(prose, sentence, phrase, "ISIN")
            elif lists_products and _is_a_product_list(phrase, sentence, prose):
                kind = KIND_BY_TERM[phrase.terms[0].type] if phrase.name == "kind_products" else None
                codes = phrase.one("CODES")
                lists = _whole_list(codes, sentence)
                for part in lists:
                    found.add_products(part, kind if len(codes_of(lists)) == 1 else None)
    if prose.mentions.anywhere("name_change"):
        for phrase in find("renaming", sentence.terms, _REACH):
            _note_change(prose, sentence, phrase, "NAME")


def _whole_list(codes: Term, sentence: Sentence) -> list[Term]:
    """A list that runs over a paragraph break arrives in parts."""
    rest = sentence.terms[sentence.terms.index(codes) :]
    return of_type(takewhile(lambda term: term.type in ("CODES", "COMMA", "SLASH"), rest), "CODES")


def _is_a_product_list(phrase: Phrase, sentence: Sentence, prose: Prose) -> bool:
    """In prose, codes stand in brackets or behind a label; other capitals are somebody's initials."""
    if sentence.has("NO_OPEN_INTEREST") or (sentence.has("NO_ADJUSTMENT") and not prose.is_withdrawn):
        return False
    return phrase.span[-2].type in ("OPEN", "COLON", "AFFECTED_PRODUCTS", "PRODUCT_CODE")


def _changes_the_shares_isin(prose: Prose, phrase: Phrase) -> bool:
    """In an offer or a spin-off, a new ISIN may be that of a tendered line or of a basket."""
    is_list = phrase.name == "old_and_new" and not of_type(
        phrase.span, "FROM", "TO", "ON", "INSTEAD_OF", "ARROW"
    )
    if prose.mentions.anywhere("isin_change"):
        return not is_list or bool(of_type(phrase.span, "NEW", "INTO"))
    return not is_list and not prose.mentions.anywhere("merger", "takeover_offer", "spin_off")


def _note_change(prose: Prose, sentence: Sentence, phrase: Phrase, term_type: str) -> None:
    ages = _FIELDS_BY_PHRASE[phrase.name]
    for age, term in zip(ages, phrase.all(term_type)[-len(ages) :], strict=True):
        _note(prose, sentence, f"{age}_{term_type.lower()}", term)


def _note(prose: Prose, sentence: Sentence, name: str, term: Term) -> None:
    term.read = term.type == "ISIN"
    value = term.text.upper() if term.type == "ISIN" else term.text
    prose.names.add(name, Statement(value, [term], sentence.edition, REVISING if sentence.revises else PLAIN))


def _read_isin(prose: Prose, sentence: Sentence, isin: Term, found: Identifiers) -> None:
    """An ISIN belongs to the company named before it. Any other stays unread, and so is flagged."""
    before = [term for term in sentence.terms if term.index < isin.index]
    owners = of_type(before, "NAME")
    is_own = bool(owners and prose.company and same_company(owners[-1].text, prose.company))
    in_brackets = bool(of_type(before[-3:], "OPEN"))
    is_label = all(term.type in ("ISIN_LABEL", "COLON", "ISIN", "COMMA", "SLASH") for term in before)
    if (
        owners
        and not is_own
        and prose.mentions.anywhere("merger", "takeover_offer", "spin_off", "special_dividend")
    ):
        isin.read = in_brackets or isin.index - owners[-1].index < _REACH
    elif is_label or (is_own and in_brackets):
        found.add_isin(isin.text.upper(), [isin])
    elif prose.mentions.anywhere("isin_change") and of_type(before, "NEW"):
        _note(prose, sentence, "new_isin", isin)
