"""The products that a notice affects, and those that it leaves alone."""

from collections.abc import Sequence
from typing import NamedTuple

from caparse.model.codes import Code
from caparse.model.products import Product, ProductKind
from caparse.model.result import Result
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.head import HEADER_PRODUCTS
from caparse.parse.claims.identifiers import PRODUCTS, UNDERLYING, Listed
from caparse.parse.claims.outcome import ADJUSTED, METHOD, NO_INTEREST, NOT_ADJUSTED, TREATED, ProductScope
from caparse.parse.claims.ratios import BASKET
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.method import MethodChoice
from caparse.parse.resolve.procedure import is_a_step
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Clause, Part
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import Terms, of_type


class Affected(NamedTuple):
    """The listed products, and the codes of those that are not adjusted."""

    products: list[Product]
    not_adjusted: list[str]
    leaves_nothing: bool
    """Every product that the notice names is left alone, for want of open interest."""


def settle_products(scene: Scene, outcome: MethodChoice, results: Sequence[Result]) -> Affected:
    """A header's list decides. A page's list is whatever it says is adjusted or settled."""
    ledger = scene.ledger
    kinds: dict[str, ProductKind | None] = {}
    for row in ledger.take(HEADER_PRODUCTS):
        _add(ledger, kinds, row)
    adjusted = [claim for claim in ledger.of(ADJUSTED) if not is_a_step(ledger, claim.clause)]
    ledger.accept(*adjusted)
    denials = [
        c for c in (*ledger.of(NOT_ADJUSTED), *ledger.of(NO_INTEREST)) if not is_a_step(ledger, c.clause)
    ]
    ledger.accept(*denials)
    exempt = (
        {} if outcome.is_withdrawn else {code: claim.terms for claim in denials for code in claim.value.codes}
    )
    for claim in adjusted:
        if both := [code for code in claim.value.codes if code in exempt and claim.at > exempt[code][-1].at]:
            ledger.flag(
                claim.clause.terms,
                Code.CONFLICTING_VALUES,
                f"{both[0]} is adjusted here, and was left out above.",
            )
    if kinds:
        exempt |= _check_against_header(ledger, kinds, [*adjusted, *ledger.of(TREATED)], dict(kinds))
    else:
        _list_from_prose(scene, kinds, exempt, results)
    if outcome.method != "none":
        exempt |= _exempt_kinds(ledger, kinds, adjusted)
    for at, terms in enumerate(exempt.values()):
        ledger.cite(f"result.not_adjusted.{at}", terms)
    says_no_adjustment = any(
        claim.subject is NOT_ADJUSTED and claim.value.lacks_interest for claim in denials
    )
    leaves_nothing = (
        says_no_adjustment and not (adjusted or results or outcome.method) and set(kinds) <= set(exempt)
    )
    if leaves_nothing:
        ledger.cite("method", denials[0].cited)
    return Affected(
        [Product(code=code, kind=kind) for code, kind in kinds.items()], list(exempt), leaves_nothing
    )


def _add(ledger: Ledger, kinds: dict[str, ProductKind | None], claim: Claim[Listed]) -> None:
    ledger.accept(claim)
    kind = claim.value.kind
    for code in claim.value.codes:
        if code not in kinds:
            ledger.cite(f"products.{len(kinds)}", claim.cited)
        elif kind and kinds[code] not in (None, kind):
            ledger.flag(claim.cited, Code.CONFLICTING_VALUES, f"{code} is listed as two kinds of product.")
        kinds[code] = kinds.get(code) or kind


def _list_from_prose(
    scene: Scene, kinds: dict[str, ProductKind | None], exempt: dict[str, Terms], results: Sequence[Result]
) -> None:
    ledger = scene.ledger
    is_closed_out = scene.naming.anywhere(*OFFER_EVENTS, "delisting") and not any(
        result.r_factor for result in results
    )
    for claim in ledger.of(PRODUCTS):
        subjects = ledger.subjects_in(claim.clause)
        is_a_list = (
            is_closed_out
            or claim.clause.has(T.PRODUCT_CODE)
            or not subjects.isdisjoint({ADJUSTED, METHOD, NOT_ADJUSTED, BASKET})
        )
        is_marked = claim.value.has_noun or (ADJUSTED in subjects and not scene.naming.has_other_party())
        if (
            is_a_list
            and is_marked
            and not _is_on_another_share(scene, claim.clause)
            and exempt.keys().isdisjoint(claim.value.codes)
        ):
            _add(ledger, kinds, claim)
    # A result's rows show that a list in the text was only a part.
    for result in results if kinds else ():
        for code in result.products:
            if code not in kinds:
                ledger.sources[f"products.{len(kinds)}"] = ledger.sources["products.0"]
                kinds[code] = None


