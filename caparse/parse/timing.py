"""The ex date and the last cum day in running text."""

from caparse.parse.mentions import OFFERS
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.terms import find, of_type, unread

_FIELD_BY_PHRASE = {"effective": "effective_date", "last_cum": "last_cum_date", "issued": "issue_date"}
_DATES = ("DATE", "PARTIAL_DATE", "EXPIRY")
_REACH = 9


def read_dates(prose: Prose, sentence: Sentence) -> None:
    if not sentence.has(*_DATES):
        return
    for phrase in find("dates", sentence.terms, _REACH):
        field = _FIELD_BY_PHRASE.get(phrase.name)
        if phrase.name == "takes_effect" and len(phrase.span) <= 3 and _dates_the_event(prose, sentence):
            field = "effective_date"
        if field:
            prose.dates.add_figure(field, sentence, phrase.one("DATE"), prose.reading.date)
    if (
        sentence.has("EX_DATE")
        and "effective_date" not in prose.dates
        and of_type(unread(sentence.terms), *_DATES)
    ):
        message = (
            "This sentence has a date and speaks of the ex date, but does not clearly tie the two together."
        )
        prose.reading.flag(sentence.terms, "unread-date", message)


def _dates_the_event(prose: Prose, sentence: Sentence) -> bool:
    """Offers and delistings take effect in several steps, none of which is an ex date."""
    if prose.mentions.anywhere(*OFFERS, "delisting") or sentence.has(
        "WITHDRAWN", "SETTLED", "SPECIFICATIONS"
    ):
        return False
    return sentence.has("ADJUST", "ISIN_CHANGE", "NAME_CHANGE", "ISIN")
