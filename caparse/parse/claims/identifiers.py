"""ISINs, names, product codes and rule-book sections in running text."""

from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from caparse.model.products import ProductKind
from caparse.parse.claims.claim import Claim, Force, Subject
from caparse.parse.sections.clauses import Clause
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader, shape_of
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, codes_of, of_type


class OwnedIsin(NamedTuple):
    """An ISIN with the words that say whose it is."""

    isin: str
    owner: Term | None
    is_new: bool = False


class Renaming(NamedTuple):
    """A name and the one that follows it."""

    old: str | None
    new: str


class Listed(NamedTuple):
    """Product codes, with their kind where one kind and one code are named."""

    codes: tuple[str, ...]
    kind: ProductKind | None
    has_noun: bool = True
    """A word such as "options" marks them as products; other capitals may be somebody's initials."""


OLD_ISIN: Subject[str] = Subject(Group.BESIDE_IDENTIFIER)
NEW_ISIN: Subject[str] = Subject(Group.BESIDE_IDENTIFIER)
OWNED_ISIN: Subject[OwnedIsin] = Subject(Group.BESIDE_OWNED_ISIN)
RENAMING: Subject[Renaming] = Subject(Group.BESIDE_IDENTIFIER)
PRODUCTS: Subject[Listed] = Subject()
SECTION: Subject[str] = Subject()
UNDERLYING: Subject[str] = Subject()
TARGET: Subject[str] = Subject()

_Claims = Iterator[Claim[Any]]
_LONGEST_OWNERSHIP = 8
_BEFORE_AN_ISIN = (T.DEFINITE, T.NEW, T.OLD, T.ISIN_LABEL, T.UNDERLYING_ISIN)
_ANOTHER_NOUN = (T.BUSINESS, T.SHARE_EVENT, T.NUMBER, T.NUMBER_WORD, T.RECEIVE, T.INDEFINITE)


def kind_of(term: Term) -> ProductKind:
    """The kind of product that a KIND term names."""
    return cast(ProductKind, term.value.variant.lower())


def read_sections(clause: Clause) -> _Claims:
    """The sections of the Contract Specifications that the clause cites."""
    for term in of_type(clause.terms, T.SECTION):
        number, bracket, paragraph = term.text.replace(" ", "").partition("(")
        yield SECTION.claim(number.rstrip(".") + (f" ({paragraph}" if bracket else ""), clause, [term])


class IdentifierReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `identifiers.lark`."""

    family = "identifiers"
    reach = 10

    def __init__(self, clause: Clause) -> None:
        self._clause = clause

    def isin_change(self, phrase: Phrase[Term], old: Terms = (), new: Terms = ()) -> _Claims:
        """Reads an old ISIN, a new one, or both."""
        force = Force.REVISING if self._clause.has(T.REVISED, T.UPDATE) else Force.PLAIN
        words = [term for term in phrase.terms if term.type is not T.ISIN]
        if of_type(phrase.span, T.SHARES) and not old and phrase.terms[0].type is T.NEW:
            yield OWNED_ISIN.claim(
                OwnedIsin(new[0].text.upper(), None, is_new=True), self._clause, phrase.terms, new
            )
            return
        # "From the ex date" is no "from the old ISIN".
        if (
            old
            and phrase.terms[0].type is T.FROM
            and of_type(phrase.span, T.EX_DATE, T.EFFECTIVE_DATE, T.DATE)
        ):
            return
        segment = self._clause.segment_of(phrase.terms[0])
        if of_type(segment[:4], T.KIND, T.CONTRACTS, T.PRODUCTS) and not self._clause.has(
            T.UNDERLYING, T.UNDERLYING_ISIN, T.TENDERED, T.CHANGE, T.REDESIGNATION
        ):
            return
        for subject, isins in ((OLD_ISIN, old), (NEW_ISIN, new)):
            for isin in isins:
                yield subject.claim(isin.text.upper(), self._clause, [*words, isin], [isin], force)

    def replacement(self, phrase: Phrase[Term], first: Terms, second: Terms, verb: Terms) -> _Claims:
        """Reads "B replaces A". A preposition before the second ISIN makes that the new one."""
        leading = [term for term in self._clause.before(second[0]) if term.type not in _BEFORE_AN_ISIN]
        if of_type(leading[-1:], T.TO, T.IN, T.ON) or (
            leading[-1].type is T.WORD and verb[0].at > second[0].at
        ):
            yield from self.isin_change(phrase, first, second)
        elif (
            verb[0].value.variant == "REPLACES"
            and verb[0].at < second[0].at
            and not of_type(phrase.span, T.WORD)
        ):
            yield from self.isin_change(phrase, second, first)

    def owned_isin(self, phrase: Phrase[Term], isin: Terms, owner: Terms = (), age: Terms = ()) -> _Claims:
        """Reads "Alpha AG (ISIN ...)"."""
        between = [term for term in phrase.span if owner and owner[0].at < term.at < isin[0].at]
        leading = self._clause.before(owner[0])[-2:] if owner else ()
        is_the_bidders = of_type(leading, T.BIDDER) and of_type(between, T.AUXILIARY)
        has_another_noun = of_type(between, *_ANOTHER_NOUN) or of_type(leading, T.RIGHTS, T.OTHER_AMOUNT)
        is_far = len(between) > _LONGEST_OWNERSHIP or has_another_noun or is_the_bidders
        # A name that is far off is not the owner, unless "new" says whose shares these are.
        if is_far and not of_type(age, T.NEW):
            return
        for term in isin:
            value = OwnedIsin(term.text.upper(), owner[0] if owner else None, bool(of_type(age, T.NEW)))
            yield OWNED_ISIN.claim(
                value,
                self._clause,
                [*of_type(phrase.terms, T.ISIN_LABEL, T.UNDERLYING_ISIN), *age, term],
                [term],
            )

    def name_change(
        self, phrase: Phrase[Term], renaming: Terms, new_name: Terms, old_name: Terms = ()
    ) -> _Claims:
        """Reads a new name, with the old one if it is given."""
        if renaming[0].type is T.DATA_EVENT and renaming[0].value.variant != "NAME_CHANGE":
            return
        # "Beta is the future name of Alpha"
        if of_type(self._clause.before(new_name[0])[-2:], T.OF):
            old_name, new_name = new_name, old_name
        if new_name:
            value = Renaming(old_name[0].text if old_name else None, new_name[0].text)
            yield RENAMING.claim(value, self._clause, phrase.terms, new_name)


class ProductReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `products.lark`."""

    family = "products"
    reach = 9

    def __init__(self, clause: Clause) -> None:
        self._clause = clause

    def listed(self, phrase: Phrase[Term], codes: Terms, kinds: Terms = ()) -> _Claims:
        """Reads "the options ABC"."""
        named = tuple(codes_of(codes))
        # In "ABC (options), ABCF (futures)" each kind is that of the code before it.
        kinds = self._bracketed(codes[-1]) or [k for k in kinds if not self._follows_a_code(k)]
        kind = kind_of(kinds[0]) if len(named) == 1 and len({kind_of(term) for term in kinds}) == 1 else None
        value = Listed(named, kind, has_noun=len(phrase.terms) > len(codes))
        yield PRODUCTS.claim(
            value, self._clause, [*codes, *of_type(phrase.terms, T.PRODUCT_CODE, T.AFFECTED_PRODUCTS)], codes
        )

    def _bracketed(self, code: Term) -> Terms:
        behind = self._clause.behind(code)[:3]
        return behind[1:2] if shape_of(behind) == (T.OPEN, T.KIND, T.CLOSE) else ()

    def _follows_a_code(self, kind: Term) -> bool:
        return shape_of(self._clause.before(kind)[-2:]) == (T.CODES, T.OPEN)


class CompanyReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `company.lark`. They say who is affected, and explain no word."""

    family = "company"
    reach = 3

    def __init__(self, clause: Clause) -> None:
        self._clause = clause

    def underlying(self, phrase: Phrase[Term], name: Terms) -> _Claims:
        """Reads "contracts on Alpha"."""
        yield UNDERLYING.claim(name[0].text, self._clause, (), name)

    def absorbed(self, phrase: Phrase[Term], name: Terms, takeover: Terms, second: Terms) -> _Claims:
        """Reads "Alpha is merged into Beta"."""
        if takeover[0].value.variant == "MERGER":
            yield TARGET.claim(name[0].text, self._clause, (), name)

    def absorber(self, phrase: Phrase[Term], name: Terms, takeover: Terms, second: Terms) -> _Claims:
        """Reads "Beta absorbs Alpha"."""
        if (
            takeover[0].value.variant == "MERGER"
            and phrase.span[-2] is takeover[0]
            and takeover[0].text.islower()
        ) or takeover[0].value.variant == "ACQUISITION":
            yield TARGET.claim(second[0].text, self._clause, (), second)

    def spinning(self, phrase: Phrase[Term], name: Terms, second: Terms) -> _Claims:
        """Reads "Alpha spins off Beta"."""
        if (
            phrase.terms[1].value.variant == "SPIN_OFF"
            and phrase.terms[1].text.islower()
            and not of_type(phrase.span, T.IN, T.INTO)
        ):
            yield UNDERLYING.claim(name[0].text, self._clause, (), name)

    def offered(self, phrase: Phrase[Term], name: Terms, takeover: Terms, second: Terms) -> _Claims:
        """Reads "Alpha has received a takeover offer from Beta", and "Beta's takeover of Alpha"."""
        is_an_offer = takeover[0].value.variant in ("TAKEOVER", "EXCHANGE_OFFER")
        if is_an_offer or takeover[0].value.variant == "ACQUISITION":
            is_first = is_an_offer or phrase.terms[2].type is T.BY
            target = name if is_first else second
            yield TARGET.claim(target[0].text, self._clause, (), target)

    def parent(self, phrase: Phrase[Term], name: Terms, second: Terms) -> _Claims:
        """Reads "Beta is spun off from Alpha"."""
        yield UNDERLYING.claim(second[0].text, self._clause, (), second)

    def new_underlying(self, phrase: Phrase[Term], name: Terms = ()) -> _Claims:
        """Passes over "become contracts on Beta", which is not the affected company."""
        yield from ()

    def target(
        self, phrase: Phrase[Term], name: Terms, takeover: Terms = (), holders: Terms = (), second: Terms = ()
    ) -> _Claims:
        """Reads "an offer for Alpha" and "the shareholders of Alpha"."""
        # "Alpha shareholders" names the target, and "Alpha offers the shareholders" does not.
        is_loose = (
            bool(holders)
            and not second
            and bool(of_type(phrase.span, T.WORD, T.DEFINITE, T.OPENER, T.AUXILIARY))
        )
        # Those who approve an offer are the bidder's holders.
        is_loose = is_loose or (
            phrase.terms[0].type is T.HOLDERS and self._clause.has(T.APPROVED) and self._clause.has(T.FOR)
        )
        if not is_loose and all(term.value.variant == "ACQUISITION" for term in takeover):
            yield TARGET.claim((second or name)[0].text, self._clause, (), second or name)
