"""A value as a notice spells it, turned into the one spelling in which corrections are stored."""

import re
from datetime import date
from functools import cache

from caparse.store.track.corrections import CorrectionError
from caparse.store.track.fields import SettableField

_CURRENCY_WORDS = {
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP",
    "p": "GBX",
    "pence": "GBX",
    "gbx": "GBX",
    "us$": "USD",
    "sfr.": "CHF",
}
_AMOUNT = re.compile(
    r"(?P<before>[^\d\s,−-]*)\s*(?P<figure>[−-]?\d(?:[\d.,'’\s]*\d)?(?:[.,][-–]+)?)\s*(?P<after>\D*)"
)
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"
_GROUP_MARK = {"en": ",", "de": "."}
_BOOLEANS = {"yes": "true", "ja": "true", "no": "false", "nein": "false"}
_DATES = (
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)"),
    re.compile(r"(?P<day>\d\d?)(?P<mark>[./]) ?(?P<month>\d\d?)(?P=mark) ?(?P<year>\d{4})"),
    re.compile(r"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[ -]?(?:of )?(?P<month>[^\W\d]+)[.,]?[ -]?(?P<year>\d{4})"),
    re.compile(r"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})"),
)
_MONTHS_IN_A_YEAR = 12


def stored_spelling(text: str, field: SettableField, language: str) -> str:
    """`SEK 9,50` as `SEK 9.50`, `28. April 2026` as `2026-04-28`. What has two readings is refused."""
    text = " ".join(text.split())
    if not text:
        raise CorrectionError(f"{field.path} needs a value; null removes it")
    if text == "null" or text.startswith(("{", "[")):
        return text
    if field.kind == "date":
        return _date(text, field.path).isoformat()
    if field.kind == "amount":
        return _amount(text, field.path, language)
    if field.kind == "figure":
        return _figure(text, field.path, language)
    if field.kind == "boolean":
        return _BOOLEANS.get(text.lower(), text.lower())
    choice = re.sub("[ -]", "_", text.lower())
    return choice if choice in field.choices else text


def _amount(text: str, path: str, language: str) -> str:
    from babel.numbers import is_currency

    match = _AMOUNT.fullmatch(text)
    if not match or (match["before"] and match["after"]):
        raise CorrectionError(f"{path} takes an amount such as SEK 9,50 or CHF 1.25, not '{text}'")
    figure, written = _figure(match["figure"], path, language), match["before"] or match["after"]
    if not written:
        return figure
    currency = "GBX" if written == "GBp" else _CURRENCY_WORDS.get(written.lower(), written.upper())
    if currency != "GBX" and not is_currency(currency):
        raise CorrectionError(f"'{written}' is no currency code. Write one such as EUR, or GBX for pence")
    return f"{currency} {figure}"


def _figure(text: str, path: str, language: str) -> str:
    sign = "-" if text[0] in "-−" else ""
    digits = re.sub(r"(?<=[.,])[-–]+$", "00", text[len(sign) :])
    readings = [reading for mark in ".," if (reading := _with_decimal_mark(digits, mark))]
    if not readings:
        raise CorrectionError(f"{path} takes a figure such as 9,50 or 1.25, not '{text}'")
    decimal = max(readings, key=lambda reading: "." in reading)
    if len(set(readings)) > 1 and _GROUP_MARK.get(language, ",") in digits:
        whole, other = decimal.replace(".", ""), digits.translate(str.maketrans(".,", ",."))
        raise CorrectionError(
            f"{text} can mean {decimal} or {whole} in this notice's language. Write {other} or {whole}"
        )
    return sign + decimal


def _with_decimal_mark(digits: str, mark: str) -> str | None:
    groups = "|".join(_GROUPED.format(re.escape(each)) for each in ".,'’ " if each != mark)
    match = re.fullmatch(rf"(\d+|{groups})(?:{re.escape(mark)}(\d+))?", digits, re.ASCII)
    return match and re.sub(r"\D", "", match[1]) + (f".{match[2]}" if match[2] else "")


def _date(text: str, path: str) -> date:
    without_weekday = re.sub(r"^\w+(?:day|tag|woch),? (?:den )?", "", text)
    match = next(filter(None, (form.fullmatch(without_weekday) for form in _DATES)), None)
    month = match and (
        int(match["month"]) if match["month"].isdecimal() else _months().get(match["month"].lower())
    )
    if not match or month is None:
        raise CorrectionError(f"{path} takes a date such as 2026-04-28 or 28 April 2026, not '{text}'")
    day = int(match["day"])
    if "/" in text and day != month and day <= _MONTHS_IN_A_YEAR:
        if month <= _MONTHS_IN_A_YEAR:
            raise CorrectionError(f"{text} can be read day first or month first. Write the month's name")
        day, month = month, day
    try:
        return date(int(match["year"]), month, day)
    except ValueError:
        raise CorrectionError(f"there is no such day as {text}") from None


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {
        spelled: number
        for language in ("en", "de")
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, locale=language).items()
        for spelled in (name.lower().rstrip("."), name.lower()[:3])
    }
