"""Month names from Babel. Pages mix languages ("06 Juli 2017" in English), so all of them always count."""

from functools import cache

from babel.dates import get_month_names

_NOT_IN_BABEL = {"sept": 9, "mrz": 3, "maerz": 3, "jänner": 1}


@cache
def month_numbers(languages: tuple[str, ...]) -> dict[str, int]:
    """The number of each month by its names and abbreviations in these languages."""
    names = dict(_NOT_IN_BABEL)
    for language in languages:
        for number, name in get_month_names("wide", locale=language).items():
            names[name.lower()] = names[name.lower()[:3]] = number
        for number, name in get_month_names("abbreviated", locale=language).items():
            names[name.lower().rstrip(".")] = number
    return names


def month_pattern(languages: tuple[str, ...]) -> str:
    """The terminal for a month's name."""
    names = "|".join(sorted(month_numbers(languages), key=len, reverse=True))
    # Three capitals with no day beside them are more likely a product code than a month.
    return rf"(?!(?-i:(?<!\d\W)(?<!\d\.\s)[A-Z]{{3}}\b(?!\W\d\d?\b(?![.,]\d))))({names})"
