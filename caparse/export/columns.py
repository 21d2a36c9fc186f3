"""The columns of the tables. An event's terms get theirs from the model."""

from collections.abc import Iterable, Iterator
from typing import get_args

from caparse.model.base import Money, Record
from caparse.model.events import Event

_SHARED_COLUMNS = {"type": "event", "in_kind": "distributed", "components": "distributed"}
# Receivers may read by position, so these never move. A term that is not listed follows them.
_FIXED_ORDER = """
    id status company isins effective_date event description product product_kind method r_factor not_adjusted
    amount amount_currency regular_dividend regular_dividend_currency total_dividend total_dividend_currency
    subscription_price subscription_price_currency dividend_disadvantage dividend_disadvantage_currency
    cash cash_currency offer_price offer_price_currency closing_price closing_price_currency
    paid_per old_shares new_shares held_shares additional_shares acquirer old_isin new_isin old_name new_name
    distributed basket new_code underlying_isin_old underlying_isin_new product_isin_old product_isin_new
    issue_date last_cum_date conditions revision
    share_class last_trading_date book_out_date invalid_isins
    instalments face_value_cut voluntary stock_dividend
"""


def column_of(term: str) -> str:
    """The column that holds this field of an event."""
    return _SHARED_COLUMNS.get(term, term)


def columns_for(event_types: Iterable[type[Record]]) -> tuple[str, ...]:
    """The fixed columns, then those of any other term of these events, in the model's order."""
    terms = (column for event_type in event_types for column in _term_columns(event_type))
    return tuple(dict.fromkeys((*_FIXED_ORDER.split(), *terms)))


def _term_columns(event_type: type[Record]) -> Iterator[str]:
    for term, field in event_type.model_fields.items():
        yield column_of(term)
        if Money in (field.annotation, *get_args(field.annotation)):
            yield f"{term}_currency"


COLUMNS = columns_for(get_args(get_args(Event)[0]))
