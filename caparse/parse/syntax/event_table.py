"""All that the parser and the checks know of each event type."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from caparse.model.action import Method
from caparse.model.events import EventType
from caparse.parse.syntax.term_types import T


class RatioCounts(Enum):
    """How an event's ratio counts shares."""

    NONE = auto()
    TOTAL = auto()
    """`old_shares` become `new_shares`."""
    ADDITIONAL = auto()
    """`additional_shares` come on top of `held_shares`."""


class EventKind(NamedTuple):
    """One row of the table."""

    type: EventType
    term: T
    """The type of term that its wordings get, which says in which phrases they can stand."""
    wordings: Mapping[str, Mapping[str, bool]]
    """Its EVENT__ terminals in the vocabularies, each with the fields that the wording sets."""
    required: Mapping[str, str] = {}
    """The fields that a notice has to state, with their names in a finding."""
    counts: RatioCounts = RatioCounts.NONE
    hints: tuple[T, ...] = ()
    """Terms that name the event without being its name."""
    stands_for: tuple[EventType, ...] = ()
    """Events that Eurex may call by this one's name within a notice."""
    methods: tuple[Method, ...] = ()
    """The methods that Eurex applies to it, besides the R-factor."""
    lowers_price: bool = False
    has_other_party: bool = False
    """Its notices name other companies too."""


class Wording(NamedTuple):
    """What one EVENT__ terminal means."""

    kind: EventKind
    sets: Mapping[str, bool]


_AMOUNT, _TOTAL, _ADDITIONAL = {"amount": "amount"}, {"new_shares": "ratio"}, {"additional_shares": "ratio"}
_CLOSED_OUT: tuple[Method, ...] = ("fair_value", "intrinsic_value")

_TABLE = (
    EventKind(
        "special_dividend",
        T.CASH_EVENT,
        {
            "SPECIAL_DIVIDEND": {},
            "ADDITIONAL_DIVIDEND": {},
            "DIVIDEND_IN_KIND": {},
            "BOTH_DIVIDENDS": {},
            "CASH_DISTRIBUTION": {},
        },
        _AMOUNT,
        stands_for=("capital_repayment", "spin_off"),
        methods=("basket",),
        lowers_price=True,
    ),
    EventKind(
        "capital_repayment",
        T.CASH_EVENT,
        {"CAPITAL_REPAYMENT": {}, "FACE_VALUE_CUT": {"face_value_cut": True}},
        _AMOUNT,
        stands_for=("special_dividend",),
        lowers_price=True,
    ),
    EventKind(
        "stock_split",
        T.SHARE_EVENT,
        {"STOCK_SPLIT": {}},
        _TOTAL,
        RatioCounts.TOTAL,
        stands_for=("reverse_split",),
        lowers_price=True,
    ),
    EventKind("reverse_split", T.SHARE_EVENT, {"REVERSE_SPLIT": {}}, _TOTAL, RatioCounts.TOTAL),
    EventKind(
        "bonus_issue",
        T.SHARE_EVENT,
        {"BONUS_ISSUE": {}, "STOCK_DIVIDEND": {"stock_dividend": True}},
        _ADDITIONAL,
        RatioCounts.ADDITIONAL,
        hints=(T.FREE_SHARES,),
        lowers_price=True,
    ),
    EventKind(
        "rights_issue",
        T.SHARE_EVENT,
        {"RIGHTS_ISSUE": {}, "CAPITAL_INCREASE": {}},
        _ADDITIONAL | {"subscription_price": "subscription price"},
        RatioCounts.ADDITIONAL,
        hints=(T.SUBSCRIPTION_PRICE, T.SUBSCRIPTION_RATIO, T.RIGHTS),
        methods=("basket",),
        lowers_price=True,
    ),
    EventKind(
        "spin_off",
        T.SHARE_EVENT,
        {"SPIN_OFF": {}},
        _ADDITIONAL,
        RatioCounts.ADDITIONAL,
        stands_for=("special_dividend",),
        methods=("basket",),
        lowers_price=True,
        has_other_party=True,
    ),
    EventKind(
        "merger",
        T.OFFER_EVENT,
        {"MERGER": {"voluntary": False}, "EXCHANGE_OFFER": {"voluntary": True}},
        {"new_shares": "exchange ratio"},
        RatioCounts.TOTAL,
        hints=(T.EXCHANGE_RATIO,),
        stands_for=("takeover_offer",),
        methods=(*_CLOSED_OUT, "basket"),
        has_other_party=True,
    ),
    EventKind(
        "takeover_offer",
        T.OFFER_EVENT,
        {"TAKEOVER": {"voluntary": True}, "ACQUISITION": {}, "SCHEME": {"voluntary": False}},
        {"offer_price": "offer price"},
        hints=(T.OFFER_PRICE,),
        stands_for=("merger",),
        methods=_CLOSED_OUT,
        has_other_party=True,
    ),
    EventKind("isin_change", T.DATA_EVENT, {"ISIN_CHANGE": {}}),
    EventKind("name_change", T.DATA_EVENT, {"NAME_CHANGE": {}}, {"new_name": "new name"}),
    EventKind("delisting", T.DATA_EVENT, {"DELISTING": {}}, methods=_CLOSED_OUT, has_other_party=True),
)

EVENT_KINDS: Mapping[EventType, EventKind] = {kind.type: kind for kind in _TABLE}
EVENT_WORDINGS = {name: Wording(kind, sets) for kind in _TABLE for name, sets in kind.wordings.items()}
EVENT_HINTS = {term: kind for kind in _TABLE for term in kind.hints}


def events_with(term: T) -> tuple[EventType, ...]:
    """The event types whose wordings are terms of this type."""
    return tuple(kind.type for kind in _TABLE if kind.term is term)


CASH_EVENTS = events_with(T.CASH_EVENT)
SHARE_EVENTS = events_with(T.SHARE_EVENT)
OFFER_EVENTS = events_with(T.OFFER_EVENT)
DATA_EVENTS = events_with(T.DATA_EVENT)
