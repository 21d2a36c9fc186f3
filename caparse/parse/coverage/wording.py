"""The finding for a clause with unexplained terms: it quotes the clause and names the words."""

from caparse.adjust.factor import reproduces_published_r
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims.amounts import AMOUNT
from caparse.parse.claims.ratios import ALLOTMENT
from caparse.parse.coverage.echoes import is_a_year
from caparse.parse.coverage.updates import tells_news
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Clause, Part
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, of_type, source_of

_NOUNS = {
    T.MONEY: "amount",
    T.LOOSE_AMOUNT: "amount",
    T.RATIO: "ratio",
    T.ISIN: "ISIN",
    T.PERCENT: "percentage",
    T.NUMBER_WORD: "count",
}
_DATES = (T.DATE, T.PARTIAL_DATE, T.MONTH_AND_YEAR, T.EXPIRY)
_DENIALS = (*Group.DOUBT_ON_OUTCOME.terms, T.NO_ADJUSTMENT, T.NO_OPEN_INTEREST)
# An R-factor that follows from the terms says nothing on scope, dates or a withdrawal.
_BEYOND_ARITHMETIC = frozenset(
    {
        *Group.PRODUCTS.terms,
        *Group.HARD_FIGURE.terms,
        *_DENIALS,
        *_DATES,
        T.CODES,
        T.NOT,
        T.ADJUST,
        T.EX_DATE,
        T.MONTH,
        T.NUMBER,
    }
    | {T.NAME, T.INSTALMENT, T.CLASS_SHARES}
)
_MOST_NAMED = 4


def finding_for(clause: Clause, left: Terms, scene: Scene, action: CorporateAction) -> Finding:
    """The finding whose code says best what kind of thing is unexplained."""
    place = source_of(clause.terms)
    if _is_vouched_for(clause, left, scene, action):
        message = (
            f"{_quoted(left)} not understood here, but the published R-factor follows from the terms as read."
        )
        return Finding.at(place, Code.VOUCHED_BY_R_FACTOR, message, "info")
    return Finding.at(
        place, *(_malformed(clause) or _of_figures(clause, left) or _of_words(clause, left, action))
    )


def figure_names(figures: Terms) -> str:
    """The first few figures in words: "the amount EUR 5, the ratio 1:2"."""
    nouns = [f"the {_NOUNS.get(term.type, 'figure')} {term.text}" for term in figures[:_MOST_NAMED]]
    return ", ".join(nouns) + (f" and {len(figures) - len(nouns)} more" if len(figures) > len(nouns) else "")


def _is_vouched_for(clause: Clause, left: Terms, scene: Scene, action: CorporateAction) -> bool:
    is_on_the_terms = not scene.ledger.subjects_in(clause).isdisjoint({AMOUNT, ALLOTMENT})
    # A page may also show how R is worked out. Its figures are then R's own working.
    is_working = (
        not is_on_the_terms and clause.has(T.R_FACTOR, T.VARIABLE) and clause.part is Part.ANNOUNCEMENT
    )
    beyond = _BEYOND_ARITHMETIC - {T.NUMBER} if is_working else _BEYOND_ARITHMETIC
    if (
        not (is_on_the_terms or is_working)
        or among(left, beyond)
        or (clause.edition.is_a_later_update and tells_news(clause) and of_type(left, T.WORD))
        or clause.has(T.ADJUST, T.EX_DATE, T.KIND, T.CODES)
    ):
        return False
    return bool(
        action.result and action.result.r_factor and not action.withdrawn and reproduces_published_r(action)
    )


def _malformed(clause: Clause) -> tuple[Code, str] | None:
    for term in clause.terms:
        days = term.value.days
        if term.type is T.DATE and len(days) > 1:
            return Code.AMBIGUOUS_DATE, f"{term.text} can mean {days[0]} or {days[1]}."
        if term.type is T.DATE and not days:
            return Code.MALFORMED_DATE, f"{term.text} is no plausible day of the calendar."
        if any(not numeral.readings for numeral in term.value.numbers):
            return Code.MALFORMED_NUMBER, f"{term.text} is no well-formed number."
    return None


def _of_figures(clause: Clause, left: Terms) -> tuple[Code, str] | None:
    figures = [term for term in among(left, Group.FIGURE.terms) if not is_a_year(term)]
    words = [term for term in left if term not in figures]
    also = f" {_quoted(words)} not understood." if words else ""
    if figures and not (clause.part in PROCEDURE and clause.has_any(Group.ARITHMETIC)):
        return Code.UNREAD_FIGURE, f"The record has no place for {figure_names(figures)}.{also}"
    if clause.has(T.EX_DATE, T.EFFECTIVE_DATE) and clause.has(*_DATES) and clause.part not in PROCEDURE:
        message = f"This sentence does not clearly tie a date to the ex date. {_quoted(left)} not understood."
        return Code.UNREAD_DATE, message
    return None


def _of_words(clause: Clause, left: Terms, action: CorporateAction) -> tuple[Code, str]:
    words = _quoted(left)
    if (names := of_type(left, T.NAME)) and action.company:
        return Code.COMPANY_MISMATCH, f"The notice is about {action.company}, but this names {names[0].text}."
    has_cells = len({term.column for term in clause.terms}) > 1 and clause.part not in PROCEDURE
    if clause.part in (Part.ROW, Part.QUOTE) or has_cells:
        return Code.UNREAD_ROW, f"{words} not understood in this row."
    if doubts := of_type(left, *_DENIALS) or (
        of_type(left, T.NOT)
        if clause.has_any(Group.EVENT) or clause.has(T.OFFER, T.CONDITION, T.NO_OPEN_INTEREST)
        else []
    ):
        return (
            Code.OUTCOME_UNCLEAR,
            f'"{doubts[0].text}" may change the event or the adjustment; read this sentence.',
        )
    if clause.part in PROCEDURE and clause.has_any(Group.ARITHMETIC):
        return (
            Code.UNKNOWN_STEP,
            f"{words} not understood in this step, so the engine may not do what it says.",
        )
    if among(clause.terms, Group.HARD_FIGURE.terms):
        return Code.UNREAD_FIGURE, f"{words} not understood, and may change what the figures here mean."
    return (
        Code.UNKNOWN_WORDING,
        f"{words} not understood here. Check that this changes nothing in the record.",
    )


def _quoted(terms: Terms) -> str:
    """The words with their verb: `"only" is`. Those that no list knows come first."""
    ordered: list[Term] = sorted(terms, key=lambda term: term.type not in (T.WORD, T.LOOSE_NAME))
    words = [f'"{text}"' for text in dict.fromkeys(term.text for term in ordered)]
    listed = ", ".join(words[:_MOST_NAMED]) + (
        f" and {len(words) - _MOST_NAMED} more" if len(words) > _MOST_NAMED else ""
    )
    return f"{listed} {'is' if len(words) == 1 else 'are'}"
