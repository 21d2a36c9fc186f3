"""Sample circulars about invented issuers, each with the record that it should give."""

import random
import string
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from stdnum import isin as stdnum_isin

from caparse.adjust.calendar import is_exchange_day
from tests.support.circulars_wording import WORDING

_STEMS = ("Nord", "Süd", "Alpen", "Küsten", "Vela", "Orbi", "Tessa", "Lumi", "Öster", "Bré", "Fjell", "Grafi")
_ENDINGS = ("werk", "tal", "nova", "tec", "mont", "flor", "stahl", "lux", "via", "fina", "berg", "gate")
_TRADES = ("", "Holding", "Group", "Energie", "Pharma", "Logistik", "Industrial Systems", "Papier & Karton")
_HOMES = (
    ("DE", "EUR", "AG"),
    ("DE", "EUR", "SE"),
    ("CH", "CHF", "AG"),
    ("CH", "CHF", "Ltd"),
    ("FR", "EUR", "SA"),
    ("NL", "EUR", "NV"),
    ("SE", "SEK", "AB"),
    ("FI", "EUR", "Oyj"),
)
_KINDS = ("option", "future", "total_return_future", "dividend_future")


class Part(NamedTuple):
    """A title, heading, paragraph or bullet with its text, or a table with its rows."""

    kind: str
    content: str | tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Circular:
    """A special dividend if `dividends` is given, else a split into `new_shares` with a new ISIN."""

    language: str
    company: str
    isin: str
    issue_date: date
    effective_date: date
    products: dict[str, tuple[str, ...]]
    """Codes by kind. A kind without codes is a row with an empty cell."""
    currency: str = "EUR"
    dividends: tuple[Decimal, Decimal] | None = None
    """The special and the regular one."""
    new_shares: int = 1
    new_isin: str = ""
    product_isins: dict[str, tuple[str, str]] = field(default_factory=dict)
    contract_size: int = 100

    @property
    def sections(self):
        paragraphs = (2, 2, 2, 2) if self.dividends else (5, 5, 4, 6)
        numbers = ("1.6.7", "1.13.8", "1.26.11", "2.6.10.1")
        return [f"{number} ({paragraph})" for number, paragraph in zip(numbers, paragraphs, strict=True)]

    @property
    def r_factor(self):
        return (1 / Decimal(self.new_shares)).quantize(Decimal("1e-8"))

    @property
    def successors(self):
        return [kind for kind in ("future", "dividend_future") if self.products.get(kind)]

    @property
    def parts(self):
        words = WORDING[self.language]
        return [
            *self._head(words),
            *(self._dividend(words) if self.dividends else self._split(words)),
            *self._steps(words),
            Part("paragraph", words["sample"]),
        ]

    def text(self):
        """The circular as a converter would deliver it, with tabs between cells."""
        return "\n\n".join(
            "\n".join(map("\t".join, content)) if kind == "table" else "- " * (kind == "bullet") + content
            for kind, content in self.parts
        )

    def _head(self, words):
        def spelled(day):
            return words["date"].format(
                day=day.day, month=words["months"].split()[day.month - 1], year=day.year
            )

        rows = (
            (words["action"], words["special_dividend" if self.dividends else "stock_split"]),
            (words["company"], self.company),
            ("ISIN", self.isin),
            (words["rules"], words["sections"].format(", ".join(self.sections))),
            *((words[kind], ", ".join(codes)) for kind, codes in self.products.items()),
        )
        return [
            Part("title", words["title"]),
            Part("paragraph", words["issue_date"].format(spelled(self.issue_date))),
            Part("paragraph", words["effective_date"].format(spelled(self.effective_date))),
            Part("paragraph", words["contact"]),
            Part("table", rows),
        ]

    def _figure(self, value):
        return f"{value:f}".replace(".", "," if self.language == "de" else ".")

    def _dividend(self, words):
        amount, regular = (f"{self.currency} {self._figure(value)}" for value in self.dividends)
        return [
            Part(
                "paragraph",
                words["dividend_terms"].format(company=self.company, amount=amount, regular=regular),
            ),
            Part("paragraph", words["website"]),
            Part("paragraph", words["dividend_effect"]),
            *(Part("heading", heading) for heading in words["procedure"]),
            Part("table", words["formula"]),
        ]

    def _split(self, words):
        changes = ((code, self.isin, self.new_isin, *own) for code, own in self.product_isins.items())
        figures = ("1", str(self.new_shares), self._figure(self.r_factor))
        return [
            Part("paragraph", words["split_terms"].format(company=self.company, new=self.new_shares)),
            Part("paragraph", words["website"]),
            Part("paragraph", words["split_effect"]),
            Part("table", (words["isin_header"], *changes)),
            *(Part("heading", heading) for heading in words["procedure"]),
            Part("table", tuple(zip(words["counts"], figures, strict=True))),
        ]

    def _steps(self, words):
        def section(headings, steps):
            bullets = (Part("bullet", step.format(size=self.contract_size)) for step in steps)
            return [*(Part("heading", heading) for heading in headings), *bullets]

        parts = section(words["options"], words["option_steps"])
        if self.successors:
            successors = [words["successor"][kind] for kind in self.successors]
            parts += section(words["futures"], words["future_steps"])
            parts += section([words["successors"]], [*successors, *words["successor_steps"]])
            parts.append(Part("paragraph", words["no_open_interest"]))
        return parts

    @property
    def expected(self):
        """The fields of the CorporateAction that the circular states, as JSON."""
        record = {
            "language": self.language,
            "document_kind": "circular",
            "issue_date": self.issue_date.isoformat(),
            "effective_date": self.effective_date.isoformat(),
            "company": self.company,
            "isins": [self.isin],
            "rule_sections": self.sections,
            "products": [
                {"code": code, "kind": kind} for kind, codes in self.products.items() for code in codes
            ],
            "method": "r_factor",
        }
        terms, formula = self._expected_dividend() if self.dividends else self._expected_split()
        return record | terms | {"procedure": {"formula": formula} | self._expected_steps()}

    def _expected_dividend(self):
        amount, regular = ({"value": f"{value:f}", "currency": self.currency} for value in self.dividends)
        event = {"type": "special_dividend", "amount": amount, "regular_dividend": regular}
        steps = {"S1": "close", "S2": "S1 - regular_dividend", "S3": "S2 - special_dividend", "R": "S3 / S2"}
        return {"events": [event]}, {"definitions": steps}

    def _expected_split(self):
        counts = {"old_shares": "1", "new_shares": str(self.new_shares)}
        underlying = {"underlying_isin_old": self.isin, "underlying_isin_new": self.new_isin}
        terms = {
            "r_factor": f"{self.r_factor:f}",
            "events": [
                {"type": "stock_split", **counts},
                {"type": "isin_change", "old_isin": self.isin, "new_isin": self.new_isin},
            ],
            "product_changes": [
                {"code": code, **underlying, "product_isin_old": old, "product_isin_new": new}
                for code, (old, new) in self.product_isins.items()
            ],
        }
        return terms, counts

    def _expected_steps(self):
        both = {"size_operation": "divide", "orders_deleted": True, "includes_flex": True}
        options = both | {
            "strike_operation": "multiply",
            "strike_rounding": "listing_standard",
            "flex_strike_decimals": 4,
            "size_rule": "whole",
            "equalization_payment": True,
            "version_step": 1,
            "new_series": [{"contract_size": str(self.contract_size), "version": 0}],
        }
        if not self.successors:
            return {"options": options}
        sizes = {"future": str(self.contract_size), "dividend_future": "1000"}
        futures = both | {
            "same_r_factor": True,
            "price_operation": "multiply",
            "successors": [{"kind": kind, "contract_size": sizes[kind]} for kind in self.successors],
            "no_new_expiries": True,
            "halted_without_open_interest": True,
        }
        return {"options": options, "futures": futures, "skip_without_open_interest": True}


