"""Writes the demo's circular: `python -m tests.support.demo_circular`."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from tests.support.circulars import Circular
from tests.support.typeset import typeset

PATH = Path(__file__).parents[2] / "fixtures" / "demo" / "circular.pdf"
CIRCULAR = Circular(
    language="en",
    company="Nordwerk AG",
    isin="DE000NWK0005",
    issue_date=date(2027, 3, 18),
    effective_date=date(2027, 5, 13),
    products={"option": ("NWK",), "future": ("NWKF",), "dividend_future": ("N2WK",)},
    dividends=(Decimal("1.50"), Decimal("1.20")),
)

if __name__ == "__main__":
    PATH.parent.mkdir(exist_ok=True)
    PATH.write_bytes(typeset(CIRCULAR))
