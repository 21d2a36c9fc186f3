"""The company whose contracts are affected, which in an offer is the target and not the bidder."""

from collections.abc import Sequence
from itertools import takewhile

from caparse.parse.mentions import EVENT_BY_TERM, OFFERS, Mentions
from caparse.parse.names import core, is_name_word, same_company, same_first_word
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Phrase, Term, find, merged, of_type, text_of

_REACH = 3


def settle_company(
    reading: Reading, titled: Sequence[Term], sentences: Sequence[Sentence], mentions: Mentions
) -> str | None:
    """The company of a page. The title names it, if there is one, but may name the bidder instead."""
    named = merged(titled, "NAME") if titled else None
    if mentions.anywhere(*OFFERS):
        named = _target(reading, named, sentences)
    elif named is None:
        named = next(
            filter(None, (_subject(sentence) for sentence in sentences if _announces(sentence))), None
        )
        named = named or _repeated_opening(sentences)
    if named is None:
        return None
    # The body has the full legal name where the title has a short one.
    spellings = [term for sentence in sentences for term in of_type(sentence.terms, "NAME")]
    named = max([named, *(t for t in spellings if core(t.text) == core(named.text))], key=_has_legal_form)
    reading.cite("company", [named])
    return named.text


def check_body_company(
    reading: Reading, company: str, sentences: Sequence[Sentence], mentions: Mentions, *, strict: bool
) -> None:
    """Flags an announcement about another company. Pages spell names loosely; circulars do not."""
    same = same_company if strict else same_first_word
    if mentions.anywhere(*OFFERS):
        names = [term for sentence in sentences for term in of_type(sentence.terms, "NAME")]
        words = {word for sentence in sentences for term in sentence.terms for word in core(term.text)}
        strangers = names[:1] if strict and not set(core(company)[:1]) <= words else []
    else:
        subjects = [_subject(sentence) for sentence in sentences if _announces(sentence)]
        strangers = [term for term in subjects if term and not same(term.text, company)]
        if mentions.anywhere("spin_off", "name_change"):
            strangers = strangers if len(strangers) == len(list(filter(None, subjects))) else []
    for name in strangers[:1]:
        reading.flag(
            [name], "company-mismatch", f"The notice is headed {company}, but the text is about {name.text}."
        )


def _announces(sentence: Sentence) -> bool:
    return sentence.has(*EVENT_BY_TERM, "TOTAL_DIVIDEND", "MONEY", "RATIO") and not sentence.has(
        "CLOSING_PRICE"
    )


def _subject(sentence: Sentence) -> Term | None:
    """The name behind "the company", else the first name with a legal form."""
    terms = sentence.terms
    for at, term in enumerate(terms):
        if term.type == "NAME":
            return term
        if term.type == "COMPANY" and at + 1 < len(terms) and terms[at + 1].type in ("CAPITALISED", "CODES"):
            words = list(takewhile(is_name_word, terms[at + 1 :]))
            return merged(words, "NAME")
    return None


def _repeated_opening(sentences: Sequence[Sentence]) -> Term | None:
    """A name without a legal form: the words that open the announcement, if the text has them again."""
    opening = next((list(takewhile(is_name_word, s.terms)) for s in sentences if _announces(s)), [])
    words = [term.text.casefold() for sentence in sentences for term in sentence.terms]
    is_repeated = opening and sum(word.startswith(opening[0].text.casefold()) for word in words) > 1
    return merged(opening, "NAME") if is_repeated else None


def _target(reading: Reading, titled: Term | None, sentences: Sequence[Sentence]) -> Term | None:
    phrases = [phrase for sentence in sentences for phrase in find("company", sentence.terms, _REACH)]
    underlyings = [phrase.one("NAME") for phrase in phrases if phrase.name == "underlying"]
    targets = [
        phrase.all("NAME")[-1] for phrase in phrases if phrase.name == "target" and not _is_loose(phrase)
    ]
    candidates = underlyings + targets
    same = [name for name in candidates if titled and same_company(titled.text, name.text)]
    if titled and (same or not candidates):
        return max([titled, *same], key=_has_legal_form)
    if not candidates:
        return None
    chosen = candidates[0]
    rivals = [name for name in underlyings or targets if not same_first_word(name.text, chosen.text)]
    in_title = any(chosen in sentence.terms for sentence in sentences[:1])
    if rivals or (titled and not in_title and not underlyings):
        other = rivals[0] if rivals else titled
        message = f"The affected company could be {chosen.text} or {text_of([other] if other else [])}."
        reading.flag([chosen], "company-unclear", message)
    return chosen


def _is_loose(phrase: Phrase) -> bool:
    """ "Alpha AG shareholders" names the target; "Alpha AG offers the shareholders" does not."""
    return phrase.terms[-1].type == "HOLDERS" and bool(of_type(phrase.span, "WORD", "DEFINITE", "OPENER"))


def _has_legal_form(name: Term) -> bool:
    return len(name.text.split()) > len(core(name.text))
