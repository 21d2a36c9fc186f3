"""Share ratios in running text: "2 new shares for every 15 held", or a bare 1:10."""

from bisect import bisect
from collections.abc import Sequence
from decimal import Decimal
from itertools import dropwhile, groupby, pairwise, takewhile

from caparse.model.events import Component
from caparse.parse.lexing import Lexeme
from caparse.parse.mentions import SHARE_EVENTS
from caparse.parse.names import is_name_word, same_company
from caparse.parse.prose import Prose, Ratio
from caparse.parse.sentences import Sentence
from caparse.parse.statements import PLAIN, REVISING, Statement
from caparse.parse.terms import Phrase, Term, find, mark_read, of_type, text_of, unread

_COUNTS = ("NUMBER", "NUMBER_WORD", "INDEFINITE")
_EVENTS = (*SHARE_EVENTS, "takeover_offer")
_TIMES = ("STAR", "MULTIPLIED")
_LONGEST_NAME = 7


def read_ratios(prose: Prose, sentence: Sentence) -> str | None:
    """Notes the sentence's ratios, and returns the event that they belong to."""
    lots = find("shares", sentence.terms, reach=_LONGEST_NAME) if sentence.has(*_COUNTS) else []
    if not sentence.has("FUTURES", "DIVIDEND_FUTURES", "SUCCESSOR") or sentence.has("OPTIONS"):
        _read_standard_size(prose, lots)
    events = [_read_lots(prose, sentence, group) for group in _statements_of_a_ratio(lots, sentence)]
    event = next(filter(None, events), None)
    if (
        (prose.mentions.anywhere(*_EVENTS) or sentence.has("MONEY"))
        and _leaves_a_count(lots, event)
        and not sentence.has("PERCENT")
    ):
        message = "This sentence counts shares, but gives no clear ratio."
        prose.reading.flag(sentence.terms, "unread-figure", message)
    for term in of_type(unread(sentence.terms), "RATIO"):
        if owner := _event_for(prose, sentence, term):
            _read_bare(prose, sentence, term, owner)
            event = event or owner
    return event


def _statements_of_a_ratio(lots: list[Phrase], sentence: Sentence) -> list[list[Phrase]]:
    """The lots as one group, or clause by clause where the sentence gives its ratio more than once."""
    lots = [lot for lot in lots if lot.name != "standard_size"]
    if sum(lot.name == "held" for lot in lots) < 2:
        return [lots]
    breaks = [term.index for term in of_type(sentence.terms, "COMMA", "OPEN", "ABBREVIATION")]
    clauses = [list(group) for _, group in groupby(lots, lambda lot: bisect(breaks, lot.terms[0].index))]
    return clauses if all(len(clause) > 1 for clause in clauses) else [lots]


def _leaves_a_count(lots: list[Phrase], event: str | None) -> bool:
    """Digits that no rule reads are flagged later, but number words would pass as prose."""
    left = [lot for lot in lots if unread(lot.all("NUMBER_WORD"))]
    if event is None:
        return any(lot.first("SHARES", "FREE_SHARES", "NEW") for lot in left)
    return bool(left) and not any(lot.name == "held" for lot in lots)


def _read_standard_size(prose: Prose, lots: list[Phrase]) -> None:
    """Of "from 10 shares per contract to 100 shares per contract" the last one holds."""
    sizes = [term for lot in lots if lot.name == "standard_size" for term in lot.all(*_COUNTS)]
    if sizes and (size := prose.reading.number(sizes[-1])):
        mark_read(sizes)
        prose.standard_sizes.append((size, sizes[-1]))


def _event_for(prose: Prose, sentence: Sentence, term: Term) -> str | None:
    mentions = prose.mentions
    if sentence.has("OTHER_AMOUNT") and not sentence.has("SHARES"):
        return None
    event = mentions.event_for(term, sentence, _EVENTS)
    if event == "takeover_offer":
        return "merger"
    if "special_dividend" in mentions.in_heading and not set(mentions.in_heading) & set(_EVENTS):
        return "special_dividend" if event in (None, "spin_off") else event
    if event == "stock_split" and "reverse_split" in mentions.in_heading and event not in mentions.in_heading:
        return "reverse_split"
    return event or mentions.event_for(term, sentence, ["special_dividend"])


def _read_bare(prose: Prose, sentence: Sentence, term: Term, event: str) -> None:
    def ratio(figure: Term, lexeme: Lexeme) -> Ratio | None:
        pair = prose.reading.pair(figure, lexeme)
        if pair and not all(pair):
            prose.reading.flag([figure], "malformed-number", f"{figure.text} is no ratio of shares.")
        return Ratio(*pair) if pair and all(pair) else None

    prose.bare_ratios.add_figure(event, sentence, term, ratio)


