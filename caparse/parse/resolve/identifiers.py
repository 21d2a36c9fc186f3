"""The share's ISINs before and after the event, and the company's old and new name."""

from collections.abc import Collection, Sequence

from caparse.model.codes import Code
from caparse.model.events import EventType
from caparse.model.products import ProductChange
from caparse.parse.claims.claim import Claim
from caparse.parse.claims.head import HEADER_ISIN, PRODUCT_CHANGE
from caparse.parse.claims.identifiers import NEW_ISIN, OLD_ISIN, OWNED_ISIN, RENAMING, OwnedIsin, Renaming
from caparse.parse.resolve.company import is_own
from caparse.parse.resolve.ledger import valued
from caparse.parse.resolve.scene import Scene
from caparse.parse.sections.clauses import Part
from caparse.parse.syntax.event_table import OFFER_EVENTS
from caparse.parse.syntax.term_types import T
from caparse.parse.syntax.terms import of_type

# After these, a new ISIN may be that of another company, a tendered line or a basket.
_NEW_UNDERLYING: tuple[EventType, ...] = (*OFFER_EVENTS, "spin_off")
_RECOUNTS: tuple[EventType, ...] = ("isin_change", "stock_split", "reverse_split", "name_change")


def settle_changes(scene: Scene) -> list[ProductChange]:
    """The rows of the tables of old and new ISINs and codes."""
    claims = scene.ledger.take(PRODUCT_CHANGE)
    for at, claim in enumerate(claims):
        scene.ledger.cite(f"product_changes.{at}", claim.cited)
    return [claim.value for claim in claims]


def changes_isin(scene: Scene, types: Collection[EventType], changes: Sequence[ProductChange]) -> bool:
    """Whether the share itself gets a new ISIN, though the notice does not name that event."""
    has_an_empty_table = any(
        not table.rows and table.columns[1].subject != "code" for table in scene.notice.tables
    )
    is_stated = _new_isins(scene) or _isin_pairs(changes) or (has_an_empty_table and not changes)
    return bool(is_stated) and not set(_NEW_UNDERLYING) & set(types)


def isin_change_terms(scene: Scene, path: str, changes: Sequence[ProductChange]) -> list[dict[str, object]]:
    """The old and the new ISIN of each share class."""
    ledger = scene.ledger
    old = ledger.governing(ledger.of(OLD_ISIN), f"{path}.old_isin")
    new = ledger.governing(_new_isins(scene), f"{path}.new_isin")
    pairs = _isin_pairs(changes)
    if not pairs:
        return [{"old_isin": old, "new_isin": new}]
    prefix, _, first = path.rpartition(".")
    for offset, row in enumerate(pairs.values()):
        for name in ("old_isin", "new_isin"):
            ledger.sources.setdefault(
                f"{prefix}.{int(first) + offset}.{name}", ledger.sources[f"product_changes.{row}"]
            )
    if not any(old in (None, pair[0]) and new in (None, pair[1]) for pair in pairs):
        stated = _new_isins(scene) or ledger.of(OLD_ISIN)
        ledger.flag(
            stated[0].cited, Code.CONFLICTING_VALUES, "The text and the ISIN table name different ISINs."
        )
    return [{"old_isin": pair[0], "new_isin": pair[1]} for pair in pairs]


def renamings(scene: Scene) -> list[Claim[Renaming]]:
    """The statements that give the company a new name."""
    return [
        claim
        for claim in scene.ledger.of(RENAMING)
        if (claim.value.old is None or is_own(claim.value.old, scene.company))
        and claim.value.new != scene.company
    ]


def name_change_terms(scene: Scene, path: str, changes: Sequence[ProductChange]) -> dict[str, object]:
    """The old and the new name, from the text or else from the table."""
    claims = [valued(claim, claim.value.new) for claim in renamings(scene)]
    new = scene.ledger.governing(claims, f"{path}.new_name") or next(
        (c.name_new for c in changes if c.name_new), None
    )
    return {"old_name": scene.company if new and new != scene.company else None, "new_name": new}


