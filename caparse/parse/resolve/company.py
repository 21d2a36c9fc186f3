"""The company whose contracts are affected, which in an offer is the target and not the bidder."""

from collections.abc import Sequence
from itertools import combinations

from caparse.model.codes import Code
from caparse.parse.claims.identifiers import TARGET, UNDERLYING
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.naming import Naming
from caparse.parse.sections import Notice
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.name_forms import abbreviates, core, has_legal_form, is_part_of, same_company
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, among, merged, of_type

_MOST_NAMES = 6
_PREPOSITIONS = (T.OF, T.TO, T.FROM, T.FOR, T.BY, T.IN, T.WITH, T.INTO)
_MARKS_THE_OTHER_SIDE = (
    T.BY,
    T.FROM,
    T.WITH,
    T.INTO,
    T.NUMBER,
    T.NUMBER_WORD,
    T.NEW,
    T.SHARES,
    T.BIDDER,
    T.OF,
    T.AND,
)


def settle_company(notice: Notice, ledger: Ledger, naming: Naming) -> str | None:
    """The header names it. A page's title does too, but may name the bidder instead."""
    outline = notice.outline
    titled = merged(outline.company, T.NAME) if outline.company else None
    names = [
        term
        for clause in notice.clauses
        if clause.part is not Part.QUOTE
        for term in of_type(clause.terms, T.NAME)
    ]
    if naming.has_other_party():
        _flag_namesakes(ledger, notice.clauses)
    if outline.header and titled:
        _require_named(titled, names, notice, ledger)
        ledger.cite("company", outline.company)
        return titled.text
    named = _affected(ledger, titled, naming, notice)
    if named is None and not naming.anywhere(*OFFER_EVENTS):
        named = _announcer(ledger, notice.clauses)
    if named is None:
        return None
    # The body has the full legal name where the title has a short one.
    named = max(
        [named, *(name for name in names if core(name.text) == core(named.text))], key=_has_legal_form
    )
    ledger.cite("company", [named])
    return named.text


def is_own(name: str | None, company: str | None) -> bool:
    """Whether the name is a spelling of the company's."""
    return (
        name is not None
        and company is not None
        and (same_company(name, company) or is_part_of(name, company))
    )


def _require_named(company: Term, names: Sequence[Term], notice: Notice, ledger: Ledger) -> None:
    """A circular that names companies has to name its own."""
    loose = [term for clause in notice.clauses for term in of_type(clause.terms, T.LOOSE_NAME, T.CODES)]
    if names and not any(is_own(name.text, company.text) for name in (*names, *loose)):
        message = f"The notice is headed {company.text}, but the text is about {names[0].text}."
        ledger.flag(names[:1], Code.COMPANY_MISMATCH, message)


def _flag_namesakes(ledger: Ledger, clauses: Sequence[Clause]) -> None:
    """In one sentence, "Alpha AG" and "Alpha Solar AG" are two companies that look like one."""
    for clause in clauses:
        names = [name for name in of_type(clause.terms, T.NAME) if has_legal_form(name.text)]
        is_an_offer = clause.has(T.OFFER, T.BUY) or any(
            term.value.variant != "MERGER" for term in of_type(clause.terms, T.OFFER_EVENT)
        )
        for one, other in combinations(names[:_MOST_NAMES], 2):
            if (
                len(core(one.text)) != len(core(other.text))
                and same_company(one.text, other.text)
                and is_an_offer
            ):
                message = (
                    f"{one.text} and {other.text} are easily confused. Check which of them the record holds."
                )
                ledger.flag(clause.terms, Code.COMPANY_UNCLEAR, message)


def _announcer(ledger: Ledger, clauses: Sequence[Clause]) -> Term | None:
    """The subject of the announcement. A name behind a preposition is rarely that."""
    for clause in clauses:
        events = [
            term.at for term in among(clause.terms, {*Group.EVENT.terms, T.TOTAL_DIVIDEND, T.MONEY, T.RATIO})
        ]
        names = of_type(clause.terms, T.NAME) or [
            name for name in of_type(clause.terms, T.LOOSE_NAME) if _recurs(name, clauses)
        ]
        if events and names and clause.part is Part.ANNOUNCEMENT:
            leading = [name for name in names if name.at < events[0]]
            subjects = [name for name in leading if not of_type(clause.before(name)[-1:], *_PREPOSITIONS)]
            chosen, *others = subjects or leading or names
            _flag_rivals(ledger, chosen, others)
            return chosen
    return None


