"""The columns of a book, by the names that position systems give them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from caparse.adjust.series import AdjustedSeries, Series
from caparse.book.headers import IGNORE, HeaderNames, key
from caparse.book.table import BookError

ColumnChoices = Mapping[str, str] | Iterable[str]
"""The header of a field's column: as a mapping, or written like "quantity=Position"."""
SIGN_FIELDS = ("side", "long_quantity", "short_quantity")
"""Columns that have no field in a series, as they only make up its quantity."""
FIELDS = (*Series._fields, *SIGN_FIELDS)
ALREADY_ADJUSTED = (
    "it is already adjusted, and adjusting it again would apply the action twice. For a book that is "
    "ready for the next action, restate the original"
)
_USUAL_NAMES = {
    "product": "productcode produkt produktcode",
    "kind": "producttype produktart",
    "expiry": "expirydate expiration expirationdate maturity verfall verfalltag verfallsdatum",
    "put_call": "callput cp pc",
    "strike": "strikeprice exerciseprice basispreis ausubungspreis",
    "version": "versionnr versionnumber versionsnummer",
    "contract_size": "lotsize tradingunit kontraktgrosse kontraktgroesse",
    "settlement_price": "previousdaysettlementprice abrechnungspreis",
    "open_interest": "oi",
    "account": "konto",
    "quantity": "qty anzahl menge",
    "underlying_isin": "isinunderlying basiswertisin isinbasiswert",
    "currency": "ccy wahrung waehrung",
    "side": "longshort ls buysell bs kaufverkauf kv longshortindicator buysellindicator",
    "long_quantity": "long longqty longbalance longposition kauf",
    "short_quantity": "short shortqty shortbalance shortposition verkauf",
}
_RARER_NAMES = {
    "product": "productid",
    "kind": "instrumenttype",
    "expiry": "contractdate maturitydate",
    "put_call": "callputflag putcallflag putorcall",
    "version": "optattribute",
    "contract_size": "contractmultiplier contractsizeshares",
    "settlement_price": "settlprice settleprice",
    "flex": "flexindicator flexflag flexible flexibleindicator isflex",
    "quantity": "netlsbalance netquantity netqty netposition",
}
_LAST_RESORTS = {"product": "symbol", "expiry": "maturitymonthyear"}
_RANKS = ({field: key(field) for field in FIELDS}, _USUAL_NAMES, _RARER_NAMES, _LAST_RESORTS)
_LACKING = (
    "It needs the column product, and others such as strike and contract_size. "
    'Name a column that is called otherwise with `columns` "product=HEADER"'
)
_MARKS_OF_ADJUSTMENT = frozenset({"newstrike", "newversion", "newcontractsize", "newsettlementprice"})


def read_choices(choices: ColumnChoices) -> list[tuple[str, str]]:
    """The user's pairs of a field and a header. Raises BookError for one that names no field."""
    if isinstance(choices, Mapping):
        pairs = list(choices.items())
    else:
        pairs = [entry.partition("=")[::2] for entry in ([choices] if isinstance(choices, str) else choices)]
    known = HeaderNames((*_RANKS, {"contract_size": "size", IGNORE: IGNORE}), "")
    chosen = []
    for name, header in pairs:
        field = known.field_of(name)
        if field is None or not header.strip():
            raise BookError(
                f'`columns` "{name}={header}" is not FIELD=HEADER with one of the fields '
                f"{', '.join(FIELDS)} or {IGNORE}"
            )
        chosen.append((field, header))
    return chosen


def book_header_names(chosen: Iterable[tuple[str, str]]) -> HeaderNames:
    """The names of a book's columns, the user's own included."""
    return HeaderNames(_RANKS, _LACKING, chosen)


def refuse_adjusted(header: Sequence[str]) -> None:
    """Raises BookError for the output of `adjust`, which has the old figures beside the new."""
    if _MARKS_OF_ADJUSTMENT.intersection(map(key, header)):
        raise BookError(ALREADY_ADJUSTED)


def distinct_names(names: Sequence[str], added: Iterable[str] = ()) -> list[str]:
    """Names for the old columns that clash neither with each other nor with the added ones."""
    taken = {*AdjustedSeries._fields, *added}
    distinct = []
    for index, name in enumerate(names):
        base = name or f"column_{index + 1}"
        candidates = (f"{base}_{number}" if number > 1 else base for number in count(1))
        distinct.append(next(each for each in candidates if each not in taken))
        taken.add(distinct[-1])
    return distinct
