"""What is settled before the terms are: the company and the events that the notice names."""

from typing import NamedTuple

from caparse.parse.claims.head import TITLED_CLASS
from caparse.parse.resolve.ledger import Ledger
from caparse.parse.resolve.naming import Naming
from caparse.parse.sections import Notice
from caparse.parse.syntax.term_types import T

# A company with only one class may call its shares by these names. The others always have a sibling.
_MAY_BE_THE_ONLY_CLASS = ("ordinary", "registered", "bearer", "A", "B")


class Scene(NamedTuple):
    """A notice with its ledger, its events' names and its company."""

    notice: Notice
    ledger: Ledger
    naming: Naming
    company: str | None

    @property
    def titled_class(self) -> str | None:
        """The share class that the title names, if it names just one."""
        named = {claim.value for claim in self.ledger.of(TITLED_CLASS)}
        return named.pop() if len(named) == 1 else None

    def is_the_underlying(self, share_class: str | None) -> bool:
        """Whether terms for this class are beyond doubt those of the contracts' share."""
        if share_class is None or self.titled_class:
            return share_class in (None, self.titled_class)
        header = self.notice.outline.header
        several = (
            header is not None
            and sum(term.type is T.ISIN for value in header.values.values() for term in value) > 1
        )
        return share_class in _MAY_BE_THE_ONLY_CLASS and not several
