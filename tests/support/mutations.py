"""One small change to a good notice, and the verdict on what the parser made of it.

The record must follow the change, or stay the same where the change is harmless, or the notice is flagged.
"""

import re
from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from caparse import parse_bytes
from caparse.model.paths import flatten

FIGURE = re.compile(r"(?<![\w.,/:+-])\d+(?:[.,]\d+)?(?![\w/:]|[.,]\d)")
AMOUNT = re.compile(r"(?:EUR|CHF|SEK|USD|GBP|GBp|DKK|NOK) (\d+[.,]\d+)")
VERB = re.compile(r"\b(will|is|are|has|have|wird|werden|hat|ist)\b")
GERMAN_VERBS = {"wird", "werden", "hat", "ist"}
# Words and figures that describe the document or repeat its prose, and are no terms.
INCIDENTAL = ("conditions", "document_kind", "language", "withdrawn", "method")


class Mutant(NamedTuple):
    text: str
    line: int
    old: tuple[str, ...] = ()
    new: tuple[str, ...] = ()


def _replace(text, match, new, group=0):
    line = text.count("\n", 0, match.start()) + 1
    return Mutant(text[: match.start(group)] + new + text[match.end(group) :], line, (match[group],), (new,))


def change_digit(text, rng):
    match = rng.choice(list(FIGURE.finditer(text)))
    at = rng.choice([at for at, char in enumerate(match[0]) if char.isdigit()])
    digit = rng.choice([char for char in "123456789" if char != match[0][at]])
    return _replace(text, match, match[0][:at] + digit + match[0][at + 1 :])


def change_decimal_mark(text, rng):
    matches = [match for match in FIGURE.finditer(text) if not match[0].isdigit()]
    if not matches:
        return None
    match = rng.choice(matches)
    whole, mark, fraction = re.split("([.,])", match[0])
    swapped = whole + {".": ",", ",": "."}[mark] + fraction
    shifted = f"{whole}{fraction[0]}{mark}{fraction[1:] or 0}"
    return _replace(text, match, rng.choice([swapped, whole + fraction, shifted]))


def _repeat_line(text, rng, times):
    lines = text.split("\n")
    at = rng.choice([at for at, line in enumerate(lines) if line.strip()])
    return Mutant("\n".join(lines[:at] + [lines[at]] * times + lines[at + 1 :]), at + 1)


def drop_line(text, rng):
    return _repeat_line(text, rng, 0)


def double_line(text, rng):
    return _repeat_line(text, rng, 2)


def add_not(text, rng):
    matches = list(VERB.finditer(text))
    if not matches:
        return None
    match = rng.choice(matches)
    return _replace(text, match, match[0] + (" nicht" if match[0] in GERMAN_VERBS else " not"))


def swap_amounts(text, rng):
    matches = list(AMOUNT.finditer(text))
    pairs = [
        (one, other)
        for one in matches
        for other in matches
        if one.end() < other.start() and one[1] != other[1]
    ]
    if not pairs:
        return None
    first, second = rng.choice(pairs)
    swapped = _replace(_replace(text, second, first[1], 1).text, first, second[1], 1)
    return swapped._replace(old=(first[1], second[1]), new=(second[1], first[1]))


def cut(text, rng):
    at = rng.randrange(20, len(text))
    return Mutant(text[:at], text.count("\n", 0, at) + 1)


MUTATIONS = (change_digit, change_decimal_mark, drop_line, double_line, add_not, swap_amounts, cut)


def _values(action):
    """The stated values, whatever their position in a list."""
    return Counter(("superseded", earlier.value) for earlier in action.superseded) + Counter(
        (re.sub(r"\.\d+", "", path), value)
        for path, value in flatten(action).items()
        if not path.startswith(INCIDENTAL)
    )


def _figures(*texts):
    return {
        Decimal(digits.replace(",", ".")) for text in texts for digits in re.findall(r"\d+(?:[.,]\d+)?", text)
    }


def _cited(action, line):
    return [
        source.text
        for path, source in action.sources.items()
        if source.line == line and "conditions" not in path
    ]


def _follows_figures(before, after, mutant):
    gained, lost = _values(after) - _values(before), _values(before) - _values(after)
    if gained:
        return bool(_figures(*mutant.new) & _figures(*(value for _, value in gained)))
    was_a_value = any(mutant.old[0] in FIGURE.findall(text) for text in _cited(before, mutant.line))
    return not lost and (not was_a_value or _figures(*mutant.old) == _figures(*mutant.new))


def _invents_nothing(before, after, mutant):
    known = {value for _, value in _values(before)} | {earlier.value for earlier in before.superseded}
    moved = [(path, value) for path, value in _values(after) if (path, value) not in _values(before)]
    shortened = (
        "company",
        "events.acquirer",
        "events.components.name",
        "basket.name",
        "result.closing_price_of",
    )
    return all(path in shortened or (value in known and path != "company") for path, value in moved)


def _heeds_the_negation(before, after, mutant):
    sentence = next(part for part in re.split(r"(?<=[a-z)])\.\s|\n", mutant.text) if mutant.new[0] in part)
    states_a_value = any(
        text in sentence.replace(mutant.new[0], mutant.old[0]) for text in _cited(before, mutant.line)
    )
    return flatten(after) != flatten(before) or not states_a_value


def verdict(mutation, text, mutant):
    """One of flagged, followed, unchanged, and misread."""
    before, report = parse_bytes(text.encode()).action, parse_bytes(mutant.text.encode())
    if report.status != "ok":
        return "flagged"
    judge = (
        _heeds_the_negation if mutation is add_not else _follows_figures if mutant.new else _invents_nothing
    )
    if not judge(before, report.action, mutant):
        return "misread"
    return "unchanged" if flatten(report.action) == flatten(before) else "followed"
