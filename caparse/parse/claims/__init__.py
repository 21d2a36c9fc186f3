"""One reader for each subject: a clause goes in, and claims come out with the words that they explain.

No reader sees what another has found, so none can silence another and their order does not matter.
"""

from collections.abc import Iterator
from typing import Any

from caparse.parse.claims.amounts import AmountReader
from caparse.parse.claims.claim import Claim, Setting
from caparse.parse.claims.dates import DateReader
from caparse.parse.claims.formula import read_formula
from caparse.parse.claims.head import read_header, read_page_head, read_table
from caparse.parse.claims.identifiers import CompanyReader, IdentifierReader, ProductReader, read_sections
from caparse.parse.claims.links import read_instalments, read_links
from caparse.parse.claims.lots import pieces_of
from caparse.parse.claims.mentions import read_mentions
from caparse.parse.claims.outcome import OutcomeReader, read_condition
from caparse.parse.claims.published import BasketRowReader, QuoteReader
from caparse.parse.claims.ratios import RatioReader
from caparse.parse.claims.routine import read_routine
from caparse.parse.claims.rows import read_rows
from caparse.parse.claims.steps import ListingReader, StepReader
from caparse.parse.claims.withdrawal import read_withdrawal
from caparse.parse.sections import Notice
from caparse.parse.sections.clauses import PROCEDURE, Clause, Part
from caparse.parse.syntax.term_types import T

_RESULT = (Part.QUOTE, Part.ROW)
_FIGURES = (T.MONEY, T.NUMBER, T.NUMBER_WORD, T.RATIO, T.SHARES, T.CLASS_SHARES, T.FREE_SHARES, T.RIGHTS)


def read_claims(notice: Notice, setting: Setting) -> list[Claim[Any]]:
    """Everything that the notice states."""
    outline = notice.outline
    claims = list(read_header(outline.header) if outline.header else read_page_head(outline))
    claims += [claim for table in notice.tables for claim in read_table(table)]
    claims += read_formula([clause for clause in notice.clauses if clause.part is Part.METHOD], setting)
    claims += read_rows([clause for clause in notice.clauses if clause.part in _RESULT])
    for clause in notice.clauses:
        if clause.part not in PROCEDURE and clause.has(T.CLOSING_PRICE, T.R_FACTOR):
            claims += QuoteReader(clause, setting).read(clause.terms)
        if clause.part not in _RESULT:
            claims += _read_figures(clause, setting)
            claims += _read_words(clause, setting)
    return claims


def _read_figures(clause: Clause, setting: Setting) -> Iterator[Claim[Any]]:
    if clause.has(*_FIGURES):
        pieces = pieces_of(clause, setting)
        amounts = AmountReader(clause, pieces, setting).read(pieces)
        yield from amounts
        yield from read_links(clause, amounts)
        yield from RatioReader(clause, setting).read_lots(pieces)
    if clause.has(T.INSTALMENT):
        yield from read_instalments(clause, setting)
    if clause.has(T.DATE, T.OTHER_DATE, T.MEETING):
        yield from DateReader(clause).read(clause.terms)
    if clause.has(T.ISIN, T.DATA_EVENT, T.NAME_LABEL):
        yield from IdentifierReader(clause).read(clause.terms)
    if clause.has(T.CODES):
        yield from ProductReader(clause).read(clause.terms)
    if clause.has(T.SECTION):
        yield from read_sections(clause)
    if clause.terms[0].column is not None:
        yield from BasketRowReader(clause, setting).read(clause.terms)


def _read_words(clause: Clause, setting: Setting) -> Iterator[Claim[Any]]:
    yield from read_mentions(clause)
    for reader in StepReader(clause, setting), ListingReader(clause, setting), OutcomeReader(clause):
        yield from reader.read(clause.terms, clause.shape)
    yield from read_condition(clause)
    yield from read_routine(clause)
    if clause.has(T.WITHDRAWN, T.NOT_DONE):
        yield from read_withdrawal(clause, setting)
    if clause.has(T.NAME, T.LOOSE_NAME):
        yield from CompanyReader(clause).read(clause.terms)
