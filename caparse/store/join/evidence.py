"""What a record offers for joining, and the id that follows from it."""

import base64
import hashlib
import json
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from caparse.model.action import CorporateAction
from caparse.model.events import IsinChange
from caparse.model.result import Result
from caparse.store.join.instalments import instalments_of, own_instalment
from caparse.store.join.names import Name, name_of
from caparse.store.join.values import SIDE_EVENTS, canonical, canonical_terms

ID_PREFIX = "ca-"


class Evidence(NamedTuple):
    """What one record offers for joining. Days are ordinals, so that they subtract and store as they are.

    It is stored as a JSON array, so a new field goes last and has a default.
    """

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
    share_class: str | None = None
    instalment: int | None = None
    """Which part of a payment in instalments it is about, from 1."""
    other_ex_days: Sequence[int] = ()
    """Those of the other instalments."""

    @property
    def day(self) -> int | None:
        """The best guess at when the event takes place."""
        return self.ex or self.page or self.issued

    @property
    def written(self) -> int | None:
        """The best guess at when the document was written."""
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
        """The form in which it is stored."""
        return json.dumps(self, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Evidence":
        """Loads the evidence from its stored form."""
        own_id, (words, is_full), *rest = json.loads(text)
        evidence = cls(own_id, Name(tuple(words), is_full), *rest)
        return evidence._replace(other_ex_days=tuple(evidence.other_ex_days))


def evidence_of(action: CorporateAction, fingerprint: str) -> Evidence:
    """What the record offers for joining. `fingerprint` gives the id where it says too little for one."""
    result = action.result
    terms = {
        f"{event.type}.{name}": term
        for event in action.events
        for name, term in canonical_terms(event).items()
    }
    if r_factor := (result and result.r_factor) or action.r_factor:
        terms["r_factor"] = canonical(r_factor)
    old_isins = {
        event.old_isin for event in action.events if isinstance(event, IsinChange) and event.old_isin
    }
    expiries = [row.expiry for row in (*result.equalization, *result.settlement_prices)] if result else []  # type: ignore[attr-defined]
    own = own_instalment(action)
    days = enumerate((part.ex_date for part in instalments_of(action)), start=1)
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
        first_expiry=min(filter(None, expiries), default=None),
        share_class=action.share_class,
        instalment=own,
        other_ex_days=tuple(day.toordinal() for number, day in days if day and number != own),
    )
    return evidence._replace(own_id=_own_id(evidence, fingerprint))


def product_codes(action: CorporateAction) -> set[str]:
    """Every product that the record names, in its list or in its result."""
    codes: list[str | None] = [product.code for product in action.products]
    codes += [change.code for change in action.product_changes]
    codes += result_codes(action.result)
    for share_class in action.share_classes:
        codes += (*share_class.products, *result_codes(share_class.result))
    return set(filter(None, codes))


def result_codes(result: Result | None) -> set[str]:
    """Every product that a result has a row for, or names as not adjusted."""
    if result is None:
        return set()
    tables = (
        result.sizes,
        result.strikes,
        result.settlement_prices,
        result.equalization,
        result.option_prices,
    )
    return {row.product for rows in tables for row in rows if row.product}.union(result.not_adjusted)


def main_types(types: list[str]) -> list[str]:
    """The event types without those that merely come with another, unless there are no others."""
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