def settle_isins(scene: Scene, types: Collection[EventType], changes: Sequence[ProductChange]) -> list[str]:
    """The share's ISINs before the event. Another company's ISIN is understood, and is none of them."""
    ledger = scene.ledger
    own = list(ledger.take(HEADER_ISIN))
    has_header = scene.notice.outline.header is not None
    if set(_NEW_UNDERLYING) & set(types):
        ledger.take(NEW_ISIN)
        ledger.accept(*ledger.of(RENAMING))
    stated = [*ledger.take(OLD_ISIN)]
    for claim in ledger.of(OWNED_ISIN):
        if _is_the_shares(scene, claim):
            stated.append(valued(claim, claim.value.isin))
        elif (
            (claim.value.owner or claim.value.is_new)
            and (set(_NEW_UNDERLYING) & set(types) or _is_distributed(scene, claim.value))
        ) or claim.value.isin in {str(value) for change in changes for _, value in change}:
            ledger.accept(claim)
    if has_header:
        # The text may only repeat the header. Any other ISIN stays unexplained.
        ledger.accept(*(claim for claim in stated if claim.value in [header.value for header in own]))
    else:
        rows = [
            valued(claim, old)
            for claim in ledger.of(PRODUCT_CHANGE)
            if (old := claim.value.underlying_isin_old) and claim.value.changes_share_isin
        ]
        own = [*stated, *rows]
        ledger.accept(*stated)
    first = {claim.value: claim for claim in reversed(own)}
    isins = list(dict.fromkeys(claim.value for claim in own))
    for at, isin in enumerate(isins):
        ledger.cite(f"isins.{at}", first[isin].cited)
    return isins


def _is_the_shares(scene: Scene, claim: Claim[OwnedIsin]) -> bool:
    owner = claim.value.owner
    if claim.value.is_new:
        return False
    if owner is not None:
        return is_own(owner.text, scene.company) or (
            owner.type is T.COMPANY and not scene.naming.has_other_party()
        )
    # "ISIN: ..." in a list of terms
    before = {term.type for term in claim.clause.before(claim.cited[0])}
    is_an_entry = before <= {T.ISIN_LABEL, T.UNDERLYING_ISIN, T.COLON, T.ISIN, T.COMMA, T.SLASH, T.OLD}
    return is_an_entry and (claim.clause.part is Part.ANNOUNCEMENT or T.ISIN_LABEL in before)


def _is_distributed(scene: Scene, owned: OwnedIsin) -> bool:
    """Whether it is the ISIN of a company whose shares a special dividend hands out."""
    return (
        owned.owner is not None
        and owned.owner.type in (T.NAME, T.LOOSE_NAME)
        and scene.naming.anywhere("special_dividend")
    )


def _new_isins(scene: Scene) -> list[Claim[str]]:
    """In a split, the ISIN of "the new shares" is the share's own. In an issue it may be a second line."""
    ledger = scene.ledger
    owned = [
        valued(claim, claim.value.isin)
        for claim in ledger.of(OWNED_ISIN)
        if claim.value.is_new
        and scene.naming.anywhere(*_RECOUNTS)
        and not scene.naming.anywhere("spin_off", "merger")
    ]
    return [claim for claim in (*ledger.of(NEW_ISIN), *owned) if not _is_anothers(scene, claim)]


def _is_anothers(scene: Scene, claim: Claim[str]) -> bool:
    names = [name.text for name in of_type(claim.clause.terms, T.NAME)]
    own = (scene.company, *(renaming.value.new for renaming in scene.ledger.of(RENAMING)))
    return bool(names) and not any(is_own(name, other) for name in names for other in own)


def _isin_pairs(changes: Sequence[ProductChange]) -> dict[tuple[str | None, str | None], int]:
    """The share's old and new ISINs with their first row."""
    pairs: dict[tuple[str | None, str | None], int] = {}
    for row, change in enumerate(changes):
        if change.changes_share_isin:
            pairs.setdefault((change.underlying_isin_old, change.underlying_isin_new), row)
    return pairs
