"""The procedure of a circular: where it stands, and which kind of product each of its clauses is about."""

from caparse.parse.sections.clauses import STEP_HEADINGS, Clause, Part, clauses_of
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, of_type, places_of

_OPERANDS = (
    T.CLOSING_PRICE,
    T.REGULAR_DIVIDEND,
    T.CASH_EVENT,
    T.SUBSCRIPTION_PRICE,
    T.DIVIDEND_DISADVANTAGE,
    T.OLD_COUNT,
    T.NEW_COUNT,
    T.ISSUED_COUNT,
)
_OPENERS = frozenset({T.PROCEDURE, T.METHOD, *STEP_HEADINGS})
_LONGEST_VARIABLE = 2


def split_off_procedure(terms: Terms) -> tuple[Terms, Terms, Terms]:
    """The text before the procedure, the procedure, and a result behind it."""
    start = next((at for at in places_of(terms, _OPENERS) if _opens_procedure(terms, at)), len(terms))
    end = next(
        (at for at in places_of(terms, {T.RESULT}) if at >= start and terms[at].opens_line), len(terms)
    )
    return terms[:start], terms[start:end], terms[end:]


def procedure_clauses(terms: Terms, company: str | None, language: str) -> list[Clause]:
    """The procedure's clauses, each under the heading above it."""
    clauses, part = [], Part.METHOD
    for clause in clauses_of(_with_variables(terms), Part.METHOD, company, language):
        part = _part_headed(clause) or part
        clauses.append(
            clause if part is Part.METHOD else Clause(clause.terms, part, clause.edition, clause.marker)
        )
    return clauses


def is_a_product_heading(clause: Clause) -> bool:
    """Whether the clause only names kinds of product, as "Options" does."""
    return clause.terms[0].type is T.KIND and clause.types <= {T.KIND, T.COLON, T.AND, T.SLASH, T.COMMA}


def _opens_procedure(terms: Terms, at: int) -> bool:
    term = terms[at]
    following = terms[at + 1 : at + 2]
    if term.type is T.PROCEDURE:
        alone = term.opens_line and all(t.opens_line or t.type is T.COLON for t in following)
        return (alone and term.text[0].isupper()) or bool(of_type(following, T.METHOD))
    if term.type is T.METHOD:
        return term.value.variant == "R_FACTOR" and term.opens_block and all(t.opens_block for t in following)
    return term.opens_line and term.type is not T.SUCCESSOR_HEADING


def _part_headed(clause: Clause) -> Part | None:
    if is_a_product_heading(clause):
        return Part.OPTIONS if clause.terms[0].value.variant == "OPTION" else Part.FUTURES
    if clause.has(T.FUTURES_HEADING) or clause.terms[0].type is T.SUCCESSOR_HEADING:
        return Part.FUTURES
    return Part.OPTIONS if clause.has(T.OPTIONS_HEADING) else None


def _with_variables(terms: Terms) -> Terms:
    """A legend may name its variables freely ("No: number of old shares"). Further down these are words."""
    end = next(
        (at for at, term in enumerate(terms) if term.type in (T.OPTIONS_HEADING, T.FUTURES_HEADING)),
        len(terms),
    )
    short = [at for at in range(end) if len(terms[at].text) <= _LONGEST_VARIABLE]
    names = {terms[at].text for at in short if _is_a_legend_entry(terms, at)}
    if not names:
        return terms
    return [
        term._replace(type=T.VARIABLE) if at < end and term.text in names else term
        for at, term in enumerate(terms)
    ]


def _is_a_legend_entry(terms: Terms, at: int) -> bool:
    name = terms[at]
    if not (name.text[0].isupper() and name.text.isalnum()) or name.text == "R":
        return False
    following = [term.type for term in terms[at + 1 : at + 3]]
    if following[:1] in ([T.COLON], [T.EQUALS]):
        return following[-1] in _OPERANDS
    return (
        name.opens_line
        and bool(of_type(terms[at + 1 : at + 2], *_OPERANDS))
        and terms[at + 1].text[0].isupper()
    )
