"""A morning's downloads, and the store that they give."""

import random
from contextlib import chdir
from dataclasses import replace
from datetime import date
from decimal import Decimal

from typer.testing import CliRunner

from caparse.cli.app import app
from tests.support.circulars import random_circular
from tests.support.typeset import typeset

TODAY = date(2027, 4, 26)


def circular(seed, company, issued, effective, *, split=False, **changes):
    drawn = random_circular(random.Random(seed), "en", split)
    dates = {"issue_date": date.fromisoformat(issued), "effective_date": date.fromisoformat(effective)}
    return replace(drawn, company=company, **dates, **changes)


def dividends(special, regular):
    return {"currency": "EUR", "dividends": (Decimal(special), Decimal(regular))}


def mistyped(notice):
    return replace(notice, isin=notice.isin[:-1] + str((int(notice.isin[-1]) + 1) % 10))


SOUND = circular(1, "Talwerk AG", "2027-04-12", "2027-04-30", **dividends("1.50", "0.80"))
MISTYPED = mistyped(SOUND)
DISPUTED = circular(2, "Küstenlux Energie SE", "2027-04-14", "2027-05-12", **dividends("2.40", "1.10"))
UPDATED = circular(3, "Orbinova Pharma NV", "2027-03-22", "2027-05-04", **dividends("0.60", "0.35"))
SPLIT = circular(4, "Fjellgate Logistik AB", "2027-04-19", "2027-05-12", split=True)
PAST = circular(5, "Velaflor Holding SA", "2027-02-01", "2027-03-02", **dividends("3.00", "2.15"))
AS_TEXT = circular(6, "Tessamont Oyj", "2027-04-20", "2027-05-27", **dividends("0.45", "0.90"))


def write_downloads(folder):
    folder.mkdir()
    pdfs = {
        "talwerk": MISTYPED,
        "kuestenlux-en": DISPUTED,
        "kuestenlux-de": replace(DISPUTED, language="de", **dividends("2.90", "1.10")),
        "orbinova": UPDATED,
        "orbinova-update": replace(UPDATED, issue_date=date(2027, 4, 15), **dividends("0.75", "0.35")),
        "fjellgate": SPLIT,
        "velaflor": PAST,
    }
    for name, notice in pdfs.items():
        (folder / f"{name}.pdf").write_bytes(typeset(notice))
    (folder / "tessamont.txt").write_text(AS_TEXT.text(), "utf-8")
    (folder / "cut-off.pdf").write_bytes(typeset(PAST)[:900])


def ingest(folder):
    """Ingests `downloads` into `caparse.db`, both in the folder, and returns the store's path."""
    with chdir(folder):
        arguments = ["ingest", "downloads", "--db", "caparse.db", "--reader", "pdfium"]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code in (0, 1), result.output
    return folder / "caparse.db"