def random_circular(rng: random.Random, language=None, split=None):
    """A special dividend or, one time in three, a split. A seed gives the same facts in each language."""
    drawn_language, drawn_split = rng.choice(("en", "de")), rng.random() < 1 / 3
    country, currency, legal_form = rng.choice(_HOMES)
    name = " ".join(
        filter(None, (rng.choice(_STEMS) + rng.choice(_ENDINGS), rng.choice(_TRADES), legal_form))
    )
    issued = _exchange_day(date(2026, 1, 1) + timedelta(rng.randrange(700)))
    effective = _exchange_day(issued + timedelta(rng.randrange(5, 70)))
    products, isin = _products(rng), _isin(rng, country)
    facts = (language or drawn_language, name, isin, issued, effective, products, currency)
    size = rng.choice((10, 100, 100, 500))
    if not (drawn_split if split is None else split):
        dividends = Decimal(rng.randrange(5, 900)).scaleb(-2), Decimal(rng.randrange(5, 1500)).scaleb(-2)
        return Circular(*facts, dividends=dividends, contract_size=size)
    new_isin = _isin(rng, country)
    first, *others = (code for codes in products.values() for code in codes)
    own = {first: (isin, new_isin)} | {code: (_isin(rng, "DE", "000A"),) * 2 for code in others}
    shares = rng.choice((2, 3, 4, 5, 10, 20, 25))
    return Circular(*facts, new_shares=shares, new_isin=new_isin, product_isins=own, contract_size=size)


def _exchange_day(day):
    while not is_exchange_day(day):
        day += timedelta(1)
    return day


def _isin(rng, country, prefix=""):
    alphabet = string.digits + string.ascii_uppercase if prefix else string.digits
    body = country + prefix + "".join(rng.choices(alphabet, k=9 - len(prefix)))
    return body + stdnum_isin.calc_check_digit(body)


def _products(rng):
    # Consonants only, so that a code is never a word or a currency.
    stem = rng.choice("BFKLMQVWX") + "".join(rng.choices("BCFGHJMQVWX", k=2))
    futures = (f"{stem}F", f"1{stem}")[: rng.randint(0, 2)]
    codes = {
        "option": (stem, f"{stem}E", f"{stem}2")[: rng.randint(1, 3)],
        "future": futures,
        "total_return_future": (f"T{stem}",) if futures and rng.random() < 0.3 else (),
        "dividend_future": (f"{stem[0]}2{stem[1:]}", f"{stem[0]}3{stem[1:]}")[: rng.randint(0, 2)],
    }
    return {kind: codes[kind] for kind in _KINDS if codes[kind] or rng.random() < 0.7}
