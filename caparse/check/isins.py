"""ISINs: their check digits, and the table against the header."""

from collections.abc import Iterator

from stdnum import isin

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.events import IsinChange
from caparse.model.report import Finding

_LENGTH = 12
_TABLE_FIELDS = ("underlying_isin_old", "underlying_isin_new", "product_isin_old", "product_isin_new")


def check_digits(action: CorporateAction) -> Iterator[Finding]:
    """Flags each ISIN that is malformed or has a wrong check digit."""
    # stdnum's own validation refuses the prefix XC, which Eurex gives to dividend indices.
    for number, path in _first_mentions(action).items():
        if len(number) != _LENGTH or not (number.isascii() and number.isalnum() and number.isupper()):
            message = f"{number} is no ISIN, which has {_LENGTH} capitals and digits."
            yield Finding.at(action.source_of(path), Code.ISIN_MALFORMED, message)
        elif isin.calc_check_digit(number[:-1]) != number[-1]:
            message = f"The check digit of {number} is wrong, so one of its characters is mistyped."
            yield Finding.at(action.source_of(path), Code.ISIN_CHECK_DIGIT, message)


def table_matches_header(action: CorporateAction) -> Iterator[Finding]:
    """Flags a table of ISINs that disagrees with the header."""
    if action.document_kind != "circular" or not action.product_changes:
        return
    listed = {product.code for product in action.products}
    for at, change in enumerate(action.product_changes):
        place = action.source_of(f"product_changes.{at}")
        if change.code not in listed:
            yield Finding.at(
                place, Code.TABLE_MISMATCH, f"{change.code} is not among the products in the header."
            )
        if change.changes_share_isin and change.underlying_isin_old not in (None, *action.isins):
            message = f"The old ISIN {change.underlying_isin_old} is not the one in the header."
            yield Finding.at(place, Code.TABLE_MISMATCH, message)
    in_table = {change.code for change in action.product_changes}
    # A table of codes alone lists only the products that are renamed.
    has_isins = any(getattr(change, field) for change in action.product_changes for field in _TABLE_FIELDS)
    for at, product in enumerate(action.products if has_isins else ()):
        # A dividend future's underlying is an index, which keeps its ISIN.
        if product.code not in in_table and product.kind != "dividend_future":
            message = f"{product.code} has no row in the table of old and new ISINs."
            yield Finding.at(action.source_of(f"products.{at}"), Code.TABLE_MISMATCH, message)
    old = [event.old_isin for event in action.events if isinstance(event, IsinChange)]
    if len(old) > len(set(old)):
        message = "The table gives one share more than one new ISIN."
        yield Finding.at(action.source_of("product_changes.0"), Code.TABLE_MISMATCH, message)


def table_is_whole(action: CorporateAction) -> Iterator[Finding]:
    """Flags a row that has an old ISIN and no new one."""
    for old, new in zip(_TABLE_FIELDS[::2], _TABLE_FIELDS[1::2], strict=True):
        pairs = [(bool(getattr(row, old)), bool(getattr(row, new))) for row in action.product_changes]
        for at, (has_old, has_new) in enumerate(pairs):
            if has_old and not has_new and (True, True) in pairs:
                message = "This row gives an old ISIN without the new one."
                yield Finding.at(action.source_of(f"product_changes.{at}"), Code.TABLE_MISMATCH, message)


def _first_mentions(action: CorporateAction) -> dict[str, str]:
    mentions = [(number, f"isins.{at}") for at, number in enumerate(action.isins)]
    for at, change in enumerate(action.product_changes):
        mentions += [(getattr(change, field), f"product_changes.{at}") for field in _TABLE_FIELDS]
    for at, event in enumerate(action.events):
        mentions += [
            (getattr(event, field, ""), f"events.{at}.{field}") for field in ("old_isin", "new_isin")
        ]
    return {number: path for number, path in reversed(mentions) if number}