def _read_lots(prose: Prose, sentence: Sentence, lots: list[Phrase]) -> str | None:
    held = _held_lot(lots)
    received = _received_lots(lots, held, sentence)
    if held and not received and not held.first("OLD", "HELD", "EACH", "PER"):
        # "Each share is exchanged for 2 Beta shares."
        each = [
            lot for lot in lots if lot.terms[0].type == "EACH" and lot.terms[0].index < held.terms[0].index
        ]
        held, received = (each[0], [held]) if each else (held, [])
    if held is None:
        if sentence.has("BASKET") and len(received) > 1:
            prose.basket = _components(prose, sentence, received, None)
            prose.reading.cite("basket", sentence.terms)
        return None
    event = _event_for(prose, sentence, received[0].terms[0]) if received else None
    if event is None or (len(received) > 1 and event != "spin_off" and not sentence.has("BASKET")):
        return None
    if event == "special_dividend" and not _name(sentence, received[0]):
        return None
    if event == "merger" and _is_own(prose, sentence, received[0]) and not _is_own(prose, sentence, held):
        held, received = received[0], [held]
    components = _components(prose, sentence, received, held)
    if sentence.has("BASKET") and len(components) > 1 and any(_is_own(prose, sentence, r) for r in received):
        prose.basket = components
        prose.reading.cite("basket", sentence.terms)
    elif components:
        ends = [term.index for lot in (held, *received) for term in lot.terms]
        words = [term for term in sentence.terms if min(ends) <= term.index <= max(ends)]
        ratio = Ratio(components[0].per, components[0].shares, tuple(components))
        prose.ratios.add(
            event, Statement(ratio, words, sentence.edition, REVISING if sentence.revises else PLAIN)
        )
    return event


def _held_lot(lots: list[Phrase]) -> Phrase | None:
    """The count after "for" is the one held, unless words such as "existing" mark another."""
    counted = [lot for lot in lots if lot.name == "held"]
    marked = [lot for lot in counted if lot.first("OLD", "HELD", "INTO", "EACH")]
    candidates = marked or counted
    if candidates:
        return candidates[0] if len(candidates) == 1 else None
    # "Ten shares are combined to make one new share."
    plain = [lot for lot in lots if lot.name == "lot" and not lot.first("INDEFINITE")]
    facing_new = plain if len(plain) == 1 and any(lot.name == "received" for lot in lots) else []
    return next(iter(facing_new or [lot for lot in lots if lot.name == "one_held"]), None)


def _received_lots(lots: list[Phrase], held: Phrase | None, sentence: Sentence) -> list[Phrase]:
    others = [lot for lot in lots if lot is not held and lot.name != "one_held"]
    stated = [lot for lot in others if lot.name != "bare" or _counts_shares(lot, held, sentence)]
    if held and any(lot.name == "held" and lot.first("OLD", "HELD", "INTO", "EACH") for lot in stated):
        return []
    # "A share" is an article more often than a count.
    return [lot for lot in stated if lot.name == "received" or not lot.first("INDEFINITE")] or stated


def _counts_shares(lot: Phrase, held: Phrase | None, sentence: Sentence) -> bool:
    """A count with no "shares" behind it: "1-for-5", "into 1", or "one Alpha SA, one Beta NV share"."""
    for before, term in pairwise(term for term in sentence.terms if term.type not in _TIMES):
        if before is lot.terms[0] and term.type == "NAME":
            return True
    # "0.80 per share" is an amount that has lost its currency.
    if held is None or not (held.name == "held" or sentence.has("RATIO_WORD", "EXCHANGE_RATIO", "INTO")):
        return False
    count = lot.terms[0].index
    return 0 < held.terms[0].index - count <= 2 or (
        held.terms[-1].type == "INTO" and count == held.terms[-1].index + 1
    )


def _components(prose: Prose, sentence: Sentence, lots: list[Phrase], held: Phrase | None) -> list[Component]:
    per, *counts = (_count(prose, lot) for lot in (held, *lots))
    if not per or not all(counts):
        return []
    mark_read(term for lot in (held, *lots) if lot for term in lot.all(*_COUNTS))
    return [
        Component(name=_name(sentence, lot), shares=count, per=per)
        for lot, count in zip(lots, counts, strict=True)
        if count
    ]


def _count(prose: Prose, lot: Phrase | None) -> Decimal | None:
    """ "Each share" is one."""
    count = lot.first(*_COUNTS) if lot else None
    return prose.reading.number(count) if count else Decimal(1)


def _name(sentence: Sentence, lot: Phrase) -> str | None:
    """The company in "2 new Alpha shares" or "2 shares of Alpha AG"."""
    inside = [term for term in lot.span if is_name_word(term) and term not in lot.terms]
    behind: Sequence[Term] = sentence.terms[sentence.terms.index(lot.terms[-1]) + 1 :]
    if lot.name == "bare":
        behind = list(dropwhile(lambda term: term.type in _TIMES, behind))
    else:
        is_owned = bool(behind) and behind[0].type in ("OF", "FROM", "OPENER")
        behind = (
            list(dropwhile(lambda term: term.type in ("WORD", "DEFINITE"), behind[1:])) if is_owned else []
        )
    return text_of(of_type(behind[:1], "NAME") or inside or takewhile(is_name_word, behind)) or None


def _is_own(prose: Prose, sentence: Sentence, lot: Phrase) -> bool:
    name = _name(sentence, lot)
    return bool(name and prose.company and same_company(name, prose.company))
