"""Amounts in running text, each under the event and field that the words beside it name."""

from dataclasses import replace

from caparse.model.action import ExchangeRate
from caparse.parse.mentions import CASH_EVENTS, OFFERS
from caparse.parse.prose import Prose
from caparse.parse.sentences import Sentence
from caparse.parse.statements import PLAIN, REPLACED, REVISING
from caparse.parse.terms import Phrase, Term, find, mark_read, of_type, unread

REGULAR_DIVIDEND = "regular_dividend"
TOTAL_DIVIDEND = "total_dividend"
UNQUALIFIED_DIVIDEND = "dividend"
_FIELD_BY_LABEL = {
    "SPECIAL_DIVIDEND": "special_dividend.amount",
    "CAPITAL_REPAYMENT": "capital_repayment.amount",
    "REGULAR_DIVIDEND": REGULAR_DIVIDEND,
    "TOTAL_DIVIDEND": TOTAL_DIVIDEND,
    "BOTH_DIVIDENDS": TOTAL_DIVIDEND,
    "DIVIDEND_DISADVANTAGE": "rights_issue.dividend_disadvantage",
    "SUBSCRIPTION_PRICE": "rights_issue.subscription_price",
}
_PRICE_BY_EVENT = {
    "rights_issue": "rights_issue.subscription_price",
    "takeover_offer": "takeover_offer.offer_price",
    "merger": "takeover_offer.offer_price",
}
_WITH_CASH = ("merger", "spin_off")
_QUALIFIERS = ("OTHER_AMOUNT", "NET", "INSTEAD_OF", "PART_OF")
_REACH = 18


def read_amounts(prose: Prose, sentence: Sentence, share_event: str | None) -> None:
    """`share_event` is the event whose ratio the sentence states, if any."""
    bases = find("cash_basis", sentence.terms, reach=2) if sentence.has("MONEY") else []
    for phrase in find("amounts", sentence.terms, _REACH):
        if phrase.name == "rate":
            _read_rate(prose, phrase, sentence)
        elif phrase.name == "background":
            # "The par value falls, and CHF 2 are paid" may well be the repayment itself.
            amount = phrase.one("MONEY")
            is_next = len(phrase.span) <= 3 and not of_type(phrase.span, "OPENER", "WORD")
            amount.read = is_next or amount.lexeme.replaces is not None
        elif phrase.name == "labelled":
            figure = phrase.one("MONEY", "NUMBER")
            if (
                _is_an_amount(figure, sentence)
                and _is_close(phrase)
                and (field := _field(prose, sentence, phrase, share_event))
            ):
                _note(prose, sentence, field, figure, bases, is_former=_is_former(phrase, sentence))
        else:
            extra, regular = phrase.all("MONEY")[:: 1 if phrase.name == "on_top" else -1]
            event = prose.mentions.event_for(extra, sentence, CASH_EVENTS) or "special_dividend"
            _note(prose, sentence, f"{event}.amount", extra, bases)
            _note(prose, sentence, REGULAR_DIVIDEND, regular, bases)
    _read_beside_ratio(prose, sentence, share_event)
    if sentence.has(*_QUALIFIERS):
        _flag_qualified(prose, sentence)


def _flag_qualified(prose: Prose, sentence: Sentence) -> None:
    """An amount that was read, with words that change what it means."""
    for phrase in find("qualifiers", [replace(term, read=False) for term in sentence.terms], reach=3):
        figure = phrase.one("MONEY")
        if any(term.read and term.index == figure.index for term in sentence.terms):
            message = f'"{phrase.one(*_QUALIFIERS).text}" changes what {figure.text} means.'
            prose.reading.flag(phrase.span, "unread-figure", message)


def _is_close(phrase: Phrase) -> bool:
    """A label behind its amount has to follow in the same clause."""
    return phrase.terms[0].type != "MONEY" or not of_type(phrase.span, "COMMA")


def _is_former(phrase: Phrase, sentence: Sentence) -> bool:
    """ "The original offer price of ..." is history only where the notice gives another."""
    return any(
        term.index == phrase.terms[0].index - 1 for term in of_type(sentence.terms, "OLD", "INSTEAD_OF")
    )


