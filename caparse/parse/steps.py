"""The steps of a circular's procedure, as data. A step that no rule understands is flagged."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from caparse.model.procedure import (
    Formula,
    FuturesProcedure,
    NewSeries,
    OptionsProcedure,
    Procedure,
    Successor,
)
from caparse.parse.identifiers import KIND_BY_TERM
from caparse.parse.phrases import visible_terms
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.statements import Statement, Statements
from caparse.parse.terms import Phrase, Term, codes_of, find, mark_read, of_type, unread

_OPTIONS, _FUTURES = "options", "futures"
# Steps that say one fixed thing. A path without a section belongs to the section that the step stands in.
_FIXED: dict[str, dict[str, object]] = {
    "strike_rounding": {"options.strike_rounding": "listing_standard"},
    "whole_shares": {"size_rule": "whole"},
    "equalization": {"equalization_payment": True},
    "orders_deleted": {"orders_deleted": True},
    "includes_flex": {"includes_flex": True},
    "same_factor": {"futures.same_r_factor": True},
    "no_new_expiries": {"futures.no_new_expiries": True},
    "halted": {"futures.halted_without_open_interest": True},
}
_OPERATIONS = {
    "strike_operation": "options.strike_operation",
    "size_operation": "size_operation",
    "price_operation": "futures.price_operation",
}
_COUNTS = {
    "flex_places": "options.flex_strike_decimals",
    "factor_places": "formula.decimals",
    "version_step": "options.version_step",
}
_FIELDS = {_OPTIONS: OptionsProcedure.model_fields, _FUTURES: FuturesProcedure.model_fields}
_SIZE_DECIMALS = 4
_LONG_WORD = 5
_MOST_UNKNOWN_WORDS = 5
# Terms that a step may mention in passing.
_IN_PASSING = frozenset({"OPEN_INTEREST", "EXPIRIES", "SUCCESSOR", "TOPIC"})
_FAMILIES = ("steps", "listing", "successors")


@cache
def step_terms() -> frozenset[str]:
    """The terms that change what a step means."""
    return (visible_terms("steps") | visible_terms("listing")) - _IN_PASSING


@dataclass
class Steps:
    reading: Reading
    values: Statements[object] = field(init=False)
    new_series: list[NewSeries] = field(default_factory=list)
    no_new_series: list[str] = field(default_factory=list)
    successors: list[Successor] = field(default_factory=list)
    unchanged: list[Term] = field(default_factory=list)
    section: str = _OPTIONS
    _last_step: str | None = None

    def __post_init__(self) -> None:
        self.values = Statements(self.reading)

    def read(self, sentence: Sentence) -> bool:
        """Reads the sentence, and says whether all of it was understood."""
        self._follow_heading(sentence.terms)
        phrases = [phrase for family in _FAMILIES for phrase in find(family, sentence.terms)]
        steps = [phrase for phrase in phrases if self._read_step(phrase)]
        self._last_step = steps[-1].name if steps else None
        understood = {term for phrase in steps for term in phrase.terms}
        left = [
            term for term in unread(sentence.terms) if term.type in step_terms() and term not in understood
        ]
        is_a_step = any(phrase.name != "lead_in" for phrase in steps) or any(
            term.read for term in sentence.terms
        )
        unknown = [
            term for term in of_type(sentence.terms, "WORD", "CAPITALISED") if len(term.text) > _LONG_WORD
        ]
        if left or not is_a_step or len(unknown) > _MOST_UNKNOWN_WORDS + len(steps):
            return False
        mark_read(sentence.terms)
        return True

    def _follow_heading(self, terms: Sequence[Term]) -> None:
        if len(terms) <= 2 and terms[0].type in KIND_BY_TERM:
            self.section = _OPTIONS if terms[0].type == "OPTIONS" else _FUTURES
            mark_read(terms)

    def _read_step(self, phrase: Phrase) -> bool:
        name = phrase.name
        if name in ("options_heading", "futures_heading"):
            self.section = name.removesuffix("_heading")
        elif name in _FIXED:
            return all(self._note(path, value, phrase) for path, value in _FIXED[name].items())
        elif name in _OPERATIONS:
            return self._note(
                _OPERATIONS[name], "multiply" if phrase.first("MULTIPLIED", "STAR") else "divide", phrase
            )
        elif name in _COUNTS:
            count = self._count(phrase)
            return count is not None and self._note(_COUNTS[name], count, phrase)
        elif name == "strike_places":
            # "The adjustment covers flexible options. Their strikes are rounded to four decimals."
            follows_flex = self._last_step == "includes_flex"
            return follows_flex and self._read_step(phrase._replace(name="flex_places"))
        elif name == "size_places":
            is_usual = self._count(phrase) == _SIZE_DECIMALS
            return is_usual and (self.section == _FUTURES or self._note("size_rule", "fractional", phrase))
        elif name == "without_open_interest":
            self.values.add("skip_without_open_interest", Statement(True, phrase.span))
        else:
            return self._read_listing(phrase)
        return True

    def _read_listing(self, phrase: Phrase) -> bool:
        codes = codes_of(phrase.terms)
        if phrase.name == "new_series":
            self.reading.cite(f"procedure.options.new_series.{len(self.new_series)}", phrase.span)
            self.new_series.append(
                NewSeries(contract_size=self._size(phrase), version=self._version(phrase), products=codes)
            )
        elif phrase.name == "no_new_series":
            self.reading.cite("procedure.options.no_new_series", phrase.span)
            self.no_new_series += codes
        elif phrase.name == "successor":
            self.reading.cite(f"procedure.futures.successors.{len(self.successors)}", phrase.span)
            kind = KIND_BY_TERM[named.type] if (named := phrase.first(*KIND_BY_TERM)) else "future"
            successor = Successor(kind=kind, contract_size=self._size(phrase))
            self.successors += [successor.model_copy(update={"code": code}) for code in codes] or [successor]
        elif phrase.name == "unchanged":
            self.unchanged += phrase.terms[-1:]
        return True

    def _size(self, phrase: Phrase) -> Decimal | None:
        label = phrase.terms.index(phrase.one("STANDARD_SIZE", "SIZE"))
        return self.reading.number(phrase.terms[label + 1])

    def _version(self, phrase: Phrase) -> int | None:
        label = phrase.first("VERSIONED", "VERSION")
        if label is None:
            return None
        figure = label if label.type == "VERSIONED" else phrase.terms[phrase.terms.index(label) + 1]
        return _whole(self.reading.number(figure))

    def _count(self, phrase: Phrase) -> int | None:
        return _whole(self.reading.number(phrase.one("DECIMAL_PLACES", "NUMBER", "NUMBER_WORD")))

    def _note(self, path: str, value: object, phrase: Phrase) -> bool:
        """False for a step that makes no sense in its section, such as whole shares for futures."""
        if "." not in path:
            if path not in _FIELDS[self.section]:
                return False
            path = f"{self.section}.{path}"
        self.values.add(path, Statement(value, phrase.span))
        return True

    def procedure(self, formula: Formula | None) -> Procedure | None:
        parts: dict[str, dict[str, object]] = {"": {}, "formula": {}, _OPTIONS: {}, _FUTURES: {}}
        for path in self.values.fields():
            section, _, name = path.rpartition(".")
            parts[section][name] = self.values.governing(path, f"procedure.{path}")
        lists: dict[str, dict[str, Sequence[object]]] = {
            _OPTIONS: {"new_series": self.new_series, "no_new_series": self.no_new_series},
            _FUTURES: {"successors": self.successors},
        }
        for section, named in lists.items():
            parts[section] |= {name: items for name, items in named.items() if items}
        parts["formula"] = (dict(formula) if formula else {}) | parts["formula"]
        whole = parts.pop("") | {section: values for section, values in parts.items() if values}
        return Procedure.model_validate(whole) if whole else None


def _whole(value: Decimal | None) -> int | None:
    return int(value) if value is not None and value % 1 == 0 else None
