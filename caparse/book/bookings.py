"""The bookings of a run: its affected rows with their amounts, and the totals of each account."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from sys import intern
from typing import IO, Any, Literal, NamedTuple

from caparse.adjust.arithmetic import ZERO, add, multiply
from caparse.adjust.rules import position_amount
from caparse.adjust.series import AdjustedSeries
from caparse.adjust.summary import Tally, direction_of
from caparse.book.book_csv import BookCsv
from caparse.book.columns import distinct_names
from caparse.book.reader import Book
from caparse.book.table import CellValue
from caparse.output.cells import csv_text

_AMOUNT = AdjustedSeries._fields.index("equalization_amount")


class CurrencyTotal(NamedTuple):
    """What a run means in money for one account in one currency."""

    account: str | None
    currency: str | None
    equalization_amount: Decimal | None
    """The sum of the positions' rounded amounts. Positive: the account pays."""
    equalization_direction: Literal["pays", "receives"] | None
    variation_margin_base: Decimal | None
    positions_without_price: int


class Booking(NamedTuple):
    """What all positions in one series have in common, ready to be written."""

    action: str
    figures: tuple[str, ...]
    """The added columns and the currency, with the amounts of the position still empty."""
    equalization: Decimal | None
    margin_base: Decimal | None
    """Like `equalization`, for one contract."""
    ledgers: defaultdict[str | None, Tally] | None
    """Those of its currency; None if no money moves."""


class Bookings:
    """Writes the bookings as the rows stream by, and keeps the totals."""

    def __init__(self, stream: IO[str], book: Book) -> None:
        self._book, self._csv = book, BookCsv(stream, book)
        self._ledgers: defaultdict[str | None, defaultdict[str | None, Tally]] = defaultdict(
            lambda: defaultdict(Tally)
        )
        self._account_at, self._accounts = book.columns.get("account"), book.readers["account"]
        self._amount_at = 1 + len(book.table.header) + _AMOUNT
        names = distinct_names(book.table.header, added=("action", "currency"))
        self._csv.write(["action", *map(csv_text, names), *AdjustedSeries._fields, "currency"])

    def prepare(self, action: str, new: AdjustedSeries, currency: str | None, equalizes: bool) -> Booking:
        """The booking for a series; `new` has no position's amounts."""
        price, size = new.new_settlement_price, new.new_contract_size
        base = None if price is None or size is None else multiply(price, size)
        moves_money = new.r_factor and (new.new_strike is None or equalizes)
        figures = (*map(intern, self._csv.new_cells(new)), currency or "")
        return Booking(
            action, figures, new.equalization, base, self._ledgers[currency] if moves_money else None
        )

    def add(self, cells: Sequence[CellValue], booking: Booking) -> None:
        """Writes one row and adds its amounts to its account. Raises FieldError for a bad cell."""
        action, figures, equalization, margin_base, ledgers = booking
        quantity, at = self._book.quantity(cells), self._amount_at
        row = [action, *self._csv.old_cells(cells), *figures]
        if ledgers is not None and quantity is not None:
            account: Any = None if self._account_at is None else self._accounts[cells[self._account_at]]
            ledger = ledgers[account]
            if equalization is not None:
                amount = position_amount(equalization, quantity)
                ledger.equalization = add(ledger.equalization or ZERO, amount)
                row[at], row[at + 1] = self._csv.amount(amount), direction_of(amount) or ""
            elif margin_base is not None:
                amount = position_amount(margin_base, quantity)
                ledger.margin_base = add(ledger.margin_base or ZERO, amount)
                row[at + 2] = self._csv.amount(amount)
            else:
                ledger.unpriced += 1
        self._csv.write(row)

    def totals(self) -> list[CurrencyTotal]:
        """The sums booked so far, sorted by account and then currency."""
        totals = [
            CurrencyTotal(account, currency, *ledger.total(account)[1:])
            for currency, ledgers in self._ledgers.items()
            for account, ledger in ledgers.items()
        ]
        return sorted(totals, key=lambda total: (total.account or "", total.currency or ""))


def write_totals(stream: IO[str], book: Book, totals: Sequence[CurrencyTotal]) -> None:
    """Writes the totals as CSV."""
    out = BookCsv(stream, book)
    out.write([*CurrencyTotal._fields])
    for account, currency, cash, direction, base, unpriced in totals:
        amounts = [out.amount(cash), direction or "", out.amount(base), str(unpriced)]
        out.write([csv_text(account or ""), currency or "", *amounts])
