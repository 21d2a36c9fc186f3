"""What a record offers for joining, and the id that follows from it."""

import base64
import hashlib
import json
from datetime import date
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.events import IsinChange
from caparse.store.join.names import Name, name_of
from caparse.store.join.values import SIDE_EVENTS, canonical, terms_of

ID_PREFIX = "ca-"


class Evidence(NamedTuple):
    """Days are ordinals, so that they subtract and store as they are."""

    own_id: str
    """The id of an action that had only this record. Records that share it are certainly of one action."""
    name: Name
    isins: list[str]
    products: list[str]
    types: list[str]
    terms: dict[str, str]
    language: str
    ex: int | None
    issued: int | None
    """The date of the latest update, else the issue date."""
    page: int | None
    is_update: bool
    withdrawn: bool
    has_result: bool
    first_expiry: str | None

    @property
    def day(self) -> int | None:
        """The best guess at when the event takes place."""
        return self.ex or self.page or self.issued

    @property
    def written(self) -> int | None:
        return self.issued or self.page

    def offered_keys(self) -> list[str]:
        """What it is indexed under. A + marks the loose keys of a record that has an ISIN."""
        mark = "+" if self.isins else ""
        return [*self._firm_keys(), *(mark + key for key in self._loose_keys(own="name", shorter="start"))]

    def sought_keys(self) -> list[str]:
        """The keys of every record that may be of the same company. Two ISINs need a firm key."""
        loose = [*self._loose_keys(own="start", shorter="name"), f"name:{self.name.key}"]
        return [*self._firm_keys(), *loose, *([] if self.isins else [f"+{key}" for key in loose])]

    def _firm_keys(self) -> list[str]:
        return [
            self.own_id,
            *(f"isin:{isin}" for isin in self.isins),
            *(f"pair:{self.name.key}:{code}" for code in self.products if self.isins),
        ]

    def _loose_keys(self, own: str, shorter: str) -> list[str]:
        return [
            *(f"product:{code}" for code in self.products),
            *([f"{own}:{self.name.key}"] if self.name.key else []),
            *(f"{shorter}:{key}" for key in self.name.beginnings()),
        ]

    def to_json(self) -> str:
        return json.dumps(self, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Evidence":
        own_id, (words, is_full), *rest = json.loads(text)
        return cls(own_id, Name(tuple(words), is_full), *rest)


def evidence_of(action: CorporateAction, fingerprint: str) -> Evidence:
    """`fingerprint` stands in for a record that says too little to name its action."""
    result = action.result
    terms = {
        f"{event.type}.{name}": term for event in action.events for name, term in terms_of(event).items()
    }
    if r_factor := (result and result.r_factor) or action.r_factor:
        terms["r_factor"] = canonical(r_factor)
    old_isins = {
        event.old_isin for event in action.events if isinstance(event, IsinChange) and event.old_isin
    }
    expiries = [row.expiry for row in (*result.equalization, *result.settlement_prices)] if result else []  # type: ignore[attr-defined]
    evidence = Evidence(
        own_id="",
        name=name_of(action.company),
        isins=sorted({*action.isins, *old_isins}),
        products=sorted(product_codes(action)),
        types=sorted({event.type for event in action.events}),
        terms=terms,
        language=action.language,
        ex=_ordinal(action.effective_date),
        issued=_ordinal(action.update_date or action.issue_date),
        page=_ordinal(action.last_cum_date or action.page_date),
        is_update=action.update_date is not None,
        withdrawn=action.withdrawn,
        has_result=result is not None,
        first_expiry=min(expiries, default=None),
    )
    return evidence._replace(own_id=_own_id(evidence, fingerprint))


def product_codes(action: CorporateAction) -> set[str]:
    """Every product that the record names, in its list or in its result."""
    codes: list[str | None] = [product.code for product in action.products]
    codes += [change.code for change in action.product_changes]
    if result := action.result:
        for rows in (result.sizes, result.strikes, result.settlement_prices, result.equalization):
            codes += [row.product for row in rows]
        codes += result.not_adjusted
    return set(filter(None, codes))


def main_types(types: list[str]) -> list[str]:
    return [kind for kind in types if kind not in SIDE_EVENTS] or types


def _own_id(evidence: Evidence, fingerprint: str) -> str:
    """Part of the stored format: the same record must give the same id in every release."""
    kinds = main_types(evidence.types)
    basis: list[object]
    if evidence.isins and evidence.ex and kinds:
        basis = [evidence.isins[0], kinds[0], evidence.ex]
    elif (evidence.name.key or evidence.isins) and kinds and (evidence.day or evidence.terms):
        basis = [evidence.name.key, evidence.isins, evidence.products, kinds, evidence.day, evidence.terms]
    else:
        basis = [fingerprint]
    digest = hashlib.sha256(json.dumps(basis, sort_keys=True).encode()).digest()
    return ID_PREFIX + base64.b32encode(digest)[:12].decode().lower()


def _ordinal(day: date | None) -> int | None:
    return day.toordinal() if day else None
