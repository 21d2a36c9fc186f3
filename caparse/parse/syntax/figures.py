"""Turns the phrases of `figures.lark` and `revisions.lark` into single lexemes with their values."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from caparse.parse.syntax import dates
from caparse.parse.syntax.phrases import Phrase, PhraseReader
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.values import NO_VALUE, Lexeme, Numeral, Value

_Parts = tuple[Lexeme, ...]
_Made = Iterator[Lexeme]
_SUBUNIT_OF = {"GBP": "GBX"}
_MULTIPLES = {T.DOZEN: 12, T.HUNDRED: 100, T.THOUSAND: 1000}
_MOST_DECIMALS = 4


class _Joining(PhraseReader[Lexeme, Lexeme]):
    reach = 0

    def __init__(self, text: str) -> None:
        self._text = text

    def _joined(self, phrase: Phrase[Lexeme], term_type: T, value: Value = NO_VALUE) -> Lexeme:
        start, end = phrase.terms[0].start, phrase.terms[-1].end
        return Lexeme(term_type, start, end, self._text[start:end], value)


class Figures(_Joining):
    """Amounts, ratios, dates, number words and lists of codes."""

    family = "figures"

    def money(
        self, phrase: Phrase[Lexeme], currency: _Parts, figure: _Parts = (), leading_figure: _Parts = ()
    ) -> _Made:
        """Folds a number and its currency into an amount."""
        yield self._joined(phrase, T.MONEY, Value(_numbers(figure + leading_figure), _currency(currency[0])))

    def subunits(
        self,
        phrase: Phrase[Lexeme],
        subunit: _Parts,
        currency: _Parts = (),
        figure: _Parts = (),
        leading_figure: _Parts = (),
    ) -> _Made:
        """Folds an amount in pence or cents."""
        numbers, is_pence = _numbers(figure + leading_figure), subunit[0].type is T.PENCE
        named = {_currency(term) for term in (*currency, *subunit)} - {None}
        named = {_SUBUNIT_OF.get(str(code), code) for code in named} if is_pence else named
        # "EUR 0.35 cents" may well mean 35 cents, and cents alone name no currency.
        is_doubled = bool(currency) and any(reading < 1 for reading in numbers[0].readings)
        if len(named) != 1 or is_doubled:
            yield self._joined(phrase, T.LOOSE_AMOUNT)
        else:
            yield self._joined(phrase, T.MONEY, Value(numbers, named.pop(), in_cents=not is_pence))

    def total_sum(self, phrase: Phrase[Lexeme], currency: _Parts = ()) -> _Made:
        """Folds an amount in millions, which is never paid per share."""
        yield self._joined(phrase, T.TOTAL_SUM)

    def percent(self, phrase: Phrase[Lexeme]) -> _Made:
        """Folds a percentage."""
        yield self._joined(phrase, T.PERCENT)

    def ratio(self, phrase: Phrase[Lexeme], first: _Parts, second: _Parts) -> _Made:
        """Folds "1:10"."""
        yield self._joined(phrase, T.RATIO, Value(_numbers(first + second)))

    def date(
        self,
        phrase: Phrase[Lexeme],
        day: _Parts = (),
        month: _Parts = (),
        year: _Parts = (),
        digits: _Parts = (),
    ) -> _Made:
        """Folds a date, with each day that it can mean."""
        days = (
            dates.from_digits(digits[0].text)
            if digits
            else dates.from_words(day[0].text, month[0].text, year[0].text)
        )
        yield self._joined(phrase, T.DATE, Value(days=days))

    def partial_date(self, phrase: Phrase[Lexeme]) -> _Made:
        """Folds a day and a month without a year."""
        yield self._joined(phrase, T.PARTIAL_DATE)

    def expiry(self, phrase: Phrase[Lexeme], months: _Parts = ()) -> _Made:
        """Folds an expiry such as DEC26."""
        first = "".join(term.text for term in phrase.terms) if not months else phrase.terms[0].text
        yield self._joined(
            phrase, T.EXPIRY, Value(labels=dates.expiry_months(first, *(m.text for m in months)))
        )

    def month_and_year(self, phrase: Phrase[Lexeme]) -> _Made:
        """Folds "June 2026"."""
        months = dates.expiry_months("".join(term.text for term in phrase.terms))
        yield self._joined(phrase, T.MONTH_AND_YEAR, Value(labels=months))

    def number_word(
        self,
        phrase: Phrase[Lexeme],
        whole: _Parts = (),
        long_whole: _Parts = (),
        numerator: _Parts = (),
        denominator: _Parts = (),
        half: _Parts = (),
        repeated: _Parts = (),
    ) -> _Made:
        """Folds a number that is written in words."""
        value = Fraction(_composed(whole + long_whole)) + (Fraction(1, 2) if half else 0)
        if phrase.terms[0].type is T.ONE_AND_A_HALF:
            value = Fraction(3, 2)
        if denominator:
            value += Fraction(_composed(numerator) or 1, int(denominator[0].value.variant))
        exact = Decimal(value.numerator) / value.denominator
        ends = exact == round(exact, _MOST_DECIMALS)
        readings = (exact if ends else Decimal(value.numerator),)
        agrees = all(part.text == str(value) for part in repeated)
        text = self._joined(phrase, T.NUMBER_WORD).text
        numeral = Numeral(text, readings if agrees else (), 1 if ends else value.denominator)
        yield self._joined(phrase, T.NUMBER_WORD, Value((numeral,)))

    def versioned(self, phrase: Phrase[Lexeme], before: _Parts) -> _Made:
        """Folds "version 1"."""
        yield self._joined(phrase, T.VERSIONED, Value(_numbers(before)))

    def version_step(self, phrase: Phrase[Lexeme], before: _Parts, after: _Parts) -> _Made:
        """Folds an old and a new version."""
        yield self._joined(phrase, T.VERSION_STEP, Value(_numbers(before + after)))

    def decimal_places(self, phrase: Phrase[Lexeme], count: _Parts, repeated: _Parts = ()) -> _Made:
        """Folds "four decimal places"."""
        places = {Decimal(part.value.variant or part.text) for part in count + repeated}
        numeral = Numeral(count[0].text, tuple(places) if len(places) == 1 else ())
        yield self._joined(phrase, T.DECIMAL_PLACES, Value((numeral,)))

    def reference(self, phrase: Phrase[Lexeme]) -> _Made:
        """Folds the number of a notice or a paragraph, or a count of days."""
        yield self._joined(phrase, T.DURATION if phrase.terms[-1].type is T.DURATION else T.REFERENCE)

    def part_number(self, phrase: Phrase[Lexeme], count: _Parts) -> _Made:
        """Folds "Part 2"."""
        yield self._joined(phrase, T.PART_NUMBER, Value(_numbers(count)))

    def codes(self, phrase: Phrase[Lexeme], code: _Parts) -> _Made:
        """Folds a list of product codes."""
        yield self._joined(
            phrase, T.CODES, Value(labels=tuple(name for part in code for name in _spelled_out(part)))
        )


class Revisions(_Joining):
    """A figure with the one that it replaces."""

    family = "revisions"

    def revised(self, phrase: Phrase[Lexeme], new: _Parts, old: _Parts = ()) -> _Made:
        """Folds "from EUR 5 to EUR 6" into the new figure, which remembers the old."""
        if not old:
            # "by EUR 1 to EUR 6" replaces a figure that it does not print.
            yield self._joined(phrase, T.MONEY, new[0].value._replace(variant="FROM"))
        elif old[0].type is new[0].type:
            order = "FROM" if old[0].start < new[0].start else ""
            yield self._joined(
                phrase, new[0].type, new[0].value._replace(replaces=old[0].value, variant=order)
            )

    def difference(self, phrase: Phrase[Lexeme]) -> _Made:
        """Marks "by EUR 1" as a difference."""
        yield self._joined(phrase, T.LOOSE_AMOUNT)


def _numbers(parts: _Parts) -> tuple[Numeral, ...]:
    return tuple(number for part in parts for number in part.value.numbers)


def _currency(term: Lexeme) -> str | None:
    if term.type is T.PENCE:
        return "GBX"
    return term.value.variant or (term.text.upper() if term.type is T.CURRENCY else None)


def _composed(words: _Parts) -> int:
    total = 0
    for word in words:
        if word.type in _MULTIPLES:
            total = (total or 1) * _MULTIPLES[word.type]
        elif word.type in (T.UNITS, T.TEENS, T.TENS):
            total += int(word.value.variant)
    return total


def _spelled_out(code: Lexeme) -> list[str]:
    """DBW1,2,4 and DBW1-DBW3 as the codes that they stand for."""
    if code.type is T.CODE:
        return [code.text]
    first, *others = code.text.replace("/", " ").replace(",", " ").replace("-", " ").replace("–", " ").split()
    digits = (
        range(int(first[-1]), int(others[-1][-1]) + 1) if code.type is T.CODE_RANGE else (first[-1], *others)
    )
    return [f"{first[:-1]}{digit}" for digit in digits]
