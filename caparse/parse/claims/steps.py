"""The steps of a circular's procedure, as values for the record's `procedure`."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from caparse.model.procedure import NewSeries, Successor
from caparse.parse.claims.claim import Claim, Setting, Subject
from caparse.parse.claims.identifiers import kind_of
from caparse.parse.claims.negation import owns_its_negation
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, codes_of, of_type


class ProcedureStep(NamedTuple):
    """One value of the procedure, by its dotted path there. A step without a path only introduces another."""

    path: str = ""
    value: object = True


ARITHMETIC: Subject[ProcedureStep] = Subject(Group.BESIDE_ARITHMETIC, is_exact=True)
ROUNDING: Subject[ProcedureStep] = Subject(Group.BESIDE_ROUNDING, is_exact=True)
PRICES: Subject[ProcedureStep] = Subject(Group.BESIDE_PRICES, is_exact=True)
FLEX: Subject[ProcedureStep] = Subject(Group.BESIDE_FLEX, is_exact=True)
LISTING: Subject[ProcedureStep] = Subject(Group.BESIDE_LISTING)
LEAD_IN: Subject[ProcedureStep] = Subject(Group.BESIDE_ARITHMETIC)
STEPS = (ARITHMETIC, ROUNDING, PRICES, FLEX, LISTING)
NEW_SERIES: Subject[NewSeries] = Subject(Group.BESIDE_LISTING, is_exact=True)
NO_NEW_SERIES: Subject[tuple[str, ...]] = Subject(Group.BESIDE_LISTING, is_exact=True)
SUCCESSOR: Subject[Successor] = Subject(Group.BESIDE_LISTING, is_exact=True)
FLEX_PLACES: Subject[ProcedureStep] = Subject(Group.BESIDE_ROUNDING, is_exact=True)
"""Decimal places for "their strikes", which hold for flexible options if the step before is about those."""

_Claims = Iterator[Claim[Any]]
_SIZE_DECIMALS = 4


class _Steps(PhraseReader[Term, Claim[Any]]):
    def __init__(self, clause: Clause, setting: Setting) -> None:
        self._clause, self._setting = clause, setting

    def _claim(
        self, subject: Subject[ProcedureStep], phrase: Phrase[Term], path: str = "", value: object = True
    ) -> Claim[ProcedureStep]:
        return subject.claim(ProcedureStep(path, value), self._clause, phrase.terms, phrase.span)

    def _sections(self) -> list[str]:
        """The kinds of product that the step is about: those that it names, else the heading's."""
        named = {
            "options" if kind_of(term) == "option" else "futures"
            for term in of_type(self._clause.terms, T.KIND)
        }
        return sorted(named) or ["futures" if self._clause.part is Part.FUTURES else "options"]

    def _number(self, terms: Terms) -> Decimal | None:
        figure = next(term for term in terms if term.value.numbers)
        return self._setting.number(figure.value.numbers[0])

    def _whole(self, terms: Terms) -> int | None:
        number = self._number(terms)
        return int(number) if number is not None and number % 1 == 0 else None

    def _is_for_one_kind_of_future(self) -> bool:
        kinds = {kind_of(term) for term in of_type(self._clause.terms, T.KIND)}
        return bool(kinds - {"option", "future"}) and "future" not in kinds