def _is_an_amount(figure: Term, sentence: Sentence) -> bool:
    """Not a range ("from EUR 5 to EUR 6" with nothing revised), a year, or a count of something."""
    if figure.lexeme.replaces and figure.lexeme.replaces.start < figure.lexeme.parts[0].start:
        return sentence.revises or sentence.has("UPSET")
    return figure.type == "MONEY" or not figure.text.isdecimal()


def _field(prose: Prose, sentence: Sentence, phrase: Phrase, share_event: str | None) -> str | None:
    label = next(term for term in phrase.terms if term.type not in ("MONEY", "NUMBER"))
    if sentence.has("RIGHTS_EXCLUDED") and label.type in ("SUBSCRIPTION_PRICE", "PRICE"):
        return None
    if label.type in _FIELD_BY_LABEL:
        return _FIELD_BY_LABEL[label.type]
    if label.type == "DIVIDEND":
        leads_in = [term for term in sentence.terms if 0 < label.index - term.index <= 4]
        return REGULAR_DIVIDEND if of_type(leads_in, "IN_ADDITION") else UNQUALIFIED_DIVIDEND
    event = share_event or prose.mentions.event_for(label, sentence, (*OFFERS, "rights_issue", "spin_off"))
    is_cash = label.type in ("CASH", "CASH_COMPONENT")
    if share_event in _WITH_CASH:
        return f"{share_event}.cash" if label.type not in ("PRICE", "OFFER_PRICE") else None
    if is_cash and (event == "spin_off" or "merger" in prose.ratios or "merger" in prose.bare_ratios):
        return "spin_off.cash" if event == "spin_off" else "merger.cash"
    if label.type == "OFFER_PRICE" and event != "rights_issue":
        return _PRICE_BY_EVENT["takeover_offer"]
    return _PRICE_BY_EVENT.get(event or "")


def _read_beside_ratio(prose: Prose, sentence: Sentence, share_event: str | None) -> None:
    """ "2 shares plus EUR 1", and "1 new share for 10 at EUR 4"."""
    left = of_type(unread(sentence.terms), "MONEY")
    if len(left) != 1 or sentence.has("OTHER_AMOUNT", "HEDGE", "CLOSING_PRICE", "PRICE", "OFFER_PRICE"):
        return
    if share_event == "rights_issue" and not sentence.has("SUBSCRIPTION_PRICE"):
        _note(prose, sentence, _PRICE_BY_EVENT[share_event], left[0], [])
    elif share_event in _WITH_CASH and sentence.has("PLUS", "AND", "IN_ADDITION"):
        _note(prose, sentence, f"{share_event}.cash", left[0], [])


def _note(
    prose: Prose,
    sentence: Sentence,
    field: str,
    figure: Term,
    bases: list[Phrase],
    *,
    is_former: bool = False,
) -> None:
    # The price that a settlement rests on is the last word, whatever was offered before.
    settles = sentence.has("FAIR_VALUE") and not sentence.has("IF", "POSSIBLY")
    prose.amounts.add_figure(
        field,
        sentence,
        figure,
        prose.reading.money,
        REPLACED if is_former else REVISING if settles else PLAIN,
    )
    event, _, name = field.partition(".")
    for basis in bases:
        if basis.terms[0] is figure and name == "amount":
            prose.paid_per[event] = "old_share" if basis.name == "old_share" else "remaining_share"


def _read_rate(prose: Prose, phrase: Phrase, sentence: Sentence) -> None:
    figures = phrase.all("MONEY", "NUMBER")
    amounts = [amount for figure in figures if (amount := prose.reading.money(figure))]
    mark_read(figures)
    if len(amounts) == 2 and 1 in (amounts[0].value, amounts[1].value):
        unit, price = amounts if amounts[0].value == 1 else amounts[::-1]
        prose.exchange_rate = ExchangeRate(rate=price.value, base=unit.currency, quote=price.currency)
    elif len(amounts) == 1:
        prose.exchange_rate = ExchangeRate(rate=amounts[0].value)
    else:
        prose.reading.flag(sentence.terms, "unread-figure", "The exchange rate could not be read.")
        return
    prose.reading.cite("exchange_rate", phrase.span)
