"""The published result: closing prices, R-factors and the rows below them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from caparse.model.base import Money
from caparse.model.result import NamedClose, ProductFactor, Result
from caparse.parse.grammar import term_class
from caparse.parse.names import core, same_company, same_first_word, with_names
from caparse.parse.reading import Reading
from caparse.parse.rows import Rows
from caparse.parse.statements import Statement, Statements
from caparse.parse.terms import Phrase, Term, codes_of, find, lines_of, mark_read, of_type, text_of

_NOT_OF_THE_NAME = (
    "COLON",
    "EQUALS",
    "DATE",
    "OF",
    "ON",
    "DEFINITE",
    "SHARES",
    "WORD",
    "LAST_CUM_DAY",
    "OPEN",
    "CLOSE",
    "OPENER",
)
_LONGEST_NAME = 12
_ROW_DECIMALS = 3
_R_DECIMALS = 7


@dataclass
class Published:
    rows: Rows
    closes: list[tuple[NamedClose, Phrase]] = field(default_factory=list)
    factors: list[tuple[Decimal, Phrase]] = field(default_factory=list)
    rest: list[Term] = field(default_factory=list)
    """The terms outside the result's lines."""
    lines: list[Sequence[Term]] = field(default_factory=list)
    has_heading: bool = False
    on_a_page: bool = False

    @property
    def is_an_outcome(self) -> bool:
        """An R-factor on its own, in a sentence or a circular, is an announcement."""
        labelled = self.on_a_page and any(of_type(phrase.span, "COLON") for _, phrase in self.factors)
        return bool(self.rows or (self.factors and (self.closes or self.has_heading or labelled)))


def read_published(
    terms: Sequence[Term], reading: Reading, company: str | None, *, on_a_page: bool
) -> Published:
    published = Published(Rows(reading), on_a_page=on_a_page)
    lines = list(lines_of(terms))
    # Without a row below them, "Futures" and a code on a line of their own are no headings of a result.
    has_rows = any(_has_a_row(line) for line in lines) or bool(of_type(terms, "SIZES_HEADING", "OLD_SIZE"))
    for at, line in enumerate(lines):
        types = {term.type for term in line}
        published.has_heading |= "RESULT" in types
        if types & {"CLOSING_PRICE", "R_FACTOR"}:
            # A converter may put the figure on the line below its label.
            below = lines[at + 1] if at + 1 < len(lines) and len(lines[at + 1]) == 1 else ()
            _read_quotes(published, [*line, *below], reading, company)
        named = with_names(line, company) if has_rows and types & term_class("in_a_result") else ()
        if named and published.rows.read_line(named):
            published.lines.append(named)
        else:
            published.rest += line
    return published


def _has_a_row(line: Sequence[Term]) -> bool:
    return bool(of_type(line, "NUMBER") and of_type(line, *term_class("marks_a_row")))


def check_complete(published: Published, end: Term, reading: Reading) -> None:
    """Signs that the text stops inside the result, with `end` as its last term."""
    row = published.rows.last_row
    lost_its_arrow = (
        row is not None
        and row.terms[-1] is end
        and not row.first("ARROW", "PUT_CALL")
        and _decimals(end) < _ROW_DECIMALS
    )
    short_factor = any(p.terms[-1] is end and 1 < _decimals(end) < _R_DECIMALS for _, p in published.factors)
    lone_close = any(phrase.terms[-1] is end for _, phrase in published.closes) and not published.factors
    if lost_its_arrow or short_factor or lone_close:
        reading.flag([end], "cut-off", "The text ends in the middle of the result. Download it again.")


def _decimals(figure: Term) -> int:
    return len(figure.text.replace(",", ".").partition(".")[2])


