"""The published result: closing prices, R-factors and the rows below them."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from caparse.model.action import ShareClass
from caparse.model.codes import Code
from caparse.model.result import NamedClose, ProductFactor, Result, SizeRow, StrikeRow
from caparse.parse.claims.amounts import REFERENCE_PRICE
from caparse.parse.claims.claim import Claim, Subject
from caparse.parse.claims.formula import ANNOUNCED_FACTOR
from caparse.parse.claims.published import CLOSE, FACTOR, Close, StatedFactor
from caparse.parse.claims.rows import (
    EQUALIZATION_ROW,
    OPTION_PRICE_ROW,
    ROW_HEADING,
    ROWS,
    SETTLEMENT_ROW,
    SIZE_ROW,
    STRIKE_ROW,
)
from caparse.parse.resolve.ledger import valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Part
from caparse.parse.syntax.name_forms import core, may_be_the_same, same_company
from caparse.parse.syntax.term_types import T

_TABLES: dict[str, Subject[Any]] = {
    "sizes": SIZE_ROW,
    "strikes": STRIKE_ROW,
    "settlement_prices": SETTLEMENT_ROW,
    "equalization": EQUALIZATION_ROW,
    "option_prices": OPTION_PRICE_ROW,
}
_EVERYWHERE = range(10**9)


class Published(NamedTuple):
    """The R-factor as announced, and the result of each share class; the first is the notice's own."""

    announced: Decimal | None
    results: list[ShareClass]

    @property
    def has_factor(self) -> bool:
        """Whether the notice prints an R-factor anywhere."""
        return bool(self.announced or any(entry.result and entry.result.r_factor for entry in self.results))


def settle_published(scene: Scene) -> Published:
    """An R-factor in a sentence or a circular is an announcement; with a close or rows it is the outcome."""
    ledger = scene.ledger
    ledger.take(ROW_HEADING)
    factors = list(ledger.of(FACTOR))
    quoted = [claim for claim in factors if claim.clause.part is Part.QUOTE]
    is_a_page = scene.notice.outline.kind in ("web_page", "newsboard")
    has_heading = any(clause.has(T.RESULT) for clause in scene.notice.clauses)
    is_labelled = is_a_page and any(claim.clause.has(T.COLON) for claim in quoted)
    is_an_outcome = any(map(ledger.of, ROWS)) or ledger.of(CLOSE) or has_heading or is_labelled
    published = (quoted or factors) if is_an_outcome else []
    announced = [valued(claim, claim.value.value) for claim in factors if claim not in published]
    results = []
    for at, span in enumerate(_class_spans(scene, published)):
        path = f"share_classes.{at}.result" if at else "result"
        result = _result(scene, [claim for claim in published if claim.at in span], span, path)
        named = [claim.value.share_class for claim in ledger.of(CLOSE) if claim.at in span]
        results.append(
            ShareClass(
                name=next(filter(None, named), None),
                products=result.products,
                result=result if result != Result() else None,
            )
        )
    return Published(
        ledger.governing([*ledger.of(ANNOUNCED_FACTOR), *announced], "r_factor", "R-factor"), results
    )


def _class_spans(scene: Scene, factors: Sequence[Claim[StatedFactor]]) -> list[range]:
    """Where each share class's result stands: every one has a close that names its class, and an R-factor."""
    closes = scene.ledger.of(CLOSE)
    classes = {claim.value.share_class for claim in closes}
    if len(closes) < 2 or None in classes or not len(closes) == len(classes) == len(factors):
        return [_EVERYWHERE]
    starts = [min(close.at, factor.at) for close, factor in zip(closes, factors, strict=True)]
    spans = [range(start, end) for start, end in pairwise([0, *starts[1:], _EVERYWHERE.stop])]
    in_turn = all(
        close.at in span and factor.at in span
        for close, factor, span in zip(closes, factors, spans, strict=True)
    )
    return spans if in_turn else [_EVERYWHERE]


def _result(scene: Scene, factors: Sequence[Claim[StatedFactor]], span: range, path: str) -> Result:
    ledger = scene.ledger
    tables: dict[str, list[Any]] = {}
    for name, subject in _TABLES.items():
        claims: list[Claim[Any]] = [claim for claim in ledger.of(subject) if claim.at in span]
        ledger.accept(*claims)
        claims = _without_previews(claims) if name == "sizes" else claims
        for at, claim in enumerate(claims):
            ledger.cite(f"{path}.{name}.{at}", claim.cited)
        tables[name] = [claim.value for claim in claims]
    tables["sizes"] = _with_products(tables["sizes"], tables["strikes"])
    others = [claim for claim in factors[1:] if claim.value.products]
    ledger.accept(*others)
    for at, claim in enumerate(others):
        ledger.cite(f"{path}.other_r_factors.{at}", claim.clause.terms)
    close, other_closes = _closes(scene, [claim for claim in ledger.of(CLOSE) if claim.at in span], path)
    settles = scene.naming.anywhere("delisting")
    return Result(
        closing_price=close.price if close else None,
        closing_price_of=close.name if close else None,
        other_closes=other_closes,
        r_factor=ledger.governing(
            [valued(c, c.value.value) for c in factors if c not in others], f"{path}.r_factor", "R-factor"
        ),
        other_r_factors=[
            ProductFactor(products=claim.value.products, r_factor=claim.value.value) for claim in others
        ],
        reference_price=ledger.governing(ledger.of(REFERENCE_PRICE), f"{path}.reference_price")
        if settles
        else None,
        **tables,
    )


def _without_previews(claims: list[Claim[SizeRow]]) -> list[Claim[SizeRow]]:
    """A heading may give the new size that the row below it gives again with the old one."""
    rows = [claim.value for claim in claims]
    previews = [SizeRow(product=row.product, lepo=row.lepo, new=row.new) for row in rows[1:]]
    return [
        claim for claim, preview in zip(claims, [*previews, None], strict=False) if claim.value != preview
    ]


def _with_products(sizes: list[SizeRow], strikes: list[StrikeRow]) -> list[SizeRow]:
    """An option's sizes may stand above the first line that names it."""
    named = {row.product for row in strikes}
    only = named.pop() if len(named) == 1 else None
    return [
        row.model_copy(update={"product": only}) if row.product is None and row.new_version else row
        for row in sizes
    ]


def _closes(
    scene: Scene, claims: list[Claim[Close]], path: str
) -> tuple[NamedClose | None, list[NamedClose]]:
    if not claims:
        return None, []
    ledger = scene.ledger
    own = _own_closes(claims, scene.company or "")
    if not own:
        message = "There are several closing prices, and none is clearly the company's own."
        ledger.flag(claims[0].cited, Code.CONFLICTING_VALUES, message)
        own = claims[:1]
    price = ledger.governing(
        [valued(claim, claim.value.close.price) for claim in own], f"{path}.closing_price"
    )
    others = [claim for claim in claims if claim not in own]
    ledger.accept(*others)
    for at, claim in enumerate(others):
        ledger.cite(f"{path}.other_closes.{at}", claim.cited)
    return next(c.value.close for c in own if c.value.close.price == price), [
        claim.value.close for claim in others
    ]


def _own_closes(claims: list[Claim[Close]], company: str) -> list[Claim[Close]]:
    """The closes that match the company's name best."""
    tests: list[Callable[[str, str], bool]] = [
        lambda one, other: core(one) == core(other),
        same_company,
        may_be_the_same,
    ]
    for matches in tests if len(claims) > 1 else ():
        if own := [c for c in claims if not c.value.close.name or matches(c.value.close.name, company)]:
            return own
    return claims if len(claims) == 1 else []
