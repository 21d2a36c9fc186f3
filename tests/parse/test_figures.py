from datetime import date
from decimal import Decimal

import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from caparse.parse.syntax.numbers import number_readings
from tests.support.answers import page, problems


def dividend_of(amount):
    return page("Alvaro AG: Special Dividend", f"Alvaro AG pays a special dividend of {amount} per share.")


@pytest.mark.parametrize(
    ("printed", "read"),
    [
        ("SEK 9,50", "SEK 9.50"),
        ("0,14 Euro", "EUR 0.14"),
        ("CHF 53,--", "CHF 53.00"),
        ("CHF 1'000.50", "CHF 1000.50"),
        ("CHF 1’000.50", "CHF 1000.50"),
        ("EUR 1.250,75", "EUR 1250.75"),
        ("EUR 0,125", "EUR 0.125"),
        ("GBp: 235.5", "GBX 235.5"),
        ("GBP 2.35", "GBP 2.35"),
        ("38.43 pence", "GBX 38.43"),
        ("5817 GBp", "GBX 5817"),
        ("€2.10", "EUR 2.10"),
        ("35 euro cents", "EUR 0.35"),
        ("EUR 6.00¹", "EUR 6.00"),
        ("EUR 5.26 1)", "EUR 5.26"),
    ],
)
def test_an_amount_keeps_its_digits(printed, read):
    report = dividend_of(printed)
    assert (problems(report), str(report.action.events[0].amount)) == ([], read)
    assert report.action.events[0].in_kind is None


@pytest.mark.parametrize(
    ("printed", "code"),
    [
        ("EUR 1,125", "ambiguous-number"),
        ("EUR 9,5,0", "malformed-number"),
        ("EUR 0.8O", "unread-figure"),
        ("0.80", "currency-missing"),
        ("EUX 0.80", "currency-missing"),
        ("50 cents", "unread-figure"),
        ("up to EUR 2.00", "unread-figure"),
        ("EUR 2.00 net", "unread-figure"),
        ("EUR 200 million", "missing-terms"),
        ("EUR 0.00", "implausible-terms"),
    ],
)
def test_a_doubtful_amount_is_flagged(printed, code):
    assert code in problems(dividend_of(printed))


def test_the_r_factor_settles_an_ambiguous_amount():
    report = page(
        "Alvaro AG: Special Dividend",
        "Alvaro AG pays a special dividend of SEK 1,125 per share.",
        "Closing price: SEK 4500.00\nR-Factor: 0.75000000",
    )
    assert (problems(report), report.action.events[0].amount.value) == ([], 1125)


@given(st.decimals(min_value=0, max_value=10**7, places=2), st.sampled_from(["en", "de", "de_CH"]))
def test_two_decimals_read_alike_in_any_spelling(value, locale):
    printed = format_decimal(value, "#,##0.00", locale=locale)
    assert number_readings(printed, "en") == number_readings(printed, "de") == (value,)


def test_only_the_languages_grouping_mark_is_ambiguous():
    assert number_readings("1.125", "de") == (Decimal("1.125"), Decimal(1125))
    assert number_readings("1.125", "en") == number_readings("1,125", "de") == (Decimal("1.125"),)


def ex_date(printed):
    return page("Alvaro AG: Stock Split", f"Alvaro AG plans a 1:4 stock split. Ex date will be {printed}.")


@pytest.mark.parametrize(
    "printed",
    [
        "17 March 2026",
        "March 17, 2026",
        "17th of March 2026",
        "17. Mrz. 2026",
        "17.03.2026",
        "2026-03-17",
        "17-Mar-2026",
        "17/03/2026",
        "17 MAR 2026",
    ],
)
def test_a_date_in_any_spelling(printed):
    assert ex_date(printed).action.effective_date == date(2026, 3, 17)


@pytest.mark.parametrize(
    ("printed", "code"),
    [
        ("04/05/2026", "ambiguous-date"),
        ("31 April 2026", "malformed-date"),
        ("17 March 2926", "malformed-date"),
        ("17 March", "unread-date"),
        ("3 April 2026", "not-an-exchange-day"),
    ],
)
def test_a_doubtful_date_is_flagged(printed, code):
    assert code in problems(ex_date(printed))


def dated(sentence):
    return page("Alvaro AG: Stock Split", f"Alvaro AG plans a 1:4 stock split. {sentence}")


@pytest.mark.parametrize(
    "sentence",
    [
        "The record date is 16 March 2026, the ex date 17 March 2026.",
        "The record date is 16 March 2026 while the ex date is 17 March 2026.",
        "The board met on 16 March 2026, the ex date is 17 March 2026.",
        "17 March 2026 is the ex date, the new shares are delivered on 19 March 2026.",
        "17 March 2026 is the ex date.",
        "The board met on 16 March 2026 to set the ex date for 17 March 2026.",
    ],
)
def test_the_ex_date_is_not_its_neighbour(sentence):
    report = dated(sentence)
    assert (problems(report), report.action.effective_date) == ([], date(2026, 3, 17))


@pytest.mark.parametrize(
    "sentence",
    [
        "The board met on 16 March 2026 to set the ex date.",
        "The board met on 16 March 2026, leaving the ex date open.",
    ],
)
def test_an_ex_date_that_could_be_either_is_flagged(sentence):
    report = dated(sentence)
    assert (problems(report), report.action.effective_date) == (["unread-date"], None)
