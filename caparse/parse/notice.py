"""One pass over a notice: each reader takes its part, and the record is put together from theirs."""

from collections.abc import Sequence
from datetime import date

from caparse.model.action import CorporateAction
from caparse.model.events import Event
from caparse.model.procedure import NewSeries, OptionsProcedure, Procedure
from caparse.parse.accounting import account_for_the_rest
from caparse.parse.amounts import read_amounts
from caparse.parse.basket import implied_basket, read_basket_row
from caparse.parse.company import settle_company
from caparse.parse.events import build_events
from caparse.parse.header import read_header_lists
from caparse.parse.identifiers import Identifiers, read_identifiers
from caparse.parse.isin_table import IsinTable, read_isin_tables
from caparse.parse.mentions import Mentions
from caparse.parse.method import open_conditions, settle_method
from caparse.parse.origin import NotANoticeError, require_eurex
from caparse.parse.outcome import read_outcome
from caparse.parse.outline import Dateline, Outline, outline_of, read_dateline
from caparse.parse.procedure import read_procedure, split_off_procedure
from caparse.parse.prose import Prose
from caparse.parse.ratios import read_ratios
from caparse.parse.reading import Reading
from caparse.parse.result import announced_factor, build_result, read_published
from caparse.parse.sentences import ORIGINAL, Sentence, sentences_of
from caparse.parse.terms import Term, of_type, text_of, unread
from caparse.parse.timing import read_dates


def read_notice(terms: Sequence[Term], asides: Sequence[Term], reading: Reading) -> CorporateAction:
    outline = outline_of(terms)
    require_eurex([*terms, *asides], outline.has_eurex_head)
    dateline = Dateline() if outline.header else read_dateline(outline, reading)
    company = text_of(outline.company) or None
    found = Identifiers(reading)
    if outline.header:
        read_header_lists(outline.header, found)
    table = read_isin_tables(outline.body, reading)
    announcement, procedure_terms, behind = split_off_procedure(unread(outline.body))
    is_a_page = outline.kind in ("web_page", "newsboard")
    published = read_published([*announcement, *behind], reading, company, on_a_page=is_a_page)
    sentences = sentences_of(published.rest, reading, company)
    title = sentences_of(outline.title.terms if outline.title else outline.heading, reading, company)
    mentions = Mentions(outline.heading, sentences)
    if outline.header and company:
        reading.cite("company", outline.company)
    else:
        company = settle_company(reading, outline.company, title + sentences, mentions)

    prose = Prose(reading, mentions, company)
    _read_header_dates(outline, prose)
    steps = read_procedure(procedure_terms, prose)
    sentences += steps.prose
    _read_prose(outline, title, sentences, prose, found)
    r_factor = steps.r_factor or announced_factor(published, reading)
    result = build_result(published, prose.not_adjusted, reading, company)
    has_factor = bool(r_factor or (result and result.r_factor))
    events = build_events(prose, table.changes, bool(table.headers), has_factor)
    _require_an_event(terms, outline, events, company)
    method = settle_method(prose, sentences, has_factor)
    _adopt_isins(outline, prose, table, found)

    action = CorporateAction(
        language=reading.language,
        document_kind=outline.kind,
        circular_number=dateline.circular_number,
        part=dateline.part,
        issue_date=prose.dates.governing("issue_date") or dateline.issue_date,
        effective_date=prose.dates.governing("effective_date"),
        last_cum_date=prose.dates.governing("last_cum_date"),
        page_date=dateline.page_date,
        update_date=_update_date(dateline, sentences),
        company=company,
        isins=found.isins,
        rule_sections=found.sections,
        products=found.products(),
        events=events,
        method=method,
        withdrawn=method == "none" and prose.is_withdrawn,
        conditions=open_conditions(prose, method, result, outline.kind),
        r_factor=r_factor,
        exchange_rate=prose.exchange_rate,
        basket=prose.basket or (implied_basket(company, events) if method == "basket" else ()),
        product_changes=table.changes,
        procedure=steps.procedure or _standard_size(prose),
        result=result,
        superseded=reading.superseded,
        sources=reading.sources,
    )
    account_for_the_rest(action, outline, prose, title + sentences, published, asides)
    return action


def _read_header_dates(outline: Outline, prose: Prose) -> None:
    if outline.header is None:
        return
    for label in ("ISSUE_DATE", "EFFECTIVE_DATE"):
        value = outline.header.values.get(label, ())
        for term in of_type(value, "DATE"):
            prose.dates.add_figure(label.lower(), Sentence(list(value), ORIGINAL), term, prose.reading.date)


def _read_prose(
    outline: Outline, title: list[Sentence], sentences: list[Sentence], prose: Prose, found: Identifiers
) -> None:
    for sentence in title + sentences:
        read_basket_row(prose, sentence)
        read_amounts(prose, sentence, read_ratios(prose, sentence))
        read_dates(prose, sentence)
        read_identifiers(prose, sentence, found, lists_products=outline.header is None)
        read_outcome(prose, sentence)
        if outline.header is None:
            found.add_sections(sentence.terms)


def _require_an_event(
    terms: Sequence[Term], outline: Outline, events: list[Event], company: str | None
) -> None:
    if outline.header:
        return
    if (
        of_type(terms, "HOUSEKEEPING")
        and not of_type(outline.company, "LEGAL_FORM")
        and not of_type(terms, "MONEY", "ARROW")
    ):
        message = "This circular is housekeeping for many products, not the notice of one corporate action."
        raise NotANoticeError("housekeeping", message)
    if not events and not (company and outline.title) and not of_type(terms, "ARROW", "EXPIRY"):
        raise NotANoticeError("not-a-notice", "The text announces no corporate action.")


def _adopt_isins(outline: Outline, prose: Prose, table: IsinTable, found: Identifiers) -> None:
    """Without a header, the ISINs before the event are those that change."""
    if outline.header:
        return
    for statement in prose.names.all("old_isin"):
        found.add_isin(statement.value, statement.terms)
    for row, change in enumerate(table.changes):
        old = change.underlying_isin_old
        if old and change.changes_share_isin and old not in found.isins:
            prose.reading.sources[f"isins.{len(found.isins)}"] = prose.reading.sources[
                f"product_changes.{row}"
            ]
            found.isins.append(old)


def _update_date(dateline: Dateline, sentences: Sequence[Sentence]) -> date | None:
    latest = max([dateline.update_date or date.min, *(sentence.edition.dated for sentence in sentences)])
    return latest if latest != date.min else None


def _standard_size(prose: Prose) -> Procedure | None:
    """A page has no procedure, but may still name the size of the new standard series."""
    if not prose.standard_sizes:
        return None
    size, term = prose.standard_sizes[-1]
    prose.reading.cite("procedure.options.new_series.0", [term])
    return Procedure(options=OptionsProcedure(new_series=[NewSeries(contract_size=size)]))
