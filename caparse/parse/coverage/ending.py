"""Signs that a text is cut off. It may then have lost a digit, or all that followed."""

from collections.abc import Iterator

from caparse.model.codes import Code
from caparse.model.report import Finding
from caparse.parse.claims.published import FACTOR
from caparse.parse.claims.rows import ROWS
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import PROCEDURE, Clause, Part
from caparse.parse.sections.procedure import is_a_product_heading
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, lines_of, of_type, source_of

_COMPLETE = (T.STOP, T.URL, T.DATE, T.CODES, T.CLOSE, T.LEGAL_FORM)
_NEEDS_NO_STOP = (T.POINTER, T.URL, T.COURTESY, T.CONTACT, T.NO_OPEN_INTEREST, T.BASKET)
_OF_A_HEADING = frozenset(
    {T.PROCEDURE, T.METHOD, T.REDESIGNATION, T.SETTLED, T.SLASH, T.COLON, T.AT, T.TO, T.FACTOR_HEADING}
)
_QUOTED_ENDING = 8
_ROW_DECIMALS = 3
_R_DECIMALS = 7


def check_ending(scene: Scene) -> Iterator[Finding]:
    """Flags a text that stops in a sentence, in a result, or at the heading of its method."""
    outline, clauses = scene.notice.outline, scene.notice.clauses
    procedure = [clause for clause in clauses if clause.part in PROCEDURE]
    if procedure and all(_is_a_heading(clause) or _touches_nothing(clause) for clause in procedure):
        message = "The circular stops at the heading of its method. Download it again."
        yield Finding.at(source_of(procedure[0].terms), Code.CUT_OFF, message)
    if not outline.body or outline.after:
        return
    end = outline.body[-1]
    last = max(clauses, key=lambda clause: clause.terms[-1].at, default=None)
    if end.type in Group.LEADS_ON.terms or (last and end.type not in _COMPLETE and _is_open(last, end)):
        message = "The text ends in the middle of a sentence. Download it again."
        yield Finding.at(source_of(outline.body[-_QUOTED_ENDING:]), Code.CUT_OFF, message)
    # A cut just behind a decimal point leaves what looks like a full stop.
    figure = outline.body[-2:][0] if end.type is T.STOP else end
    if figure.type in (T.NUMBER, T.MONEY) and _cuts_the_result(scene.ledger, figure):
        yield Finding.at(
            source_of([figure]), Code.CUT_OFF, "The text ends in the middle of the result. Download it again."
        )


def _is_a_heading(clause: Clause) -> bool:
    return clause.types <= _OF_A_HEADING or is_a_product_heading(clause)


def _touches_nothing(clause: Clause) -> bool:
    return clause.types <= {*Group.GLUE.terms, T.WORD} and not clause.has(T.POINTER)


def _is_open(last: Clause, end: Term) -> bool:
    if (
        last.part in (Part.ROW, Part.QUOTE, Part.TITLE)
        or last.has(*_NEEDS_NO_STOP)
        or last.terms[-1].line != end.line
    ):
        return False
    return any(
        term.text.islower() for term in of_type([*lines_of(last.terms)][-1], T.WORD, T.DEFINITE, T.AUXILIARY)
    )


def _cuts_the_result(ledger: Ledger, end: Term) -> bool:
    decimals = len(end.text.replace(",", ".").partition(".")[2])
    rows = [claim for subject in ROWS for claim in ledger.of(subject)[-1:] if claim.terms[-1].at == end.at]
    lost_its_arrow = (
        any(not of_type(claim.terms, T.ARROW, T.PUT_CALL) for claim in rows) and decimals < _ROW_DECIMALS
    )
    short_factor = any(claim.at == end.at for claim in ledger.of(FACTOR)) and 1 < decimals < _R_DECIMALS
    return lost_its_arrow or short_factor
