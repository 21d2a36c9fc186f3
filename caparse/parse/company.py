"""The company whose contracts are affected, which in an offer is the target and not the bidder."""

from collections.abc import Sequence
from itertools import takewhile

from caparse.parse.mentions import EVENT_BY_TERM, OFFERS, Mentions
from caparse.parse.names import core, is_name_word, same_company, same_first_word
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.terms import Phrase, Term, find, merged, of_type

_ANNOUNCING = (*EVENT_BY_TERM, "TOTAL_DIVIDEND", "MONEY", "RATIO")
_REACH = 3


def settle_company(
    reading: Reading, titled: Sequence[Term], sentences: Sequence[Sentence], mentions: Mentions
) -> str | None:
    """The company of a page. The title names it, if there is one, but may name the bidder instead."""
    named = _affected(reading, merged(titled, "NAME") if titled else None, sentences, mentions)
    if named is None and not mentions.anywhere(*OFFERS):
        named = _announcer(reading, sentences) or _repeated_opening(sentences)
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
        named = [names for sentence in sentences if _announces(sentence) and (names := _names(sentence))]
        strangers = [names[0] for names in named if not any(same(name.text, company) for name in names)]
        if mentions.anywhere("spin_off", "name_change") and len(strangers) < len(named):
            strangers = []
    for name in strangers[:1]:
        reading.flag(
            [name], "company-mismatch", f"The notice is headed {company}, but the text is about {name.text}."
        )


def _announces(sentence: Sentence) -> bool:
    return sentence.has(*_ANNOUNCING) and not sentence.has("CLOSING_PRICE")


def _names(sentence: Sentence) -> list[Term]:
    """The names with a legal form, and any name behind "the company"."""
    terms = sentence.terms
    names = []
    for at, term in enumerate(terms):
        if term.type == "NAME":
            names.append(term)
        elif term.type == "COMPANY" and of_type(terms[at + 1 : at + 2], "CAPITALISED", "CODES"):
            names.append(merged(list(takewhile(is_name_word, terms[at + 1 :])), "NAME"))
    return names


def _announcer(reading: Reading, sentences: Sequence[Sentence]) -> Term | None:
    """The subject of the announcement. A name behind a preposition is rarely that."""
    sentence = next((sentence for sentence in sentences if _announces(sentence) and _names(sentence)), None)
    if sentence is None:
        return None
    names = _names(sentence)
    objects = {
        term.index + 1 for term in of_type(sentence.terms, "OF", "TO", "FROM", "FOR", "BY", "OPENER", "INTO")
    }
    first_event = min(term.index for term in of_type(sentence.terms, *_ANNOUNCING))
    subjects = [name for name in names if name.index not in objects and name.index < first_event]
    chosen, *others = subjects or [name for name in names if name.index < first_event] or names
    _flag_rivals(reading, chosen, others)
    return chosen


def _flag_rivals(reading: Reading, chosen: Term, others: Sequence[Term]) -> None:
    for other in [name for name in others if not same_company(name.text, chosen.text)][:1]:
        reading.flag(
            [chosen], "company-unclear", f"The affected company could be {chosen.text} or {other.text}."
        )


def _repeated_opening(sentences: Sequence[Sentence]) -> Term | None:
    """A name without a legal form: the words that open the announcement, if the text has them again."""
    opening = next((list(takewhile(is_name_word, s.terms)) for s in sentences if _announces(s)), [])
    words = [term.text.casefold() for sentence in sentences for term in sentence.terms]
    is_repeated = opening and sum(word.startswith(opening[0].text.casefold()) for word in words) > 1
    return merged(opening, "NAME") if is_repeated else None


def _affected(
    reading: Reading, titled: Term | None, sentences: Sequence[Sentence], mentions: Mentions
) -> Term | None:
    """The title's company, unless the text puts the contracts or the offer on another one."""
    found = [
        (sentence, phrase) for sentence in sentences for phrase in find("company", sentence.terms, _REACH)
    ]
    on_shares = [(sentence, phrase.one("NAME")) for sentence, phrase in found if phrase.name == "underlying"]
    underlyings = [
        name for sentence, name in on_shares if not sentence.has("UNCHANGED", "NO_ADJUSTMENT", "NOT")
    ]
    targets = [
        phrase.all("NAME")[-1] for _, phrase in found if phrase.name == "target" and not _is_loose(phrase)
    ]
    candidates = underlyings + (targets if mentions.anywhere(*OFFERS) else []) or [
        name for _, name in on_shares
    ]
    same = [name for name in candidates if titled and same_company(titled.text, name.text)]
    if titled and (same or not candidates):
        return max([titled, *same], key=_has_legal_form)
    if not candidates:
        return None
    chosen = candidates[0]
    in_title = titled and any(same_company(chosen.text, name.text) for name in _names(sentences[0]))
    _flag_rivals(reading, chosen, (underlyings or targets) + ([titled] if titled and not in_title else []))
    return chosen


def _is_loose(phrase: Phrase) -> bool:
    """ "Alpha AG shareholders" names the target; "Alpha AG offers the shareholders" does not."""
    return phrase.terms[-1].type == "HOLDERS" and bool(of_type(phrase.span, "WORD", "DEFINITE", "OPENER"))


def _has_legal_form(name: Term) -> bool:
    return len(name.text.split()) > len(core(name.text))