class StepReader(_Steps):
    """Reads the phrases of `steps.lark`."""

    family = "steps"

    def heading(self, phrase: Phrase[Term]) -> _Claims:
        """Reads the heading of a step."""
        yield self._claim(LISTING, phrase)

    def strike_operation(self, phrase: Phrase[Term], operation: Terms) -> _Claims:
        """Reads what R does to strikes."""
        yield self._claim(ARITHMETIC, phrase, "options.strike_operation", _operation(operation))

    def strike_rounding(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that strikes are rounded to the listing standard."""
        yield self._claim(ROUNDING, phrase, "options.strike_rounding", "listing_standard")

    def strike_places(self, phrase: Phrase[Term], places: Terms) -> _Claims:
        """Reads the decimal places of "their strikes"."""
        if (count := self._whole(places)) is not None:
            yield self._claim(FLEX_PLACES, phrase, "options.flex_strike_decimals", count)

    def flex_places(self, phrase: Phrase[Term], places: Terms) -> _Claims:
        """Reads the decimal places of flexible strikes."""
        if (count := self._whole(places)) is not None:
            yield self._claim(ROUNDING, phrase, "options.flex_strike_decimals", count)
            if of_type(phrase.terms, T.FLEX) and self._includes():
                yield self._claim(FLEX, phrase, "options.includes_flex")

    def factor_places(self, phrase: Phrase[Term], places: Terms) -> _Claims:
        """Reads the decimal places of R."""
        if (count := self._whole(places)) is not None:
            yield self._claim(LISTING, phrase, "formula.decimals", count)

    def size_operation(self, phrase: Phrase[Term], operation: Terms) -> _Claims:
        """Reads what R does to contract sizes."""
        if not self._is_for_one_kind_of_future():
            yield from (
                self._claim(ARITHMETIC, phrase, f"{s}.size_operation", _operation(operation))
                for s in self._sections()
            )

    def size_places(self, phrase: Phrase[Term], places: Terms) -> _Claims:
        """Reads that sizes keep four decimal places."""
        count, names_a_size = (
            self._whole(places),
            len(of_type(phrase.terms, T.ROUNDED)) + 1 < len(phrase.terms),
        )
        if self._clause.part is Part.METHOD and not names_a_size and not self._clause.has(T.SIZE, T.NEW_SIZE):
            yield from self.factor_places(phrase, places)
        elif count == _SIZE_DECIMALS and (
            names_a_size or self._clause.has(T.SIZE, T.NEW_SIZE, T.SETTLEMENT_PRICES)
        ):
            is_option = self._sections() == ["options"]
            yield self._claim(ROUNDING, phrase, "options.size_rule" if is_option else "", "fractional")

    def whole_shares(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that option sizes are rounded to whole shares."""
        if self._sections() == ["options"]:
            yield self._claim(ROUNDING, phrase, "options.size_rule", "whole")

    def equalization(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that an equalization payment is made."""
        if self._sections() == ["options"]:
            yield self._claim(ROUNDING, phrase, "options.equalization_payment")

    def version_step(self, phrase: Phrase[Term], count: Terms) -> _Claims:
        """Reads by how much the version rises."""
        # "Increased to 1" sets the version, which is another step than raising it by 1.
        is_a_target = of_type(self._clause.before(count[0])[-1:], T.TO, T.ON)
        if (step := self._whole(count)) is not None and not is_a_target:
            yield self._claim(ARITHMETIC, phrase, "options.version_step", step)

    def next_version(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that each series gets the next version."""
        yield self._claim(ARITHMETIC, phrase, "options.version_step", 1)

    def includes_flex(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that flexible contracts are adjusted too."""
        if self._includes():
            text = phrase.terms[0].text.lower()
            sections = (
                ["futures"] if "future" in text else ["options"] if "option" in text else self._sections()
            )
            yield from (self._claim(FLEX, phrase, f"{section}.includes_flex") for section in sections)

    def same_factor(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that futures take the options' R."""
        if not self._is_for_one_kind_of_future():
            yield self._claim(FLEX, phrase, "futures.same_r_factor")

    def price_operation(self, phrase: Phrase[Term], operation: Terms) -> _Claims:
        """Reads what R does to settlement prices."""
        if not self._is_for_one_kind_of_future():
            yield self._claim(PRICES, phrase, "futures.price_operation", _operation(operation))

    def lead_in(self, phrase: Phrase[Term]) -> _Claims:
        """Reads words that only introduce a step."""
        yield self._claim(LEAD_IN, phrase)

    def _includes(self) -> bool:
        return self._clause.has(T.ADJUST, T.COVERS, T.INCLUDING, T.PART_OF, T.AFFECT, T.ALSO)


class ListingReader(_Steps):
    """Reads the phrases of `listing.lark`."""

    family = "listing"

    def new_series(
        self, phrase: Phrase[Term], size: Terms, codes: Terms = (), version: Terms = ()
    ) -> _Claims:
        """Reads the size and version of the new standard series."""
        contract_size, number = self._number(size), self._whole(version) if version else None
        if contract_size is not None and (number is not None or not version):
            value = NewSeries(contract_size=contract_size, version=number, products=codes_of(codes))
            yield NEW_SERIES.claim(value, self._clause, phrase.terms, phrase.span)

    def no_new_series(self, phrase: Phrase[Term], codes: Terms) -> _Claims:
        """Reads the products that get no new series."""
        if owns_its_negation(phrase):
            yield NO_NEW_SERIES.claim(tuple(codes_of(codes)), self._clause, phrase.terms, phrase.span)

    def nothing_new(self, phrase: Phrase[Term], listed: Terms) -> _Claims:
        """Reads that no new expiries or contracts are listed."""
        is_futures_step = bool(of_type(listed, T.NEW_EXPIRIES)) and self._clause.part is Part.FUTURES
        if owns_its_negation(phrase):
            yield self._claim(LISTING, phrase, "futures.no_new_expiries" if is_futures_step else "")

    def orders_deleted(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that orders and quotes are deleted."""
        yield from (self._claim(LISTING, phrase, f"{section}.orders_deleted") for section in self._sections())

    def halted(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that trading ends once no open interest is left."""
        yield self._claim(LISTING, phrase, "futures.halted_without_open_interest")

    def without_open_interest(self, phrase: Phrase[Term]) -> _Claims:
        """Reads that a contract without open interest is not adjusted."""
        if not self._clause.has(T.CODES) and self._clause.part is not Part.ANNOUNCEMENT:
            yield self._claim(LISTING, phrase, "skip_without_open_interest")

    def publication(self, phrase: Phrase[Term]) -> _Claims:
        """Reads where the adjusted figures are published."""
        if self._clause.has(T.PUBLISHED, T.URL, T.POINTER):
            yield self._claim(LISTING, phrase)

    def successor(self, phrase: Phrase[Term], size: Terms, codes: Terms = ()) -> _Claims:
        """Reads a successor contract with its size."""
        # The kind is the one named last before the size.
        named = of_type(self._clause.before(size[0]), T.KIND, T.SUCCESSOR, T.NEW_SERIES)
        kinds = [kind_of(term) for term in of_type(named, T.KIND)]
        contract_size = self._number(size)
        is_new = self._clause.has(T.NEW, T.SUCCESSOR) and not self._clause.has(T.NEW_SERIES)
        if named and is_new and contract_size is not None and kinds[-1:] != ["option"]:
            for code in codes_of(codes) or (None,):
                value = Successor(
                    kind=kinds[-1] if kinds else "future", contract_size=contract_size, code=code
                )
                yield SUCCESSOR.claim(value, self._clause, phrase.terms, phrase.span)


def _operation(terms: Terms) -> str:
    return "multiply" if terms[0].type in (T.MULTIPLIED, T.STAR) else "divide"
