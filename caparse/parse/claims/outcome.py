"""What happens to the contracts: the method, conditions, and which products are adjusted or left alone."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Any, NamedTuple, cast

from caparse.model.action import Method
from caparse.model.products import ProductKind
from caparse.parse.claims.claim import Claim, Force, Subject
from caparse.parse.claims.identifiers import kind_of
from caparse.parse.claims.negation import owns_its_negation
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, codes_of, of_type, text_of


class ProductScope(NamedTuple):
    """The products that a statement is about. With no code and no kind, it is about all of them."""

    codes: tuple[str, ...]
    kinds: frozenset[ProductKind]
    is_exclusive: bool = False
    """It says "only"."""
    lacks_interest: bool = False

    @property
    def is_for_some_kinds(self) -> bool:
        """Whether it names kinds of product, and not both the options and the futures."""
        return bool(self.kinds) and not self.kinds >= {"option", "future"}


class Kept(Enum):
    """What a clause says stays as it is."""

    TERMS = auto()
    """Strikes, sizes or versions."""
    CONTRACTS = auto()
    REFERENCE_DATA = auto()


METHOD: Subject[Method] = Subject(Group.BESIDE_METHOD)
CONDITIONAL_METHOD: Subject[Method] = Subject(Group.BESIDE_METHOD)
METHOD_NAMED: Subject[Method] = Subject(Group.BESIDE_METHOD)
METHOD_DENIED: Subject[Method] = Subject(Group.BESIDE_METHOD)
ADJUSTED: Subject[ProductScope] = Subject(Group.BESIDE_SCOPE)
TREATED: Subject[ProductScope] = Subject()
"""The products to which a clause applies a method."""
NOT_ADJUSTED: Subject[ProductScope] = Subject(Group.BESIDE_EXEMPTION)
NO_INTEREST: Subject[ProductScope] = Subject(Group.BESIDE_EXEMPTION)
UNCHANGED: Subject[Kept] = Subject(Group.BESIDE_EXEMPTION)
CONDITION: Subject[str] = Subject(Group.BESIDE_CONDITION, beside_exact=Group.BESIDE_NOTHING)

_Claims = Iterator[Claim[Any]]
_APPLYING = (
    T.SETTLED,
    T.BOOKED_OUT,
    T.POSITIONS,
    T.OPEN_INTEREST,
    T.CODES,
    T.VALUATION_INPUT,
    T.CALLS_PUTS,
    T.SERIES,
    T.FINAL_PRICES,
    T.EUREX,
)
_NAMES_A_METHOD = ("method", "methode", "settlement", "abrechnung", "verfahren")
_ADJUSTABLE = (T.POINTER, T.OFFER_PRICE, T.SUBSCRIPTION_PRICE, T.EXCHANGE_RATIO, T.OTHER_DATE, T.COMPANY)
_DENIALS = (T.NO_ADJUSTMENT, T.NO_OPEN_INTEREST, T.NOT)
_REFERENCE_DATA = (
    T.POSITION_COUNT,
    T.PRODUCT_CODE,
    T.PRODUCT_ISIN,
    T.PRODUCT_NAME,
    T.ISIN_LABEL,
    T.NAME_LABEL,
    T.STANDARD_SIZE,
    T.UNDERLYING_ISIN,
)
# Here "may" gives a right, and sets no condition.
_PERMITS = (T.SUBSCRIBE, T.BUY, T.RIGHTS, T.SUBSCRIPTION_PRICE, T.COURTESY, T.POINTER, T.URL, T.EXERCISE)


def is_conditional(clause: Clause) -> bool:
    """Whether what the clause says depends on something still open."""
    if clause.has(T.POSSIBLY) and (clause.has(T.METHOD) or not clause.has(*_PERMITS)):
        return True
    awaits = clause.has(T.WHEN) and clause.has(T.METHOD, T.ADJUST, T.SETTLED, T.COMPLETED, T.APPROVED)
    awaits = awaits or (clause.has(T.BEFORE) and clause.has(T.CONDITION) and clause.has(T.COMPLETED, T.MET))
    return (clause.has(T.IF) or awaits) and (clause.has_any(Group.PREREQUISITE) or clause.has(T.METHOD))


def read_condition(clause: Clause) -> _Claims:
    """A condition is kept in its own words, and settles nothing."""
    if is_conditional(clause):
        yield CONDITION.claim(
            text_of(clause.terms), clause, of_type(clause.terms, T.IF, T.WHEN, T.POSSIBLY), clause.terms
        )


class OutcomeReader(PhraseReader[Term, Claim[Any]]):
    """Reads the phrases of `outcome.lark`."""

    family = "outcome"
    reach = 9

    def __init__(self, clause: Clause) -> None:
        self._clause = clause

    def method(self, phrase: Phrase[Term], named: Terms) -> _Claims:
        """Reads a method that is applied, is conditional, or is only spoken of."""
        clause = self._clause
        if not _is_about_the_contracts(named[0], clause) or (
            _is_left_open(clause) and not is_conditional(clause)
        ):
            return
        applied = METHOD if _is_applied(named[0], clause) else METHOD_NAMED
        subject = CONDITIONAL_METHOD if is_conditional(clause) else applied
        yield subject.claim(_method(named), clause, named)
        if subject is METHOD and clause.part is Part.ANNOUNCEMENT and clause.has(T.KIND):
            yield TREATED.claim(_scope(clause.terms), clause, (), named)

    def method_denied(self, phrase: Phrase[Term], named: Terms = (), factor: Terms = ()) -> _Claims:
        """Reads "are not settled at fair value"."""
        # "As previously announced" denies nothing, and "originally to be settled" leaves the outcome open.
        if phrase.terms[0].value.variant == "EARLIER":
            if of_type(self._clause.behind(phrase.terms[0])[:1], T.PUBLISHED):
                yield from self.method(phrase, named)
            return
        if not owns_its_negation(phrase):
            return
        subject = CONDITIONAL_METHOD if is_conditional(self._clause) else METHOD_DENIED
        method = _method(named) if named else "r_factor" if factor else "fair_value"
        yield subject.claim(method, self._clause, phrase.terms, phrase.span, Force.REVISING)

    def not_adjusted(self, phrase: Phrase[Term]) -> _Claims:
        """Reads "will not be adjusted", with the products that it is said of."""
        scope = self._denied_scope(phrase)
        if scope is None or not owns_its_negation(phrase) or self._is_said_of_something_else(phrase):
            return
        if is_conditional(self._clause) and not scope.codes and not scope.kinds:
            yield CONDITIONAL_METHOD.claim("none", self._clause, phrase.terms)
        elif self._clause.has(T.TECHNICAL) or (self._clause.has(T.STRIKES, T.SIZE) and not scope.codes):
            yield UNCHANGED.claim(Kept.TERMS, self._clause, phrase.terms)
        else:
            force = Force.REVISING if self._clause.has(T.REVISED, T.UPDATE) else Force.PLAIN
            yield NOT_ADJUSTED.claim(
                scope, self._clause, [*phrase.terms, *self._lists(scope)], phrase.terms, force
            )

    def no_open_interest(self, phrase: Phrase[Term]) -> _Claims:
        """Reads "no open interest in ABC"."""
        if scope := self._denied_scope(phrase):
            yield NO_INTEREST.claim(scope, self._clause, [*phrase.terms, *self._lists(scope)], phrase.terms)

    def unchanged(self, phrase: Phrase[Term]) -> _Claims:
        """Reads what stays as it is."""
        clause = self._clause
        if clause.has(T.STRIKES, T.SIZE, T.VERSION):
            yield UNCHANGED.claim(Kept.TERMS, clause, phrase.terms)
        elif phrase.terms[0].type is T.STAYS:
            return
        elif clause.has(*_REFERENCE_DATA) and not (clause.has(T.CODES) and clause.has(T.KIND)):
            yield UNCHANGED.claim(Kept.REFERENCE_DATA, clause, phrase.terms)
        elif clause.has_any(Group.PRODUCTS) or clause.has(
            T.CODES, T.POSITIONS, T.OPEN_INTEREST, T.TRADING, T.METHOD
        ):
            yield UNCHANGED.claim(Kept.CONTRACTS, clause, phrase.terms)

    def adjusted(self, phrase: Phrase[Term]) -> _Claims:
        """Reads which products are adjusted."""
        clause = self._clause
        names_products = clause.has_any(Group.PRODUCTS) or clause.has(T.CODES)
        if phrase.terms[0].type is not T.ADJUST and not names_products:
            return
        terms = clause.segment_of(phrase.terms[0]) if clause.has(*_DENIALS) else clause.terms
        only = [term for term in of_type(terms, T.ONLY) if _restricts_products(term, terms)]
        scope = _scope(terms)._replace(is_exclusive=bool(only))
        # "For the special dividend only" is what the R-factor does anyway.
        only += [term for term in of_type(terms, T.ONLY) if of_type(_near(term, terms), T.CASH_EVENT)]
        yield ADJUSTED.claim(scope, clause, [*phrase.terms, *only], phrase.terms)

    def _is_said_of_something_else(self, phrase: Phrase[Term]) -> bool:
        """As in "the timetable will not be adjusted"."""
        segment = self._clause.segment_of(phrase.terms[0])
        names_contracts = among(
            segment, {*Group.PRODUCTS.terms, T.CODES, T.EUREX, T.STRIKES, T.SIZE, T.SERIES}
        )
        return not names_contracts and bool(of_type(_near(phrase.terms[0], segment), *_ADJUSTABLE))

    def _denied_scope(self, phrase: Phrase[Term]) -> ProductScope | None:
        """The products of a denial; None where the same breath also speaks of products that are adjusted."""
        own = {term.at for term in phrase.terms}

        def affirms(terms: Terms) -> bool:
            return any(term.type in (T.ADJUST, T.OPEN_INTEREST) and term.at not in own for term in terms)

        segments = self._clause.segments()
        own_segment = self._clause.segment_of(phrase.terms[0])
        if affirms(own_segment):
            return None
        denied = (s for s in segments if s == own_segment or not (affirms(s) or of_type(s, T.METHOD)))
        terms = [term for segment in denied for term in segment]
        return _scope(terms)._replace(lacks_interest=self._clause.has(T.NO_OPEN_INTEREST))

    def _lists(self, scope: ProductScope) -> Terms:
        return [term for term in of_type(self._clause.terms, T.CODES) if term.value.labels[0] in scope.codes]


def _is_about_the_contracts(method: Term, clause: Clause) -> bool:
    """Whether it is Eurex's method, and neither a share's worth nor what another market does."""
    of_a_share = [term.type for term in clause.behind(method)[:3] if term.type is not T.DEFINITE][:2]
    if of_a_share in ([T.OF, T.SHARES], [T.OF, T.NAME], [T.OF, T.COMPANY]):
        return False
    if of_type(clause.before(method)[-2:], T.CHANGE):
        return False
    return clause.has(T.EUREX) or not clause.has(T.MARKET, T.OTHER_VENUE)


def _is_applied(method: Term, clause: Clause) -> bool:
    """Whether the clause lays the method down. "The fair value rests on ..." only speaks of it."""
    is_a_heading = clause.part is not Part.ANNOUNCEMENT or not clause.has(T.STOP)
    is_named = method.value.variant in ("R_FACTOR", "BASKET") or method.text.lower().endswith(_NAMES_A_METHOD)
    return is_a_heading or is_named or clause.has(*_APPLYING) or clause.has_any(Group.PRODUCTS)


def _is_left_open(clause: Clause) -> bool:
    """Whether the clause speaks of a method without applying it: "a settlement requires", "is pending"."""
    if clause.has(T.THEREFORE, T.MET, T.DATE):
        return False
    nouns = [
        term for term in of_type(clause.terms, T.SETTLED) if of_type(clause.before(term)[-1:], T.INDEFINITE)
    ]
    nouns = [term for term in nouns if not of_type(clause.before(term)[-2:], T.TO, T.IN)]
    if nouns and not any(term.value.variant == "" for term in of_type(clause.terms, T.AUXILIARY)):
        return True
    return clause.has(T.NOT_YET, T.TO_BE_ANNOUNCED, T.CONDITION, T.LATER, T.CAN)


def _method(named: Terms) -> Method:
    return cast(Method, named[0].value.variant.lower())


def _scope(terms: Terms) -> ProductScope:
    return ProductScope(tuple(codes_of(terms)), frozenset(map(kind_of, of_type(terms, T.KIND))))


def _restricts_products(only: Term, terms: Terms) -> bool:
    near = _near(only, terms)
    return bool(of_type(near, T.KIND, T.CODES)) and not among(near, Group.EVENT.terms)


def _near(word: Term, terms: Terms) -> Terms:
    return [term for term in terms if abs(term.at - word.at) <= 3]