def _recurs(name: Term, clauses: Sequence[Clause]) -> bool:
    """Words without a legal form are a name behind "the company", or if the text has them again."""
    first_word = name.text.split()[0].casefold()
    words = [term for clause in clauses for term in clause.terms]
    is_introduced = any(term.type is T.COMPANY and term.at == name.at - 1 for term in words)
    return is_introduced or sum(first_word in term.text.casefold() for term in words) > 1


def _affected(ledger: Ledger, titled: Term | None, naming: Naming, notice: Notice) -> Term | None:
    """The title's company, unless the text puts the contracts or the offer on another one."""
    on_shares = [claim for claim in ledger.of(UNDERLYING) if _is_certain(claim.cited[0], titled)]
    underlyings = [
        c.cited[0]
        for c in on_shares
        if not c.clause.has(T.UNCHANGED, T.NO_ADJUSTMENT, T.NOT, T.CHANGE, T.INTO)
    ]
    targets = [claim.cited[0] for claim in ledger.of(TARGET) if _is_certain(claim.cited[0], titled)]
    candidates = underlyings + (targets if naming.anywhere(*OFFER_EVENTS) else [])
    if titled and not candidates and naming.anywhere(*OFFER_EVENTS):
        candidates = _objects_of_its_offer(titled, notice) or _bought_by(titled, notice)
    if titled is None:
        candidates = candidates or [claim.cited[0] for claim in on_shares]
    elif not candidates or any(
        same_company(titled.text, n.text) or abbreviates(n.text, titled.text) for n in candidates
    ):
        same = [name for name in candidates if same_company(titled.text, name.text) and name.type is T.NAME]
        return max([titled, *same], key=_has_legal_form)
    if not candidates:
        return None
    chosen = candidates[0]
    title = [term for clause in notice.clauses if clause.part is Part.TITLE for term in clause.terms]
    in_title = any(same_company(chosen.text, name.text) for name in of_type(title, T.NAME, T.LOOSE_NAME))
    _flag_rivals(ledger, chosen, (underlyings or targets) + ([titled] if titled and not in_title else []))
    return chosen


def _objects_of_its_offer(titled: Term, notice: Notice) -> list[Term]:
    """Other companies behind an offer that the title's company makes, whatever verb leads to them."""
    for clause in notice.clauses:
        names, offers = (
            of_type(clause.terms, T.NAME),
            of_type(clause.terms, T.OFFER, T.OFFER_EVENT, T.BUY, T.MONEY),
        )
        if names and offers and names[0].at < offers[-1].at and same_company(names[0].text, titled.text):
            return [
                name
                for name in names
                if name.at > offers[0].at
                and not same_company(name.text, titled.text)
                and not of_type(clause.before(name)[-2:], *_MARKS_THE_OTHER_SIDE)
            ]
    return []


def _bought_by(titled: Term, notice: Notice) -> list[Term]:
    """The subject of a passive sentence in which the title's company is the buyer."""
    for clause in notice.clauses:
        names = of_type(clause.terms, T.NAME)
        is_bought = any(
            term.value.variant in ("DONE", "ACQUISITION")
            for term in of_type(clause.terms, T.BUY, T.OFFER_EVENT)
        )
        if is_bought and len(names) > 1 and not same_company(names[0].text, titled.text):
            is_the_agent = same_company(names[1].text, titled.text) and of_type(
                clause.before(names[1])[-2:], T.BY, T.FROM
            )
            if (
                is_the_agent
                and of_type(clause.behind(names[0])[:1], T.AUXILIARY, T.WORD)
                and not clause.has(T.PUBLISHED)
            ):
                return names[:1]
    return []


def _is_certain(name: Term, titled: Term | None) -> bool:
    """Words without a legal form are no company of their own, but may be the title's."""
    return name.type is T.NAME or (titled is not None and same_company(name.text, titled.text))


def _flag_rivals(ledger: Ledger, chosen: Term, others: Sequence[Term]) -> None:
    for other in [name for name in others if not same_company(name.text, chosen.text)][:1]:
        ledger.flag(
            [chosen], Code.COMPANY_UNCLEAR, f"The affected company could be {chosen.text} or {other.text}."
        )


def _has_legal_form(name: Term) -> bool:
    return has_legal_form(name.text)