def _read_quotes(published: Published, line: Sequence[Term], reading: Reading, company: str | None) -> None:
    for phrase in find("published", with_names(line, company), _LONGEST_NAME):
        figure, between = phrase.terms[-1], phrase.span[1:-1]
        if phrase.name == "factor":
            if not figure.text.isdecimal() or not of_type(between, "WORD", "CAPITALISED"):
                if (factor := reading.number(figure)) is not None:
                    published.factors.append((factor, phrase))
                published.rows.products = codes_of(between) or published.rows.products
                mark_read([*phrase.terms, *of_type(between, "CODES")])
        elif figure.type == "MONEY" or not of_type(between, "WORD", "DEFINITE") or of_type(between, "COLON"):
            if price := reading.money(figure):
                name = _name(between)
                published.closes.append((NamedClose(name=name, price=price), phrase))
            mark_read([*phrase.terms, *of_type(between, "CODES")])


def _name(between: Sequence[Term]) -> str | None:
    kept = [at for at, term in enumerate(between) if term.type not in _NOT_OF_THE_NAME]
    return text_of(between[kept[0] : kept[-1] + 1]) if kept else None


def announced_factor(published: Published, reading: Reading) -> Decimal | None:
    return None if published.is_an_outcome else _factors(published, reading, "r_factor")[0]


def build_result(
    published: Published, not_adjusted: dict[str, Term], reading: Reading, company: str | None
) -> Result | None:
    if not (published.is_an_outcome or published.closes or not_adjusted):
        return None
    for at, term in enumerate(not_adjusted.values()):
        reading.cite(f"result.not_adjusted.{at}", [term])
    factor, other_factors = (
        _factors(published, reading, "result.r_factor") if published.is_an_outcome else (None, [])
    )
    close, other_closes = _closes(published, reading, company)
    rows = published.rows
    return Result(
        closing_price=close.price if close else None,
        closing_price_of=close.name if close else None,
        other_closes=other_closes,
        r_factor=factor,
        other_r_factors=other_factors,
        sizes=rows.sizes_with_products(),
        strikes=rows.strikes,
        settlement_prices=rows.settlement_prices,
        equalization=rows.equalization,
        not_adjusted=tuple(not_adjusted),
    )


def _factors(published: Published, reading: Reading, path: str) -> tuple[Decimal | None, list[ProductFactor]]:
    statements: Statements[Decimal] = Statements(reading)
    others: list[ProductFactor] = []
    for factor, phrase in published.factors:
        if (products := codes_of(phrase.span)) and "R-factor" in statements:
            reading.cite(f"result.other_r_factors.{len(others)}", phrase.span)
            others.append(ProductFactor(products=products, r_factor=factor))
        else:
            statements.add("R-factor", Statement(factor, phrase.terms[-1:]))
    return statements.governing("R-factor", path), others


def _closes(
    published: Published, reading: Reading, company: str | None
) -> tuple[NamedClose | None, list[NamedClose]]:
    if not published.closes:
        return None, []
    own = _own_closes(published.closes, company)
    if not own:
        message = "There are several closing prices, and none is clearly the company's own."
        reading.flag(published.closes[0][1].span, "conflicting-values", message)
        own = published.closes[:1]
    statements: Statements[Money] = Statements(reading)
    for close, phrase in own:
        statements.add("closing_price", Statement(close.price, phrase.terms[-1:]))
    price = statements.governing("closing_price", "result.closing_price")
    others = [entry for entry in published.closes if entry not in own]
    for at, (_, phrase) in enumerate(others):
        reading.cite(f"result.other_closes.{at}", phrase.span)
    return next(close for close, _ in own if close.price == price), [close for close, _ in others]


def _own_closes(
    closes: list[tuple[NamedClose, Phrase]], company: str | None
) -> list[tuple[NamedClose, Phrase]]:
    """The closes that match the company's name best."""
    if len(closes) == 1:
        return closes
    for matches in (_same_name, same_company, same_first_word):
        if own := [entry for entry in closes if not entry[0].name or matches(entry[0].name, company or "")]:
            return own
    return []


def _same_name(one: str, other: str) -> bool:
    return core(one) == core(other)
