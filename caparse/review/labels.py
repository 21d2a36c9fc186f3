"""Dotted paths in the words that an analyst would use."""

import re
from functools import lru_cache
from itertools import pairwise

from caparse.model.action import CorporateAction
from caparse.model.tracked import Flag
from caparse.model.wording import event_name
from caparse.store.track.fields import NEW

_NAMED_PATH = re.compile(r"\b[a-z]+(?:[._]\w+)+|\bisins\b")
_WORDS = {
    "effective_date": "ex date",
    "book_out_date": "book-out date",
    "r_factor": "R-factor",
    "same_r_factor": "same R-factor",
    "other_r_factors": "other R-factors",
}


def full_label(action: CorporateAction, path: str) -> str:
    """A label that stands without its group's title."""
    steps = path.split(".")
    if steps[-1] == NEW and not (len(steps) > 2 and steps[-2].isdecimal()):  # not a row's new figure
        return f"Another {words('.'.join([*steps[:-1], '0']))}"
    if steps[0] == "events" and len(steps) > 2 and int(steps[1]) < len(action.events):
        return f"{sentence(event_name(action.events[int(steps[1])].type))}: {words('.'.join(steps[2:]))}"
    return sentence(words(path))


@lru_cache(maxsize=4096)
def words(path: str) -> str:
    """The path as words. Positions count from 1, and the first item of a plain list goes without."""
    steps = path.split(".")
    spelled = [
        str(int(step) + 1) if step.isdecimal() else _noun(step, of_one=following.isdecimal())
        for step, following in pairwise([*steps, ""])
    ]
    if steps[-1] == "0" and len(steps) > 1:
        spelled.pop()
    return " ".join(spelled).replace("_", " ").replace("isin", "ISIN")


def sentence(text: str) -> str:
    """The text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def _noun(name: str, of_one: bool) -> str:
    noun = _WORDS.get(name, name)
    if not of_one or noun.endswith("series"):
        return noun
    return noun.removesuffix("es" if noun.endswith("sses") else "s")


def worded(action: CorporateAction, flag: Flag) -> str:
    """The flag's message, with words in place of the paths of its fields."""

    def in_words(found: re.Match[str]) -> str:
        if found[0] not in flag.fields:
            return found[0]
        label = full_label(action, found[0]).replace(": ", " ")
        return f"the {label[0].lower()}{label[1:]}" if label[1:2].islower() else f"the {label}"

    return _NAMED_PATH.sub(in_words, flag.finding.message)
