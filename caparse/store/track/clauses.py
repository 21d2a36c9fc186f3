"""Clauses of unknown wording: which may be marked harmless, and when two are the same clause."""

import re
from collections.abc import Mapping
from functools import cache

from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.model.tracked import HarmlessClause
from caparse.store.codes import StoreCode
from caparse.store.join.evidence import product_codes
from caparse.store.join.names import without_legal_form

_COMPANY = "<company>"
_LANGUAGES = ("en", "de")
_ENGLISH_NUMBER = """(zero|nil|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve
    |(thir|four|fif|six|seven|eigh|nine)teen|(twen|thir|for|fif|six|seven|eigh|nine)t(y|ie)
    |hundred|thousand|[mb]illion|dozen)(th|fold)?s?
    |(first|second|third|fifth|eighth|ninth|twelfth|quarter)s?|half|halve[sd]?|once|twice|thrice
    |(doubl|tripl|trebl|quadrupl)(e[sd]?|ing)|percent|cents?|pence|penny"""
_GERMAN_NUMBER = r"""(null|eins|einund|zwei|zwo|drei|vier|fünf|sechs|sech|sieben|sieb|acht|neun|zehn|elf|zwölf
    |zwanzig|dreißig|dreissig|(ein)?hundert|(ein)?tausend|dutzend)
    (und|ein|zwei|drei|vier|fünf|sechs?|sieb(en)?|acht|neun|zehn|zwanzig|zig|[ßs]+ig|hundert|tausend|halb)*
    ((s?te|fache?|malige?)[lmnrs]?|mal|el)?(?<!achten)
    |erste[mnrs]?|dritte[lmnrs]?|(ein|anderth|einein)?h?alb(e[mnrs]?)?|hälften?|einmal|\w*doppel\w*|halbier\w+
    |million(en)?|milliarden?|prozent|rappen"""
_NUMBER_WORD = re.compile(f"{_ENGLISH_NUMBER}|{_GERMAN_NUMBER}", re.VERBOSE | re.IGNORECASE)
_RELATIVE_DAYS = frozenset({"tomorrow", "yesterday", "morgen", "übermorgen", "gestern", "vorgestern"})
_CODE_SHAPE = re.compile(r"[A-Z]{3,5}")
_TERMS_IN_CAPITALS = frozenset({"AGM", "EGM", "FAQ", "ISIN", "LEPO", "PDF", "TES", "EUREX", "XETRA"})


def wording_of(finding: Finding, action: CorporateAction) -> str | None:
    """The finding's clause with a placeholder for the company, or None if it is not of unknown wording."""
    if finding.code != Code.UNKNOWN_WORDING or not finding.text:
        return None
    wording = " ".join(finding.text.split())
    company = " ".join((action.company or "").split())
    short = without_legal_form(company)
    for name in filter(None, (company, "" if short in product_codes(action) else short)):
        # A name's own full stop may also end the sentence.
        wording = re.sub(
            rf"(?<!\w){re.escape(name.rstrip('.'))}(?!\w)" + r"\.?" * name.endswith("."), _COMPANY, wording
        )
    return wording.rstrip(". ")


def obstacle(finding: Finding, action: CorporateAction) -> str | None:
    """Why the finding's clause cannot be marked harmless, or None if it can."""
    if (wording := wording_of(finding, action)) is None:
        return f"it is flagged as {finding.code}, and not only for unknown wording"
    codes = product_codes(action)
    for word in re.findall(r"[^\W_]+|%", wording):
        if word in codes or (_CODE_SHAPE.fullmatch(word) and word not in _TERMS_IN_CAPITALS):
            return f"it holds {word}, which may be a product code"
        if word in _calendar_words() or word.lower() in _RELATIVE_DAYS:
            return f"it holds a date ({word})"
        if word == "%" or any(char.isnumeric() for char in word) or _NUMBER_WORD.fullmatch(word):
            return f"it holds a figure ({word})"
    return None


def markable_wording(finding: Finding, action: CorporateAction) -> str | None:
    """The wording under which the finding's clause can be marked harmless, if it can."""
    return None if obstacle(finding, action) else wording_of(finding, action)


def excused(finding: Finding, action: CorporateAction, harmless: Mapping[str, HarmlessClause]) -> Finding:
    """An `info` that says who decided, if the finding's clause is marked harmless; else the finding."""
    if (clause := harmless.get(markable_wording(finding, action) or "")) is None:
        return finding
    message = f"{clause.by} marked this clause harmless on {clause.at.date()} (number {clause.number})"
    message += f": {clause.note}" if clause.note else "."
    code = StoreCode.HARMLESS_WORDING.value
    return finding.model_copy(update={"code": code, "severity": "info", "message": message})


@cache
def _calendar_words() -> frozenset[str]:
    """Months and weekdays. "may" and "march" are dates only with a capital."""
    from babel.dates import get_day_names, get_month_names

    names = {
        name.rstrip(".")
        for language in _LANGUAGES
        for found in (
            get_month_names("wide", locale=language),
            get_month_names("abbreviated", locale=language),
            get_day_names("wide", locale=language),
        )
        for name in found.values()
    }
    spellings = {spelled for name in names for spelled in (name, name.upper(), name.lower(), f"{name}s")}
    return frozenset(spellings - {"may", "march", "mar"})
