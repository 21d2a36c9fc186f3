"""The ex date and the last cum day in running text."""

from caparse.parse.mentions import OFFERS
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Phrase, Term, find, of_type, unread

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
        if field and (day := _labelled_date(phrase, sentence)):
            prose.dates.add_figure(field, sentence, day, prose.reading.date)
    if (
        sentence.has("EX_DATE", "EFFECTIVE_DATE")
        and "effective_date" not in prose.dates
        and of_type(unread(sentence.terms), *_DATES)
    ):
        message = (
            "This sentence has a date and speaks of the ex date, but does not clearly tie the two together."
        )
        prose.reading.flag(sentence.terms, "unread-date", message)


def _labelled_date(phrase: Phrase, sentence: Sentence) -> Term | None:
    """A date before the label is the label's only within one clause; if both sides could be, neither is."""
    if phrase.terms[0].type != "DATE":
        return phrase.terms[-1]
    earlier, label, *later = phrase.terms
    at = phrase.span.index(label)
    before, behind = phrase.span[:at], phrase.span[at + 1 :]
    if of_type(before, "COMMA") or of_type(behind[:1], "COLON"):
        return next(iter(later), None)
    # "The board met on 16 March to set the ex date" dates the meeting.
    if of_type(sentence.terms[: sentence.terms.index(earlier)][-1:], "ON", "OPENER"):
        return None
    return earlier if not later or of_type(behind, "COMMA") else None


def _dates_the_event(prose: Prose, sentence: Sentence) -> bool:
    """Offers and delistings take effect in several steps, none of which is an ex date."""
    if prose.mentions.anywhere(*OFFERS, "delisting") or sentence.has(
        "WITHDRAWN", "SETTLED", "SPECIFICATIONS"
    ):
        return False
    return sentence.has("ADJUST", "ISIN_CHANGE", "NAME_CHANGE", "ISIN")
