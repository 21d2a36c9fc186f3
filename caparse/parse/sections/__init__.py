"""Divides a document into its parts: header, title, announcement, tables, procedure and result."""

from dataclasses import dataclass

from caparse.parse.sections.clauses import Clause, Part, clauses_of
from caparse.parse.sections.origin import require_eurex
from caparse.parse.sections.outline import Outline, outline_of
from caparse.parse.sections.procedure import procedure_clauses, split_off_procedure
from caparse.parse.sections.result_lines import split_off_result
from caparse.parse.sections.tables import ChangeTable, split_off_tables
from caparse.parse.syntax.groups import Group
from caparse.parse.syntax.names import with_loose_names, with_names
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Term, Terms, among, split_at, terms_in, text_of
from caparse.read.document import Document

_TITLE_AND_STAMP = 2


@dataclass(frozen=True)
class Notice:
    """A document in its parts. Each term of the body is in one clause or one table."""

    language: str
    terms: Terms
    asides: Terms
    outline: Outline
    headed_company: str | None
    """The company that the header or the title names. A title may name the bidder."""
    clauses: list[Clause]
    tables: list[ChangeTable]


def divide(document: Document, language: str) -> Notice:
    """The document's parts. Raises `NotANoticeError` if it is not Eurex's."""
    terms = terms_in((block for block in document.blocks if block.kind != "aside"), language)
    asides = terms_in((block for block in document.blocks if block.kind == "aside"), language)
    outline = outline_of(terms)
    if not outline.has_eurex_head:
        require_eurex([*terms, *asides])
    company = text_of(outline.company) or None
    tables, body = split_off_tables(outline.body)
    announcement, procedure, behind = split_off_procedure(body)
    result, prose = split_off_result([*announcement, *behind], company, language)
    title = with_loose_names(with_names(outline.heading, language), language)
    clauses = [
        *([Clause(title, Part.TITLE)] if title else []),
        *clauses_of(_notes(outline), Part.ANNOUNCEMENT, company, language),
        *clauses_of(prose, Part.ANNOUNCEMENT, company, language),
        *procedure_clauses(procedure, company, language),
        *result,
    ]
    return Notice(language, terms, asides, outline, company, clauses, tables)


def _is_a_banner(block: Terms) -> bool:
    return bool(among(block, {T.UPDATE}) and among(block, {T.EX_DATE, T.EFFECTIVE_DATE, T.MONEY, T.RATIO}))


def _notes(outline: Outline) -> list[Term]:
    """What somebody wrote about the notice above its head, as in a mail. Menus are no such notes."""
    blocks = [*split_at(outline.before, [at for at, term in enumerate(outline.before) if term.opens_block])]
    # A single line beside a circular's title is no menu, and may be a stamp.
    if outline.header and len(blocks) <= _TITLE_AND_STAMP and not among(outline.before, {T.STOP}):
        return [*outline.before]
    return [
        term
        for block in blocks
        if among(block, {*Group.DOUBT_ON_OUTCOME.terms, T.NO_ADJUSTMENT})
        or ((block[-1].type is T.STOP or _is_a_banner(block)) and among(block, Group.TOUCHING.terms))
        for term in block
    ]
