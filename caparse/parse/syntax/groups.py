"""The groups of terms in `grammars/groups.lark`. A test keeps this list and that file in step."""

from enum import StrEnum, auto
from functools import cache

from caparse.parse.syntax.grammar import rules_of, terms_below
from caparse.parse.syntax.term_types import T


class Group(StrEnum):
    """Terms that play one role."""

    GLUE = auto()
    IN_PASSING = auto()
    EVENT = auto()
    PRODUCTS = auto()
    FIGURE = auto()
    HARD_FIGURE = auto()
    TOUCHING = auto()
    BEARING = auto()
    NEWS = auto()
    DOUBT_ON_OUTCOME = auto()
    PREREQUISITE = auto()
    TAKES_A_NEGATION = auto()
    OPERATOR = auto()
    ARITHMETIC = auto()
    BESIDE_NOTHING = auto()
    BESIDE_EVENT = auto()
    BESIDE_AMOUNT = auto()
    BESIDE_RATIO = auto()
    BESIDE_DATE = auto()
    BESIDE_OTHER_DAY = auto()
    BESIDE_SCOPE = auto()
    BESIDE_EXEMPTION = auto()
    BESIDE_WITHDRAWAL = auto()
    BESIDE_CONDITION = auto()
    BESIDE_IDENTIFIER = auto()
    BESIDE_OWNED_ISIN = auto()
    BESIDE_METHOD = auto()
    BESIDE_STANDARD_SIZE = auto()
    BESIDE_FACTOR = auto()
    BESIDE_INSTALMENTS = auto()
    BESIDE_ARITHMETIC = auto()
    BESIDE_ROUNDING = auto()
    BESIDE_PRICES = auto()
    BESIDE_FLEX = auto()
    BESIDE_LISTING = auto()
    BESIDE_FORMULA = auto()
    BESIDE_RESULT = auto()
    BESIDE_TITLE = auto()
    BESIDE_POINTER = auto()
    BESIDE_COURTESY = auto()
    BESIDE_OFFER_NEWS = auto()
    BESIDE_OFFER_TERMS = auto()
    BESIDE_FAILURE = auto()
    BESIDE_SETTLEMENT = auto()
    BESIDE_END_OF_TRADING = auto()
    BESIDE_EXERCISE_BAN = auto()
    BESIDE_REDESIGNATION = auto()
    BESIDE_BASKET_HANDLING = auto()
    BESIDE_FRACTIONS = auto()
    BESIDE_CONVERSION = auto()
    BESIDE_FACTOR_BASIS = auto()
    BESIDE_APPROVAL = auto()
    BESIDE_OPEN_DATE = auto()
    BESIDE_UPDATE = auto()
    BESIDE_RIGHTS_VALUE = auto()
    BESIDE_DIVIDEND_RIGHT = auto()
    BESIDE_RESULT_HEADING = auto()
    BESIDE_SHARE_OFFER = auto()
    BESIDE_STAKE = auto()
    BESIDE_CLASS_CONVERSION = auto()
    BESIDE_FIRST_LISTING = auto()
    BESIDE_IN_KIND = auto()
    BESIDE_LISTING_GOES_ON = auto()
    BESIDE_FINAL_PRICE_NOTE = auto()
    BESIDE_BACKGROUND = auto()
    HEADING = auto()
    NEVER_IN_A_NAME = auto()
    LEADS_ON = auto()
    ABOUT_CONTRACTS = auto()
    EUREX_WORDING = auto()
    IN_A_RESULT = auto()
    MARKS_A_ROW = auto()
    NOT_IN_A_ROW = auto()

    @property
    def terms(self) -> frozenset[T]:
        """The types of term in this group."""
        return _members(self)


@cache
def _members(rule: str) -> frozenset[T]:
    return frozenset(map(T, terms_below(rules_of("groups"), rule)))