def _is_on_another_share(scene: Scene, clause: Clause) -> bool:
    """Whether the clause is about the bidder's contracts."""
    named = [
        claim
        for claim in scene.ledger.of(UNDERLYING)
        if claim.clause is clause and claim.cited[0].type is T.NAME
    ]
    on_the_bidder = any(
        of_type(clause.before(term)[-2:], T.ON, T.OF) and term.at > of_type(clause.terms, T.CODES)[0].at
        for term in of_type(clause.terms, T.BIDDER)
    )
    on_the_bidder = on_the_bidder or (
        clause.has(T.BIDDER)
        and clause.has(T.UNDERLYING)
        and not clause.has(T.TENDERED, T.REDESIGNATION, T.ADJUST)
    )
    return on_the_bidder or (bool(named) and not any(is_own(claim.value, scene.company) for claim in named))


def _check_against_header(
    ledger: Ledger,
    kinds: dict[str, ProductKind | None],
    adjusted: Sequence[Claim[ProductScope]],
    listed: dict[str, ProductKind | None],
) -> dict[str, Terms]:
    """Flags a text that adjusts more or fewer products than the header lists; gives those it leaves out."""
    speaking = {claim.clause for claim in adjusted}
    for claim in ledger.of(PRODUCTS):
        if claim.clause in speaking and (
            strangers := [code for code in claim.value.codes if code not in listed]
        ):
            _add(ledger, kinds, claim)
            ledger.flag(
                claim.clause.terms,
                Code.TABLE_MISMATCH,
                f"{strangers[0]} is not among the products in the header.",
            )
    partial = [
        claim
        for claim in adjusted
        if (claim.value.codes or claim.value.kinds)
        and not claim.clause.has(T.ALSO, T.POINTER)
        # Under its own heading, a step speaks of that kind alone.
        and (claim.value.is_exclusive or claim.clause.part not in (Part.OPTIONS, Part.FUTURES))
    ]
    exclusive = [claim for claim in partial if claim.value.is_exclusive]
    left_out = [
        code
        for code, kind in listed.items()
        if not any(_covers(c.value, code, kind) for c in exclusive or partial)
    ]
    if not partial or not left_out:
        return {}
    place = (exclusive or partial)[0].clause.terms
    others = ", ".join(left_out)
    message = f"This names only some of the products in the header. Check whether {others} are adjusted."
    ledger.flag(place, Code.OUTCOME_UNCLEAR, message)
    return dict.fromkeys(left_out, place) if exclusive else {}


def _covers(scope: ProductScope, code: str, kind: ProductKind | None) -> bool:
    """In prose, "futures" covers every kind of future."""
    return (
        code in scope.codes
        if scope.codes
        else kind in scope.kinds or ("future" in scope.kinds and kind != "option" and not scope.is_exclusive)
    )


def _exempt_kinds(
    ledger: Ledger, kinds: dict[str, ProductKind | None], adjusted: Sequence[Claim[ProductScope]]
) -> dict[str, Terms]:
    """Flags a kind of product that is left out without its codes; gives the listed codes of that kind."""
    exempt: dict[str, Terms] = {}
    message = "This sentence exempts one kind of product from the adjustment and names no code."
    for claim in ledger.of(NOT_ADJUSTED):
        scope = claim.value
        if scope.is_for_some_kinds and not (
            scope.codes or scope.lacks_interest or is_a_step(ledger, claim.clause)
        ):
            ledger.flag(claim.clause.terms, Code.OUTCOME_UNCLEAR, message)
            exempt |= {code: claim.clause.terms for code, kind in kinds.items() if _covers(scope, code, kind)}
    for claim in adjusted:
        if claim.value.is_exclusive and not ledger.of(HEADER_PRODUCTS):
            ledger.flag(
                claim.clause.terms,
                Code.OUTCOME_UNCLEAR,
                "This limits the adjustment to some of the products.",
            )
    return exempt
