"""The rows of a published result.

A row often names neither its product nor what it is, so both carry on from the lines above.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from caparse.model.result import EqualizationRow, OptionPriceRow, SettlementRow, SizeRow, StrikeRow
from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.sections.result_lines import LAYOUT, plain_heading
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader, find
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, codes_of, of_type

SIZE_ROW: Subject[SizeRow] = Subject(Group.BESIDE_RESULT)
STRIKE_ROW: Subject[StrikeRow] = Subject(Group.BESIDE_RESULT)
SETTLEMENT_ROW: Subject[SettlementRow] = Subject(Group.BESIDE_RESULT)
EQUALIZATION_ROW: Subject[EqualizationRow] = Subject(Group.BESIDE_RESULT)
OPTION_PRICE_ROW: Subject[OptionPriceRow] = Subject(Group.BESIDE_RESULT)
ROW_HEADING: Subject[None] = Subject(Group.BESIDE_RESULT)
ROWS: tuple[Subject[Any], ...] = (SIZE_ROW, STRIKE_ROW, SETTLEMENT_ROW, EQUALIZATION_ROW, OPTION_PRICE_ROW)

_Claims = Iterator[Claim[Any]]
_PRICE_HEADINGS = (T.SETTLEMENTS_HEADING, T.SETTLEMENT_PRICES, T.FINAL_PRICES)


def read_rows(lines: Sequence[Clause]) -> list[Claim[Any]]:
    """The rows in the lines of a result, in their order."""
    reader = _Rows(lines[0]) if lines else None
    return [claim for line in lines if reader for claim in reader.read_line(line)]


class _Rows(PhraseReader[Term, Claim[Any]]):
    family = "rows"

    def __init__(self, line: Clause) -> None:
        self._line = line
        self._heading: T | None = None
        self._products: list[str] = []
        self._option_products: list[str] = []
        self._strike_products: list[str] = []
        self._with_versions: set[str | None] = set()
        self._paid_products: list[str] = []
        self._in_options = self._awaits_option = self._in_columns = self._lepo = self._after_products = False

    def read_line(self, line: Clause) -> _Claims:
        self._line, self._after_products = line, False
        if line.part is Part.QUOTE:
            self._products = (
                codes_of(line.terms) if line.has(T.R_FACTOR) and line.has(T.CODES) else self._products
            )
            return
        if plain := plain_heading(line.terms):
            self._heading, self._in_columns = plain
        yield ROW_HEADING.claim(None, line, (), line.terms)
        phrases = find(self.family, line.terms)
        rows = [at for at, phrase in enumerate(phrases) if phrase.rule not in LAYOUT]
        # Codes or LEPO at the end of a row, as in "100 -> 110 (ABCF)", belong to that row.
        if len(rows) == 1 and phrases[-1].rule in ("products", "lepo"):
            phrases.insert(rows[0], phrases.pop())
        for phrase in phrases:
            yield from self.values(phrase)
            self._after_products = phrase.rule == "products" or (
                self._after_products and phrase.rule in ("heading", "lepo")
            )
            self._lepo = self._lepo and phrase.rule in LAYOUT

    def heading(self, phrase: Phrase[Term], title: Terms) -> _Claims:
        self._heading, self._lepo = title[0].type, self._line.has(T.LEPO)
        self._strike_products = self._products if self._after_products else []
        yield ROW_HEADING.claim(None, self._line, title)

    def section(self, phrase: Phrase[Term], kind: Terms) -> _Claims:
        if kind[0].opens_line:
            self._in_options = self._awaits_option = kind[0].value.variant == "OPTION"
            self._heading = None
            self._products = self._option_products if self._in_options else []
        yield from ()

    def products(self, phrase: Phrase[Term], codes: Terms) -> _Claims:
        self._products = (self._products if self._after_products else []) + codes_of(codes)
        if self._awaits_option or self._heading is T.STRIKES_HEADING:
            self._option_products = self._products
        self._awaits_option = False
        if self._heading is T.STRIKES_HEADING:
            self._strike_products = self._products
        yield ROW_HEADING.claim(None, self._line, codes)

    def lepo(self, phrase: Phrase[Term]) -> _Claims:
        self._lepo = True
        yield from ()

    def strike(
        self, phrase: Phrase[Term], old: Terms, new: Terms, old_version: Terms = (), new_version: Terms = ()
    ) -> _Claims:
        figures, versions = _figures([*old, *new]), [_version(terms) for terms in (old_version, new_version)]
        if figures is None or (old_version and None in versions):
            return
        inferred = list(self._with_versions) if len(self._with_versions) == 1 else []
        for product in self._strike_products or self._option_products or inferred or [None]:
            row = StrikeRow(
                product=product,
                old=figures[0],
                old_version=versions[0],
                new=figures[1],
                new_version=versions[1],
            )
            yield STRIKE_ROW.claim(row, self._line, phrase.terms, phrase.span)

    def size(
        self,
        phrase: Phrase[Term],
        new: Terms,
        old: Terms = (),
        before: Terms = (),
        after: Terms = (),
        step: Terms = (),
        new_version: Terms = (),
        low: Terms = (),
        codes: Terms = (),
    ) -> _Claims:
        if (figures := _figures([*old, *new])) is None:
            return
        versions = (_version(before or step), _version(step or after or new_version, -1))
        if versions != (None, None) and self._in_options:
            self._option_products = self._products
        # "FSE (Version 0)/FSEH: 104.6763" gives one size for an option's version and for a future.
        named = [(product, versions) for product in self._named()] + [
            (code, (None, None)) for code in codes_of(codes)
        ]
        for product, (old_number, new_number) in named:
            row = SizeRow(
                product=product,
                lepo=self._lepo or bool(low),
                old_version=old_number,
                old=figures[0] if old else None,
                new_version=new_number,
                new=figures[-1],
            )
            self._with_versions |= {product} if new_number is not None else set()
            yield SIZE_ROW.claim(row, self._line, phrase.terms, phrase.span)

    def single(self, phrase: Phrase[Term], new: Terms, old: Terms = (), arrow: Terms = ()) -> _Claims:
        if old and not (arrow or self._in_columns):
            return
        if self._heading is T.SIZES_HEADING and not self._line.has(T.STAR, T.MULTIPLIED, T.PLUS, T.PRICE):
            yield from self.size(phrase, new, old)
        elif old and self._heading is T.STRIKES_HEADING:
            yield from self.strike(phrase, old, new)
        elif old and self._heading in _PRICE_HEADINGS:
            yield from self.settlement(phrase, (), new, old, arrow)

    def settlement(
        self, phrase: Phrase[Term], expiry: Terms, new: Terms, old: Terms = (), arrow: Terms = ()
    ) -> _Claims:
        # The start of an equalization row or an option's row looks like a settlement price.
        is_cut = (
            self._heading is T.EQUALIZATION
            or self._line.has(T.PUT_CALL)
            or self._products == self._paid_products != []
        )
        is_a_price = bool(arrow) or (self._in_columns if old else not new[0].text.isdecimal())
        if (figures := _figures([*old, *new])) is None or is_cut or not is_a_price:
            return
        for product in self._named():
            for month in expiry[0].value.labels if expiry else ("",):
                row = SettlementRow(
                    product=product, expiry=month, old=figures[0] if old else None, new=figures[-1]
                )
                yield SETTLEMENT_ROW.claim(row, self._line, phrase.terms, phrase.span)

    def equalization(
        self, phrase: Phrase[Term], expiry: Terms, exercise: Terms, put_call: Terms, value: Terms
    ) -> _Claims:
        if self._heading in (T.FINAL_PRICES, T.SETTLEMENT_PRICES):
            yield from self.option_price(phrase, expiry, exercise, put_call, value)
            return
        strikes, values = _figures(exercise), _figures(value)
        sign = of_type(phrase.span[-2:-1], T.DASH, T.MINUS)
        self._paid_products = self._products
        for product in self._named():
            if strikes and values:
                row = EqualizationRow(
                    product=product,
                    expiry=expiry[0].value.labels[0],
                    strike=strikes[0],
                    put_call=put_call[0].text,
                    value=-values[0] if sign else values[0],
                )
                yield EQUALIZATION_ROW.claim(row, self._line, [*phrase.terms, *sign], phrase.span)

    def option_price(
        self,
        phrase: Phrase[Term],
        expiry: Terms,
        exercise: Terms,
        put_call: Terms,
        value: Terms,
        codes: Terms = (),
    ) -> _Claims:
        strikes, prices = _figures(exercise), _figures(value)
        for product in codes_of(codes) or self._named():
            if strikes and prices:
                month = expiry[0].value.labels[0]
                row = OptionPriceRow(
                    product=product,
                    expiry=month,
                    strike=strikes[0],
                    put_call=put_call[0].text,
                    price=prices[0],
                )
                yield OPTION_PRICE_ROW.claim(row, self._line, phrase.terms, phrase.span)

    def _named(self) -> Sequence[str | None]:
        return self._products or [None]


def _figures(terms: Terms) -> list[Decimal] | None:
    """Results have no thousands separators, unless the other figure of the row shows one."""
    options = [term.value.numbers[0].readings for term in terms]
    if not all(options):
        return None
    certain = [values[0] for values in options if len(values) == 1]
    if len(options) == 2 and len(certain) == 1 and certain[0]:
        return [
            min(values, key=lambda value: max(value / certain[0], certain[0] / value)) for values in options
        ]
    return [values[0] for values in options]


def _version(terms: Terms, which: int = 0) -> int | None:
    digits = terms[0].value.numbers[which].text if terms else ""
    return int(digits) if digits.isdecimal() else None
