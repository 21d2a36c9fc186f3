"""A desk with a store and a folder, for the tests of impact, restate and reconcile."""

import csv
from datetime import date

from caparse.book import read_book, restate
from tests.support.records import ISIN, add, circular, dividend, options

EX_DAY = date(2026, 4, 28)
BERG_ISIN, SECOND_CLASS = "CH0900000032", "CH0900000024"
HEADER = (
    "account,product,underlying_isin,kind,expiry,put_call,strike,version,contract_size,"
    "settlement_price,quantity\n"
)
CALL = f"A1,TLWK,{ISIN},option,2026-12,C,76.00,0,100,25.40,10\n"
FUTURE = f"A1,TLWF,{ISIN},future,2026-12,,,,100,101.2000,-3\n"
BERG = f"A2,BERG,{BERG_ISIN},option,2026-12,P,130.00,0,100,9.40,40\n"
BYSTANDER = "A2,FERN,CH0900000040,option,2026-12,P,80.00,0,100,4.15,-30\n"
BOOK = HEADER + CALL + BYSTANDER + FUTURE + BERG
CLOSES = {ISIN: "CHF 101.40", BERG_ISIN: "SEK 140.00"}
_FUTURES = {
    "same_r_factor": True,
    "price_operation": "multiply",
    "size_operation": "divide",
    "orders_deleted": True,
    "includes_flex": True,
    "successors": [{"kind": "future", "contract_size": "100"}],
    "no_new_expiries": True,
    "halted_without_open_interest": True,
}


def talwerk(**fields):
    products = [*options("TLWK"), {"code": "TLWF", "kind": "future"}]
    procedure = circular()["procedure"] | {"futures": _FUTURES, "skip_without_open_interest": True}
    return circular(**{"products": products, "procedure": procedure} | fields)


def bergbahn(**fields):
    own = {"company": "Bergbahn AB", "isins": [BERG_ISIN], "products": options("BERG")}
    return circular(**own | {"events": dividend("9.50", "8.00", "SEK")} | fields)


def rows_of(path, delimiter=","):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter))


def column(path, name):
    return [row[name] for row in rows_of(path)]


class Desk:
    def __init__(self, store, folder):
        self.store, self.folder = store, folder

    def ingest(self, *records):
        """The id of the last record's company."""
        company = records[-1]["company"].split()[0].lower()
        return next(a.id for a in add(self.store, *records) if a.action.company.lower().startswith(company))

    def file(self, content=BOOK, name="positions.csv"):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def restate(self, path=None, out="out", day=EX_DAY, **keywords):
        book = read_book(path or self.file())
        return restate(self.store, book, day, self.folder / out, **{"prices": CLOSES, "by": "ops"} | keywords)
