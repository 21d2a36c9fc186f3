"""The rows of a published result.

A row often names neither its product nor what it is, so both carry on from the lines above.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from caparse.model.result import EqualizationRow, SettlementRow, SizeRow, StrikeRow
from caparse.parse import numbers
from caparse.parse.dates import expiry_month
from caparse.parse.reading import Reading
from caparse.parse.result_lines import LAYOUT, SIZES, STRIKES, is_bare, phrases_of, plain_heading
from caparse.parse.terms import Phrase, Term, codes_of, mark_read, of_type

_Row = TypeVar("_Row")
_SELF_EVIDENT = ("strike", "size", "versions_first", "settlement", "equalization")


@dataclass
class Rows:
    reading: Reading
    sizes: list[SizeRow] = field(default_factory=list)
    strikes: list[StrikeRow] = field(default_factory=list)
    settlement_prices: list[SettlementRow] = field(default_factory=list)
    equalization: list[EqualizationRow] = field(default_factory=list)
    products: list[str] = field(default_factory=list)
    """The products that the lines above are about."""
    last_row: Phrase | None = None
    _heading: str | None = None
    _option_products: list[str] = field(default_factory=list)
    _strike_products: list[str] = field(default_factory=list)
    _with_versions: set[str | None] = field(default_factory=set)
    _in_options: bool = False
    _awaits_option: bool = False
    _in_columns: bool = False
    _lepo: bool = False

    def __bool__(self) -> bool:
        return bool(self.sizes or self.strikes or self.settlement_prices or self.equalization)

    def sizes_with_products(self) -> list[SizeRow]:
        """An option's sizes may stand above the first line that names it."""
        named = {row.product for row in self.strikes}
        only = named.pop() if len(named) == 1 else None
        return [
            row.model_copy(update={"product": only}) if row.product is None and row.new_version else row
            for row in self.sizes
        ]

    def read_line(self, line: Sequence[Term]) -> bool:
        """Reads the line if it belongs to a result, and says whether it did."""
        if plain := plain_heading(line):
            self._heading, self._in_columns = plain
            if self._in_columns and not of_type(line, "NUMBER"):
                return True
        phrases = phrases_of(line, under_a_heading=self._heading is not None)
        if not phrases:
            return False
        self._lepo = False
        after_products = False
        for phrase in phrases:
            if phrase.name in LAYOUT:
                self._follow(phrase, after_products)
                after_products = phrase.name == "products" or (after_products and phrase.name != "section")
                mark_read(phrase.terms)
            elif self._read_row(phrase, line):
                after_products = self._lepo = False
                mark_read(phrase.terms)
        return True

    def _follow(self, phrase: Phrase, after_products: bool) -> None:
        term = phrase.terms[0]
        if phrase.name == "lepo":
            self._lepo = True
        elif phrase.name == "products":
            self.products = (self.products if after_products else []) + codes_of([term])
            if self._awaits_option or self._heading == STRIKES:
                self._option_products = self.products
            self._awaits_option = False
            if self._heading == STRIKES:
                self._strike_products = self.products
        elif phrase.name == "heading":
            self._heading = term.type
            self._strike_products = self.products if after_products else []
        elif term.opens_line:
            self._in_options = self._awaits_option = term.type == "OPTIONS"
            self._heading = None
            self.products = self._option_products if self._in_options else []

    def _read_row(self, phrase: Phrase, line: Sequence[Term]) -> bool:
        figures = self._figures(phrase)
        self.last_row = phrase
        lacks_arrow = (
            phrase.name in ("pair", "settlement")
            and len(phrase.all("NUMBER")) > 1
            and not phrase.first("ARROW")
        )
        if figures is None or (lacks_arrow and not self._in_columns):
            return False
        if phrase.name == "strike" or (phrase.name == "pair" and self._heading == STRIKES):
            return self._read_strike(phrase, figures)
        if phrase.name == "settlement" and (self._heading == "EQUALIZATION" or self._after_payments()):
            return False
        if phrase.name in ("settlement", "equalization"):
            return self._read_dated(phrase, figures)
        if phrase.name in _SELF_EVIDENT or (self._heading == SIZES and is_bare(line)):
            return self._read_size(phrase, figures)
        return False

    def _after_payments(self) -> bool:
        """The start of an equalization row looks like a settlement price."""
        return bool(self.equalization) and self.equalization[-1].product in self.products

    def _figures(self, phrase: Phrase) -> list[Decimal] | None:
        """Results have no thousands separators, unless the other figure of the row shows one."""
        options = [numbers.readings(term.text, self.reading.language) for term in phrase.all("NUMBER")]
        if not all(options):
            return None
        certain = [values[0] for values in options if len(values) == 1]
        if len(options) == 2 and len(certain) == 1 and certain[0]:
            return [
                min(values, key=lambda value: max(value / certain[0], certain[0] / value))
                for values in options
            ]
        return [values[0] for values in options]

    def _read_strike(self, phrase: Phrase, figures: list[Decimal]) -> bool:
        old, old_version, new, new_version = (
            figures if len(figures) > 2 else (figures[0], None, figures[1], None)
        )
        if any(version and version % 1 for version in (old_version, new_version)):
            return False
        inferred = list(self._with_versions) if len(self._with_versions) == 1 else []
        for product in _or_unnamed(self._strike_products or self._option_products or inferred):
            row = StrikeRow(
                product=product, old=old, old_version=old_version, new=new, new_version=new_version
            )
            self._add("strikes", self.strikes, row, phrase)
        return True

    def _read_dated(self, phrase: Phrase, figures: list[Decimal]) -> bool:
        expiry = expiry_month(phrase.terms[0].lexeme)
        for product in _or_unnamed(self.products):
            if phrase.name == "settlement":
                old = figures[0] if len(figures) > 1 else None
                row = SettlementRow(product=product, expiry=expiry, old=old, new=figures[-1])
                self._add("settlement_prices", self.settlement_prices, row, phrase)
            else:
                payment = EqualizationRow(
                    product=product,
                    expiry=expiry,
                    strike=figures[0],
                    put_call=phrase.one("PUT_CALL").text,
                    value=-figures[1] if phrase.span[-2].type in ("DASH", "MINUS") else figures[1],
                )
                self._add("equalization", self.equalization, payment, phrase)
        return True

    def _read_size(self, phrase: Phrase, figures: list[Decimal]) -> bool:
        arrow = phrase.first("ARROW")
        versions = {
            arrow is not None and term.index > arrow.index: int(term.lexeme.parts[-1].text)
            for term in phrase.all("VERSIONED")
        }
        if step := phrase.first("VERSION_STEP"):
            versions = {False: int(step.lexeme.parts[1].text), True: int(step.lexeme.parts[3].text)}
        if versions and self._in_options:
            self._option_products = self.products
        old = figures[0] if len(figures) > 1 else None
        lepo = self._lepo or bool(phrase.first("LEPO"))
        # "FSE (Version 0)/FSEH: 104.6763" gives one size for an option's version and for a future.
        named = [(product, versions) for product in _or_unnamed(self.products)]
        for product, known in named + [(code, {}) for code in codes_of(phrase.terms)]:
            row = SizeRow(
                product=product,
                lepo=lepo,
                old_version=known.get(False),
                old=old,
                new_version=known.get(True),
                new=figures[-1],
            )
            if self.sizes and self.sizes[-1] == SizeRow(product=product, lepo=lepo, new=row.new):
                self.sizes.pop()
            if row.new_version is not None:
                self._with_versions.add(product)
            self._add("sizes", self.sizes, row, phrase)
        return True

    def _add(self, name: str, rows: list[_Row], row: _Row, phrase: Phrase) -> None:
        self.reading.cite(f"result.{name}.{len(rows)}", phrase.span)
        rows.append(row)


def _or_unnamed(products: Sequence[str | None]) -> Sequence[str | None]:
    return products or [None]
