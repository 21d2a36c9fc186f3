"""What a document says. Copies of one notice, whatever their bytes or layout, make one statement."""

import hashlib
import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from caparse.model.action import CorporateAction
from caparse.model.report import Finding

_EMPTY_FIELD = re.compile(r',"(\w+)":(?:\[\]|\{\})')
# Empty, these count in a key, as they did in format 1. A newer field counts only once it has a value.
_ALWAYS_IN_THE_KEY = frozenset(
    {"basket", "components", "conditions", "definitions", "equalization", "events", "isins", "new_series"}
    | {"no_new_series", "not_adjusted", "other_closes", "other_r_factors", "product_changes", "products"}
    | {"rule_sections", "settlement_prices", "sizes", "strikes", "successors"}
)


@dataclass(frozen=True, eq=False)
class Statement:
    """One record with its findings, for all the documents that say just that."""

    key: str
    sha256: str
    """Of the copy that stands for all: the one with the lowest checksum."""
    action: CorporateAction
    findings: tuple[Finding, ...]
    is_further_instalment: bool = False
    """It is worked out from a notice whose own ex day is another one, so it states only the amount."""

    @cached_property
    def issued(self) -> date | None:
        """The date of its latest update, else its issue date."""
        return self.action.update_date or self.action.issue_date

    @cached_property
    def dated(self) -> date | None:
        """The day on which it was issued, else its page's date line."""
        return date_of(self.action)

    @property
    def is_circular(self) -> bool:
        """Whether it is a circular, which states its action in full where a page or a post states a part."""
        return self.action.document_kind in ("circular", "numbered_circular")

    @property
    def is_sound(self) -> bool:
        """Whether none of its findings needs a person."""
        return all(finding.severity == "info" for finding in self.findings)

    def supersedes(self, other: "Statement") -> bool:
        """Whether it is the later of the two. A bare date line orders only pages of one kind."""
        if self.dated is None or other.dated is None or self.dated <= other.dated:
            return False
        same_kind = self.action.document_kind == other.action.document_kind
        return self.issued is not None or (other.issued is None and same_kind)


def superseded_by(statements: Iterable[Statement]) -> Callable[[Statement], bool]:
    """A test of whether any of these supersedes a statement. The latest of each sort speaks for the rest."""
    in_order = sorted(statements, key=lambda statement: statement.dated or date.min)
    latest = {(s.issued is None, s.action.document_kind): s for s in in_order}.values()
    return lambda other: any(statement.supersedes(other) for statement in latest)


def date_of(action: CorporateAction) -> date | None:
    """The date of the record's latest update, else its issue date, else its page's date line."""
    return action.update_date or action.issue_date or action.page_date


def fingerprint(action: CorporateAction, findings: Iterable[Finding]) -> str:
    """The key of a statement: its values and its open findings, without their places."""
    values = action.model_dump_json(exclude={"sources", "superseded"}, exclude_none=True)
    values = _EMPTY_FIELD.sub(lambda match: match[0] if match[1] in _ALWAYS_IN_THE_KEY else "", values)
    open_findings = sorted((f.code, f.message, f.text or "") for f in findings if f.severity != "info")
    return hashlib.sha256((values + json.dumps(open_findings)).encode()).hexdigest()[:32]


def by_authority(statements: Iterable[Statement]) -> list[Statement]:
    """The statements in order: circulars first, then the latest, then the sound, then the English."""
    return sorted(
        statements,
        key=lambda statement: (
            not statement.is_circular,
            statement.is_further_instalment,
            -(statement.dated or date.min).toordinal(),
            not statement.is_sound,
            statement.action.language != "en",
            statement.key,
        ),
    )
